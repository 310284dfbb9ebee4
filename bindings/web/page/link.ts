/** A program in the fragment of a link, which a browser sends to no server. */

import { toSheet, type Sheet } from "./sheet.js";

/** A short link can unpack to gigabytes. */
const LONGEST_PROGRAM = 4 << 20;

export async function toFragment({ text, semantics, dialect, allAtoms }: Sheet): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  // The program comes last, so that a link that is cut anywhere is seen to be damaged.
  const fields = { semantics, dialect, ...(allAtoms && { atoms: "all" }), program };
  return `#${new URLSearchParams(fields).toString()}`;
}

/** Throws if the fragment is damaged. */
export async function fromFragment(fragment: string): Promise<Sheet> {
  const fields = new URLSearchParams(fragment.slice(1));
  const base64 = fields.get("program")?.replaceAll("-", "+").replaceAll("_", "/");
  if (!base64) throw new RangeError("the link has no program");
  return toSheet({
    text: await unpack(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))),
    semantics: fields.get("semantics"),
    dialect: fields.get("dialect"),
    allAtoms: fields.get("atoms") === "all",
  });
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
