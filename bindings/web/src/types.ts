/** The plain values that go into the solver and come out of it. */

/** The definitions of a world view. */
export const SEMANTICS = ["g91", "g11", "k15", "s16", "faeel"] as const;
export type Semantics = (typeof SEMANTICS)[number];

/** The input languages. That of clingo includes aspif. */
export const DIALECTS = ["clingo", "wviews", "elps"] as const;
export type Dialect = (typeof DIALECTS)[number];

/** The name of a program's own text in a {@link Location}. */
export const MAIN_SOURCE = "<text>";

/** A ground term. It is never parsed: a string stays a quoted string, whatever it holds. */
export type Term = number | string | Atom;

/** An atom or a function term. Without arguments it is a constant, and without a name a tuple. */
export interface Atom {
  name: string;
  arguments?: readonly Term[];
  /** Whether it stands under strong negation. */
  negative?: boolean;
}

export interface Options {
  /** By default `g91`, and `k15` for the dialect `elps`. */
  semantics?: Semantics;
  dialect?: Dialect;
  /** These override `#const`. */
  constants?: Readonly<Record<string, Term>>;
  facts?: readonly Atom[];
  /** All that `#include` can reach: texts by their paths. */
  files?: Readonly<Record<string, string>>;
  /** Shows all atoms, whatever the `#show` statements say. */
  ignoreShows?: boolean;
  /** In bytes, for the program and all its live searches. By default 1 GB. */
  memoryLimit?: number;
  /** For the grounding and all searches together. A second is in the order of 100 million. */
  workLimit?: number;
  /** Called after about each millisecond of work. Return `false`, or throw, to stop. */
  onProgress?: (progress: Progress) => unknown;
}

/** Which answers to find. By default all, or with costs ever better ones up to an optimum. */
export interface Reasoning {
  /** `all` goes on from the optimum with all optimal answers, which have `isOptimal`. */
  optimize?: "improving" | "all" | "ignore";
  /** Just one of the answers that agree on the `#project` atoms, or else on the shown ones. */
  project?: boolean;
  /** Ever closer estimates of what is in all answers, or in some. The last is exact. */
  consequences?: "cautious" | "brave";
  /** One answer for each set of shown atoms that is minimal, or maximal, under inclusion. */
  only?: "minimal" | "maximal";
}

/** Which world views to find. They are compared by the lines that the command prints. */
export interface WorldViewReasoning extends Omit<Reasoning, "consequences"> {
  /** Only those that cost at most this, compared from the highest priority down. */
  bound?: readonly (bigint | number)[];
}

/** What a program has cost so far. */
export interface Progress {
  work: number;
  memory: number;
  /** In a long grounding, the predicate that grows fastest, as `name/arity`. */
  growing: string | null;
  /** With `#include <incmode>`, the step that is being grounded or solved. */
  step: number | null;
  /** The states that the planner has expanded. */
  states: number;
  /** The planner's best estimate of how many actions a plan still needs. */
  estimate: number | null;
  /** While world views get cheaper, the costs of the best so far. */
  costs: bigint[] | null;
  /** And costs that no world view is below. */
  lowerBound: bigint[] | null;
}

/** A stretch of a source text. */
export interface Location {
  /** {@link MAIN_SOURCE}, or a key of {@link Options.files}. */
  source: string;
  /** From 1. */
  line: number;
  /** In characters, from 1. */
  column: number;
  /** The stretch is `text.slice(from, to)`. */
  from: number;
  to: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  /** What to change. */
  help: string | null;
  location: Location;
}

/** A ground instance of a statement. */
export interface Place {
  /** Facts from {@link Options.facts} and rules from aspif have none. */
  location: Location | null;
  statement: string;
  /** Each variable with its value. */
  bindings: [string, string][];
}

/** Why there is no world view. */
export interface Explanation {
  /** Constraints that cannot hold together. */
  constraints: Place[];
  /** Constraints that only shape the answer sets, and without which the blamed ones could hold. */
  shaping: Place[];
  /** If no constraint is to blame, a loop that has no solution, or what leads to `conflicts`. */
  rules: Place[];
  /** The facts and rules with which what is blamed leaves no answer set, if they are few. */
  premises: Place[];
  /** Atoms that are derived together with their strong negation. */
  conflicts: string[];
  /** An answer set in which knowledge that a constraint demands fails. */
  counterexample: Counterexample | null;
  /** False if a limit struck before all that is spare had been dropped. */
  isMinimal: boolean;
  /** All of this, for people. */
  text: string;
}

export interface Counterexample {
  constraint: Place;
  /** The knowledge that it demands. */
  literal: string;
  atoms: string[];
  /** The same, in the order of the steps of a plan. A program without steps has one list. */
  steps: string[][];
  /** The atoms from choices and disjunctions that the literal depends on, shown or not. */
  choices: string[];
}

/** Why a literal holds or does not. */
export interface Reason {
  literal: string;
  holds: boolean;
  /** An answer set that settles the question, if one can. */
  answerSet: string[] | null;
  /** Its atoms from choices and disjunctions that the literal depends on, shown or not. */
  choices: string[];
  /** Otherwise, the statements from which the answer follows. */
  rules: Place[];
  /** The subjective literals that those rules rest on, with their values. */
  restsOn: [string, boolean][];
  /** Atoms that hold only if one of these rules derives them. */
  definitions: { atom: string; rules: Place[] }[];
  /** False if a limit struck before all that is spare had been dropped. */
  isMinimal: boolean;
  /** All of this, for people. */
  text: string;
}
