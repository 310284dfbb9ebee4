import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { InputError, Program, SEMANTICS, StoppedError, init, type Options } from "../src/node.js";

await init();

const ENDLESS = "p(0).\np(X+1) :- p(X).";
const WALK = `#include <incmode>.
at(0,0) ; at(1,0).
#program step(t).   at(X+1,t) :- at(X,t-1).
#program check(t).  far(t) :- at(X,t), X >= 3.
:- query(t), not &k{ far(t) }.
#show far/1.`;

function example(name: string): string {
  return readFileSync(`../../testdata/${name}`, "utf8");
}

function known(text: string, options?: Options): string[][] {
  return Array.from(new Program(text, options).worldViews(), (view) => view.known());
}

test("a world view has known and possible atoms, and answer sets", () => {
  const [view = assert.fail()] = new Program(example("scholarship.lp")).worldViews();
  assert.equal(String(view), "&k{ eligible(noor) } &k{ interview(mike) }");
  assert.deepEqual(view.possible(), ["eligible(mike)"]);
  const sizes = Array.from(view.answerSets(), ({ atoms }) => atoms.length);
  assert.deepEqual(sizes.sort(), [2, 2, 3, 3]);
});

test("world views come lazily, and are counted exactly", () => {
  const program = new Program(example("pairs.lp"));
  const [first] = program.worldViews();
  assert.equal(first?.known().length, 100);
  assert.equal(program.count(), 2n ** 100n);
});

test("answer sets are chosen and counted", () => {
  const covers = new Program("{ a; b; c }. :- not a, not b. :- not a, not c.");
  const minimal = Array.from(covers.answerSets({ only: "minimal" }), ({ atoms }) => atoms);
  assert.deepEqual(minimal.sort(), [["a"], ["b", "c"]]);
  assert.equal(covers.countAnswerSets({ only: "maximal" }), 1n);
  assert.throws(() => covers.countAnswerSets({ only: "least" as "minimal" }), TypeError);
  const row = "{ on(1..100) }. :- on(X), on(X+1).";
  assert.equal(new Program(row).countAnswerSets(), 927372692193078999176n);
  const dense = "{ on(1..80) }. :- on(X), on(Y), on(X+Y).";
  assert.throws(
    () => new Program(dense, { workLimit: 5e6 }).countAnswerSets(),
    (error) => error instanceof StoppedError && (error.atLeast ?? 0n) > 0n,
  );
});

test("semantics and dialects can be chosen", () => {
  const counts = SEMANTICS.map((semantics) => new Program("p :- &k{p}.", { semantics }).count());
  assert.deepEqual(counts, [2n, 1n, 1n, 1n, 1n]);
  assert.deepEqual(known("a v b. c :- Ma, ~Ka.", { dialect: "wviews" }), [["c"]]);
  assert.throws(() => new Program("", { semantics: "g00" as "g91" }), /no semantics "g00"/);
  assert.throws(() => new Program("", { dialect: "lisp" as "elps" }), TypeError);
});

test("costs are minimised", () => {
  assert.deepEqual([...new Program(example("corridor.lp")).worldViews()].at(-1)?.costs, [5n]);
  const best = [...new Program("1 { a; b }. :~ a. [2] :~ b. [1]").answerSets()].at(-1);
  assert.deepEqual([best?.atoms, best?.costs], [["b"], [1n]]);
});

test("facts and constants are values, and never program text", () => {
  const name = '"). hacked. %\\\n';
  const spelled = '"\\"). hacked. %\\\\\\n"';
  const term = { name: "f", negative: true, arguments: [name, -1, { name: "", arguments: [1] }] };
  assert.deepEqual(
    known("q(c).", { facts: [{ name: "p", arguments: [term] }], constants: { c: term } }),
    [[`p(-f(${spelled},-1,(1,)))`, `q(-f(${spelled},-1,(1,)))`]],
  );
  for (const value of [{ name: "a). b(c" }, 0.5, 2 ** 31, null as unknown as number]) {
    assert.throws(() => new Program("", { constants: { c: value } }), TypeError);
    assert.throws(() => new Program("", { facts: [{ name: "p", arguments: [value] }] }), TypeError);
  }
});

test("#include reaches only the given files", () => {
  assert.deepEqual(known('#include "a".', { files: { a: "p." } }), [["p"]]);
  assert.throws(() => new Program('#include "package.json".'), InputError);
});

