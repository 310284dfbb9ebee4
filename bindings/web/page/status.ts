/** The line above the answer. What has been found and what is going on never overwrite each other. */

import type { Progress } from "../src/types.js";
import { byId, enable, fill } from "./dom.js";

export class StatusBar {
  readonly #status = byId("status", HTMLElement);
  readonly #progress = byId("progress", HTMLElement);
  readonly #stop = byId("stop", HTMLButtonElement);
  readonly #results = byId("results", HTMLElement);
  #finding = "";
  #activity = "";
  #start = 0;

  /** Says what is established. It stays until more is. */
  found(finding: string): void {
    this.#finding = finding;
    this.#draw();
  }

  /** Says what the search is doing, or why it no longer is. */
  doing(activity: string): void {
    this.#activity = activity;
    this.#draw();
  }

  setBusy(isBusy: boolean): void {
    this.#start = performance.now();
    fill(this.#progress);
    enable(this.#stop, isBusy);
    this.#results.ariaBusy = String(isBusy);
  }

  advance({ memory, growing, step, states, estimate, costs, lowerBound }: Progress): void {
    const parts = [
      `${((performance.now() - this.#start) / 1000).toFixed(1)} s`,
      `${Math.ceil(memory / 2 ** 20)} MB`,
      step !== null && `step ${step}`,
      states > 0 && `${states.toLocaleString("en")} states`,
      estimate !== null && `about ${estimate} actions to go`,
      costs && `cost ${costs.join(" ")}${lowerBound ? `, at least ${lowerBound.join(" ")}` : ""}`,
      growing !== null && `${growing} is growing`,
    ];
    fill(this.#progress, parts.filter(Boolean).join(" · "));
  }

  reveal(): void {
    this.#status.scrollIntoView({ block: "nearest" });
  }

  #draw(): void {
    fill(this.#status, [this.#finding, this.#activity].filter(Boolean).join(". "));
  }
}
