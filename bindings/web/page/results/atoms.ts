/** Lists of atoms. What tells one list from another comes first, and the rest can be opened. */

import { button, element, type Child } from "../dom.js";
import { compact, subject } from "../literals.js";
import { note } from "./parts.js";

/** A list starts with what differs, filled up or cut down to between these. */
const FEWEST_CHIPS = 12;
const MOST_CHIPS = 40;

/** How many more one click opens. */
const BATCH = 500;

export interface Chip {
  text: string;
  tone: string;
  /** Whether the lists that this one is compared with have it too. */
  isCommon?: boolean;
}

export function chips(all: Chip[]): HTMLElement {
  const differing = all.filter((it) => !it.isCommon);
  const rest = [...differing, ...all.filter((it) => it.isCommon)];
  const list = element("ul", { class: "chips", tabindex: "-1" });
  const open = (count: number): void => {
    for (const { text, tone, isCommon } of rest.splice(0, count)) {
      list.append(element("li", { class: isCommon ? `${tone} common` : tone }, text));
    }
    if (rest.length === 0) return;
    const more = button({ class: "link" }, `and ${rest.length.toLocaleString("en")} more`, () => {
      more.parentElement?.remove();
      open(BATCH);
      list.focus({ preventScroll: true });
    });
    list.append(element("li", { class: "more" }, more));
  };
  open(Math.min(Math.max(differing.length, FEWEST_CHIPS), MOST_CHIPS));
  return list;
}

export function toned(atoms: string[], tone: string): Chip[] {
  return atoms.map((text) => ({ text, tone }));
}

export interface Witness {
  /** The literal that the answer set settles. */
  literal: string;
  atoms: string[];
  /** The choices that the literal depends on, shown or not. */
  choices: string[];
  /** The atoms that other answer sets may lack. */
  varying: string[];
}

/** The atom in question, the choices that decide it, and then all else; or a `picture` of them. */
export function answerSet({ literal, atoms, choices, varying }: Witness, picture?: Node): Child[] {
  const { atom, isThere } = subject(literal);
  const [asked, shown] = [compact(atom), new Set(atoms)];
  const first = new Set([
    ...atoms.filter((it) => compact(it) === asked),
    ...choices.filter((it) => shown.has(it)),
    ...varying,
  ]);
  const others = atoms.filter((it) => !first.has(it));
  const hidden = choices.filter((it) => !shown.has(it));
  return [
    note(`${atom} is ${isThere ? "in" : "not in"} this answer set:`),
    atoms.length > 0
      ? (picture ??
        chips([
          ...toned([...first], "possible"),
          ...others.map((text) => ({ text, tone: "false", isCommon: true })),
        ]))
      : note("It has no shown atom."),
    hidden.length > 0 && note("It comes of these hidden choices:"),
    hidden.length > 0 && chips(toned(hidden, "possible")),
  ];
}
