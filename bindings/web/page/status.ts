/** The line above the answer: what is going on, and how far it has come. */

import type { Progress } from "../src/types.js";
import { byId, enable, fill } from "./dom.js";

export class StatusBar {
  readonly #status = byId("status", HTMLElement);
  readonly #progress = byId("progress", HTMLElement);
  readonly #stop = byId("stop", HTMLButtonElement);
  readonly #results = byId("results", HTMLElement);
  #start = 0;

  say(text: string): void {
    fill(this.#status, text);
  }

  begin(): void {
    this.#start = performance.now();
    this.#setBusy(true);
  }

  end(): void {
    this.#setBusy(false);
  }

  advance({ memory, growing, step }: Progress): void {
    const parts = [
      `${((performance.now() - this.#start) / 1000).toFixed(1)} s`,
      `${Math.ceil(memory / 2 ** 20)} MB`,
      step !== null && `step ${step}`,
      growing !== null && `${growing} is growing`,
    ];
    fill(this.#progress, parts.filter(Boolean).join(" · "));
  }

  #setBusy(isBusy: boolean): void {
    fill(this.#progress);
    enable(this.#stop, isBusy);
    this.#results.ariaBusy = String(isBusy);
  }
}
