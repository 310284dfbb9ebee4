/** Paging through the answers of a search, which may go on meanwhile. */

import { costs } from "../costs.js";
import { element, fill } from "../dom.js";
import { GridView, TOP_LEFT } from "../results/grid.js";
import { Pager } from "../results/parts.js";
import type { Solver } from "../solver/client.js";
import type { Answer, Viewport } from "../solver/protocol.js";
import { Questions } from "./ask.js";
import type { Search } from "./search.js";

export class Browser {
  readonly #search: Search;
  readonly #parent: HTMLElement;
  readonly #pager: Pager;
  readonly #grid: GridView;
  readonly #questions: Questions;
  /** Says what the reader is waiting for. */
  readonly #waiting = element("p", { class: "note late", "aria-live": "polite" });
  /** The answer in view. */
  #answer: Answer | null = null;
  /** The one that is on its way. A grid that comes for any earlier request is dropped. */
  #request: { answer: Answer } | null = null;
  /** Whether the view moves on to each better answer. It does until the reader does something. */
  #isFollowing = true;

  constructor(search: Search, parent: HTMLElement) {
    this.#search = search;
    this.#parent = parent;
    this.#pager = new Pager(search.noun, (direction) => this.#turn(direction));
    this.#pager.element.classList.add("title");
    this.#pager.element.append(this.#waiting);
    this.#questions = new Questions(search, (question) => {
      this.#hold();
      if ("literal" in question) this.#grid.press(null);
    });
    this.#grid = new GridView(
      {
        onMove: (viewport) => {
          if (this.#answer) this.#fetch(this.#answer, viewport);
        },
        onAsk: (row, status) => this.#questions.ask({ row, status }),
      },
      search.isPlain,
    );
  }

  async start(first: Answer): Promise<void> {
    const search = this.#search;
    const hasCosts = first.costs.length > 0;
    this.#parent.append(this.#pager.element);
    await this.#advance(hasCosts ? `Looking for a cheaper ${search.noun}…` : "", async () => {
      await this.#follow(first);
      if (!hasCosts) await search.count();
      else while (await search.next()) await this.#follow(search.best);
    });
  }

  /** Lets the search go on. The pager is up to date before and after, however that ends. */
  async #advance(activity: string, work: () => Promise<unknown>): Promise<void> {
    const running = this.#search.run(activity, work);
    this.#caption();
    await running.finally(() => this.#caption());
  }

  async #follow(answer: Answer | undefined): Promise<void> {
    if (this.#isFollowing && answer && answer !== this.#answer) {
      await this.#show(this.#search.bench.solver, answer, TOP_LEFT);
    }
    this.#caption();
  }

  /** The reader has turned to what is in view, so nothing may replace it unasked. */
  #hold(): void {
    this.#isFollowing = false;
    this.#request = null;
    fill(this.#waiting);
  }

  #turn(direction: number): void {
    const search = this.#search;
    const index = ((this.#request?.answer ?? this.#answer)?.index ?? -1) + direction;
    const viewport = { ...TOP_LEFT, filter: this.#grid.filter };
    const found = search.answers[index];
    this.#questions.cancel();
    if (found) this.#fetch(found, viewport);
    else if (index > 0 && search.mayHaveMore && !search.isRunning) {
      search.bench.search(search.query, async () => {
        await this.#advance(`Looking for another ${search.noun}…`, () => search.next());
        const next = search.answers[index];
        if (next) this.#fetch(next, viewport);
      });
    }
  }

  #fetch(answer: Answer, viewport: Viewport): void {
    const { bench, query, reader, noun } = this.#search;
    const report = (text: string): void => fill(this.#waiting, text);
    this.#hold();
    report(`Drawing ${noun} ${answer.index + 1}…`);
    bench.run(query, report, () => this.#show(reader, answer, viewport));
  }

  async #show(solver: Solver, answer: Answer, viewport: Viewport): Promise<void> {
    const request = { answer };
    this.#request = request;
    try {
      const grid = await solver.call("grid", this.#search.query, answer.index, viewport);
      if (this.#request !== request) return;
      this.#grid.show(grid, viewport);
      if (answer !== this.#answer) this.#questions.turnTo(answer);
      if (!this.#answer) this.#parent.append(this.#grid.element, this.#questions.element);
      this.#answer = answer;
      fill(this.#waiting);
      this.#caption();
    } finally {
      if (this.#request === request) this.#request = null;
    }
  }

  #caption(): void {
    const { answers, noun, optimum, mayHaveMore, isRunning } = this.#search;
    if (!this.#answer) {
      // A stop before the first picture leaves the pager as the way to it.
      this.#pager.show(isRunning ? "" : "not drawn yet", false, !isRunning);
      return;
    }
    const { index, costs: levels, step } = this.#answer;
    const parts = [
      `${noun} ${index + 1}`,
      step !== null && `step ${step}`,
      this.#answer === optimum && "optimal",
      costs(levels),
    ];
    const hasNext = index + 1 < answers.length || (mayHaveMore && !isRunning);
    this.#pager.show(parts.filter(Boolean).join(" · "), index > 0, hasNext);
  }
}
