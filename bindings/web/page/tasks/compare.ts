import { SEMANTICS } from "../../src/types.js";
import { Comparison } from "../results/comparison.js";
import { note } from "../results/parts.js";
import { Failed } from "../solver/client.js";
import type { Query } from "../solver/protocol.js";
import type { Workbench } from "../workbench.js";
import { solve } from "./solve.js";

/** Solves under each semantics in turn. One that fails does not hide the others. */
export async function compare(bench: Workbench, query: Query): Promise<void> {
  bench.status.doing("Grounding…");
  const { kind } = await bench.solver.call("ground", { ...query, semantics: SEMANTICS[0] });
  if (kind !== "world views" && kind !== "answer sets") {
    bench.results.append(note("The semantics make no difference to PDDL or to quantifiers."));
    return solve(bench, query);
  }
  const comparison = new Comparison();
  bench.results.append(comparison.element);
  for (const semantics of SEMANTICS) {
    bench.status.doing(`Solving under ${semantics.toUpperCase()}…`);
    try {
      comparison.show(semantics, await bench.solver.call("sample", { ...query, semantics }));
    } catch (error) {
      if (!(error instanceof Failed)) throw error;
      comparison.show(semantics, error);
    }
    bench.status.found(comparison.finding);
  }
}
