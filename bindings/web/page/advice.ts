/** The library's advice, in terms of the page: there are menus here, and no command line. */

import { DIALECTS } from "../src/types.js";
import { DIALECT_NAMES } from "./sheet.js";

export function advice(help: string | null): string {
  const withMenus = DIALECTS.reduce(
    (text, name) =>
      text.replaceAll(`\`--dialect ${name}\``, `${DIALECT_NAMES[name]} from the Syntax menu`),
    help ?? "",
  );
  const clauses = withMenus.split("; ").filter((clause) => !/`--[a-z]/.test(clause));
  return clauses.join("; ");
}
