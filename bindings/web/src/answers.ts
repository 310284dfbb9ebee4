/** World views and answer sets. Atoms are strings, spelled as clingo spells them. */

import type * as native from "./generated/elpis.js";
import type { Input } from "./input.js";
import type { Reason } from "./types.js";

/** @internal */
export interface Origin {
  input: Input;
  step: number | null;
}

/** What both kinds of answer have. */
abstract class Answer {
  /** The cost at each priority, highest first. It is empty if the program has no costs. */
  readonly costs: bigint[];
  /** Whether its costs were already proven optimal when it was found. */
  readonly isOptimal: boolean;
  /** With `#include <incmode>`, the step that it is from. */
  readonly step: number | null;
  readonly #native: native.WorldView | native.AnswerSet;
  readonly #input: Input;

  /** @internal */
  constructor(answer: native.WorldView | native.AnswerSet, { input, step }: Origin) {
    this.#native = answer;
    this.#input = input;
    this.costs = Array.from(answer.costs());
    this.isOptimal = answer.is_optimal();
    this.step = step;
  }

  /**
   * Says why a ground literal holds or does not: `&k{ l }` or `&m{ l }` in a world view, and an
   * atom in an answer set of a plain program.
   */
  why(literal: string): Reason {
    return this.#input.call(() => this.#native.why(literal) as Reason);
  }

  /** Gives its memory back now, and not when the collector comes round. Only its fields remain. */
  free(): void {
    this.#native.free();
  }
}

export class AnswerSet extends Answer {
  /** The shown atoms and terms. */
  readonly atoms: string[];
  readonly #native: native.AnswerSet;
  readonly #input: Input;

  /** @internal */
  constructor(answer: native.AnswerSet, origin: Origin) {
    super(answer, origin);
    this.atoms = answer.atoms();
    this.#native = answer;
    this.#input = origin.input;
  }

  /** Says why a symbol is among the `atoms`, or is not. It may be the term of a `#show`. */
  whyShown(symbol: string): Reason {
    return this.#input.call(() => this.#native.why_shown(symbol) as Reason);
  }
}

/** A set of answer sets. All but its costs is computed on demand, under the program's limits. */
export class WorldView extends Answer {
  readonly #native: native.WorldView;
  readonly #origin: Origin;

  /** @internal */
  constructor(view: native.WorldView, origin: Origin) {
    super(view, origin);
    this.#native = view;
    this.#origin = origin;
  }

  /** The shown atoms that are in every answer set. */
  known(): string[] {
    return this.#origin.input.call(() => this.#native.known());
  }

  /** The shown atoms that are in some answer sets, but not in all. */
  possible(): string[] {
    return this.#origin.input.call(() => this.#native.possible());
  }

  /** The known atoms as a plan: a list for each step, in order. Without steps there is one list. */
  plan(): string[][] {
    return this.#origin.input.call(() => this.#native.plan() as string[][]);
  }

  /** Where costs differ between its answer sets, the shown atoms of a dearest one. */
  worstCase(): string[] | null {
    return this.#native.worst_case() ?? null;
  }

  /** All that the program can show. What is neither known nor possible is false. */
  shown(): string[] {
    return this.#native.shown();
  }

  /**
   * Says why a symbol of `shown()` is shown in all answer sets or in some, or is not. Unlike `why`,
   * this is also right for the term of a `#show` statement.
   */
  whyShown(symbol: string, extent: "all" | "some"): Reason {
    const inAll = extent === "all";
    return this.#origin.input.call(() => this.#native.why_shown(symbol, inAll) as Reason);
  }

  /** A lazy stream of the answer sets, of which there is at least one. */
  answerSets(): Generator<AnswerSet, void> {
    return stream(() => this.#native.answer_sets(), AnswerSet, this.#origin);
  }

  /** The line that the command prints. */
  override toString(): string {
    return this.#origin.input.call(() => this.#native.literals()).join(" ");
  }
}

/**
 * The answers of a search, which is freed when the loop over them ends.
 *
 * @internal
 */
export function* stream<Native, Wrapped>(
  start: () => { find(): Native | undefined; free(): void },
  Wrapper: new (answer: Native, origin: Origin) => Wrapped,
  origin: Origin,
): Generator<Wrapped, void> {
  const search = origin.input.call(start);
  try {
    for (let found; (found = origin.input.call(() => search.find()));) {
      yield new Wrapper(found, origin);
    }
  } finally {
    search.free();
  }
}
