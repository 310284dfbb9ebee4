/**
 * What the page and its worker say to each other.
 *
 * Each request carries its whole query. Stop ends the worker, and since the solver is
 * deterministic, a new one finds the same answers again when the page asks about them.
 */

import type {
  Diagnostic,
  Dialect,
  Explanation,
  Progress,
  Reason,
  Semantics,
} from "../../src/types.js";

export interface Query {
  text: string;
  dialect: Dialect;
  semantics: Semantics;
  allAtoms: boolean;
  memoryLimit: number;
}

export interface Overview {
  warnings: Diagnostic[];
  /** Whether the answers are answer sets, which they are if a plain program has costs or steps. */
  isPlain: boolean;
}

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
}

/** The first few answers under one semantics. */
export interface Sample {
  answers: { known: string[]; possible: string[]; costs: bigint[] }[];
  hasMore: boolean;
}

export interface Methods {
  /** The errors and warnings that a short grounding finds. */
  check(query: Query): Diagnostic[];
  ground(query: Query): Overview;
  find(query: Query, index: number): Answer | null;
  /** The number of world views, if that is quickly had. */
  count(query: Query): bigint | null;
  grid(query: Query, index: number, viewport: Viewport): Grid;
  why(query: Query, index: number, question: string): Reason;
  explain(query: Query): Explanation | null;
  sample(query: Query): Sample;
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
