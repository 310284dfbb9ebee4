/** Why there is no world view, and why an atom is or is not known. */

import type { Explanation, Location, Place, Reason } from "../../src/types.js";
import { button, element, type Child } from "../dom.js";
import type { Evidence } from "../solver/protocol.js";
import { answerSet, chips, toned } from "./atoms.js";
import { card, lineLink, note, type GoTo } from "./parts.js";
import { timeline } from "./timeline.js";

const MOST_STATEMENTS = 40;
const MOST_INSTANCES = 3;

const NOT_MINIMAL = "A limit was reached, so some of these may be spare, and more could be said.";

export function blamed({ constraints, rules, premises }: Explanation): Location[] {
  const culprits = [...constraints, ...rules];
  return locations(culprits.length > 0 ? culprits : premises);
}

export function support({ rules, definitions }: Reason): Location[] {
  return locations([...rules, ...definitions.flatMap((it) => it.rules)]);
}

export function drawExplanation(explanation: Explanation, goTo: GoTo): HTMLElement[] {
  const { constraints, shaping, rules, premises, conflicts, counterexample, isMinimal } =
    explanation;
  const listed = (tone: string, title: string, all: Place[]): HTMLElement | false =>
    all.length > 0 && card(tone, title, ...places(all, goTo));
  const conflict =
    constraints.length === 1 ? "This constraint cannot hold" : "These cannot hold together";
  return [
    listed("wrong", conflict, constraints),
    listed("wrong", "These rules have no solution", rules),
    conflicts.length > 0 &&
      card("wrong", "Derived together with its strong negation", chips(toned(conflicts, "wrong"))),
    counterexample &&
      card(
        "possible",
        "The run that goes wrong",
        note(`${counterexample.literal} is demanded.`),
        ...answerSet({ ...counterexample, varying: [] }, run(counterexample.steps)),
      ),
    listed("false", "While these shape the answer sets", shaping),
    listed("false", "Given", premises),
    !isMinimal && note(NOT_MINIMAL),
  ].filter((part) => part instanceof HTMLElement);
}

export function drawReason(
  reason: Evidence,
  goTo: GoTo,
  ask: (literal: string) => void,
): HTMLElement {
  const title = `${reason.literal} ${verdict(reason.holds)}`;
  if (reason.answerSet) {
    return card("possible", title, ...answerSet({ ...reason, atoms: reason.answerSet }));
  }
  const { rules, definitions, restsOn, isMinimal } = reason;
  const parts: Child[] = [rules.length > 0 && note("It follows from:"), ...places(rules, goTo)];
  for (const { atom, rules: sources } of definitions.slice(0, MOST_STATEMENTS)) {
    const lead = sources.length > 0 ? `${atom} holds only by:` : `No rule derives ${atom}.`;
    parts.push(note(lead), ...places(sources, goTo));
  }
  parts.push(restsOn.length > 0 && note("That rests on:"));
  for (const [literal, holds] of restsOn.slice(0, MOST_STATEMENTS)) {
    const again = button({ class: "link", title: "Ask why" }, element("code", {}, literal), () => {
      ask(literal);
    });
    parts.push(element("p", {}, again, ` ${verdict(holds)}`));
  }
  parts.push(rest(definitions), rest(restsOn), !isMinimal && note(NOT_MINIMAL));
  return card(reason.holds ? "known" : "false", title, ...parts);
}

function run(steps: string[][]): Node | undefined {
  return steps.length > 1 ? timeline(steps.map((step) => toned(step, "possible"))) : undefined;
}

function verdict(holds: boolean): string {
  return holds ? "holds" : "does not hold";
}

function locations(all: Place[]): Location[] {
  const found = all.flatMap(({ location }) => (location ? [location] : []));
  return [...new Map(found.map((location) => [location.from, location])).values()];
}

/** One entry for each statement, with a few of its instances. */
function places(all: Place[], goTo: GoTo): Child[] {
  const groups = new Map<number | string, [Place, ...Place[]]>();
  for (const place of all) {
    const key = place.location?.from ?? place.statement;
    if (!groups.get(key)?.push(place)) groups.set(key, [place]);
  }
  const statements = [...groups.values()];
  const entries = statements.slice(0, MOST_STATEMENTS).map((group) => {
    const [{ location, statement, bindings }] = group;
    return element(
      "div",
      { class: "place" },
      location ? lineLink(location, goTo) : element("span", {}),
      element("code", {}, statement),
      bindings.length > 0 && note(instances(group)),
    );
  });
  return [...entries, rest(statements)];
}

function instances(group: Place[]): string {
  const spelled = group
    .slice(0, MOST_INSTANCES)
    .map(({ bindings }) => bindings.map(([name, value]) => `${name} = ${value}`).join(", "));
  const more = group.length > MOST_INSTANCES ? `; and ${group.length - MOST_INSTANCES} more` : "";
  return `with ${spelled.join("; ")}${more}`;
}

function rest(all: unknown[]): Child {
  return all.length > MOST_STATEMENTS && note(`and ${all.length - MOST_STATEMENTS} more`);
}
