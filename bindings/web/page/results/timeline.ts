/** A plan, or a run of one, from its first step to its last. */

import { button, element } from "../dom.js";
import { chips, type Chip } from "./atoms.js";

/** How many steps are drawn at a time. */
const BATCH = 60;

export function timeline(steps: Chip[][]): HTMLElement {
  const list = element("ol", { class: "timeline", "aria-label": "Steps", tabindex: "-1" });
  const open = (first: number): void => {
    list.append(...steps.slice(first, first + BATCH).map((step) => element("li", {}, chips(step))));
    const rest = steps.length - first - BATCH;
    if (rest <= 0) return;
    const more = button({ class: "link" }, `and ${rest.toLocaleString("en")} more steps`, () => {
      more.parentElement?.remove();
      open(first + BATCH);
      list.focus({ preventScroll: true });
    });
    list.append(element("li", {}, more));
  };
  open(0);
  return list;
}
