/** The one WebAssembly instance. */

import * as native from "./generated/elpis.js";

let isLoaded = false;

/** Like `init`, for a compiled `WebAssembly.Module` or its bytes. A second call does nothing. */
export function initSync(module: object): void {
  native.initSync({ module });
  isLoaded = true;
}

/** @internal */
export function requireLoaded(): void {
  if (!isLoaded) throw new Error("elpis is not loaded yet: `await init()` before the first call");
}
