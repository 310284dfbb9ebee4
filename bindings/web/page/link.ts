/** A program in the fragment of a link, which a browser sends to no server. */

import { DIALECTS, SEMANTICS, type Dialect, type Semantics } from "../src/types.js";

export interface Shared {
  text: string;
  semantics: Semantics;
  dialect: Dialect;
}

/** A short link can unpack to gigabytes. */
const LONGEST_PROGRAM = 4 << 20;

export async function toFragment({ text, semantics, dialect }: Shared): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ semantics, dialect, program }).toString()}`;
}

/** Gives `null` if the fragment holds no program, and throws if it holds a damaged one. */
export async function fromFragment(fragment: string): Promise<Shared | null> {
  const fields = new URLSearchParams(fragment.slice(1));
  const program = fields.get("program");
  if (program === null) return null;
  const base64 = program.replaceAll("-", "+").replaceAll("_", "/");
  return {
    text: await unpack(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))),
    semantics: oneOf(SEMANTICS, fields.get("semantics") ?? "g91"),
    dialect: oneOf(DIALECTS, fields.get("dialect") ?? "clingo"),
  };
}

export function oneOf<Name extends string>(names: readonly Name[], name: string): Name {
  const found = names.find((it) => it === name);
  if (found === undefined) throw new RangeError(`expected one of ${names.join(", ")}`);
  return found;
}

function unpack(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let length = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output): void {
      length += chunk.length;
      if (length > LONGEST_PROGRAM) throw new RangeError("the program is too long");
      output.enqueue(chunk);
    },
  });
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  return new Response(unpacked.pipeThrough(bounded)).text();
}
