/** The package's entry for Node.js. */

import { readFile } from "node:fs/promises";

import { initSync } from "./core.js";

export * from "./core.js";

/**
 * Loads the WebAssembly module. Await this once, before the first `Program`.
 *
 * @param url Where `elpis_bg.wasm` is, if not in the package.
 */
export async function init(url?: string | URL): Promise<void> {
  const bytes = await readFile(url ?? new URL("./generated/elpis_bg.wasm", import.meta.url));
  initSync(await WebAssembly.compile(bytes));
}
