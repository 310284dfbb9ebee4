/** Builds the WebAssembly module, and from it the package in `dist/` and the page in `site/`. */

import { execSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";

import { buildModule } from "./module.js";
import { buildPage } from "./page.js";

buildModule();

rmSync("dist", { recursive: true, force: true });
execSync("tsc --project tsconfig.package.json", { stdio: "inherit" });
cpSync("src/generated", "dist/generated", { recursive: true });

await buildPage();
