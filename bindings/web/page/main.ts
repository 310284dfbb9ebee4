/** Connects the page's controls with its tasks. */

import examples from "embedded:examples";

import { DIALECTS, SEMANTICS, type Dialect } from "../src/types.js";
import { byId, element, fill } from "./dom.js";
import { Editor } from "./editor/index.js";
import { fromFragment, oneOf, toFragment, type Shared } from "./link.js";
import { Solver } from "./solver/client.js";
import type { Query } from "./solver/protocol.js";
import { compare } from "./tasks/compare.js";
import { solve } from "./tasks/solve.js";
import { Workbench } from "./workbench.js";

const FIRST_EXAMPLE = "scholarship.lp";
const TYPING_PAUSE_MS = 400;

const menu = byId("example", HTMLSelectElement);
const semantics = byId("semantics", HTMLSelectElement);
const dialect = byId("dialect", HTMLSelectElement);
const memory = byId("memory", HTMLSelectElement);
const allAtoms = byId("all-atoms", HTMLInputElement);
const shared = byId("shared", HTMLElement);

const editor = new Editor(byId("editor", HTMLElement), onEdit);
const bench = new Workbench(editor);
/** Looks for errors while one types, beside whatever the other worker is solving. */
const checker = new Solver();
let pause: number | undefined;
let lastTask = solve;

function query(): Query {
  return {
    text: editor.text,
    dialect: oneOf(DIALECTS, dialect.value),
    semantics: oneOf(SEMANTICS, semantics.value),
    allAtoms: allAtoms.checked,
    memoryLimit: Number(memory.value) * 2 ** 20,
  };
}

function start(task: typeof solve): void {
  const asked = query();
  lastTask = task;
  window.clearTimeout(pause);
  checker.stop();
  bench.reset();
  bench.run(asked, () => task(bench, asked));
}

function onEdit(): void {
  menu.value = "";
  shared.hidden = true;
  bench.results.classList.add("stale");
  window.clearTimeout(pause);
  pause = window.setTimeout(() => void check(), TYPING_PAUSE_MS);
}

async function check(): Promise<void> {
  const asked = query();
  if (checker.isBusy) checker.stop();
  // A check that fails or is overtaken says nothing. Solving will.
  const diagnostics = await checker.call("check", asked).catch(() => null);
  if (diagnostics) editor.report(asked.text, diagnostics);
}

function open(program: Shared): void {
  editor.text = program.text;
  semantics.value = program.semantics;
  dialect.value = program.dialect;
  start(lastTask);
}

function openExample(name: string): void {
  const dialects: Record<string, Dialect> = { elp: "wviews", sp: "elps" };
  const syntax = dialects[name.slice(name.lastIndexOf(".") + 1)] ?? "clingo";
  open({
    text: examples[name] ?? "",
    dialect: syntax,
    semantics: syntax === "elps" ? "k15" : "g91",
  });
  menu.value = name;
}

async function openLink(): Promise<void> {
  try {
    const program = await fromFragment(location.hash);
    if (program) open(program);
    else if (!editor.text) openExample(FIRST_EXAMPLE);
  } catch {
    bench.reset();
    bench.status.say("The link is damaged, or its program is too long");
  }
}

async function share(): Promise<void> {
  history.replaceState(null, "", await toFragment(query()));
  const link = byId("link", HTMLInputElement);
  link.value = location.href;
  shared.hidden = false;
  link.focus();
  link.select();
  // Without a clipboard, as on plain HTTP, the selected link is there to be copied.
  if (isSecureContext) await navigator.clipboard.writeText(link.value).catch(() => undefined);
}

function onKey(event: KeyboardEvent): void {
  if (event.key === "Escape") bench.stop();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    start(event.shiftKey ? compare : solve);
  }
}

const option = (value: string, label: string): Node => element("option", { value }, label);
const names = Object.keys(examples).map((name) => option(name, name));
fill(menu, element("option", { value: "", hidden: "", disabled: "" }, "your own"), ...names);
fill(semantics, ...SEMANTICS.map((name) => option(name, name.toUpperCase())));

byId("solve", HTMLElement).onclick = () => start(solve);
byId("compare", HTMLElement).onclick = () => start(compare);
byId("stop", HTMLElement).onclick = () => bench.stop();
byId("share", HTMLElement).onclick = share;
menu.onchange = () => openExample(menu.value);
for (const setting of [dialect, memory, allAtoms]) setting.onchange = () => start(lastTask);
semantics.onchange = () => start(solve);
window.onkeydown = onKey;
window.onhashchange = openLink;
void openLink();
