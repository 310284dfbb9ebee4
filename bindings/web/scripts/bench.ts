/**
 * Times the built module against the release binary: `npm run bench -- PATH_TO_ELPIS`.
 *
 * Each case is parsed, grounded and solved up to the known atoms of its first world view.
 */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";

import { Program, init } from "../src/node.js";

const CASES: [file: string, constants: Record<string, number>, runs: number][] = [
  ["testdata/yale.lp", {}, 1000],
  ["testdata/yale.lp", { horizon: 2000 }, 20],
  ["testdata/bomb.lp", { packages: 30 }, 20],
];

/** The processor time of the first of some runs and their median, in milliseconds. */
function time(runs: number, work: () => void): { first: number; median: number } {
  const all = Array.from({ length: runs }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  return { first: all[0] ?? NaN, median: all.sort((a, b) => a - b)[runs >> 1] ?? NaN };
}

/** The mean processor time of a command, in milliseconds. A shell starts it faster than we can. */
function timeCommand(runs: number, words: string[]): number {
  const script = `for ((i = 0; i < ${runs}; i++)); do "$@" >/dev/null || exit; done; times`;
  const output = execFileSync("bash", ["-c", script, "bash", ...words], { encoding: "utf8" });
  const children = Array.from(output.matchAll(/(\d+)m([\d.]+)s/g)).slice(2);
  const seconds = children.reduce((sum, [, m, s]) => sum + 60 * Number(m) + Number(s), 0);
  return (1000 * seconds) / runs;
}

const binary = process.argv[2] ?? "../../target/release/elpis";
const module = readFileSync("src/generated/elpis_bg.wasm");
const sizes = [module, gzipSync(module), brotliCompressSync(module)].map(({ length }) => length);
console.log(`bytes plain, with gzip and with Brotli: ${sizes.join(", ")}`);

await init();
// The time for an empty program, which is nearly all the start of a process, is taken off.
const launch = timeCommand(1000, [binary, "--count", "/dev/null"]);

const rows = CASES.map(([file, constants, runs]) => {
  const path = `../../${file}`;
  const flags = Object.entries(constants).map(([name, value]) => `--const=${name}=${value}`);
  const text = readFileSync(path, "utf8");
  const wasm = time(runs, () => {
    const program = new Program(text, { constants });
    const [view] = program.worldViews();
    if (!view?.known().length) throw new Error(`no plan for ${file}`);
    view.free();
    program.free();
  });
  const native = timeCommand(runs, [binary, ...flags, path]) - launch;
  const figures = {
    native,
    wasm: wasm.median,
    ratio: wasm.median / native,
    "first run": wasm.first,
  };
  const rounded = Object.entries(figures).map(([name, it]) => [name, Number(it.toPrecision(3))]);
  return { case: [file, ...flags].join(" "), ...Object.fromEntries(rounded) } as object;
});
console.table(rows);
