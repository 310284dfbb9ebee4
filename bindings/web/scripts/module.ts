/** Compiles the solver to WebAssembly, and writes it and its glue into `src/generated/`. */

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

const TARGET = "wasm32-unknown-unknown";
const DEBIAN_SOURCE = "/usr/lib/rustlib/src/rust/library";

function output(command: string, ...words: string[]): string {
  return execFileSync(command, words, { encoding: "utf8", maxBuffer: 2 ** 26 }).trim();
}

function run(command: string, words: string[], variables: NodeJS.ProcessEnv = {}): void {
  execFileSync(command, words, { stdio: "inherit", env: { ...process.env, ...variables } });
}

const SETTINGS = [
  // These two are most of the download. The solver's inner loops keep their full speed.
  'profile.release.package.elpis.opt-level="s"',
  'profile.release.package.elpis-grounder.opt-level="s"',
];

/** Gives the target folder that holds the result. */
function compile(targetFolder: string): string {
  const build = ["build", "--release", "--locked", "--target", TARGET, "-p", "elpis-web"];
  build.push(...SETTINGS.map((setting) => `--config=${setting}`));
  if (existsSync(output("rustc", "--print", "target-libdir", "--target", TARGET))) {
    run("cargo", build);
    return targetFolder;
  }
  if (!existsSync(DEBIAN_SOURCE)) {
    throw new Error(
      `Rust has no library for ${TARGET}. Run \`rustup target add ${TARGET}\`, ` +
        "or `apt-get install rustc-web cargo-web rust-web-src`.",
    );
  }
  // Debian's toolchain builds the standard library from source, but has no linker for it.
  const folder = join(targetFolder, "debian");
  const linker = join(output("rustc", "--print", "target-libdir"), "../bin/rust-lld");
  run("/usr/bin/cargo", [...build, "-Zbuild-std=std,panic_abort", "--target-dir", folder], {
    RUSTC: "/usr/bin/rustc",
    RUSTC_BOOTSTRAP: "1",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
  });
  return folder;
}

export function buildModule(): void {
  const metadata = output("cargo", "metadata", "--no-deps", "--format-version=1");
  const { target_directory: targetFolder } = JSON.parse(metadata) as { target_directory: string };
  const module = join(compile(targetFolder), TARGET, "release/elpis_web.wasm");
  const tool = [
    "-p",
    "elpis-bindgen",
    "--config=profile.dev.opt-level=0",
    "--config=profile.dev.debug=false",
  ];
  run("cargo", [
    "run",
    "--locked",
    "--example=elpis-bindgen",
    ...tool,
    "--",
    module,
    "src/generated",
  ]);
}
