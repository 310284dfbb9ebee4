/** The page's end of a worker. */

import bytes from "embedded:module";
import source from "embedded:worker";

import type { Progress } from "../../src/types.js";
import type { Failure, Methods, Reply, Request } from "./protocol.js";

// A worker made from a blob also starts when the page is opened as a file.
const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
const compiled = WebAssembly.compile(bytes);

export class Failed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** Nobody waits for the request any more. */
export class Abandoned extends Error {}

/** The user has given the request up. */
export class Stopped extends Error {}

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Solver {
  #worker: Worker | null = null;
  /** The worker answers in the order of the requests. */
  #pending: Pending[] = [];
  readonly #onProgress: (progress: Progress) => void;

  constructor(onProgress: (progress: Progress) => void = () => undefined) {
    this.#onProgress = onProgress;
  }

  get isBusy(): boolean {
    return this.#pending.length > 0;
  }

  call<Name extends keyof Methods>(
    method: Name,
    ...parameters: Parameters<Methods[Name]>
  ): Promise<ReturnType<Methods[Name]>> {
    const worker = (this.#worker ??= this.#start());
    return new Promise((resolve, reject) => {
      this.#pending.push({ resolve, reject });
      compiled.then((module) => {
        worker.postMessage({ module, method, parameters } satisfies Request);
      }, reject);
    });
  }

  /** Ends the worker at once, whatever it is doing, and gives its memory back. */
  stop(error: Error = new Abandoned()): void {
    this.#worker?.terminate();
    this.#worker = null;
    for (const pending of this.#pending.splice(0)) pending.reject(error);
  }

  #start(): Worker {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (worker === this.#worker) this.#receive(data);
    };
    worker.onerror = ({ message }): void => {
      this.stop(new Failed({ kind: "fault", message, diagnostics: [] }));
    };
    return worker;
  }

  #receive(reply: Reply): void {
    if ("progress" in reply) this.#onProgress(reply.progress);
    else if ("result" in reply) this.#pending.shift()?.resolve(reply.result);
    else if (reply.failure.kind === "input") {
      this.#pending.shift()?.reject(new Failed(reply.failure));
    } else {
      // A module never shrinks its memory, and after a trap its state is not to be trusted.
      this.stop(new Failed(reply.failure));
    }
  }
}
