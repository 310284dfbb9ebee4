import { element } from "../dom.js";
import { blamed, drawExplanation } from "../results/explanation.js";
import { message } from "../results/parts.js";
import type { Query } from "../solver/protocol.js";
import type { Workbench } from "../workbench.js";
import { Browser } from "./browse.js";
import { plan } from "./plan.js";
import { Search } from "./search.js";

/** Shows the first answer, or with costs the best, or else why there is none. */
export async function solve(bench: Workbench, query: Query): Promise<void> {
  bench.status.doing("Grounding…");
  const { warnings, kind } = await bench.solver.call("ground", query);
  const answers = element("div", { class: "stack" });
  bench.editor.report(query.text, warnings);
  bench.results.append(answers, ...warnings.map((it) => message(it, bench.goTo)));

  bench.status.doing("Solving…");
  if (kind === "plan") return plan(bench, query, answers);
  if (kind === "verdict") {
    const holds = await bench.solver.call("isCoherent", query);
    bench.status.found(holds ? "The program holds" : "The program does not hold");
    return;
  }
  const search = new Search(bench, query, kind);
  const first = await search.next();
  if (first) {
    await new Browser(search, answers).start(first);
    return;
  }
  if (!search.hasReasons) return;
  bench.status.doing("Finding out why…");
  const explanation = await bench.solver.call("explain", query);
  if (!explanation) return;
  answers.append(...drawExplanation(explanation, bench.goTo));
  bench.editor.mark(query.text, blamed(explanation), "blame");
}
