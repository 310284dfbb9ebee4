import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { example, linkTo, server, visit } from "./visit.js";

const ENDLESS = "p(0).\np(X+1) :- p(X).";

test("the first example is solved and drawn", async (t) => {
  const it = await visit(t);
  assert.equal(await it.settled(), "1 world view");
  const rows = await it.grid();
  assert.deepEqual(rows.slice(0, 2), ["eligible(noor) known ●●●●", "interview(mike) known ●●●●"]);
  assert.match(rows[2] ?? "", /^eligible\(mike\) possible (?=.*●.*●)(?=.*·.*·)....$/);
  assert.ok(rows.includes("interview(noor) false ····"));
  assert.deepEqual(await it.texts(".cm-line span:text-is('&k')"), ["&k", "&k"]);
});

test("it also works as a file", async (t) => {
  const it = await visit(t, pathToFileURL("site/index.html").href);
  assert.equal(await it.settled(), "1 world view");
});

test("the menu has every example, and each has an answer", async (t) => {
  const it = await visit(t);
  for (const name of readdirSync("../../testdata").filter((it) =>
    /\.(e?lp|sp|pddl|aspq)$/.test(it),
  )) {
    assert.match(
      await it.choose("Example", name),
      /^([\d,]+ world view|Optimum|Satisf|No world|Shortest)/,
    );
    assert.notEqual((await it.texts(".grid tbody tr, .cm-blame, .timeline")).length, 0, name);
  }
  assert.equal(await it.choose("Example", "knapsack.lp"), "Optimum found: cost -46");
  assert.equal(await it.choose("Example", "corridor.lp"), "Optimum found: cost 5");
  assert.match(
    await it.choose("Example", "pairs.lp"),
    /^1,267,650,600,228,229,401,496,703,205,376 /,
  );
});

test("one can page through world views, and choose the semantics", async (t) => {
  const it = await visit(t);
  assert.equal(await it.choose("Example", "loop.lp"), "2 world views");
  const first = await it.grid();
  await it.press("Next world view");
  const known = [first[0], (await it.grid())[0]];
  assert.deepEqual(known.sort(), ["p known ●", "q known ●"]);
  assert.ok(await it.page.getByRole("button", { name: "Next world view" }).isDisabled());
  assert.equal(await it.choose("Example", "rumour.lp"), "2 world views");
  assert.equal(await it.choose("Semantics", "faeel"), "1 world view");
});

test("a large grid is paged and filtered", async (t) => {
  const it = await visit(t);
  await it.solve("{ p(1..45) }.");
  assert.equal((await it.grid()).length, 20);
  await it.press("Next atoms");
  await it.press("Next answer sets");
  assert.match(await it.results(), /atoms 21–40 of 45[^]*answer sets 13–24/);
  assert.match((await it.grid())[0] ?? "", /^p\(21\) possible [●·]{12}(?![●·])/);
  await it.page.getByRole("searchbox").fill("(44");
  await it.settled();
  assert.deepEqual(await it.texts(".grid .atom"), ["p(44)"]);
});

test("#show can be ignored", async (t) => {
  const it = await visit(t);
  await it.solve("a. b. #show a/0.");
  assert.deepEqual(await it.grid(), ["a known ●"]);
  await it.page.getByLabel("Ignore #show").check();
  await it.settled();
  assert.deepEqual(await it.grid(), ["a known ●", "b known ●"]);
});

test("an error is shown in place, while typing and on solving", async (t) => {
  const it = await visit(t);
  await it.write('q("😀é").\nr("😀", Unbound) :- q(_).');
  assert.equal(await it.page.locator(".cm-lintRange-error").innerText(), "Unbound");
  assert.equal(await it.press("Solve"), "The program has errors");
  assert.match(await it.results(), /line 2\s+error: .*`Unbound`/);
  assert.equal(await it.solve("q."), "1 world view");
  assert.deepEqual(await it.texts(".cm-lintRange-error"), []);
});

test("an endless program shows progress, leaves the page alive, and stops", async (t) => {
  const it = await visit(t);
  await it.choose("Memory", "1024");
  await it.write("p(0).\np(X+1) :- p(X), #count{ Y : Y = 1..2000, Y > X } >= 0.");
  await it.page.getByRole("button", { name: "Solve" }).click();
  await it.page.getByText(/\d s · \d+ MB/).waitFor();
  await it.write("a.");
  assert.equal(await it.press("Stop"), "Stopped");
  assert.equal(await it.press("Solve"), "1 world view");
});

