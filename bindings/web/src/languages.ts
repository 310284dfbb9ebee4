/** Tasks in PDDL, and programs with quantifiers. */

import * as native from "./generated/elpis.js";
import { Input } from "./input.js";
import { requireLoaded } from "./module.js";
import type { Diagnostic, Location, Options } from "./types.js";

/** Actions that reach the goal from every initial state and under every outcome. */
export interface Plan {
  /** In order, each as `(name argument ...)`. */
  actions: string[];
  /** Whether it is proved that no plan has fewer. */
  isShortest: boolean;
}

/** A precondition or a goal, or one conjunct of it. */
export interface Condition {
  /** In PDDL, with objects in the place of its free variables. */
  text: string;
  location: Location;
}

/** A run in which a plan goes wrong. */
export interface PlanFailure {
  /** The step that cannot be taken, from 1. It is `null` if all can be, and the goal is missed. */
  step: number | null;
  action: string | null;
  /** What is false at that point. */
  condition: Condition;
  /** The uncertain atoms that are true at the start. */
  initialState: string[];
  /** The outcome of each `oneof` effect on the way, with its step. */
  outcomes: [number, string][];
  /** All of this, for people. */
  text: string;
}

/** Goals that no plan reaches together. */
export interface Conflict {
  goals: Condition[];
  /** False if a limit struck before all that is spare had been dropped. */
  isMinimal: boolean;
  /** All of this, for people. */
  text: string;
}

/** An answer set of the first block for which the rest holds. */
export interface QuantifiedAnswerSet {
  /** The shown atoms and terms. */
  atoms: string[];
  /** With `%@global`, the cost at each priority, highest first. */
  costs: bigint[];
  /** Whether its costs were already proven optimal when it was found. */
  isOptimal: boolean;
}

/** Whether a text is for a {@link Task} or for a {@link Quantified}, and not for a `Program`. */
export function detectLanguage(text: string): "pddl" | "aspq" | null {
  requireLoaded();
  return (native.detect_language(text) ?? null) as "pddl" | "aspq" | null;
}

/** A conformant or classical planning task in PDDL. The limits hold for each question anew. */
export class Task {
  /** The first twenty things in the PDDL that may be slips. */
  readonly warnings: Diagnostic[];
  /** The epistemic program that the task stands for. */
  readonly translation: string;
  readonly #input: Input;
  readonly #problem: string | undefined;

  /**
   * @param pddl The domain and the problem, in one text or in two. A location calls a second one
   *   `<problem>`.
   * @throws InputError if the PDDL is wrong, or uses what is not supported.
   */
  constructor(pddl: string | readonly [string, string], options: Options = {}) {
    const [text, problem] = typeof pddl === "string" ? [pddl] : pddl;
    this.#input = new Input(text, options);
    this.#problem = problem;
    [this.warnings, this.translation] = this.#ask((task): [Diagnostic[], string] => [
      task.warnings() as Diagnostic[],
      task.translation(),
    ]);
  }

  /** The first plan that is found, or one with the fewest actions; `null` if there is none. */
  plan({ shortest = false }: { shortest?: boolean } = {}): Plan | null {
    return this.#ask((task) => task.plan(shortest) as Plan | null);
  }

  /** A run in which a plan file or a list of actions goes wrong, or `null` if it is valid. */
  validate(plan: string | readonly string[]): PlanFailure | null {
    const text = typeof plan === "string" ? plan : plan.join("\n");
    return this.#ask((task) => task.validate(text) as PlanFailure | null);
  }

  /** Goals that no plan reaches together, or `null` if there is a plan. */
  explain(): Conflict | null {
    return this.#ask((task) => task.explain() as Conflict | null);
  }

  #ask<Result>(question: (task: native.Task) => Result): Result {
    return this.#input.open((fields, watcher) => {
      const task = new native.Task(fields, watcher, this.#problem);
      try {
        return question(task);
      } finally {
        task.free();
      }
    });
  }
}

/** A program in ASP(Q), whose blocks start with `%@exists` or `%@forall`. */
export class Quantified {
  /** The first twenty warnings of the grounding. */
  readonly warnings: Diagnostic[];
  /** Whether it starts with `%@forall`, and so has a verdict but no answer sets. */
  readonly isUniversal: boolean;
  /** Whether `%@global` has a weak constraint. */
  readonly hasCosts: boolean;
  readonly #input: Input;
  readonly #native: native.Quantified;

  /**
   * @param text The blocks. The `facts` of the options are the instance.
   * @throws InputError if the program is wrong, and StoppedError if grounding reaches a limit.
   */
  constructor(text: string, options: Options = {}) {
    this.#input = new Input(text, options);
    this.#native = this.#input.open((fields, watcher) => new native.Quantified(fields, watcher));
    this.warnings = this.#native.warnings() as Diagnostic[];
    this.isUniversal = this.#native.is_universal();
    this.hasCosts = this.#native.has_costs();
  }

  /** Whether the program holds. */
  isCoherent(): boolean {
    return this.#input.call(() => this.#native.is_coherent());
  }

  /**
   * A lazy stream of the quantified answer sets. With `%@global`, `improving` gives ever better ones
   * up to an optimum, `all` goes on with all optimal ones, and `ignore` ignores those costs.
   */
  *answerSets({
    optimize = "improving",
  }: { optimize?: "improving" | "all" | "ignore" } = {}): Generator<QuantifiedAnswerSet, void> {
    const search = this.#input.call(() => this.#native.answer_sets(optimize));
    const find = (): Found | null => this.#input.call(() => search.find() as Found | null);
    try {
      for (let found; (found = find());) {
        const [atoms, costs, isOptimal] = found;
        yield { atoms, costs: costs.map(BigInt), isOptimal };
      }
    } finally {
      search.free();
    }
  }

  /** Gives its memory back now, and not when the collector comes round. */
  free(): void {
    this.#native.free();
  }
}

/** What `find` gives in `native/languages.rs`. */
type Found = [atoms: string[], costs: string[], isOptimal: boolean];
