/** Asking why, about the answer in view: of a row of the grid, or of any literal that is typed. */

import { advice } from "../advice.js";
import { element, fill, type Child } from "../dom.js";
import { drawReason, support } from "../results/explanation.js";
import { card, note } from "../results/parts.js";
import { Failed, type Solver } from "../solver/client.js";
import type { Answer, Evidence, Question } from "../solver/protocol.js";
import type { Search } from "./search.js";

export class Questions {
  readonly element: HTMLElement;
  readonly #reasons = element("div", { class: "stack", tabindex: "-1", "aria-live": "polite" });
  readonly #search: Search;
  readonly #onAsk: (question: Question) => void;
  #index = 0;
  /** The question in hand. */
  #asked: { reader: Solver } | null = null;

  constructor(search: Search, onAsk: (question: Question) => void) {
    this.#search = search;
    this.#onAsk = onAsk;
    const literal = element("input", {
      "aria-label": "Literal to ask about",
      placeholder: search.isPlain ? "Any atom" : "Any atom, &k{ … } or &m{ … }",
      autocapitalize: "off",
      spellcheck: "false",
    });
    const form = element("form", { class: "question" }, literal, element("button", {}, "Ask why"));
    form.onsubmit = (event) => {
      event.preventDefault();
      if (literal.value.trim()) this.ask({ literal: literal.value });
    };
    this.element = element("div", { class: "stack" }, search.hasReasons && form, this.#reasons);
  }

  turnTo({ index }: Answer): void {
    this.cancel();
    this.#index = index;
    this.#replace(this.#search.hasReasons && note("Choose an atom or type one, to ask why."));
  }

  /** Gives up the question in hand, which could otherwise keep its worker for ever. */
  cancel(): void {
    if (!this.#asked) return;
    this.#asked.reader.stop();
    this.#asked = null;
    this.#replace();
  }

  ask(question: Question): void {
    this.#onAsk(question);
    this.cancel();
    const { bench, query, reader } = this.#search;
    const topic = "row" in question ? question.row : question.literal;
    const report = (text: string): void => this.#replace(note(`${topic}: ${text}`));
    report("Finding out why…");
    const asked = { reader };
    this.#asked = asked;
    bench.run(query, report, async () => {
      try {
        this.#show(await reader.call("why", query, this.#index, question));
      } catch (error) {
        // That is an error in the question, and not in the program.
        if (!(error instanceof Failed && error.failure.kind === "input")) throw error;
        const lines = error.failure.diagnostics.flatMap((it) => [it.message, advice(it.help)]);
        this.#replace(card("false", "That cannot be asked", ...lines.filter(Boolean).map(note)));
      } finally {
        if (this.#asked === asked) this.#asked = null;
      }
      this.#reasons.scrollIntoView({ block: "nearest" });
    });
  }

  #show(reasons: Evidence[]): void {
    const { bench, query } = this.#search;
    const askAgain = (literal: string): void => {
      this.ask({ literal });
      this.#reasons.focus();
    };
    this.#replace(...reasons.map((reason) => drawReason(reason, bench.goTo, askAgain)));
    if (reasons.length === 0) this.#replace(note("Programs with quantifiers are not explained."));
    bench.editor.mark(query.text, reasons.flatMap(support), "reason");
  }

  /** The marks in the program go with the reasons that they belong to. */
  #replace(...children: Child[]): void {
    fill(this.#reasons, ...children);
    this.#search.bench.editor.mark(this.#search.query.text, [], "reason");
  }
}