test("the memory limit ends an endless grounding, and names the rule", async (t) => {
  const it = await visit(t);
  await it.choose("Memory", "64");
  assert.match(await it.solve(ENDLESS), /^Stopped: the memory limit .* `p\/1` was growing/);
  assert.match(await it.results(), /line 2/);
});

test("a link carries the program, its syntax and the semantics", async (t) => {
  const sender = await visit(t);
  await sender.choose("Syntax", "wviews");
  await sender.choose("Semantics", "faeel");
  await sender.write("% é 😀 &#+\np :- Kp.");
  await sender.press("Share");
  const link = await sender.page.getByRole("textbox", { name: "Link" }).inputValue();
  const receiver = await visit(t, link);
  assert.equal(await receiver.settled(), "1 world view");
  assert.deepEqual(await receiver.texts(".cm-line"), ["% é 😀 &#+", "p :- Kp."]);
  assert.equal(await receiver.choose("Semantics", "g91"), "2 world views");
});

test("a damaged or oversized link is refused", async (t) => {
  const links = [
    linkTo(example("yale.lp")).slice(0, -40),
    linkTo(Buffer.alloc(50 << 20, " ")),
    `${linkTo("a.")}&semantics=<b>`,
    `${server.url}#program=%%%`,
  ];
  for (const link of links) {
    const it = await visit(t, link);
    await it.page.getByText("The link is damaged").waitFor();
    assert.equal(await it.solve("a."), "1 world view");
  }
});

test("clicking an atom says why, and marks the lines", async (t) => {
  const it = await visit(t);
  await it.solve("a ; b.\nc :- a.\nc :- b.\nd.\ne :- &k{ c }.\nf :- not &k{ c }.");
  await it.press("c");
  assert.match(await it.results(), /&k\{ c \} holds/);
  assert.deepEqual(await it.texts(".cm-reason"), ["a ; b.", "c :- a.", "c :- b."]);

  await it.press("a");
  assert.deepEqual(await it.texts(".card h3"), ["&k{ a } does not hold", "&m{ a } holds"]);
  assert.deepEqual(await it.texts(".card li"), ["b", "c", "d", "e", "a", "c", "d", "e"]);
  assert.deepEqual(await it.texts(".cm-reason"), []);

  await it.press("e");
  assert.deepEqual(await it.texts(".cm-reason"), ["e :- &k{ c }."]);
  await it.press("&k{ c }");
  assert.equal((await it.texts(".cm-reason")).length, 3);
});

test("without a world view, the blame is marked and the failing run is shown", async (t) => {
  const it = await visit(t);
  const text = "heads ; tails.\nwin :- heads.\n:- not &k{ win }.\n:- not &m{ win }.";
  assert.equal(await it.solve(text), "No world view");
  assert.deepEqual(await it.texts(".cm-blame"), [":- not &k{ win }."]);
  assert.deepEqual(await it.texts(".card.possible li"), ["tails"]);
  await it.solve(`${text} #show win/0.`);
  assert.match(await it.results(), /no shown atom[^]*hidden choices:\s+tails/);
});

test("a marked line is scrolled into sight", async (t) => {
  const it = await visit(t);
  await it.solve(`{ a }. :- not &k{ a }.${"\n".repeat(500)}`);
  await it.page.locator(".cm-blame").waitFor();
});

test("a horizon grows until there is a plan", async (t) => {
  const it = await visit(t);
  await it.choose("Example", "dock.lp");
  assert.match(await it.results(), /World view 1 · step 5/i);
  await it.page.locator(".grid .known button").first().click();
  await it.settled();
  assert.match(await it.results(), /\} holds/);
});

test("the semantics are compared side by side", async (t) => {
  const it = await visit(t);
  await it.write("{ p }. :- not &k{ p }.");
  await it.press("Compare semantics");
  const column = (name: string) => it.page.getByRole("region", { name }).innerText();
  assert.match(await column("G91"), /no world view/);
  assert.match(await column("K15"), /1 world view\s+K p/);
  assert.match(await column("FAEEL"), /no world view/);
  assert.match(await column("G11"), /world view/);
});

