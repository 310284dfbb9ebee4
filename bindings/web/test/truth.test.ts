/** What the page says is true, whatever is done meanwhile, and what it has found stays. */

import assert from "node:assert/strict";
import { test } from "node:test";

import { server, visit } from "./visit.js";

/** Any search finds the answer of step 0 first, and ends with the cheapest, that of step 2. */
const STEPS = `#include <incmode>. #const imin = 3. a ; b.
  #program check(t). n(t). :~ &k{ query(t) }. [3-t,t]`;

test("paging back during a search for the optimum answers at once, and leaves it alone", async (t) => {
  const it = await visit(t);
  await it.settled();
  const search = await it.stall("find", 2);
  await it.write(STEPS);
  await it.click("Solve");
  await it.page.getByText(/^world view 2 /).waitFor();
  assert.equal(
    await it.status(),
    "Best so far: cost 2 at step 1. Looking for a cheaper world view…",
  );
  await it.click("Previous world view");
  await it.page.getByText("world view 1 · step 0 · cost 3").waitFor();
  await it.click("a");
  await it.page.getByText("&m{ a } holds").waitFor();

  await search.resume();
  assert.equal(await it.settled(), "Optimum found: cost 1 at step 2");
  assert.match(await it.results(), /world view 1 [^]*&m\{ a \} holds/i);
});

test("the optimum is not that of a later step that is dearer", async (t) => {
  const it = await visit(t);
  assert.equal(await it.solve(STEPS.replace("3-t", "1+t")), "Optimum found: cost 1 at step 0");
  assert.match(await it.results(), /world view 1 · step 0 · optimal/i);
});

test("Stop keeps the best answer, and the search can be taken up again", async (t) => {
  const it = await visit(t);
  await it.settled();
  const search = await it.stall("find", 1);
  await it.write(STEPS);
  await it.click("Solve");
  await it.page.getByText(/^world view 1 /).waitFor();
  await it.page.keyboard.press("Escape");
  assert.equal(await it.settled(), "Best so far: cost 3 at step 0. Stopped");
  await search.resume();
  assert.equal(await it.press("Next world view"), "Best so far: cost 2 at step 1");
});

test("Stop keeps the verdict and the count", async (t) => {
  const it = await visit(t);
  await it.settled();
  await it.stall("explain");
  await it.stall("why");
  await it.write("p :- not &k{ p }.");
  await it.click("Solve");
  await it.page.getByText("No world view. Finding out why…").waitFor();
  assert.equal(await it.press("Stop"), "No world view. Stopped");

  await it.choose("Example", "loop.lp");
  await it.click("p");
  assert.equal(await it.press("Stop"), "2 world views");
  assert.match(await it.results(), /p: Stopped/);
});

test("a question is acknowledged at once, and replaces the one before", async (t) => {
  const it = await visit(t);
  await it.solve("a. b. c.");
  await it.press("a");
  const slow = await it.stall("why");
  await it.click("b");
  assert.match(await it.results(), /b: Finding out why…/);
  assert.deepEqual(await it.texts(".card h3, .cm-reason"), []);
  await it.click("c");
  await slow.resume();
  await it.settled();
  assert.deepEqual(await it.texts(".card h3"), ["&k{ c } holds"]);
});

test("after an edit the answer is marked as old, and its links follow their lines", async (t) => {
  const it = await visit(t);
  await it.solve("{ a }.\n:- not &k{ a }.");
  await it.page.getByRole("textbox", { name: "Program text" }).press("ControlOrMeta+Home");
  await it.page.keyboard.insertText("% one\n% two\n");
  const strength = () => it.page.getByRole("status").evaluate((it) => getComputedStyle(it).opacity);
  assert.notEqual(await strength(), "1");
  assert.ok(await it.page.getByText("before your edits").isVisible());

  await it.press("line 2");
  await it.page.keyboard.insertText("%");
  assert.equal(await it.program(), "% one\n% two\n{ a }.\n%:- not &k{ a }.");
  await it.press("Solve");
  assert.equal(await strength(), "1");
});

test("evidence starts with what differs, and the rest can be opened", async (t) => {
  const it = await visit(t);
  await it.solve("f(1..100). x;y.");
  await it.page.getByRole("searchbox").fill("x");
  await it.press("x");
  assert.deepEqual(await it.texts(".card li:first-child"), ["y", "x"]);
  assert.match(await it.results(), /x is not in this answer set[^]*x is in this answer set/);
  await it.page.getByRole("button", { name: "and 89 more" }).first().click();
  assert.equal((await it.texts(".card li:text-is('f(100)')")).length, 1);
});

