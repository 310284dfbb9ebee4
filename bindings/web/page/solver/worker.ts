/** The worker's end: it answers one request at a time, and reports progress meanwhile. */

import { InputError, StoppedError, initSync, type Progress } from "../../src/core.js";
import { createMethods } from "./methods.js";
import type { Failure, Reply, Request } from "./protocol.js";

const PROGRESS_INTERVAL_MS = 100;

let lastReport = 0;

const methods = createMethods((progress: Progress) => {
  if (performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
  lastReport = performance.now();
  send({ progress });
});

self.onmessage = ({ data: { module, method, parameters } }: MessageEvent<Request>): void => {
  lastReport = performance.now();
  try {
    initSync(module);
    send({ result: (methods[method] as (...all: unknown[]) => unknown)(...parameters) });
  } catch (error) {
    send({ failure: describe(error) });
  }
};

function send(reply: Reply): void {
  self.postMessage(reply);
}

function describe(error: unknown): Failure {
  if (error instanceof InputError) {
    return { kind: "input", message: error.message, diagnostics: error.diagnostics };
  }
  if (error instanceof StoppedError) {
    const { message, rule: location } = error;
    const diagnostics: Failure["diagnostics"] = location
      ? [{ severity: "warning", message: "grounding was at this rule", help: null, location }]
      : [];
    return { kind: "limit", message, diagnostics };
  }
  return { kind: "fault", message: String(error), diagnostics: [] };
}
