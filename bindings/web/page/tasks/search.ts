/** What is known of one query's answers. The headline follows from this alone, and not from what is in view. */

import { cheapest, price } from "../costs.js";
import { Abandoned, type Solver } from "../solver/client.js";
import type { Answer, Kind, Query } from "../solver/protocol.js";
import type { Workbench } from "../workbench.js";

export class Search {
  /** In the order in which they were found. */
  readonly answers: Answer[] = [];
  readonly noun: string;
  readonly isPlain: boolean;
  readonly hasReasons: boolean;
  #isExhausted = false;
  #total: bigint | null = null;
  #isRunning = false;

  constructor(
    readonly bench: Workbench,
    readonly query: Query,
    kind: Kind,
  ) {
    this.isPlain = kind !== "world views";
    this.hasReasons = kind !== "quantified answer sets";
    this.noun = this.isPlain ? "answer set" : "world view";
  }

  get isRunning(): boolean {
    return this.#isRunning;
  }

  get mayHaveMore(): boolean {
    return !this.#isExhausted && (this.#total === null || this.answers.length < this.#total);
  }

  /** The cheapest answer so far, if answers have costs. */
  get best(): Answer | undefined {
    const best = cheapest(this.answers);
    return best?.costs.length ? best : undefined;
  }

  get optimum(): Answer | undefined {
    return this.#isExhausted ? this.best : undefined;
  }

  /** A worker that can say more about the answers so far, without waiting for the next. */
  get reader(): Solver {
    return this.#isRunning ? this.bench.spare : this.bench.solver;
  }

  /** Has the first worker to itself for some `work`. */
  async run(activity: string, work: () => Promise<unknown>): Promise<void> {
    this.#isRunning = true;
    this.bench.status.doing(activity);
    try {
      await work();
    } catch (error) {
      // The progress line goes, and what it has shown of the gap to the optimum must not.
      if (!(error instanceof Abandoned)) this.bench.status.found(this.#finding());
      throw error;
    } finally {
      this.#isRunning = false;
    }
  }

  /** Looks for one more answer. */
  async next(): Promise<Answer | null> {
    const answer = await this.bench.solver.call("find", this.query, this.answers.length);
    if (answer) this.answers.push(answer);
    else [this.#isExhausted, this.#total] = [true, BigInt(this.answers.length)];
    this.bench.status.found(this.#finding());
    return answer;
  }

  async count(): Promise<void> {
    this.#total = await this.bench.solver.call("count", this.query);
    this.bench.status.found(this.#finding());
  }

  #finding(): string {
    const { best, noun } = this;
    if (best && this.#isExhausted) return `Optimum found: ${price(best)}`;
    const bound = best?.step === null ? this.bench.lowerBound : null;
    if (best) return `Best so far: ${price(best)}${bound ? `, at least ${bound.join(" ")}` : ""}`;
    if (this.#total === null) return "Satisfiable";
    if (this.#total === 0n) return `No ${noun}`;
    return `${this.#total.toLocaleString("en")} ${noun}${this.#total === 1n ? "" : "s"}`;
  }
}
