/** The built page in Chromium, for the tests of one file. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, type TestContext } from "node:test";
import { deflateRawSync } from "node:zlib";

import type { BrowserContextOptions } from "playwright-core";

import { launch, serve } from "./browser.js";
import { Playground } from "./playground.js";

const browser = await launch();
export const server = await serve("site");
after(async () => {
  server.close();
  await browser.close();
});

export function example(name: string): string {
  return readFileSync(`../../testdata/${name}`, "utf8");
}

export function linkTo(text: string | Buffer): string {
  return `${server.url}#program=${deflateRawSync(text).toString("base64url")}`;
}

/** Opens the page. The test fails if it logs an error, opens a dialog or asks another host. */
export async function visit(t: TestContext, url = server.url, options: BrowserContextOptions = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
  page.on("request", (request) => {
    const asked = request.url();
    if (!asked.startsWith(server.url) && !/^(blob|data|file):/.test(asked)) faults.push(asked);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return new Playground(page);
}
