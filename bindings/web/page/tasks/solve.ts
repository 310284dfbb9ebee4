import { element } from "../dom.js";
import { blamed, drawExplanation } from "../results/explanation.js";
import { message } from "../results/parts.js";
import type { Query } from "../solver/protocol.js";
import type { Workbench } from "../workbench.js";
import { Browser } from "./browse.js";

/** Shows the first answer, or with costs the best, or else why there is none. */
export async function solve(bench: Workbench, query: Query): Promise<void> {
  bench.status.say("Grounding…");
  const { warnings, isPlain } = await bench.solver.call("ground", query);
  const answers = element("div", { class: "stack" });
  bench.editor.report(query.text, warnings);
  bench.results.append(answers, ...warnings.map((it) => message(it, bench.goTo(query))));

  bench.status.say("Solving…");
  const first = await bench.solver.call("find", query, 0);
  if (first) {
    await new Browser(bench, query, isPlain, answers).start(first);
    return;
  }
  const verdict = isPlain ? "No answer set" : "No world view";
  bench.status.say(`${verdict}. Finding out why…`);
  const explanation = await bench.solver.call("explain", query);
  bench.status.say(verdict);
  if (!explanation) return;
  answers.append(...drawExplanation(explanation, bench.goTo(query)));
  bench.editor.mark(query.text, blamed(explanation), "blame");
}
