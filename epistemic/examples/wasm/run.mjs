// Solves the program on standard input with the module that lib.rs builds, and prints the JSON.
//
//     node run.mjs wasm.wasm [N] < program.lp

import { readFileSync } from "node:fs";

const [path, limit = "10"] = process.argv.slice(2);

// No imports are given, so a module that needed one would fail here.
const { instance } = await WebAssembly.instantiate(readFileSync(path), {});
const { memory, reserve, buffer, solve } = instance.exports;

/**
 * A view of the module's memory. A call may grow the memory, which detaches earlier views.
 * @param {number} address
 * @param {number} length
 * @returns {Uint8Array}
 */
const bytes = (address, length) => new Uint8Array(memory.buffer, address >>> 0, length);

const program = readFileSync(0);
bytes(reserve(program.length), program.length).set(program);
const length = solve(Number(limit));
console.log(new TextDecoder().decode(bytes(buffer(), length)));
