/** What every task on the page works with, and how a task begins and ends. */

import type { Location } from "../src/types.js";
import { byId, fill } from "./dom.js";
import type { Editor } from "./editor/index.js";
import { message, note, type GoTo } from "./results/parts.js";
import { Abandoned, Failed, Solver, Stopped } from "./solver/client.js";
import type { Query } from "./solver/protocol.js";
import { StatusBar } from "./status.js";

export type Task = (bench: Workbench, query: Query) => Promise<void>;

/** Where a piece of work says why it has come to nothing. */
export type Report = (text: string) => void;

export class Workbench {
  readonly status = new StatusBar();
  readonly solver = new Solver((progress) => {
    this.lowerBound = progress.lowerBound ?? this.lowerBound;
    this.status.advance(progress);
  });
  /** Costs that no world view is below, as the search last reported them. */
  lowerBound: bigint[] | null = null;
  /** Draws and explains what has been found, while the other is looking for more. */
  readonly spare = new Solver();
  readonly results = byId("results", HTMLElement);
  readonly #answer = byId("answer", HTMLElement);
  /** The text that the results are about. */
  #text: string | null = null;
  #running = 0;

  constructor(readonly editor: Editor) {}

  /** Drops the last query's work and results. */
  reset(): void {
    for (const solver of [this.solver, this.spare]) solver.stop();
    this.editor.mark(this.editor.text, [], "reason");
    this.status.found("");
    this.status.doing("");
    fill(this.results);
    this.#text = this.lowerBound = null;
    this.review();
  }

  start(query: Query, task: Task): void {
    this.reset();
    this.#text = query.text;
    this.editor.anchor();
    this.search(query, () => task(this, query));
  }

  /** Marks the answer as out of date if the text is no longer the one that it is about. */
  review(): void {
    this.#answer.classList.toggle("stale", this.#text !== null && this.#text !== this.editor.text);
  }

  /** Stops all work, and keeps what it has found. */
  stop(): void {
    for (const solver of [this.solver, this.spare]) if (solver.isBusy) solver.stop(new Stopped());
  }

  readonly goTo: GoTo = (location: Location) => this.editor.goTo(location);

  /** Runs work that the status line speaks of. */
  search(query: Query, work: () => Promise<void>): void {
    const report: Report = (text) => this.status.doing(text);
    this.run(query, report, () => work().then(() => report("")));
  }

  /** Runs work while Stop is offered, and shows what goes wrong. */
  run(query: Query, report: Report, work: () => Promise<void>): void {
    if (this.#running++ === 0) this.status.setBusy(true);
    work()
      .catch((error: unknown) => {
        if (error instanceof Stopped) report("Stopped");
        else if (!(error instanceof Abandoned)) this.#fail(query, report, error);
      })
      .finally(() => {
        if (--this.#running === 0) this.status.setBusy(false);
      });
  }

  #fail(query: Query, report: Report, error: unknown): void {
    const {
      kind,
      message: text,
      diagnostics,
    } = error instanceof Failed
      ? error.failure
      : { kind: "fault", message: String(error), diagnostics: [] };
    if (kind === "input") report("The program has errors");
    else if (kind === "limit") report(`Stopped: ${text}`);
    else {
      report("The solver failed");
      this.results.append(note(text));
    }
    this.editor.report(query.text, diagnostics);
    this.results.append(...diagnostics.map((it) => message(it, this.goTo)));
  }
}
