/** A task in PDDL: any plan first and then a shortest, or else why there is none. */

import type { Plan } from "../../src/languages.js";
import { element, fill } from "../dom.js";
import { toned } from "../results/atoms.js";
import { card, lineLink, note } from "../results/parts.js";
import { timeline } from "../results/timeline.js";
import type { Query } from "../solver/protocol.js";
import type { Workbench } from "../workbench.js";

export async function plan(bench: Workbench, query: Query, parent: HTMLElement): Promise<void> {
  const [found, program] = [element("div", { class: "stack" }), element("pre", {})];
  const summary = element("summary", {}, "The epistemic program that it stands for");
  program.textContent = await bench.solver.call("translation", query);
  parent.append(found, element("details", {}, summary, program));

  const show = ({ actions, isShortest }: Plan): void => {
    const length = `${actions.length} action${actions.length === 1 ? "" : "s"}`;
    bench.status.found(isShortest ? `Shortest plan: ${length}` : `A plan of ${length}`);
    const steps = timeline(actions.map((action) => toned([action], "known")));
    fill(
      found,
      card("known", "The plan", actions.length > 0 ? steps : note("The goal holds already.")),
    );
  };
  const first = await bench.solver.call("plan", query, false);
  if (!first) return explain(bench, query, found);
  show(first);
  if (first.isShortest) return;
  bench.status.doing("Looking for a shorter plan…");
  show((await bench.solver.call("plan", query, true)) ?? first);
}

async function explain(bench: Workbench, query: Query, parent: HTMLElement): Promise<void> {
  bench.status.found("No plan");
  bench.status.doing("Finding out why…");
  const goals = (await bench.solver.call("conflict", query))?.goals ?? [];
  const entries = goals.map(({ text, location }) =>
    element("div", { class: "place" }, lineLink(location, bench.goTo), element("code", {}, text)),
  );
  const title = goals.length === 1 ? "No plan reaches this goal" : "No plan reaches these together";
  fill(parent, goals.length > 0 && card("wrong", title, ...entries));
  bench.editor.mark(
    query.text,
    goals.map(({ location }) => location),
    "blame",
  );
}
