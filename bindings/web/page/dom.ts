/** The one way in which the page makes elements. Strings become text nodes, and never markup. */

export type Child = Node | string | false | null | undefined;

/** Longer text would take the browser long to lay out, and nobody reads it. */
const LONGEST_TEXT = 600;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, clip(value));
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  const present = children.filter((child): child is Node | string => Boolean(child));
  parent.replaceChildren(...present.map((it) => (typeof it === "string" ? clip(it) : it)));
}

export function button(
  attributes: Record<string, string>,
  label: Child,
  onClick: () => void,
): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", () => {
    if (made.ariaDisabled !== "true") onClick();
  });
  return made;
}

/** Unlike `disabled`, this lets a button keep the keyboard's focus. */
export function enable(control: HTMLElement, isEnabled: boolean): void {
  control.ariaDisabled = String(!isEnabled);
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/** Both ends stay, since atoms that start alike differ in their last arguments. */
function clip(text: string): string {
  const half = LONGEST_TEXT / 2;
  return text.length > LONGEST_TEXT ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
}
