/**
 * What the page and its worker say to each other.
 *
 * Each request carries its whole query. Stop ends the worker, and since the solver is
 * deterministic, a new one finds the same answers again when the page asks about them.
 */

import type { Diagnostic, Explanation, Progress, Reason } from "../../src/types.js";
import type { Conflict, Plan } from "../../src/languages.js";
import type { Sheet } from "../sheet.js";

export interface Query extends Sheet {
  memoryLimit: number;
}

export interface Overview {
  warnings: Diagnostic[];
  kind: Kind;
}

/**
 * What the answers are. A plain program has answer sets if it has costs or steps. One with
 * quantifiers has them if it starts with `%@exists`, and otherwise only a verdict.
 */
export type Kind = "world views" | "answer sets" | "quantified answer sets" | "verdict" | "plan";

/** A world view, or an answer set of a plain program. */
export interface Answer {
  index: number;
  costs: bigint[];
  step: number | null;
}

export type Status = "known" | "possible" | "false";

/** Which part of a large grid to show. */
export interface Viewport {
  filter: string;
  firstRow: number;
  firstColumn: number;
}

export const ROWS = 20;
export const COLUMNS = 12;

export interface Grid {
  rows: { atom: string; status: Status; cells: boolean[] }[];
  /** How many atoms pass the filter. */
  rowCount: number;
  columnCount: number;
  hasMoreColumns: boolean;
  /** The known atoms in the order of their steps. */
  plan: string[][];
  /** The atoms that set a dearest answer set apart, if costs differ between them. */
  worstCase: string[] | null;
}

/** A row of the grid, which may be the term of a `#show`, or a literal that was typed. */
export type Question = { row: string; status: Status } | { literal: string };

export interface Evidence extends Reason {
  /** The atoms of its answer set that some other answer set lacks. */
  varying: string[];
}

/** The first answers under one semantics, or with costs the best. */
export interface Sample {
  answers: { known: string[]; possible: string[]; costs: bigint[]; step: number | null }[];
  hasMore: boolean;
  /** How many there are in all, if there are more and that is quickly had. */
  total: bigint | null;
}

export interface Methods {
  /** The errors and warnings that a short grounding finds. */
  check(query: Query): Diagnostic[];
  ground(query: Query): Overview;
  find(query: Query, index: number): Answer | null;
  /** The number of world views, if that is quickly had. */
  count(query: Query): bigint | null;
  grid(query: Query, index: number, viewport: Viewport): Grid;
  why(query: Query, index: number, question: Question): Evidence[];
  explain(query: Query): Explanation | null;
  sample(query: Query): Sample;
  isCoherent(query: Query): boolean;
  /** These three are for PDDL. */
  plan(query: Query, shortest: boolean): Plan | null;
  conflict(query: Query): Conflict | null;
  translation(query: Query): string;
}

export interface Request {
  module: WebAssembly.Module;
  method: keyof Methods;
  parameters: unknown[];
}

export interface Failure {
  /** Bad input, a limit, or a fault of the solver or the browser. */
  kind: "input" | "limit" | "fault";
  message: string;
  diagnostics: Diagnostic[];
}

export type Reply = { progress: Progress } | { result: unknown } | { failure: Failure };
