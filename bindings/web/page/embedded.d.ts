/** What `scripts/page.ts` puts into the bundle, so that the page fetches nothing. */

declare module "embedded:examples" {
  /** The programs of `testdata/`, by file name. */
  const examples: Record<string, string>;
  export default examples;
}

declare module "embedded:worker" {
  /** The bundled source of `solver/worker.ts`. */
  const source: string;
  export default source;
}

declare module "embedded:module" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
