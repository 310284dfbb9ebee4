/** The answers under each semantics, with what differs between them marked and put first. */

import { SEMANTICS, type Semantics } from "../../src/types.js";
import { price } from "../costs.js";
import { element, fill, type Child } from "../dom.js";
import type { Sample } from "../solver/protocol.js";
import { chips } from "./atoms.js";
import { note } from "./parts.js";

/** How many answers of one semantics are in sight. The others can be opened. */
const OPEN_ANSWERS = 4;

const [BASE] = SEMANTICS;

type Answer = Sample["answers"][number];

/** How a semantics stands to the first. Only what is shown is compared. */
type Relation = "same" | "different" | "open";

export class Comparison {
  readonly element = element("div", { class: "stack comparison" });
  readonly #samples = new Map<Semantics, Sample>();
  readonly #failures = new Map<Semantics, string>();

  constructor() {
    this.#draw();
  }

  show(semantics: Semantics, sample: Sample | Error): void {
    if (sample instanceof Error) this.#failures.set(semantics, sample.message);
    else this.#samples.set(semantics, sample);
    this.#draw();
  }

  /** What can be said so far. */
  get finding(): string {
    const others = SEMANTICS.slice(1);
    const differing = others.filter((it) => this.#relation(it) === "different").map(title);
    if (differing.length > 0) {
      const names = new Intl.ListFormat("en-GB").format(differing);
      return `${names} differ${differing.length === 1 ? "s" : ""} from ${title(BASE)}`;
    }
    if (others.every((it) => this.#relation(it) === "same")) return "All semantics show the same";
    return this.#samples.size > 1 ? "No difference was found" : "";
  }

  #relation(semantics: Semantics): Relation {
    const [base, own] = [this.#samples.get(BASE), this.#samples.get(semantics)];
    return base && own ? relate(base, own) : "open";
  }

  #draw(): void {
    const samples = [...this.#samples.values()];
    const commonItems = inAll(samples.flatMap(({ answers }) => answers.map(items)));
    const commonAnswers = inAll(samples.map(({ answers }) => answers.map(key)));
    const cards = SEMANTICS.map((semantics) => {
      const sample = this.#samples.get(semantics);
      const relation = semantics === BASE ? "open" : this.#relation(semantics);
      const mark = { same: "same as", different: "differs from", open: "" }[relation];
      return element(
        "section",
        { class: `card stack ${relation}`, "aria-label": title(semantics) },
        element(
          "div",
          { class: "heading" },
          element("h3", {}, title(semantics)),
          mark && element("p", { class: "mark" }, `${mark} ${title(BASE)}`),
          note(sample ? headline(sample) : (this.#failures.get(semantics) ?? "not solved yet")),
        ),
        ...drawAnswers(sample?.answers ?? [], commonItems, commonAnswers),
      );
    });
    const legend =
      "K marks what a world view knows, and M what it only holds possible. " +
      "What all of them have comes last, in grey.";
    fill(this.element, ...cards, note(legend));
  }
}

function title(semantics: Semantics): string {
  return semantics.toUpperCase();
}

function items({ known, possible }: Answer): string[] {
  return [...known.map((atom) => `K ${atom}`), ...possible.map((atom) => `M ${atom}`)];
}

function key(answer: Answer): string {
  return JSON.stringify([answer.step, items(answer)]);
}

function inAll(lists: string[][]): Set<string> {
  const [first = new Set<string>(), ...others] = lists.map((list) => new Set(list));
  return new Set([...first].filter((item) => others.every((set) => set.has(item))));
}

/** The first few of many say nothing, and neither does the choice among equally good answers. */
function relate(a: Sample, b: Sample): Relation {
  const [left, right] = [a, b].map(({ answers }) => answers.map(key).sort().join());
  if (a.hasMore && b.hasMore) {
    return a.total !== null && b.total !== null && a.total !== b.total ? "different" : "open";
  }
  if (headline(a) !== headline(b)) return "different";
  if (left === right) return "same";
  return a.answers[0]?.costs.length ? "open" : "different";
}

function headline({ answers, hasMore, total }: Sample): string {
  if (answers[0]?.costs.length) return `optimum, ${price(answers[0])}`;
  if (hasMore) return `${total?.toLocaleString("en") ?? `over ${answers.length}`} world views`;
  return ["no world view", "1 world view"][answers.length] ?? `${answers.length} world views`;
}

function drawAnswers(all: Answer[], commonItems: Set<string>, commonAnswers: Set<string>): Child[] {
  const rank = (answer: Answer): number => Number(commonAnswers.has(key(answer)));
  const seen = new Set<string>();
  const drawn = all
    .toSorted((a, b) => rank(a) - rank(b))
    .map((answer) => {
      const isRepeated = seen.has(key(answer));
      seen.add(key(answer));
      const list = items(answer).map((text) => {
        const tone = text.startsWith("K") ? "known" : "possible";
        return { text, tone, isCommon: commonItems.has(text) };
      });
      return element(
        "div",
        { class: "sample stack" },
        list.length > 0 ? chips(list) : note("all false"),
        isRepeated && note("It differs from one above only in atoms that #show hides."),
      );
    });
  const rest = drawn.splice(OPEN_ANSWERS);
  const summary = element("summary", {}, `${rest.length} more`);
  return [...drawn, rest.length > 0 && element("details", {}, summary, ...rest)];
}
