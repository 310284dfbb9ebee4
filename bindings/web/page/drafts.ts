/**
 * The user's own texts, kept in the browser.
 *
 * A draft is known by its text. So if two tabs edit the same one, the second no longer finds it and
 * adds its own, and neither is lost.
 */

import { toSheet, type Sheet } from "./sheet.js";

const MOST_DRAFTS = 30;

/** A list of sheets in a storage that may be forbidden or full, and then in memory. */
class Shelf {
  isLasting = true;
  #sheets: Sheet[] = [];

  constructor(
    readonly storage: () => Storage,
    readonly key: string,
  ) {}

  read(): Sheet[] {
    if (!this.isLasting) return this.#sheets;
    try {
      return (JSON.parse(this.storage().getItem(this.key) ?? "[]") as Sheet[]).map(toSheet);
    } catch {
      return this.#sheets;
    }
  }

  write(sheets: Sheet[]): void {
    this.#sheets = sheets;
    try {
      this.storage().setItem(this.key, JSON.stringify(sheets));
      this.isLasting = true;
    } catch {
      this.isLasting = false;
    }
  }
}

export class Drafts {
  readonly #all = new Shelf(() => localStorage, "elpis.drafts");
  readonly #open = new Shelf(() => sessionStorage, "elpis.open");

  /** The latest first. */
  get all(): Sheet[] {
    return this.#all.read();
  }

  /** Whether they would outlive the page. */
  get areLasting(): boolean {
    return this.#all.isLasting;
  }

  /** What this tab had open before it was reloaded, be it a draft or not. */
  get open(): Sheet | undefined {
    return this.#open.read()[0];
  }

  setOpen(sheet: Sheet): void {
    this.#open.write([sheet]);
  }

  /** Keeps a sheet, in place of the draft that had the `earlier` text. */
  keep(sheet: Sheet, earlier = sheet.text): void {
    const others = this.all.filter(({ text }) => text !== earlier && text !== sheet.text);
    this.#all.write([sheet, ...others].slice(0, MOST_DRAFTS));
  }
}