test("Compare marks the semantics that differ, and shows first how", async (t) => {
  const it = await visit(t);
  await it.write("f(1..100). with_a_name(1,2) :- &k{ with_a_name(1,2) }.");
  assert.equal(await it.press("Compare semantics"), "G11, K15, S16 and FAEEL differ from G91");
  const first = it.page.getByRole("region", { name: "G91" }).locator("li").first();
  assert.equal(await first.innerText(), "K with_a_name(1,2)");
  assert.ok(((await first.boundingBox())?.height ?? Infinity) < 24);
  assert.equal((await it.texts(".different .mark")).length, 4);

  await it.write("a ; b.");
  assert.equal(await it.press("Compare semantics"), "All semantics show the same");
});

test("a shown term is explained as the grid has it", async (t) => {
  const it = await visit(t);
  await it.solve("do(left,1).\n{ p(1) }.\n#show. #show (T,M) : do(M,T). #show p(T) : do(_,T).");
  for (const term of ["(1,left)", "p(1)"]) {
    await it.press(term);
    assert.deepEqual(await it.texts(".card h3"), [`&k{ ${term} } holds`]);
    assert.deepEqual(await it.texts(".cm-reason"), ["do(left,1)."]);
  }
});

test("any literal can be asked", async (t) => {
  const it = await visit(t);
  await it.solve("p(1). q(X) :- p(X). a ; b.");
  assert.deepEqual(await it.ask("q(2)"), ["&m{ q(2) } does not hold"]);
  assert.deepEqual(await it.ask("not a"), ["&k{ not a } does not hold", "&m{ not a } holds"]);
  assert.match(await it.results(), /a is in this answer set[^]*a is not in this answer set/);
  assert.deepEqual(await it.ask("&k{ q(1) }"), ["&k{ q(1) } holds"]);
  assert.deepEqual(await it.ask("r"), ["That cannot be asked"]);
  assert.equal(await it.status(), "1 world view");
});

test("columns are no steps, and a row says what the other columns hold", async (t) => {
  const it = await visit(t);
  await it.solve("{ p(1..10) }.");
  assert.deepEqual((await it.texts(".grid thead th")).join(""), "ABCDEFGHIJKLothers");
  assert.match(await it.results(), /answer sets 1–12, and more/);
  const uniform = (await it.grid()).filter((row) => !(row.includes("●") && row.includes("·")));
  assert.notEqual(uniform.length, 0);
  for (const row of uniform) assert.match(row, /●false in some$|·true in some$/);
});

test("long atoms show where they differ", async (t) => {
  const it = await visit(t);
  const long = "very_long_".repeat(90);
  await it.solve(`p(${long},(left;right),${long}).`);
  const [left = "", right = ""] = await it.texts(".grid .atom");
  assert.ok(left.includes(",left,") && right.includes(",right,"), left);
  const atom = it.page.locator(".grid .atom button").first();
  assert.ok(await atom.evaluate((it) => it.scrollWidth <= it.clientWidth));
});

test("the filter takes an atom as explanations spell it", async (t) => {
  const it = await visit(t);
  await it.solve("do(left,1..30).");
  for (const spelling of ["do(left, 1)", "&k{ do(left, 1) }"]) {
    await it.page.getByRole("searchbox").fill(spelling);
    await it.settled();
    assert.deepEqual(await it.texts(".grid .atom"), ["do(left,1)"]);
  }
});

test("advice names the menu, and the keyboard reaches it", async (t) => {
  const it = await visit(t);
  await it.solve("a v b.\nc :- Ma, ~Ka.");
  assert.match(await it.results(), /Wviews from the Syntax menu/);
  await it.page.getByRole("textbox", { name: "Program text" }).press("F8");
  assert.match(await it.page.locator(".cm-message").innerText(), /^error: [^]*Syntax menu/);
  assert.doesNotMatch(await it.page.locator("body").innerText(), /--dialect/);
});

test("a small phone shows the answer, and has controls for fingers", async (t) => {
  const viewport = { width: 320, height: 568 };
  const it = await visit(t, server.url, { viewport, hasTouch: true });
  await it.settled();
  const row = await it.page.locator(".grid tbody tr").first().boundingBox();
  assert.ok(row && row.y + row.height <= viewport.height, JSON.stringify(row));
  for (const control of await it.page.locator("button:visible, select:visible").all()) {
    assert.ok(((await control.boundingBox())?.height ?? 0) >= 44, await control.innerText());
  }
});
