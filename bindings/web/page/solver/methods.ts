/** What the worker can be asked. */

import { InputError, Program, Quantified, StoppedError, Task } from "../../src/core.js";
import type { Diagnostic, Progress } from "../../src/core.js";
import { cheapest } from "../costs.js";
import type { Methods, Query, Sample } from "./protocol.js";
import { Run, compile, consequences } from "./run.js";
import { why } from "./why.js";

/** About a tenth of a second: for what is nice to have, and must not keep the reader waiting. */
const BRIEF_WORK = 10_000_000;

const SAMPLE_SIZE = 16;

export function createMethods(onProgress: (progress: Progress) => void): Methods {
  let last: { key: string; run: Run } | null = null;

  function run(query: Query): Run {
    const key = JSON.stringify(query);
    if (last?.key !== key) {
      last?.run.free();
      last = null;
      last = { key, run: new Run(compile(query, { onProgress })) };
    }
    return last.run;
  }

  /** The page asks only what suits the kind of program that it has been told of. */
  function as<Reader>(kind: new (text: string) => Reader, query: Query): Reader {
    const { program } = run(query);
    if (program instanceof kind) return program;
    throw new TypeError(`this is no ${kind.name}`);
  }

  return {
    check,
    count,
    ground: (query) => ({ warnings: run(query).program.warnings, kind: run(query).kind }),
    find(query, index) {
      const answer = run(query).find(index);
      return answer ? { index, costs: answer.costs, step: answer.step } : null;
    },
    grid: (query, index, viewport) => run(query).grid(index, viewport),
    why: (query, index, question) => why(run(query).answer(index), question),
    explain: (query) => as(Program, query).explain(),
    sample: (query) => sample(query, run(query)),
    isCoherent: (query) => as(Quantified, query).isCoherent(),
    plan: (query, shortest) => as(Task, query).plan({ shortest }),
    conflict: (query) => as(Task, query).explain(),
    translation: (query) => as(Task, query).translation,
  };
}

function check(query: Query): Diagnostic[] {
  try {
    return briefly(query, (program) => program.warnings) ?? [];
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

function count(query: Query): bigint | null {
  return briefly(query, (program) =>
    program instanceof Program && !program.isIncremental ? program.count() : null,
  );
}

/** Asks a program of its own, and gives `null` if that takes long. */
function briefly<Result>(query: Query, ask: (program: Run["program"]) => Result): Result | null {
  let program;
  try {
    program = compile(query, { workLimit: BRIEF_WORK });
    return ask(program);
  } catch (error) {
    if (error instanceof StoppedError) return null;
    throw error;
  } finally {
    if (program && "free" in program) program.free();
  }
}

/** With costs, only the optimum is worth comparing. */
function sample(query: Query, run: Run): Sample {
  const hasCosts = Boolean(run.find(0)?.costs.length);
  const found = run.first(hasCosts ? Infinity : SAMPLE_SIZE + 1);
  const best = hasCosts ? cheapest(found) : undefined;
  const hasMore = !hasCosts && found.length > SAMPLE_SIZE;
  return {
    answers: (best ? [best] : found.slice(0, SAMPLE_SIZE)).map((answer) => {
      return { ...consequences(answer), costs: answer.costs, step: answer.step };
    }),
    hasMore,
    total: hasMore ? count(query) : null,
  };
}
