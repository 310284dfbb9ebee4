/** The lines that an explanation points at. They are cleared by the next edit. */

import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

import type { Location } from "../../src/types.js";

/** A reason supports an answer, and blame says why there is none. */
export type Tone = "reason" | "blame";

export const setMarks = StateEffect.define<{ places: Location[]; tone: Tone }>();

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(current, transaction): DecorationSet {
    const effect = transaction.effects.find((it) => it.is(setMarks));
    if (effect) return decorate(transaction.newDoc, effect.value.places, effect.value.tone);
    return transaction.docChanged ? Decoration.none : current;
  },
  provide: (field) => EditorView.decorations.from(field),
});

function decorate(text: Text, places: Location[], tone: Tone): DecorationSet {
  const lines = new Set<number>();
  for (const { from, to } of places) {
    const last = text.lineAt(to).number;
    for (let line = text.lineAt(from).number; line <= last; line++) lines.add(line);
  }
  const wholeLine = Decoration.line({ class: `cm-${tone}` });
  // Several statements may share a line, so each is underlined as well.
  const statement = Decoration.mark({ class: "cm-statement" });
  const ranges = [
    ...Array.from(lines, (line) => wholeLine.range(text.line(line).from)),
    ...places.filter(({ from, to }) => from < to).map(({ from, to }) => statement.range(from, to)),
  ];
  return Decoration.set(ranges, true);
}
