/** The page, as its user sees it. */

import type { Page } from "playwright-core";

import type { Request } from "../page/solver/protocol.js";

export class Playground {
  constructor(readonly page: Page) {}

  /** Waits until the solver has nothing to do, and gives the status line. */
  async settled(): Promise<string> {
    await this.page.locator("#results[aria-busy=false]").waitFor({ state: "attached" });
    return this.status();
  }

  status(): Promise<string> {
    return this.page.getByRole("status").innerText();
  }

  /** Presses a button, and does not wait. */
  click(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async press(name: string): Promise<string> {
    await this.click(name);
    return this.settled();
  }

  async ask(literal: string): Promise<string[]> {
    await this.page.getByRole("textbox", { name: "Literal to ask about" }).fill(literal);
    await this.press("Ask why");
    return this.texts(".card h3");
  }

  /**
   * Makes a request as slow as one likes: a worker that gets it answers nothing more until `resume`.
   * With an index, it is only the request for that answer.
   */
  async stall(method: string, index?: number): Promise<{ resume: () => Promise<void> }> {
    const held = await this.page.evaluateHandle(
      (slow) => {
        const queue: [Worker, Request][] = [];
        // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called on a worker
        const post: (request: Request) => void = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function (request: Request) {
          const isSlow =
            request.method === slow.method &&
            (slow.index === undefined || request.parameters[1] === slow.index);
          if (isSlow || queue.some(([worker]) => worker === this)) queue.push([this, request]);
          else post.call(this, request);
        };
        return { queue, post };
      },
      { method, index },
    );
    const resume = () =>
      held.evaluate(({ queue, post }) => {
        Worker.prototype.postMessage = post;
        for (const [worker, request] of queue) worker.postMessage(request);
      });
    return { resume };
  }

  async choose(setting: string, value: string): Promise<string> {
    await this.page.getByRole("combobox", { name: setting }).selectOption(value);
    return this.settled();
  }

  async write(text: string): Promise<void> {
    await this.page.getByRole("textbox", { name: "Program text" }).focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async program(): Promise<string> {
    return (await this.texts(".cm-line")).join("\n");
  }

  async solve(text: string): Promise<string> {
    await this.write(text);
    return this.press("Solve");
  }

  /** Each row as `atom status cells`. */
  async grid(): Promise<string[]> {
    return this.page.locator(".grid tbody tr").evaluateAll((rows) =>
      rows.map((row) => {
        const [atom, status, ...cells] = Array.from(row.children, (cell) => cell.textContent);
        return [atom, status, cells.join("")].join(" ");
      }),
    );
  }

  results(): Promise<string> {
    return this.page.locator("#results").innerText();
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }
}
