/** Connects the page's controls with its tasks. */

import { Desk } from "./desk.js";
import { byId } from "./dom.js";
import { fromFragment } from "./link.js";
import { Share } from "./share.js";
import { Solver } from "./solver/client.js";
import type { Query } from "./solver/protocol.js";
import { compare } from "./tasks/compare.js";
import { solve } from "./tasks/solve.js";
import { Workbench, type Task } from "./workbench.js";

const TYPING_PAUSE_MS = 400;

const memory = byId("memory", HTMLSelectElement);
const share = new Share();
const desk = new Desk({
  onEdit,
  onSetting: (setting) => restart(setting === "semantics" ? solve : lastTask),
  onChoice: () => restart(lastTask),
});
const bench = new Workbench(desk.editor);
/** Looks for errors while one types, beside whatever the other workers are solving. */
const checker = new Solver();
let pause: number | undefined;
let lastTask: Task = solve;

function query(): Query {
  return { ...desk.sheet, memoryLimit: Number(memory.value) * 2 ** 20 };
}

function start(task: Task): void {
  lastTask = task;
  window.clearTimeout(pause);
  checker.stop();
  bench.start(query(), task);
}

/** Follows a change of the sheet. */
function restart(task: Task): void {
  share.withdraw();
  start(task);
}

/** Follows a button or a key. On a phone, the answer may be out of sight. */
function demand(task: Task): void {
  start(task);
  bench.status.reveal();
}

function onEdit(): void {
  share.withdraw();
  bench.review();
  window.clearTimeout(pause);
  pause = window.setTimeout(() => void check(), TYPING_PAUSE_MS);
}

async function check(): Promise<void> {
  const asked = query();
  if (checker.isBusy) checker.stop();
  // A check that fails or is overtaken says nothing. Solving will.
  const diagnostics = await checker.call("check", asked).catch(() => null);
  if (diagnostics) desk.editor.report(asked.text, diagnostics);
}

async function openLink(): Promise<void> {
  share.hide();
  if (!location.hash) return;
  const sheet = await fromFragment(location.hash).catch(() => null);
  if (sheet) {
    desk.open(sheet);
    start(lastTask);
  } else {
    bench.reset();
    bench.status.found("The link is damaged, or its program is too long");
  }
}

function onKey(event: KeyboardEvent): void {
  if (event.key === "Escape" && !event.defaultPrevented) bench.stop();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    demand(event.shiftKey ? compare : solve);
  }
}

byId("solve", HTMLElement).onclick = () => demand(solve);
byId("compare", HTMLElement).onclick = () => demand(compare);
byId("stop", HTMLElement).onclick = () => bench.stop();
byId("share", HTMLElement).onclick = () => share.offer(desk.sheet);
memory.onchange = () => start(lastTask);
window.onkeydown = onKey;
window.onhashchange = openLink;
if (location.hash) void openLink();
else {
  desk.welcome();
  start(solve);
}
