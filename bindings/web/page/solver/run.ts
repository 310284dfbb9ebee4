/** One query's program, and what has been found for it so far. */

import {
  Program,
  Quantified,
  Task,
  WorldView,
  detectLanguage,
  type AnswerSet,
  type Options,
} from "../../src/core.js";
import { compact, subject } from "../literals.js";
import { COLUMNS, ROWS } from "./protocol.js";
import type { Grid, Kind, Query, Status, Viewport } from "./protocol.js";

/** PDDL and quantifiers are told by the text, as on the command line. */
export function compile(query: Query, options: Options): Program | Quantified | Task {
  const { text, allAtoms, ...settings } = query;
  const language = settings.dialect === "clingo" ? detectLanguage(text) : null;
  const Reader = language ? { pddl: Task, aspq: Quantified }[language] : Program;
  return new Reader(text, { ...settings, ignoreShows: allAtoms, ...options });
}

export type Found = WorldView | AnswerSet | Pick<AnswerSet, "atoms" | "costs" | "step">;

/** A stream that remembers, so that one can page back. */
class Memo<Item> {
  readonly items: Item[] = [];
  readonly #source: Iterator<Item>;

  constructor(source: Iterable<Item>) {
    this.#source = source[Symbol.iterator]();
  }

  /** The items from `start` and before `end`, or as many of them as there are. */
  slice(start: number, end: number): Item[] {
    while (this.items.length < end) {
      const next = this.#source.next();
      if (next.done) break;
      this.items.push(next.value);
    }
    return this.items.slice(start, end);
  }

  close(): void {
    this.#source.return?.();
  }
}

/** The grid of one answer. */
class Picture {
  readonly #rows: { atom: string; status: Status }[];
  readonly #columns: Memo<Set<string>>;
  readonly #sketch: Pick<Grid, "plan" | "worstCase">;

  constructor(readonly answer: Found) {
    const { known, possible } = consequences(answer);
    const view = answer instanceof WorldView ? answer : null;
    const [plan, varying] = [view?.plan() ?? [known], new Set(possible)];
    const worstCase = view?.worstCase()?.filter((it) => varying.has(it)) ?? null;
    this.#sketch = { plan, worstCase };
    const sometimes = new Set([...known, ...possible]);
    const never = view?.shown().filter((it) => !sometimes.has(it)) ?? [];
    const rows = (atoms: string[], status: Status): { atom: string; status: Status }[] =>
      atoms.map((atom) => ({ atom, status }));
    this.#rows = [
      ...rows(plan.flat(), "known"),
      ...rows(possible, "possible"),
      ...rows(never, "false"),
    ];
    this.#columns = new Memo(columns(answer, varying));
  }

  grid({ filter, firstRow, firstColumn }: Viewport): Grid {
    const ahead = this.#columns.slice(firstColumn, firstColumn + COLUMNS + 1);
    const visible = ahead.slice(0, COLUMNS);
    const wanted = compact(subject(filter).atom);
    const matching = this.#rows.filter(({ atom }) => !wanted || compact(atom).includes(wanted));
    const rows = matching.slice(firstRow, firstRow + ROWS).map(({ atom, status }) => {
      return { atom, status, cells: visible.map((it) => status === "known" || it.has(atom)) };
    });
    const hasMoreColumns = ahead.length > COLUMNS;
    return {
      ...this.#sketch,
      rows,
      rowCount: matching.length,
      columnCount: visible.length,
      hasMoreColumns,
    };
  }

  close(): void {
    this.#columns.close();
  }
}

/** Of each answer set, only the atoms in which it may differ from the others. */
function* columns(answer: Found, possible: Set<string>): Generator<Set<string>> {
  if (!(answer instanceof WorldView)) {
    yield new Set();
    return;
  }
  for (const answerSet of answer.answerSets()) {
    answerSet.free();
    yield new Set(answerSet.atoms.filter((atom) => possible.has(atom)));
  }
}

export function consequences(answer: Found): Record<"known" | "possible", string[]> {
  if (!(answer instanceof WorldView)) return { known: answer.atoms, possible: [] };
  const possible = answer.possible();
  return { known: answer.known(), possible };
}

function kindOf(program: Run["program"]): Kind {
  if (program instanceof Task) return "plan";
  if (program instanceof Quantified)
    return program.isUniversal ? "verdict" : "quantified answer sets";
  const isPlain = !program.isEpistemic && (program.hasCosts || program.isIncremental);
  return isPlain ? "answer sets" : "world views";
}

function* answers(program: Run["program"]): Generator<Found> {
  if (program instanceof Program) {
    yield* kindOf(program) === "answer sets" ? program.answerSets() : program.worldViews();
  } else if (program instanceof Quantified) {
    for (const { atoms, costs } of program.answerSets()) yield { atoms, costs, step: null };
  }
}

export class Run {
  readonly kind: Kind;
  readonly #answers: Memo<Found>;
  #picture: Picture | null = null;

  constructor(readonly program: Program | Quantified | Task) {
    this.kind = kindOf(program);
    this.#answers = new Memo(answers(program));
  }

  find(index: number): Found | undefined {
    return this.#answers.slice(index, index + 1)[0];
  }

  first(count: number): Found[] {
    return this.#answers.slice(0, count);
  }

  /** An answer that the page has been told of. */
  answer(index: number): Found {
    const answer = this.find(index);
    if (!answer) throw new RangeError(`there is no answer ${index + 1}`);
    return answer;
  }

  grid(index: number, viewport: Viewport): Grid {
    const answer = this.answer(index);
    if (this.#picture?.answer !== answer) {
      this.#picture?.close();
      this.#picture = new Picture(answer);
    }
    return this.#picture.grid(viewport);
  }

  free(): void {
    this.#picture?.close();
    this.#answers.close();
    for (const held of [...this.#answers.items, this.program]) if ("free" in held) held.free();
  }
}
