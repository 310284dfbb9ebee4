/** What `npm pack` makes, installed in another folder. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

import { launch, serve } from "./browser.js";

const folder = mkdtempSync(join(tmpdir(), "elpis-"));
after(() => rmSync(folder, { recursive: true }));

function run(command: string, words: string[], cwd = folder): string {
  return execFileSync(command, words, { cwd, encoding: "utf8" }).trim();
}

// `npm test` has just built the package.
const tarball = run(
  "npm",
  ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder],
  ".",
);
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
run("npm", ["install", "--offline", `./${tarball}`]);

/** The examples of the package's README and of the manual, each with the lines that its `// prints` comments promise. */
const installed = join(folder, "node_modules/elpis-asp");
const manual = [join(installed, "README.md"), "../../docs/playground.md"]
  .map((path) => readFileSync(path, "utf8"))
  .join("");
const examples = Array.from(manual.matchAll(/^```js\n([^]*?)^```/gm), ([, code = ""]) => ({
  code,
  output: Array.from(code.matchAll(/\/\/ prints (.*)/g), ([, line]) => line).join("\n"),
}));

test("the manual's examples run under Node.js, and their types check", () => {
  assert.ok(examples.length > 0);
  const names = examples.map(({ code, output }, number) => {
    writeFileSync(join(folder, `${number}.js`), code);
    writeFileSync(join(folder, `${number}.ts`), code);
    assert.equal(run(process.execPath, [`${number}.js`]), output);
    return `${number}.ts`;
  });
  const wrong =
    '// @ts-expect-error\nnew (await import("elpis-asp")).Program("", { semantics: "x" });';
  writeFileSync(join(folder, "wrong.ts"), wrong);
  const tsc = [resolve("node_modules/typescript/bin/tsc"), "--strict", "--noEmit"];
  run(process.execPath, [...tsc, "--module", "nodenext", "wrong.ts", ...names]);
});

test("the manual's first example runs in a browser", async (t) => {
  const [{ code, output } = assert.fail()] = examples;
  const imports = { "elpis-asp": "./node_modules/elpis-asp/dist/browser.js" };
  writeFileSync(
    join(folder, "index.html"),
    `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script>
     <script type="module">${code}; document.body.append("done")</script>`,
  );
  const [server, browser] = [await serve(folder), await launch()];
  t.after(async () => {
    server.close();
    await browser.close();
  });
  const page = await browser.newPage();
  const lines: string[] = [];
  page.on("console", (line) => lines.push(line.text()));
  await page.goto(server.url);
  await page.getByText("done").waitFor();
  assert.equal(lines.join("\n"), output);
});

test("a call before init() says what is missing", () => {
  const code = `import { Program } from "elpis-asp";
    try { new Program("a."); } catch (error) { console.log(error.message); }`;
  assert.match(run(process.execPath, ["--input-type=module", "--eval", code]), /`await init\(\)`/);
});

test("the package has the licence, and exports its package.json", () => {
  const licence = readFileSync("../../LICENSE", "utf8");
  assert.equal(readFileSync(join(installed, "LICENSE"), "utf8"), licence);
  const name = run(process.execPath, ["--print", 'require("elpis-asp/package.json").name']);
  assert.equal(name, "elpis-asp");
});

test("the module is under 1.5 MB compressed", () => {
  const module = readFileSync(join(installed, "dist/generated/elpis_bg.wasm"));
  const size = gzipSync(module).length;
  assert.ok(size < 1.5e6, `it has ${size} bytes`);
});
