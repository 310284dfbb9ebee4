/** Small pieces that several kinds of result share. */

import type { Diagnostic, Location } from "../../src/types.js";
import { advice } from "../advice.js";
import { button, element, enable, fill, type Child } from "../dom.js";

export type GoTo = (location: Location) => void;

export function note(text: string): HTMLElement {
  return element("p", { class: "note" }, text);
}

export function card(tone: string, title: string, ...children: Child[]): HTMLElement {
  return element("section", { class: `card stack ${tone}` }, element("h3", {}, title), ...children);
}

export function lineLink(location: Location, goTo: GoTo): HTMLElement {
  return button({ class: "link" }, `line ${location.line}`, () => {
    goTo(location);
  });
}

export function message(diagnostic: Diagnostic, goTo: GoTo): HTMLElement {
  const { severity, message: text, help, location } = diagnostic;
  return element(
    "section",
    { class: `card place ${severity === "error" ? "wrong" : "possible"}` },
    lineLink(location, goTo),
    element("p", {}, `${severity}: ${text}`),
    advice(help) && note(advice(help)),
  );
}

/** Two buttons around a caption. They outlive each page, and so keep the keyboard's focus. */
export class Pager {
  readonly element: HTMLElement;
  readonly #caption = element("span", {});
  readonly #back: HTMLElement;
  readonly #forth: HTMLElement;

  constructor(noun: string, onTurn: (direction: number) => void) {
    const turner = (word: string, sign: string, direction: number): HTMLElement =>
      button({ "aria-label": `${word} ${noun}` }, sign, () => {
        onTurn(direction);
      });
    this.#back = turner("Previous", "‹", -1);
    this.#forth = turner("Next", "›", 1);
    this.element = element("div", { class: "pager" }, this.#back, this.#caption, this.#forth);
  }

  show(caption: string, hasPrevious: boolean, hasNext: boolean): void {
    fill(this.#caption, caption);
    enable(this.#back, hasPrevious);
    enable(this.#forth, hasNext);
    this.#back.hidden = this.#forth.hidden = !hasPrevious && !hasNext;
  }
}
