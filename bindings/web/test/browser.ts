/** Real browsers, and a static server on loopback. */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";

import { chromium, type Browser } from "playwright-core";
import * as puppeteer from "puppeteer-core";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

/** The path in an environment variable, or else the first of some programs that is on the PATH. */
function locate(variable: string, names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env[variable] ?? candidates.find((path) => existsSync(path));
  assert.ok(found, `put ${names.join(" or ")} on the PATH, or set ${variable} to its path`);
  return found;
}

/** Playwright needs a patched Firefox. This one resolves no names, and so reaches only our server. */
export function launchFirefox(): Promise<puppeteer.Browser> {
  return puppeteer.launch({
    browser: "firefox",
    executablePath: locate("FIREFOX", ["firefox-esr", "firefox"]),
    extraPrefsFirefox: {
      "network.dns.disabled": true,
      "network.trr.mode": 5,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
    },
  });
}

export function launch(): Promise<Browser> {
  return chromium.launch({
    executablePath: locate("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    // Chromium does not start as root with its sandbox. Everybody else keeps it.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

export async function serve(folder: string): Promise<{ url: string; close: () => void }> {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const path = join(folder, pathname === "/" ? "index.html" : pathname);
    readFile(path).then(
      (body) => response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "" }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/`, close: () => server.close().closeAllConnections() };
}
