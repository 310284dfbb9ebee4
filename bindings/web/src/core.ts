/** All of the package that is the same under Node.js and in a browser. */

export { AnswerSet, WorldView } from "./answers.js";
export { InputError, StoppedError } from "./errors.js";
export * from "./languages.js";
export { initSync } from "./module.js";
export { Program } from "./program.js";
export * from "./types.js";
