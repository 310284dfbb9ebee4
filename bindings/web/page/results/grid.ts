/** A world view as a picture: a row for each atom, and a column for each answer set. */

import { button, element, fill } from "../dom.js";
import { COLUMNS, ROWS, type Grid, type Status, type Viewport } from "../solver/protocol.js";
import { chips, toned } from "./atoms.js";
import { Pager, card, note } from "./parts.js";
import { timeline } from "./timeline.js";

export interface GridEvents {
  onMove(viewport: Viewport): void;
  onAsk(atom: string, status: Status): void;
}

/** A longer atom is abridged, around the place where it parts from its neighbours. */
const LONGEST_ATOM = 72;

export const TOP_LEFT: Viewport = { filter: "", firstRow: 0, firstColumn: 0 };

export class GridView {
  readonly element: HTMLElement;
  readonly #table = element("div", { class: "scroller" });
  readonly #sketch = element("div", { class: "stack" });
  readonly #filter = element("input", { type: "search", placeholder: "Filter atoms" });
  readonly #rows: Pager;
  readonly #columns: Pager;
  readonly #events: GridEvents;
  #viewport = TOP_LEFT;

  /** The one answer set of a plain answer has true atoms, where a world view has known ones. */
  constructor(
    events: GridEvents,
    readonly isPlain: boolean,
  ) {
    this.#events = events;
    this.#rows = new Pager("atoms", (direction) => {
      this.#move({ firstRow: this.#viewport.firstRow + direction * ROWS });
    });
    this.#columns = new Pager("answer sets", (direction) => {
      this.#move({ firstColumn: this.#viewport.firstColumn + direction * COLUMNS });
    });
    this.#filter.ariaLabel = this.#filter.placeholder;
    this.#filter.addEventListener("input", () => {
      this.#move({ filter: this.#filter.value, firstRow: 0 });
    });
    this.#columns.element.hidden = isPlain;
    const controls = [this.#rows.element, this.#columns.element, this.#filter];
    const bar = element("div", { class: "row note" }, ...controls);
    this.element = element("div", { class: "stack" }, this.#sketch, bar, this.#table);
  }

  get filter(): string {
    return this.#filter.value;
  }

  show(grid: Grid, viewport: Viewport): void {
    this.#viewport = viewport;
    const { firstRow, firstColumn } = viewport;
    const { rows, rowCount, columnCount, hasMoreColumns } = grid;
    const hasMoreRows = firstRow + ROWS < rowCount;
    this.#rows.show(extent("atom", firstRow, rows.length, rowCount), firstRow > 0, hasMoreRows);
    const total = hasMoreColumns ? null : firstColumn + columnCount;
    const columns = extent("answer set", firstColumn, columnCount, total);
    this.#columns.show(columns, firstColumn > 0, hasMoreColumns);
    this.#filter.hidden = rowCount <= ROWS && !viewport.filter && !this.#filter.matches(":focus");
    const { plan, worstCase } = grid;
    fill(
      this.#sketch,
      plan.length > 1 &&
        card("known", "Step by step", timeline(plan.map((it) => toned(it, "known")))),
      worstCase?.length
        ? card("possible", "Its worst case", chips(toned(worstCase, "possible")))
        : null,
    );
    fill(this.#table, rows.length > 0 ? this.#draw(grid) : note("There is no atom to show."));
  }

  #move(change: Partial<Viewport>): void {
    this.#events.onMove({ ...this.#viewport, ...change });
  }

  /** Columns have letters, since numbers from left to right would be read as steps in time. */
  #draw({ rows, columnCount, hasMoreColumns }: Grid): HTMLElement {
    const { firstColumn } = this.#viewport;
    const isPartial = firstColumn > 0 || hasMoreColumns;
    const heads = Array.from({ length: columnCount }, (_, offset) => {
      const name = letters(firstColumn + offset);
      return element("th", { scope: "col", "aria-label": `Answer set ${name}` }, name);
    });
    const head = element(
      "tr",
      {},
      element("td", { colspan: "2" }, "answer set"),
      ...heads,
      isPartial && element("th", { scope: "col", class: "others" }, "others"),
    );
    const body = rows.map((row, position) => {
      const neighbours = [rows[position - 1], rows[position + 1]].map((it) => it?.atom ?? "");
      return this.#drawRow(row, abridge(row.atom, neighbours), isPartial);
    });
    return element(
      "table",
      { class: "grid", "aria-label": "Atoms by answer sets" },
      !this.isPlain && element("thead", {}, head),
      element("tbody", {}, ...body),
    );
  }

  #drawRow(row: Grid["rows"][number], label: string, isPartial: boolean): HTMLElement {
    const { atom, status, cells } = row;
    const ask = button({ title: `Ask why: ${atom}`, "aria-pressed": "false" }, label, () => {
      this.press(ask);
      this.#events.onAsk(atom, status);
    });
    // A possible atom is true somewhere and false somewhere, if not in these columns.
    const unseen = [true, false].find((value) => status === "possible" && !cells.includes(value));
    return element(
      "tr",
      { class: status },
      element("th", { scope: "row", class: "atom" }, ask),
      element("td", { class: "status" }, this.isPlain ? "true" : status),
      ...cells.map((holds) => {
        const attributes = { class: holds ? "cell holds" : "cell", "aria-label": String(holds) };
        return element("td", attributes, holds ? "●" : "·");
      }),
      isPartial &&
        element(
          "td",
          { class: "others" },
          unseen === undefined ? "…" : `${String(unseen)} in some`,
        ),
    );
  }

  /** Marks the atom that is being asked about, or none. */
  press(chosen: HTMLElement | null): void {
    for (const it of this.#table.querySelectorAll("button")) it.ariaPressed = String(it === chosen);
  }
}

/** A to Z, then AA. */
function letters(index: number): string {
  const last = String.fromCharCode("A".charCodeAt(0) + (index % 26));
  return index < 26 ? last : letters(Math.floor(index / 26) - 1) + last;
}

function abridge(atom: string, neighbours: string[]): string {
  if (atom.length <= LONGEST_ATOM) return atom;
  const partings = neighbours.map((other) => {
    let shared = 0;
    while (shared < other.length && other[shared] === atom[shared]) shared++;
    return shared;
  });
  const reach = LONGEST_ATOM / 6;
  const centres = [0, ...partings, atom.length].sort((a, b) => a - b);
  let [text, end] = ["", 0];
  for (const centre of centres) {
    const start = Math.max(end, centre - reach);
    text += (start > end ? "…" : "") + atom.slice(start, centre + reach);
    end = centre + reach;
  }
  return text;
}

/** "3 atoms" for a whole, and "atoms 21–40 of 95" for a part. */
function extent(noun: string, first: number, count: number, total: number | null): string {
  if (count === total) return `${count} ${noun}${count === 1 ? "" : "s"}`;
  return `${noun}s ${first + 1}–${first + count}${total === null ? ", and more" : ` of ${total}`}`;
}
