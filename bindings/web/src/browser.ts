/** The package's entry for browsers and their workers. */

import { initSync } from "./core.js";

export * from "./core.js";

/**
 * Loads the WebAssembly module. Await this once, before the first `Program`.
 *
 * @param url Where `elpis_bg.wasm` is served, if not beside this script.
 */
export async function init(url?: string | URL): Promise<void> {
  const response = await fetch(url ?? new URL("./generated/elpis_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`cannot load ${response.url}: status ${response.status}`);
  initSync(await WebAssembly.compile(await response.arrayBuffer()));
}
