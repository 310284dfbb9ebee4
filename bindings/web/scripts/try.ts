/** Fails unless the page in a folder solves its first example in Chromium. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { launch } from "../test/browser.js";
import { Playground } from "../test/playground.js";

const browser = await launch();
try {
  const playground = new Playground(await browser.newPage());
  await playground.page.goto(pathToFileURL(join(process.argv[2] ?? "site", "index.html")).href);
  assert.equal(await playground.settled(), "1 world view");
} finally {
  await browser.close();
}
