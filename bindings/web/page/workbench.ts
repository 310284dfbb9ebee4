/** What every task on the page works with, and how a task begins and ends. */

import type { Location } from "../src/types.js";
import { byId, fill } from "./dom.js";
import type { Editor } from "./editor/index.js";
import { message, note, type GoTo } from "./results/parts.js";
import { Abandoned, Failed, Solver } from "./solver/client.js";
import type { Query } from "./solver/protocol.js";
import { StatusBar } from "./status.js";

export class Workbench {
  readonly status = new StatusBar();
  readonly solver = new Solver((progress) => {
    this.status.advance(progress);
  });
  readonly results = byId("results", HTMLElement);
  #running = 0;

  constructor(readonly editor: Editor) {}

  /** Drops the last query's work and results. */
  reset(): void {
    this.solver.stop();
    this.editor.mark(this.editor.text, [], "reason");
    this.results.classList.remove("stale");
    fill(this.results);
  }

  /** Stops the solver, and keeps what it has found. */
  stop(): void {
    if (!this.solver.isBusy) return;
    this.solver.stop();
    this.status.say("Stopped");
  }

  goTo(query: Query): GoTo {
    return (location: Location) => {
      this.editor.goTo(query.text, location);
    };
  }

  /** Runs a task while Stop is offered, and shows what goes wrong. */
  run(query: Query, task: () => Promise<void>): void {
    this.#running += 1;
    this.status.begin();
    task()
      .catch((error: unknown) => {
        if (!(error instanceof Abandoned)) this.#fail(query, error);
      })
      .finally(() => {
        if (--this.#running === 0) this.status.end();
      });
  }

  #fail(query: Query, error: unknown): void {
    const {
      kind,
      message: text,
      diagnostics,
    } = error instanceof Failed
      ? error.failure
      : { kind: "fault", message: String(error), diagnostics: [] };
    if (kind === "input") this.status.say("The program has errors");
    else if (kind === "limit") this.status.say(`Stopped: ${text}`);
    else {
      this.status.say("The solver failed");
      this.results.append(note(text));
    }
    this.editor.report(query.text, diagnostics);
    this.results.append(...diagnostics.map((it) => message(it, this.goTo(query))));
  }
}
