/** Paging through the answers of one query, and asking about their atoms. */

import { element, fill } from "../dom.js";
import { drawReason, support } from "../results/explanation.js";
import { GridView, TOP_LEFT } from "../results/grid.js";
import { Pager, card, costs, note } from "../results/parts.js";
import { Failed } from "../solver/client.js";
import type { Answer, Query, Status, Viewport } from "../solver/protocol.js";
import type { Workbench } from "../workbench.js";

export class Browser {
  readonly #bench: Workbench;
  readonly #query: Query;
  readonly #noun: string;
  readonly #pager: Pager;
  readonly #grid: GridView;
  readonly #reasons = element("div", { class: "stack", "aria-live": "polite" });
  readonly #parent: HTMLElement;
  #answer: Answer = { index: 0, costs: [], step: null };
  /** How many answers there are to page through, once that is known. */
  #total: bigint | null = null;

  constructor(bench: Workbench, query: Query, isPlain: boolean, parent: HTMLElement) {
    this.#bench = bench;
    this.#query = query;
    this.#parent = parent;
    this.#noun = isPlain ? "answer set" : "world view";
    this.#pager = new Pager(this.#noun, (direction) => {
      bench.run(query, async () => {
        await this.#turnTo(this.#answer.index + direction);
      });
    });
    this.#pager.element.classList.add("title");
    const onMove = (viewport: Viewport): void => {
      bench.run(query, () => this.#draw(this.#answer, viewport));
    };
    const onAsk = (atom: string, status: Status): void => {
      this.#ask(isPlain ? [atom] : questions(atom, status));
    };
    this.#grid = new GridView({ onMove, onAsk }, isPlain);
  }

  async start(first: Answer): Promise<void> {
    const { solver, status } = this.#bench;
    await this.#show(first);
    this.#parent.append(this.#pager.element, this.#grid.element, this.#reasons);
    if (first.costs.length > 0) {
      status.say(`Looking for a cheaper ${this.#noun}…`);
      while (await this.#turnTo(this.#answer.index + 1));
      status.say(`Optimum found: ${costs(this.#answer.costs)}`);
      return;
    }
    this.#total = await solver.call("count", this.#query);
    this.#caption();
    status.say(
      this.#total === null
        ? "Satisfiable"
        : `${this.#total.toLocaleString("en")} ${this.#noun}${this.#total === 1n ? "" : "s"}`,
    );
  }

  /** Gives false if there is no such answer. */
  async #turnTo(index: number): Promise<boolean> {
    const answer = await this.#bench.solver.call("find", this.#query, index);
    if (answer) await this.#show(answer);
    else this.#total = BigInt(index);
    this.#caption();
    return answer !== null;
  }

  async #show(answer: Answer): Promise<void> {
    await this.#draw(answer, { ...TOP_LEFT, filter: this.#grid.filter });
    this.#answer = answer;
    this.#caption();
    fill(this.#reasons, note("Choose an atom to ask why."));
    this.#bench.editor.mark(this.#query.text, [], "reason");
  }

  async #draw({ index }: Answer, viewport: Viewport): Promise<void> {
    this.#grid.show(await this.#bench.solver.call("grid", this.#query, index, viewport), viewport);
  }

  #caption(): void {
    const { index, costs: levels, step } = this.#answer;
    const parts = [`${this.#noun} ${index + 1}`, step !== null && `step ${step}`, costs(levels)];
    const hasNext = this.#total === null || index + 1 < this.#total;
    this.#pager.show(parts.filter(Boolean).join(" · "), index > 0, hasNext);
  }

  #ask(literals: string[]): void {
    const { editor, solver } = this.#bench;
    const query = this.#query;
    const { index } = this.#answer;
    const goTo = this.#bench.goTo(query);
    const askAgain = (literal: string): void => {
      this.#ask([literal]);
      this.#reasons.focus();
    };
    this.#reasons.tabIndex = -1;
    this.#bench.run(query, async () => {
      try {
        const reasons = await Promise.all(
          literals.map((it) => solver.call("why", query, index, it)),
        );
        fill(this.#reasons, ...reasons.map((reason) => drawReason(reason, goTo, askAgain)));
        editor.mark(query.text, reasons.flatMap(support), "reason");
      } catch (error) {
        // A shown term, for one, is no atom. That is no error of the program.
        if (!(error instanceof Failed && error.failure.kind === "input")) throw error;
        const why = error.failure.diagnostics.map((it) => note(it.message));
        fill(this.#reasons, card("false", "That cannot be asked", ...why));
        editor.mark(query.text, [], "reason");
      }
      this.#reasons.scrollIntoView({ block: "nearest" });
    });
  }
}

/** What sets an atom apart: one that is only possible fails somewhere, and holds somewhere. */
function questions(atom: string, status: Status): string[] {
  const [known, possible] = [`&k{ ${atom} }`, `&m{ ${atom} }`];
  return { known: [known], possible: [known, possible], false: [possible] }[status];
}
