import { AnswerSet, WorldView, stream, type Origin } from "./answers.js";
import * as native from "./generated/elpis.js";
import { Input } from "./input.js";
import type { Diagnostic, Explanation, Options, Reasoning, WorldViewReasoning } from "./types.js";

/**
 * A program, which is grounded at once and can be solved any number of times. All work is done on
 * the calling thread, so a page should do it in a worker.
 *
 * With `#include <incmode>`, each search goes through the steps anew, and its answers are those of
 * the steps that have any. That is usually just the last.
 */
export class Program {
  /** The first twenty warnings of the grounding. */
  readonly warnings: Diagnostic[];
  /** Whether it has a subjective literal. */
  readonly isEpistemic: boolean;
  /** Whether it has `#include <incmode>`. */
  readonly isIncremental: boolean;
  /** Whether it has a weak constraint. That is not known ahead of any steps. */
  readonly hasCosts: boolean;
  readonly #input: Input;
  readonly #prepared: native.Program | native.Horizon;

  /**
   * @param text The rules. Data belongs in `facts` and `constants`, where it cannot become rules.
   * @throws InputError if the program is wrong, and StoppedError if grounding reaches a limit.
   */
  constructor(text: string, options: Options = {}) {
    this.#input = new Input(text, options);
    this.#prepared = this.#input.prepare();
    this.warnings = this.#prepared.warnings() as Diagnostic[];
    this.isEpistemic = this.#prepared.is_epistemic();
    this.isIncremental = this.#prepared instanceof native.Horizon;
    this.hasCosts = this.#prepared instanceof native.Program && this.#prepared.has_costs();
  }

  /** A lazy stream of the world views. With costs, each is better, and the last is optimal. */
  *worldViews(reasoning: WorldViewReasoning = {}): Generator<WorldView, void> {
    const program = this.#prepared;
    if (program instanceof native.Program) {
      yield* stream(() => program.world_views(reasoning), WorldView, this.#origin(null));
    } else {
      yield* this.#stepAnswers(false, reasoning, (horizon) => horizon.find_world_view(), WorldView);
    }
  }

  /** The same for the answer sets of a program without subjective literals. */
  *answerSets(reasoning: Reasoning = {}): Generator<AnswerSet, void> {
    const program = this.#prepared;
    if (program instanceof native.Program) {
      yield* stream(() => program.answer_sets(reasoning), AnswerSet, this.#origin(null));
    } else {
      yield* this.#stepAnswers(true, reasoning, (horizon) => horizon.find_answer_set(), AnswerSet);
    }
  }

  /**
   * The items on the line of every world view, or of some. With costs, only the optimal ones count.
   * It is `null` if there is no world view.
   */
  consequences(kind: "cautious" | "brave"): string[] | null {
    const found = this.#ofSolved(false, (program) => program.consequences({ consequences: kind }));
    return found.pop() ?? null;
  }

  /**
   * The number of world views, as a rule without listing them. With `optimize: "all"` it is that of
   * the optimal ones, and otherwise costs make no difference.
   */
  count(reasoning: Omit<Reasoning, "consequences"> = {}): bigint {
    return sum(this.#ofSolved(false, (program) => program.count(reasoning)));
  }

  /**
   * The number of answer sets of a plain program, as a rule without listing them. With
   * `optimize: "all"` it is that of the optimal ones, and otherwise costs make no difference.
   */
  countAnswerSets(reasoning: Omit<Reasoning, "consequences"> = {}): bigint {
    return sum(this.#ofSolved(true, (program) => program.count_answer_sets(reasoning)));
  }

  /**
   * Says why there is no world view or no answer set, or gives `null` if there is one. With
   * `#include <incmode>`, this is about the last step that `imax` allows.
   */
  explain(): Explanation | null {
    const explain = (it: native.Program): Explanation | null => it.explain() as Explanation | null;
    const program = this.#prepared;
    if (program instanceof native.Program) return this.#input.call(() => explain(program));
    return this.#withHorizon((horizon) => {
      while (horizon.advance(!this.isEpistemic, {}) !== undefined);
      return using(horizon.program(), explain);
    });
  }

  /** Gives its memory back now, and not when the collector comes round. Its answers live on. */
  free(): void {
    this.#prepared.free();
  }

  #origin(step: number | null): Origin {
    return { input: this.#input, step };
  }

  /** What `ask` gives for the program, or for that of each step with an answer. */
  #ofSolved<Result>(isPlain: boolean, ask: (program: native.Program) => Result): Result[] {
    const program = this.#prepared;
    if (program instanceof native.Program) return [this.#input.call(() => ask(program))];
    return this.#withHorizon((horizon) => {
      const found: Result[] = [];
      while (horizon.advance(isPlain, {}) !== undefined) found.push(using(horizon.program(), ask));
      return found;
    });
  }

  #withHorizon<Result>(work: (horizon: native.Horizon) => Result): Result {
    const horizon = this.#input.prepare() as native.Horizon;
    return this.#input.call(() => using(horizon, work));
  }

  *#stepAnswers<Native, Wrapped>(
    isPlain: boolean,
    reasoning: Reasoning,
    find: (horizon: native.Horizon) => Native | undefined,
    Wrapper: new (answer: Native, origin: Origin) => Wrapped,
  ): Generator<Wrapped, void> {
    const input = this.#input;
    const horizon = input.prepare() as native.Horizon;
    try {
      for (
        let step;
        (step = input.call(() => horizon.advance(isPlain, reasoning))) !== undefined;
      ) {
        for (let found; (found = input.call(() => find(horizon)));) {
          yield new Wrapper(found, this.#origin(step));
        }
      }
    } finally {
      horizon.free();
    }
  }
}

function sum(decimals: string[]): bigint {
  return decimals.reduce((total, decimal) => total + BigInt(decimal), 0n);
}

function using<Held extends { free(): void }, Result>(
  held: Held,
  work: (held: Held) => Result,
): Result {
  try {
    return work(held);
  } finally {
    held.free();
  }
}
