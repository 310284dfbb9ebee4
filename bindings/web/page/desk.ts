/** The sheet that is open: its text, its settings, and the menu of examples and drafts. */

import examples from "embedded:examples";

import { DIALECTS, SEMANTICS, type Dialect } from "../src/types.js";
import { button, byId, element, fill } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor/index.js";
import { DIALECT_NAMES, toSheet, type Sheet } from "./sheet.js";

const FIRST_EXAMPLE = "scholarship.lp";
const LONGEST_LABEL = 24;

export interface DeskEvents {
  /** The text was edited. */
  onEdit(): void;
  onSetting(setting: "semantics" | "other"): void;
  /** Another sheet was chosen. */
  onChoice(): void;
}

/** Any text that is no example is a draft, so nothing that replaces it loses it. */
export class Desk {
  readonly editor: Editor;
  readonly #menu = byId("example", HTMLSelectElement);
  readonly #semantics = byId("semantics", HTMLSelectElement);
  readonly #dialect = byId("dialect", HTMLSelectElement);
  readonly #allAtoms = byId("all-atoms", HTMLInputElement);
  readonly #notice = byId("notice", HTMLElement);
  readonly #drafts = new Drafts();
  readonly #events: DeskEvents;
  /** The drafts as the menu lists them. */
  #listed: Sheet[] = [];
  /** The text as it was last stored. */
  #stored = "";
  /** The draft that was last put aside for another sheet. */
  #displaced: Sheet | undefined;

  constructor(events: DeskEvents) {
    this.#events = events;
    this.editor = new Editor(byId("editor", HTMLElement), () => {
      this.#displaced = undefined;
      this.#store();
      events.onEdit();
    });
    fill(this.#semantics, ...SEMANTICS.map((name) => option(name, name.toUpperCase())));
    fill(this.#dialect, ...DIALECTS.map((name) => option(name, DIALECT_NAMES[name])));
    for (const setting of [this.#semantics, this.#dialect, this.#allAtoms]) {
      setting.onchange = () => {
        this.#store();
        events.onSetting(setting === this.#semantics ? "semantics" : "other");
      };
    }
    this.#menu.onchange = () => {
      const { value } = this.#menu;
      this.#choose(this.#listed[Number(value)] ?? this.#example(value));
    };
    window.addEventListener("beforeunload", (event) => {
      if (!this.#drafts.areLasting) event.preventDefault();
    });
    // What the user last had here, if anything.
    this.#show(this.#drafts.open ?? this.#drafts.all[0] ?? toSheet({ text: "" }));
  }

  get sheet(): Sheet {
    return toSheet({
      text: this.editor.text,
      semantics: this.#semantics.value,
      dialect: this.#dialect.value,
      allAtoms: this.#allAtoms.checked,
    });
  }

  /** Gives someone who has nothing open a program to start from. */
  welcome(): void {
    if (!this.editor.text) this.open(this.#example(FIRST_EXAMPLE));
  }

  open(sheet: Sheet): void {
    const before = this.sheet;
    if (isOwn(before.text) && before.text !== sheet.text) this.#displaced = before;
    if (this.#displaced?.text === sheet.text) this.#displaced = undefined;
    // A draft that is only looked at keeps its place, or the arrow keys would go round in circles.
    for (const it of [before, sheet].filter(({ text }) => isOwn(text))) {
      if (!this.#drafts.all.some(({ text }) => text === it.text)) this.#drafts.keep(it);
    }
    this.#drafts.setOpen(sheet);
    this.#show(sheet);
  }

  #choose(sheet: Sheet): void {
    this.open(sheet);
    this.#events.onChoice();
  }

  #example(name: string): Sheet {
    const dialects: Record<string, Dialect> = { elp: "wviews", sp: "elps" };
    const dialect = dialects[name.slice(name.lastIndexOf(".") + 1)] ?? "clingo";
    const semantics = dialect === "elps" ? "k15" : "g91";
    return { text: examples[name] ?? "", dialect, semantics, allAtoms: this.#allAtoms.checked };
  }

  #show(sheet: Sheet): void {
    this.editor.text = sheet.text;
    this.#stored = this.editor.text;
    this.#semantics.value = sheet.semantics;
    this.#dialect.value = sheet.dialect;
    this.#allAtoms.checked = sheet.allAtoms;
    this.#draw();
  }

  #store(): void {
    const { sheet } = this;
    if (isOwn(sheet.text)) this.#drafts.keep(sheet, this.#stored);
    this.#drafts.setOpen(sheet);
    this.#stored = sheet.text;
    this.#draw();
  }

  #draw(): void {
    this.#listed = this.#drafts.all;
    const drafts = this.#listed.map(({ text }, index) => option(String(index), label(text)));
    fill(
      this.#menu,
      element("option", { value: "", hidden: "", disabled: "" }, "your own"),
      ...Object.keys(examples).map((name) => option(name, name)),
      drafts.length > 0 && element("optgroup", { label: "Your drafts" }, ...drafts),
    );
    const position = this.#listed.findIndex(({ text }) => text === this.#stored);
    this.#menu.value = exampleName(this.#stored) ?? (position < 0 ? "" : String(position));

    const displaced = this.#displaced;
    fill(
      this.#notice,
      !this.#drafts.areLasting &&
        "This browser cannot store your text, so a reload would lose it. ",
      displaced && "Your text is kept in the Example menu. ",
      displaced && button({ class: "link" }, "Bring it back", () => this.#choose(displaced)),
    );
  }
}

function exampleName(text: string): string | undefined {
  return Object.keys(examples).find((name) => examples[name] === text);
}

function isOwn(text: string): boolean {
  return /\S/.test(text) && exampleName(text) === undefined;
}

function label(text: string): string {
  const words = text.trimStart().slice(0, 200).replace(/\s+/g, " ");
  return words.length > LONGEST_LABEL ? `${words.slice(0, LONGEST_LABEL)}…` : words;
}

function option(value: string, text: string): HTMLElement {
  return element("option", { value }, text);
}
