/** The answers under each semantics, side by side. */

import { SEMANTICS, type Semantics } from "../../src/types.js";
import { element, fill } from "../dom.js";
import type { Sample } from "../solver/protocol.js";
import { chips, costs, note } from "./parts.js";

const MOST_CHIPS = 12;

export class Comparison {
  readonly element: HTMLElement;
  readonly #columns = new Map(SEMANTICS.map((name) => [name, element("div", { class: "stack" })]));

  constructor() {
    const cards = Array.from(this.#columns, ([name, column]) => {
      const title = name.toUpperCase();
      fill(column, note("not solved yet"));
      const attributes = { class: "card stack", "aria-label": title };
      return element("section", attributes, element("h3", {}, title), column);
    });
    const legend = note("K marks what a world view knows, and M what it only holds possible.");
    const table = element("div", { class: "comparison" }, ...cards);
    this.element = element("div", { class: "stack" }, table, legend);
  }

  show(semantics: Semantics, sample: Sample | Error): void {
    const column = this.#columns.get(semantics);
    if (!column) return;
    if (sample instanceof Error) fill(column, note(sample.message));
    else fill(column, note(headline(sample)), ...sample.answers.map(draw));
  }
}

function headline({ answers, hasMore }: Sample): string {
  const optimum = costs(answers[0]?.costs ?? []);
  if (optimum) return `optimum, ${optimum}`;
  if (hasMore) return `over ${answers.length} world views`;
  return ["no world view", "1 world view"][answers.length] ?? `${answers.length} world views`;
}

function draw({ known, possible }: Sample["answers"][number]): HTMLElement {
  const list = (atoms: string[], operator: string, tone: string): HTMLElement | false =>
    atoms.length > 0 &&
    chips(
      atoms.map((atom) => `${operator} ${atom}`),
      tone,
      MOST_CHIPS,
    );
  return element(
    "div",
    { class: "sample stack" },
    list(known, "K", "known"),
    list(possible, "M", "possible"),
    known.length + possible.length === 0 && note("all false"),
  );
}
