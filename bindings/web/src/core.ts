/** All of the package that is the same under Node.js and in a browser. */

import * as native from "./generated/elpis.js";

export { AnswerSet, WorldView } from "./answers.js";
export { InputError, StoppedError } from "./errors.js";
export { Program } from "./program.js";
export * from "./types.js";

/** Like `init`, for a compiled `WebAssembly.Module` or its bytes. A second call does nothing. */
export function initSync(module: object): void {
  native.initSync({ module });
}
