import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import * as lint from "@codemirror/lint";
import { EditorState, type ChangeDesc, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";

import { MAIN_SOURCE, type Diagnostic, type Location } from "../../src/types.js";
import { advice } from "../advice.js";
import { language } from "./language.js";
import { messageAtCursor } from "./message.js";
import { marks, setMarks, type Tone } from "./marks.js";

const tint = (colour: string): Record<string, string> => ({
  "--tone": `var(${colour})`,
  background: `color-mix(in srgb, var(${colour}) 14%, transparent)`,
  boxShadow: `inset 3px 0 var(${colour})`,
});

const theme = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { font: "13px/1.6 var(--mono)" },
  ".cm-content": { caretColor: "var(--text)", outline: "none" },
  ".cm-gutters": { background: "var(--panel)", color: "var(--faint)", border: "0" },
  ".cm-tooltip": { background: "var(--panel)", border: "1px solid var(--line)" },
  ".cm-panels": { background: "var(--page)", color: "var(--text)", borderColor: "var(--line)" },
  ".cm-message": { padding: "4px 12px", whiteSpace: "pre-wrap", overflowWrap: "anywhere" },
  ".cm-reason": tint("--accent"),
  ".cm-blame": tint("--wrong"),
  ".cm-statement": { borderBottom: "1px solid var(--tone)" },
});

/**
 * The program's text, with errors and marks in place.
 *
 * Answers arrive late. So an underline or a mark names the text that it means, and is dropped if
 * that has been edited since.
 */
export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** The edits since {@link anchor}, if there are any. */
  #edits: ChangeDesc | null = null;

  constructor(parent: HTMLElement, onEdit: () => void) {
    // The page takes this key, for solving.
    const all = [...defaultKeymap, ...historyKeymap, ...lint.lintKeymap];
    const keys = all.filter(({ key }) => key !== "Mod-Enter");
    this.#extensions = [
      lineNumbers(),
      lint.lintGutter(),
      history(),
      bracketMatching(),
      keymap.of(keys),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program text" }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        this.#edits = this.#edits?.composeDesc(update.changes) ?? update.changes;
        onEdit();
      }),
      language,
      marks,
      messageAtCursor,
      theme,
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** This is no edit, and starts a new history. */
  set text(doc: string) {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTop = 0;
    this.anchor();
  }

  /** From now on, {@link goTo} takes places in the present text. */
  anchor(): void {
    this.#edits = null;
  }

  report(text: string, diagnostics: Diagnostic[]): void {
    if (text !== this.text) return;
    const placed = diagnostics
      .filter(({ location }) => isHere(location))
      .map(({ severity, message, help, location: { from, to } }) => {
        return { severity, from, to, message: `${message}\n${advice(help)}`.trim() };
      });
    this.#view.dispatch(lint.setDiagnostics(this.#view.state, placed));
  }

  mark(text: string, places: Location[], tone: Tone): void {
    if (text !== this.text) return;
    const here = places.filter(isHere);
    this.#view.dispatch({ effects: setMarks.of({ places: here, tone }) });
    if (here[0]) this.#reveal(here[0].from);
  }

  /** Goes to where the edits since have moved a place. */
  goTo(place: Location): void {
    if (!isHere(place)) return;
    const anchor = this.#edits?.mapPos(place.from, 1) ?? place.from;
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  /** Scrolls the editor alone. On a phone, the page has to stay at the answer. */
  #reveal(position: number): void {
    const { top, bottom } = this.#view.lineBlockAt(position);
    const { scrollTop, clientHeight } = this.#view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight) {
      this.#view.scrollDOM.scrollTop = top - clientHeight / 3;
    }
  }
}

function isHere(location: Location): boolean {
  return location.source === MAIN_SOURCE;
}
