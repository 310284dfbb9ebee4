/** Bundles the playground into `site/`. */

import { copyFileSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

import { build, type BuildOptions, type OnLoadResult, type Plugin } from "esbuild";

const EXAMPLES = "../../testdata";

/** A classic script, unlike a module, also runs when the page is opened as a file. */
const SCRIPT = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
} satisfies BuildOptions;

function examples(): Record<string, string> {
  const names = readdirSync(EXAMPLES).filter((name) => /\.(lp|elp|sp|pddl|aspq)$/.test(name));
  return Object.fromEntries(
    names.sort().map((name) => [name, readFileSync(join(EXAMPLES, name), "utf8")]),
  );
}

/** Provides the modules that `page/embedded.d.ts` declares. */
function embed(modules: Record<string, OnLoadResult>): Plugin {
  return {
    name: "embed",
    setup(bundler): void {
      bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path, namespace: "embed" }));
      bundler.onLoad({ filter: /./, namespace: "embed" }, ({ path }) => modules[path]);
    },
  };
}

export async function buildPage(): Promise<void> {
  const worker = await build({ ...SCRIPT, entryPoints: ["page/solver/worker.ts"], write: false });
  const embedded = embed({
    "embedded:examples": { loader: "json", contents: JSON.stringify(examples()) },
    "embedded:worker": {
      loader: "text",
      contents: worker.outputFiles.map((it) => it.text).join(""),
    },
    "embedded:module": { loader: "binary", contents: readFileSync("src/generated/elpis_bg.wasm") },
  });
  rmSync("site", { recursive: true, force: true });
  await build({ ...SCRIPT, entryPoints: ["page/main.ts"], outdir: "site", plugins: [embedded] });
  for (const name of ["index.html", "style.css"])
    copyFileSync(join("page", name), join("site", name));
}
