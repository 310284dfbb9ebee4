/** No text is lost, and a link is never out of date. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { Playground } from "./playground.js";
import { linkTo, server, visit } from "./visit.js";

const link = (it: Playground) => it.page.getByRole("textbox", { name: "Link" });
const menu = (it: Playground) => it.page.getByRole("combobox", { name: "Example" });

test("a reload and a new tab keep the text and its settings", async (t) => {
  const it = await visit(t);
  await it.write("p :- &k{ p }.");
  await it.choose("Semantics", "faeel");
  await it.page.reload();
  assert.deepEqual([await it.settled(), await it.program()], ["1 world view", "p :- &k{ p }."]);

  const other = new Playground(await it.page.context().newPage());
  await other.page.goto(server.url);
  assert.equal(await other.program(), "p :- &k{ p }.");
  await other.write("theirs.");
  await it.write("ours.");
  assert.deepEqual(await it.texts("optgroup option"), ["ours.", "theirs."]);
});

test("an example or a link leaves a way back", async (t) => {
  const it = await visit(t);
  await it.write("mine.");
  await it.choose("Example", "bomb.lp");
  await menu(it).press("ArrowDown");
  await it.press("Bring it back");
  assert.equal(await it.program(), "mine.");

  await it.page.goto(linkTo("theirs."));
  await it.page.locator(".cm-line", { hasText: "theirs." }).waitFor();
  await it.page.reload();
  await it.settled();
  await menu(it).selectOption({ label: "mine." });
  assert.equal(await it.program(), "mine.");
  assert.deepEqual(await it.texts("optgroup option"), ["theirs.", "mine."]);
});

test("without storage there is still a way back, and a warning", async (t) => {
  const it = await visit(t);
  await it.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await it.write("mine.");
  assert.ok(await it.page.getByText("a reload would lose it").isVisible());
  await it.choose("Example", "bomb.lp");
  await it.press("Bring it back");
  assert.equal(await it.program(), "mine.");
});

test("Share says that it has copied, and later edits outlive a reload", async (t) => {
  const it = await visit(t, server.url, { permissions: ["clipboard-read", "clipboard-write"] });
  await it.write("older.");
  await it.click("Share");
  await it.page.getByText("Copied").waitFor();
  assert.equal(await it.page.evaluate(() => navigator.clipboard.readText()), it.page.url());
  await it.write("newer.");
  assert.equal(await it.program(), "newer.");
  assert.equal(it.page.url(), server.url);
  await it.page.reload();
  assert.equal(await it.program(), "newer.");
});

test("a link goes when a setting changes, and carries Ignore #show", async (t) => {
  const it = await visit(t);
  await it.write("a. b. #show a/0.");
  const changes = [
    () => it.choose("Semantics", "k15"),
    () => it.choose("Syntax", "elps"),
    () => it.choose("Syntax", "clingo"),
    () => it.page.getByLabel("Ignore #show").check(),
  ];
  for (const change of changes) {
    await it.click("Share");
    await link(it).waitFor();
    await change();
    assert.deepEqual([await link(it).isVisible(), it.page.url()], [false, server.url]);
  }
  await it.click("Share");
  const receiver = await visit(t, await link(it).inputValue());
  await receiver.settled();
  assert.deepEqual(await receiver.grid(), ["a known ●", "b known ●"]);
});

test("a link that is cut before its program is damaged, and opens no example", async (t) => {
  const it = await visit(t, `${server.url}#semantics=g91&dial`);
  await it.page.getByText("The link is damaged").waitFor();
  assert.deepEqual([await it.program(), await menu(it).inputValue()], ["", ""]);
});
