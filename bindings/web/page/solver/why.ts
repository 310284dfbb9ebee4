/** From a question on the page to those that the solver takes. */

import { AnswerSet, WorldView, type Reason } from "../../src/core.js";
import type { Evidence, Question } from "./protocol.js";
import type { Found } from "./run.js";

/** A quantified answer set has no reasons. */
export function why(answer: Found, question: Question): Evidence[] {
  if (answer instanceof AnswerSet) {
    const reason = "row" in question ? answer.whyShown(question.row) : answer.why(question.literal);
    const inHand = new Set(answer.atoms);
    return [withVarying(reason, inHand)];
  }
  if (!(answer instanceof WorldView)) return [];
  const known = new Set(answer.known());
  return reasons(answer, question).map((reason) => withVarying(reason, known));
}

/** What sets an atom apart: one that is only possible fails somewhere, and holds somewhere. */
function reasons(view: WorldView, question: Question): Reason[] {
  if ("row" in question) {
    const extents = { known: ["all"], possible: ["all", "some"], false: ["some"] } as const;
    return extents[question.status].map((extent) => view.whyShown(question.row, extent));
  }
  const literal = question.literal.trim().replace(/\.$/, "");
  if (/^(?:not\s+)*&/.test(literal)) return [view.why(literal)];
  const known = view.why(`&k{ ${literal} }`);
  if (known.holds) return [known];
  const possible = view.why(`&m{ ${literal} }`);
  return possible.holds ? [known, possible] : [possible];
}

function withVarying(reason: Reason, common: Set<string>): Evidence {
  return { ...reason, varying: (reason.answerSet ?? []).filter((atom) => !common.has(atom)) };
}
