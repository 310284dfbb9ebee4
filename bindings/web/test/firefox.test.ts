import assert from "node:assert/strict";
import { test } from "node:test";

import type { Page } from "puppeteer-core";

import { launchFirefox, serve } from "./browser.js";

/** Waits until the solver has nothing to do, and gives the texts of some elements. */
async function read(page: Page, selector: string): Promise<string[]> {
  await page.waitForSelector("#results[aria-busy=false]");
  return page.$$eval(selector, (all) => all.map((it) => it.textContent));
}

test("the page solves, explains and shares in Firefox", async (t) => {
  const [server, browser] = [await serve("site"), await launchFirefox()];
  t.after(async () => {
    server.close();
    await browser.close();
  });
  const page = await browser.newPage();
  await page.goto(server.url);
  assert.deepEqual(await read(page, "#status"), ["1 world view"]);
  assert.deepEqual(await read(page, ".known .atom"), ["eligible(noor)", "interview(mike)"]);
  await page.click(".known .atom button");
  assert.deepEqual(await read(page, ".card h3"), ["&k{ eligible(noor) } holds"]);

  await page.select("#example", "corridor.lp");
  assert.deepEqual(await read(page, "#status"), ["Optimum found: cost 5"]);
  await page.click("#share");
  await page.waitForSelector("#link", { visible: true });
  const receiver = await browser.newPage();
  await receiver.goto(await page.$eval("input#link", (it) => it.value));
  assert.deepEqual(await read(receiver, "#status"), ["Optimum found: cost 5"]);
});
