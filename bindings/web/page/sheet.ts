/** A program with the settings that give it its meaning: what a link, a draft and an example hold. */

import { DIALECTS, SEMANTICS, type Dialect, type Semantics } from "../src/types.js";

export interface Sheet {
  text: string;
  semantics: Semantics;
  dialect: Dialect;
  /** Whether `#show` is ignored. */
  allAtoms: boolean;
}

/** As the Syntax menu has them. */
export const DIALECT_NAMES: Record<Dialect, string> = {
  clingo: "clingo",
  wviews: "Wviews",
  elps: "ELPS",
};

/** Checks what has come from outside, and throws if it is no sheet. */
export function toSheet(fields: Partial<Record<keyof Sheet, unknown>>): Sheet {
  if (typeof fields.text !== "string") throw new TypeError("expected a text");
  return {
    text: fields.text,
    semantics: oneOf(SEMANTICS, fields.semantics ?? "g91"),
    dialect: oneOf(DIALECTS, fields.dialect ?? "clingo"),
    allAtoms: fields.allAtoms === true,
  };
}

function oneOf<Name extends string>(names: readonly Name[], name: unknown): Name {
  const found = names.find((it) => it === name);
  if (found === undefined) throw new RangeError(`expected one of ${names.join(", ")}`);
  return found;
}
