/** Takes the manual's picture of the built page. */

import { pathToFileURL } from "node:url";

import { launch } from "../test/browser.js";
import { Playground } from "../test/playground.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1360, height: 690 } });
await page.goto(pathToFileURL("site/index.html").href);
const playground = new Playground(page);
await playground.settled();
await playground.press("eligible(noor)");
await page.screenshot({ path: "../../docs/playground.png" });
await browser.close();
