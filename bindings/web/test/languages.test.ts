import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { InputError, Quantified, Task, detectLanguage, init } from "../src/node.js";

await init();

const DOMAIN = `(define (domain lamp) (:predicates (on) (plugged) (warm))
  (:action plug :effect (plugged))
  (:action switch :precondition (plugged) :effect (on)))`;
const PROBLEM = "(define (problem dark) (:init (unknown (plugged))) (:goal (on)))";
const ROTA = readFileSync("../../testdata/rota.aspq", "utf8");

test("the language of a text is told from its content", () => {
  assert.deepEqual([DOMAIN, ROTA, "a ; b."].map(detectLanguage), ["pddl", "aspq", null]);
});

test("a task has a plan, and checks others", () => {
  const task = new Task([DOMAIN, PROBLEM]);
  const actions = ["(plug)", "(switch)"];
  assert.deepEqual(task.plan({ shortest: true }), { actions, isShortest: true });
  assert.equal(task.validate(actions), null);
  const { step, condition } = task.validate("(switch)") ?? assert.fail();
  assert.deepEqual([step, condition.text, condition.location.line], [1, "(plugged)", 3]);
});

test("a task without a plan has a conflict", () => {
  const task = new Task(DOMAIN + PROBLEM.replace("(on)", "(and (on) (warm))"), { workLimit: 1e9 });
  assert.equal(task.plan(), null);
  assert.equal(
    task
      .explain()
      ?.goals.map(({ text }) => text)
      .join(),
    "(warm)",
  );
});

test("an error names the text that it is in", () => {
  assert.throws(
    () => new Task([DOMAIN, PROBLEM.replace("(on)", "(off)")]),
    (error) => error instanceof InputError && error.diagnostics[0]?.location.source === "<problem>",
  );
});

test("a program with quantifiers has answer sets, or only a verdict", () => {
  const best = Array.from(new Quantified(ROTA).answerSets({ optimize: "all" })).at(-1);
  const atoms = ["hire(cy)", "hire(dee)", "hire(eve)"];
  assert.deepEqual(best, { atoms, costs: [9n], isOptimal: true });
  const universal = new Quantified("%@forall\n{a}.\n%@constraint\n:- a.");
  assert.deepEqual([universal.isUniversal, universal.isCoherent()], [true, false]);
});
