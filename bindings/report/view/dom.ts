// Builds elements. Strings only ever become text nodes, so no name or message can turn into markup.
import { formatCount } from "../../model/text.js";

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

/** A function among the attributes, such as `onclick`, becomes a listener. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  node.append(...present(children));
  return node;
}

export function present<T>(items: readonly (T | false | undefined)[]): T[] {
  return items.filter((item): item is T => item !== false && item !== undefined);
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function button(label: string, onclick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  return element("button", { type: "button", onclick, ...attributes }, label);
}

export function section(id: string, title: string, lead: string | undefined, ...children: Child[]): HTMLElement {
  return element(
    "section",
    { id, "aria-labelledby": `${id}-title` },
    element("h3", { id: `${id}-title` }, title),
    lead && element("p", { class: "lead" }, lead),
    ...children,
  );
}

/** The first `shown` items, and the rest on request. */
export function foldedList(items: readonly string[], shown: number): Child {
  const listed = items.slice(0, shown).join(", ");
  if (items.length <= shown) return listed;
  const summary = element("summary", {}, `${listed} and ${formatCount(items.length - shown)} more`);
  return element("details", {}, summary, items.slice(shown).join(", "));
}

/** Where the document has a control for the flag, as the page does, this is a link to it. */
function flagElement(words: string): HTMLElement {
  const code = element("code", {}, words);
  const control = document.querySelector<HTMLElement>(`[data-flag="${words.split(" ")[0]}"]`);
  if (!control) return code;
  const reveal = () => {
    control.dispatchEvent(new Event("reveal"));
    control.closest("details")?.setAttribute("open", "");
  };
  return element("a", { href: `#${control.id}`, onclick: reveal }, code);
}

/** A message with its command-line flags set as code, so that they do not break across lines. */
export function withFlags(message: string): HTMLElement {
  // The library follows a flag with the name of its option, which is for programmers.
  const parts = message
    .replace(/(--[a-z-]+) \([a-z]+[A-Z]\w*\)/g, "$1")
    .split(/(?<![\w-])(--[a-z][a-z-]+(?: (?:\d+|auto)(?![\w%]|[.,]\d))?|primercover check)/);
  return element("span", {}, ...parts.map((part, at) => (at % 2 ? flagElement(part) : part)));
}
