/** A world view as a picture: a row for each atom, and a column for each answer set. */

import { button, element, fill } from "../dom.js";
import { COLUMNS, ROWS, type Grid, type Status, type Viewport } from "../solver/protocol.js";
import { Pager, note } from "./parts.js";

export interface GridEvents {
  onMove(viewport: Viewport): void;
  onAsk(atom: string, status: Status): void;
}

export const TOP_LEFT: Viewport = { filter: "", firstRow: 0, firstColumn: 0 };

export class GridView {
  readonly element: HTMLElement;
  readonly #table = element("div", { class: "scroller" });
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
    this.element = element("div", { class: "stack" }, bar, this.#table);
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
    fill(this.#table, rows.length > 0 ? this.#draw(grid) : note("There is no atom to show."));
  }

  #move(change: Partial<Viewport>): void {
    this.#events.onMove({ ...this.#viewport, ...change });
  }

  #draw({ rows, columnCount }: Grid): HTMLElement {
    const numbers = Array.from({ length: columnCount }, (_, offset) => {
      const number = String(this.#viewport.firstColumn + offset + 1);
      return element("th", { scope: "col", "aria-label": `Answer set ${number}` }, number);
    });
    const corner = element("td", { colspan: "2" });
    return element(
      "table",
      { class: "grid", "aria-label": "Atoms by answer sets" },
      element("thead", {}, element("tr", {}, corner, ...numbers)),
      element("tbody", {}, ...rows.map((row) => this.#drawRow(row))),
    );
  }

  #drawRow({ atom, status, cells }: Grid["rows"][number]): HTMLElement {
    const ask = button({ title: `Ask why: ${atom}`, "aria-pressed": "false" }, atom, () => {
      for (const other of this.#table.querySelectorAll("button")) {
        other.ariaPressed = String(other === ask);
      }
      this.#events.onAsk(atom, status);
    });
    return element(
      "tr",
      { class: status },
      element("th", { scope: "row", class: "atom" }, ask),
      element("td", { class: "status" }, this.isPlain ? "true" : status),
      ...cells.map((holds) => {
        const attributes = { class: holds ? "cell holds" : "cell", "aria-label": String(holds) };
        return element("td", attributes, holds ? "●" : "·");
      }),
    );
  }
}

/** "3 atoms" for a whole, and "atoms 21–40 of 95" for a part. */
function extent(noun: string, first: number, count: number, total: number | null): string {
  if (count === total) return `${count} ${noun}${count === 1 ? "" : "s"}`;
  return `${noun}s ${first + 1}–${first + count}${total === null ? "" : ` of ${total}`}`;
}