test("markup in atoms and programs stays text, also from a link", async (t) => {
  const atom = 'p("<script>alert(1)</script><img src=x onerror=alert(2)>")';
  const it = await visit(t, linkTo(`${atom} :- X = "<i>", X != 1.\nq(X) :- &k{ p(X) }, p(X).`));
  const staysText = async () => {
    assert.match(await it.results(), /<script>alert\(1\)/);
    assert.equal(await it.page.locator("body :is(script, img:not([class^=cm-]), i)").count(), 0);
  };
  await it.settled();
  assert.equal((await it.grid())[0], `${atom} known ●`);
  await it.press(atom);
  assert.match(await it.results(), /X = "<i>"/);
  await staysText();
  await it.press("Compare semantics");
  await staysText();
  assert.equal(await it.solve(`{ ${atom} }. :- not &k{ ${atom} }.`), "No world view");
  await staysText();
  await it.solve('#include "<script>alert(1)</script>".');
  await staysText();
});

test("the keyboard is enough", async (t) => {
  const it = await visit(t);
  await it.settled();
  await it.write("a.\nb :- a.");
  await it.page.keyboard.press("Control+Enter");
  await it.settled();
  for (const key of ["Tab", "Tab", "Enter"]) await it.page.keyboard.press(key);
  await it.settled();
  assert.deepEqual(await it.texts(".card h3"), ["&k{ b } holds"]);
  assert.deepEqual(await it.texts(".cm-line"), ["a.", "b :- a."]);
});

test("it fits a phone, and follows a dark theme", async (t) => {
  const viewport = { width: 340, height: 700 };
  const it = await visit(t, server.url, { viewport, colorScheme: "dark" });
  const width = () => it.page.evaluate(() => document.documentElement.scrollWidth);
  await it.solve(`{ ${"long_".repeat(30)}name(1..30) }.`);
  assert.equal(await width(), viewport.width);
  await it.press("Compare semantics");
  assert.equal(await width(), viewport.width);

  const background = () => it.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await background(), "rgb(20, 23, 26)");
  await it.page.emulateMedia({ colorScheme: "light" });
  assert.equal(await background(), "rgb(245, 245, 242)");
});

test("a plan is drawn in the order of its steps, and so is the run that goes wrong", async (t) => {
  const it = await visit(t);
  await it.choose("Example", "yale.lp");
  const plan = ["do(fire,1)", "do(load,2)", "do(fire,3)"];
  assert.deepEqual(await it.texts(".timeline > li"), plan);
  assert.deepEqual((await it.texts(".grid .atom")).slice(0, 3), plan);
  assert.equal(await it.solve(`${example("yale.lp")} :- do(fire,1).`), "No world view");
  const steps = await it.texts(".card.possible .timeline > li");
  assert.deepEqual(
    steps.map((step) => step.at(-2)),
    ["1", "2", "3"],
  );
});

test("a task in PDDL gets a shortest plan, or the goal to blame", async (t) => {
  const it = await visit(t);
  const status = await it.choose("Example", "cellar.pddl");
  assert.equal(status, `Shortest plan: ${(await it.texts(".timeline > li")).length} actions`);
  const task = `(define (domain d) (:predicates (p) (q)) (:action a :effect (p)))
(define (problem t) (:domain d) (:init (unknown (q)))
(:goal (q)))`;
  assert.equal(await it.solve(task), "No plan");
  assert.deepEqual(await it.texts(".cm-blame"), ["(:goal (q)))"]);
});

test("a program with quantifiers gets its optimum or its verdict", async (t) => {
  const it = await visit(t);
  assert.equal(await it.choose("Example", "rota.aspq"), "Optimum found: cost 9");
  const text = "%@forall\n{ a }.\n%@exists\n{ b }.\n%@constraint\n:- a, not b.";
  assert.equal(await it.solve(text), "The program holds");
  assert.equal(await it.solve(`${text} :- b.`), "The program does not hold");
});

test("a worst case is shown, and a stopped search keeps its lower bound", async (t) => {
  const it = await visit(t);
  assert.equal(await it.choose("Example", "bakery.lp"), "Optimum found: cost 4");
  assert.match(await it.results(), /Its worst case\s+demand\(/);
  // Whether a number must stay out is the question of a Schur number.
  await it.write(`in(X,C) :- X = 1..161, C = 1..5, &m{ in(X,C) }. #show.
    :- in(X,C), in(Y,C), in(X+Y,C), X <= Y. placed(X) :- in(X,_).
    :~ X = 1..161, not &k{ placed(X) }. [1,X]  a ; b.  :~ a. [7]`);
  await it.click("Solve");
  await it.page.locator("#progress", { hasText: /cost \d+, at least \d+/ }).waitFor();
  assert.match(await it.press("Stop"), /^Best so far: cost \d+, at least \d+\. Stopped$/);
});
