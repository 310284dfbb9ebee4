/** Why there is no answer. */

import type { Diagnostic, Location } from "./types.js";

/** The program or a question is wrong. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** @param diagnostics There is at least one. */
  constructor(
    message: string,
    readonly diagnostics: Diagnostic[],
  ) {
    super(message);
  }
}

/** A limit was reached, or `onProgress` said to stop. */
export class StoppedError extends Error {
  override readonly name = "StoppedError";

  /**
   * @param rule The rule that was being grounded, if one was.
   * @param atLeast If it was counting, how many answers there are for certain.
   */
  constructor(
    message: string,
    readonly reason: "cancelled" | "work" | "memory",
    readonly rule: Location | null,
    readonly atLeast: bigint | null = null,
  ) {
    super(message);
  }
}

/** What the module throws: `Failure` in `native/failure.rs`. */
type Failure =
  | { kind: "input"; message: string; diagnostics: Diagnostic[] }
  | {
      kind: "stopped";
      message: string;
      reason: StoppedError["reason"];
      rule: Location | null;
      found: string | null;
    }
  | { kind: "value"; message: string };

/** Turns what the module has thrown into an error. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const failure = thrown as Failure;
  switch (failure.kind) {
    case "input":
      return new InputError(failure.message, failure.diagnostics);
    case "stopped": {
      const atLeast = failure.found === null ? null : BigInt(failure.found);
      return new StoppedError(failure.message, failure.reason, failure.rule, atLeast);
    }
    case "value":
      return new TypeError(failure.message);
  }
}
