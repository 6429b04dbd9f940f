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
