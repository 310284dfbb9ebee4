/** Highlighting by tokens. It knows no grammar: errors come from the solver's own parser. */

import {
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
  type StringStream,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface State {
  /** Block comments nest. */
  openComments: number;
}

const TOKENS: [RegExp, string | null][] = [
  [/^%@(?:exists|forall|constraint|global)\b/, "modifier"],
  [/^%.*/, "comment"],
  // These two are PDDL.
  [/^:[a-z][\w-]*(?=\s|\))/, "keyword"],
  [/^\?[a-z][\w-]*/, "variableName"],
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^(?:&[km]\b|[KM]\$)/, "modifier"],
  [/^(?:#[a-z]+\+?|not\b(?!')|:[-~])/, "keyword"],
  [/^\d\w*/, "number"],
  [/^[_']*[a-z][\w']*/, null],
  [/^(?:[_']*[A-Z][\w']*|_)/, "variableName"],
];

function token(stream: StringStream, state: State): string | null {
  if (stream.match("%*")) state.openComments += 1;
  else if (state.openComments === 0) return codeToken(stream);
  else if (stream.match("*%")) state.openComments -= 1;
  else if (!stream.match(/^[^%*]+/)) stream.next();
  return "comment";
}

function codeToken(stream: StringStream): string | null {
  // A comment of PDDL is told from a disjunction by standing at the very start of its line.
  if (stream.sol() && stream.match(/^;.*/)) return "comment";
  const found = TOKENS.find(([pattern]) => stream.match(pattern));
  if (!found) stream.next();
  return found?.[1] ?? null;
}

export const language: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({ openComments: 0 }),
    token,
    languageData: { commentTokens: { line: "%" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--faint)" },
      { tag: tags.modifier, color: "var(--known)", fontWeight: "700" },
      { tag: tags.keyword, color: "var(--keyword)" },
      { tag: [tags.string, tags.number], color: "var(--value)" },
      { tag: tags.variableName, color: "var(--accent)" },
    ]),
  ),
];
