/** A program's options, checked and in the form that `native/input.rs` reads. */

import { toError } from "./errors.js";
import * as native from "./generated/elpis.js";
import { requireLoaded } from "./module.js";
import type { Atom, Options, Progress, Term } from "./types.js";

/** WebAssembly has 4 GB in all, and a table may double between two counts. */
const DEFAULT_MEMORY_LIMIT = 2 ** 30;

/** A function is its name, its arity and whether it is negated. */
type Node = number | string | [string, number, boolean];

/** `Progress` in `native/records.rs`. */
type Report = Omit<Progress, "costs" | "lowerBound"> &
  Record<"costs" | "lowerBound", string[] | null>;

export class Input {
  readonly #fields: object;
  readonly #onProgress: Options["onProgress"];
  /** What `onProgress` has thrown. It must not unwind through the solver. */
  #thrown: { error: unknown } | null = null;

  constructor(text: string, options: Options) {
    const { constants = {}, facts = [], files = {} } = options;
    this.#onProgress = options.onProgress;
    this.#fields = {
      text,
      dialect: options.dialect ?? "clingo",
      semantics: options.semantics,
      constants: Object.entries(constants).map(([name, value]) => [name, spell(value)]),
      facts: facts.flatMap(postfix),
      files: Object.entries(files),
      ignoreShows: options.ignoreShows ?? false,
      memoryLimit: options.memoryLimit ?? DEFAULT_MEMORY_LIMIT,
      workLimit: options.workLimit ?? Infinity,
    };
  }

  prepare(): native.Program | native.Horizon {
    return this.open(native.prepare);
  }

  /** Hands the options to whatever reads them. */
  open<Result>(read: (fields: object, watcher: Input | undefined) => Result): Result {
    return this.call(() => read(this.#fields, this.#onProgress && this));
  }

  /** Calls the module, and makes errors of what it throws. */
  call<Result>(work: () => Result): Result {
    requireLoaded();
    let outcome: { result: Result } | { error: unknown };
    try {
      outcome = { result: work() };
    } catch (thrown) {
      outcome = { error: toError(thrown) };
    }
    [outcome, this.#thrown] = [this.#thrown ?? outcome, null];
    if ("error" in outcome) throw outcome.error;
    return outcome.result;
  }

  /** The module calls this, as a `Watcher`. */
  poll({ costs, lowerBound, ...rest }: Report): boolean {
    const progress = { ...rest, costs: integers(costs), lowerBound: integers(lowerBound) };
    try {
      return !this.#thrown && this.#onProgress?.(progress) !== false;
    } catch (error) {
      this.#thrown = { error };
      return false;
    }
  }
}

function integers(decimals: string[] | null): bigint[] | null {
  return decimals?.map(BigInt) ?? null;
}

function postfix(term: Term): Node[] {
  if (typeof term === "string") return [term];
  if (typeof term === "number") return [integer(term)];
  const { name, arguments: inner = [], negative = false } = checked(term);
  return [...inner.flatMap(postfix), [name, inner.length, negative]];
}

/** The library takes a constant as text. This text is one term, whatever its strings hold. */
function spell(term: Term): string {
  if (typeof term === "string")
    return `"${term.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  if (typeof term === "number") return String(integer(term));
  const { name, arguments: inner = [], negative = false } = checked(term);
  const list = inner.map(spell).join(",") + (name === "" && inner.length === 1 ? "," : "");
  return `${negative ? "-" : ""}${name}${list === "" && name !== "" ? "" : `(${list})`}`;
}

function integer(number: number): number {
  if ((number | 0) !== number) throw new TypeError(`${number} is no integer of 32 bits`);
  return number;
}

function checked(atom: Atom): Atom {
  const name: unknown = (atom as Atom | null)?.name;
  if (typeof name !== "string" || !/^(?:[_']*[a-z][\w']*)?$/.test(name)) {
    throw new TypeError("a term is a number, a string, or has a name such as `edge`");
  }
  return atom;
}
