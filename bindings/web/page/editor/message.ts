/** The message of the underline at the cursor, below the text: for those who have no mouse. */

import { forEachDiagnostic } from "@codemirror/lint";
import type { EditorState, Extension } from "@codemirror/state";
import { showPanel } from "@codemirror/view";

import { element, fill } from "../dom.js";

export const messageAtCursor: Extension = showPanel.of(() => {
  const dom = element("p", { class: "cm-message", "aria-live": "polite", hidden: "" });
  return {
    dom,
    update({ state }): void {
      const text = messages(state).join("\n");
      if (text !== dom.textContent) fill(dom, text);
      dom.hidden = !text;
    },
  };
});

function messages(state: EditorState): string[] {
  const { head } = state.selection.main;
  const found: string[] = [];
  forEachDiagnostic(state, ({ severity, message }, from, to) => {
    if (from <= head && head <= to) found.push(`${severity}: ${message}`);
  });
  return found;
}
