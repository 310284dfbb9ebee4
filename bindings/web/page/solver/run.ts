/** One query's program, and what has been found for it so far. */

import { Program, WorldView, type AnswerSet, type Options } from "../../src/core.js";
import { compact, subject } from "../literals.js";
import { COLUMNS, ROWS, type Grid, type Query, type Status, type Viewport } from "./protocol.js";

export function compile({ text, allAtoms, ...settings }: Query, options: Options): Program {
  return new Program(text, { ...settings, ignoreShows: allAtoms, ...options });
}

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

  constructor(readonly answer: WorldView | AnswerSet) {
    const { known, possible } = consequences(answer);
    const sometimes = new Set([...known, ...possible]);
    const never =
      answer instanceof WorldView ? answer.shown().filter((it) => !sometimes.has(it)) : [];
    const rows = (atoms: string[], status: Status): { atom: string; status: Status }[] =>
      atoms.map((atom) => ({ atom, status }));
    this.#rows = [...rows(known, "known"), ...rows(possible, "possible"), ...rows(never, "false")];
    this.#columns = new Memo(columns(answer, new Set(possible)));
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
    return { rows, rowCount: matching.length, columnCount: visible.length, hasMoreColumns };
  }

  close(): void {
    this.#columns.close();
  }
}

/** Of each answer set, only the atoms in which it may differ from the others. */
function* columns(answer: WorldView | AnswerSet, possible: Set<string>): Generator<Set<string>> {
  if (!(answer instanceof WorldView)) {
    yield new Set();
    return;
  }
  for (const answerSet of answer.answerSets()) {
    answerSet.free();
    yield new Set(answerSet.atoms.filter((atom) => possible.has(atom)));
  }
}

export function consequences(
  answer: WorldView | AnswerSet,
): Record<"known" | "possible", string[]> {
  if (!(answer instanceof WorldView)) return { known: answer.atoms, possible: [] };
  const possible = answer.possible();
  return { known: answer.known(), possible };
}

export class Run {
  readonly isPlain: boolean;
  readonly #answers: Memo<WorldView | AnswerSet>;
  #picture: Picture | null = null;

  constructor(readonly program: Program) {
    this.isPlain = !program.isEpistemic && (program.hasCosts || program.isIncremental);
    this.#answers = new Memo<WorldView | AnswerSet>(
      this.isPlain ? program.answerSets() : program.worldViews(),
    );
  }

  find(index: number): WorldView | AnswerSet | undefined {
    return this.#answers.slice(index, index + 1)[0];
  }

  first(count: number): (WorldView | AnswerSet)[] {
    return this.#answers.slice(0, count);
  }

  /** An answer that the page has been told of. */
  answer(index: number): WorldView | AnswerSet {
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
    for (const answer of this.#answers.items) answer.free();
    this.program.free();
  }
}
