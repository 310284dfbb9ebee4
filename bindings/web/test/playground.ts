/** The page, as its user sees it. */

import type { Page } from "playwright-core";

export class Playground {
  constructor(readonly page: Page) {}

  /** Waits until the solver has nothing to do, and gives the status line. */
  async settled(): Promise<string> {
    await this.page.locator("#results[aria-busy=false]").waitFor({ state: "attached" });
    return this.page.getByRole("status").innerText();
  }

  async press(name: string): Promise<string> {
    await this.page.getByRole("button", { name, exact: true }).click();
    return this.settled();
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
