/** Atoms and subjective literals as text. */

/** The grid spells `do(left,1)`, and a subjective literal `do(left, 1)`. */
export function compact(text: string): string {
  return text.replace(/\s+/g, "");
}

/** The atom in a literal, and whether it is in an answer set that settles the literal. */
export function subject(literal: string): { atom: string; isThere: boolean } {
  const form = /^\s*(?:not\s+)?&([km])\s*\{((?:\s*(?:~|not\s))*)([^]*)\}\s*\.?\s*$/.exec(literal);
  const [, modality, negations = "", atom = literal] = form ?? [];
  const isNegated = negations.match(/~|not/g)?.length === 1;
  return { atom: atom.trim(), isThere: (modality === "m") !== isNegated };
}