test("errors and warnings are located in JavaScript's units", () => {
  const text = 'q.\np("😀", X) :- q.';
  assert.throws(
    () => new Program(text),
    (error: InputError) => {
      const { line, column, from, to } = error.diagnostics[0]?.location ?? assert.fail();
      assert.deepEqual([line, column, text.slice(from, to)], [2, 8, "X"]);
      return true;
    },
  );
  assert.equal(new Program("a :- b.").warnings[0]?.severity, "warning");
});

test("limits and the progress callback stop an endless program", () => {
  const stops = (options: Options, reason: string) => {
    assert.throws(() => new Program(ENDLESS, options), { name: StoppedError.name, reason });
  };
  stops({ memoryLimit: 8 << 20 }, "memory");
  stops({ workLimit: 1e6 }, "work");
  stops({ onProgress: ({ work }) => work < 1e6 }, "cancelled");
  const onProgress = () => assert.fail("enough");
  assert.throws(() => new Program(ENDLESS, { onProgress }), /enough/);
  assert.deepEqual(known("a."), [["a"]]);
});

test("no depth of nesting overflows a stack", () => {
  const shapes = [
    (n: number) => `p(${"f(".repeat(n)}X${")".repeat(n)}) :- X = 1..2.`,
    (n: number) => `p(X${"+1".repeat(n)}) :- X = 1..2.`,
    (n: number) => `p(${"-(".repeat(n)}X;1${")".repeat(n)}) :- X = 1..2.`,
    (n: number) => `p(0,a). p(N+1,f(X)) :- p(N,X), N < ${n}. #show. #show X : p(${n},X).`,
  ];
  for (const shape of shapes) {
    for (const depth of [60, 120, 250, 490, 990, 9_000, 100_000]) {
      try {
        assert.equal(known(shape(depth)).length, 1);
      } catch (error) {
        assert.ok(error instanceof InputError, `${shape(1)} at ${depth}: ${String(error)}`);
      }
    }
  }
});

test("incmode finds the first step with an answer", () => {
  const program = new Program(WALK);
  const views = Array.from(program.worldViews(), (view) => [view.step, view.known()]);
  assert.deepEqual(views, [[3, ["far(3)"]]]);
  assert.equal(program.count(), 1n);
  const plain = new Program(WALK.replace("&k{ far(t) }", "far(t)"));
  assert.deepEqual(
    Array.from(plain.answerSets(), ({ step }) => step),
    [2],
  );
  const short = new Program(WALK, { constants: { imax: 3 } });
  assert.equal(short.explain()?.constraints[0]?.location?.line, 5);
});

test("answers are explained", () => {
  const text = example("yale.lp");
  const explanation = new Program(text, { constants: { horizon: 2 } }).explain();
  const blamed = explanation?.constraints.map(({ statement }) => statement);
  assert.ok(blamed?.includes(":- not &k{ success }."));
  assert.equal(explanation?.counterexample?.atoms.length, 2);

  const program = new Program("a(1..2). b(X) :- a(X).");
  assert.equal(program.explain(), null);
  const [view = assert.fail()] = program.worldViews();
  const { holds, rules } = view.why("&k{ b(2) }");
  assert.deepEqual([holds, rules.at(-1)?.bindings], [true, [["X", "2"]]]);
  assert.throws(() => view.why("&k{ b(X) }"), InputError);
});

test("world views are minimal, optimal or within a bound, and have consequences", () => {
  const choices = `item(a; b; c).  #show on/1.
    on(X) :- item(X), not &k{ off(X) }.  off(X) :- item(X), not &k{ on(X) }.
    ok :- on(a).  ok :- on(b), on(c).  :- not &k{ ok }.`;
  const least = [["on(a)"], ["on(b)", "on(c)"]];
  const program = new Program(choices);
  const minimal = Array.from(program.worldViews({ only: "minimal" }), (view) => view.known());
  assert.deepEqual(minimal.sort(), least);
  assert.deepEqual([program.count(), program.count({ only: "maximal" })], [5n, 1n]);
  assert.deepEqual(new Program(`${choices} :- &k{ on(c) }.`).consequences("cautious"), [
    "&k{ on(a) }",
  ]);
  assert.equal(new Program(`${choices} :- &k{ ok }.`).consequences("brave"), null);

  const priced = new Program(`${choices} :~ on(a). [2]  :~ on(X), X != a. [1, X]`);
  const optima = Array.from(priced.worldViews({ optimize: "all" })).filter((it) => it.isOptimal);
  assert.deepEqual(optima.map((view) => view.known()).sort(), least);
  assert.deepEqual(Array.from(priced.worldViews({ bound: [1] })), []);
});
