/** The Share button's link. The address bar has it too, for just as long as it is true. */

import { byId, fill } from "./dom.js";
import { toFragment } from "./link.js";
import type { Sheet } from "./sheet.js";

export class Share {
  readonly #box = byId("shared", HTMLElement);
  readonly #link = byId("link", HTMLInputElement);
  readonly #outcome = byId("copied", HTMLElement);
  /** Packing takes a moment, in which the sheet may change. */
  #version = 0;

  async offer(sheet: Sheet): Promise<void> {
    const version = this.#version;
    const fragment = await toFragment(sheet);
    if (version !== this.#version) return;
    history.replaceState(null, "", fragment);
    this.#link.value = location.href;
    this.#box.hidden = false;
    this.#link.focus();
    this.#link.select();
    fill(this.#outcome, (await copy(location.href)) ? "Copied" : "Copy it from here");
  }

  /** Hides the link that was offered. The address may be another's, which is about to be opened. */
  hide(): void {
    this.#version += 1;
    this.#box.hidden = true;
    fill(this.#outcome);
  }

  /** The sheet has changed. A reload must not bring back the one in the address. */
  withdraw(): void {
    this.hide();
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  }
}

/** There is no clipboard on plain HTTP, and a browser may refuse it. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
