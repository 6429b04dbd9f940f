// Marks on the rows of a table. Each row has a toggle for every kind of mark, and at most one of them is pressed.
import { button, element } from "../bindings/report/view/dom.js";

export type MarkWords<Kind extends string> = Record<Kind, { label: string; done: string; hint: string }>;

export class Marks<Kind extends string, Item> {
  private readonly marked: Map<string, { kind: Kind; item: Item }> = new Map();

  constructor(
    private readonly words: MarkWords<Kind>,
    private readonly onChange: () => void,
  ) {}

  get size(): number {
    return this.marked.size;
  }

  kindOf(key: string): Kind | undefined {
    return this.marked.get(key)?.kind;
  }

  having(wanted: Kind): Item[] {
    return [...this.marked.values()].flatMap(({ kind, item }) => (kind === wanted ? [item] : []));
  }

  /** Rows with one `key` share their mark. */
  toggles(key: string, name: string, item: Item): HTMLElement {
    const toggle = (kind: Kind): HTMLElement => {
      const { label, hint } = this.words[kind];
      const isPressed = () => this.kindOf(key) === kind;
      const state = { "aria-pressed": String(isPressed()), "data-key": key, "data-kind": kind };
      const flip = () => this.set(key, isPressed() ? undefined : { kind, item });
      return button(label, flip, { ...state, "aria-label": `${label} ${name}`, title: `${hint} ${key}` });
    };
    return element("span", { class: "toggles" }, ...(Object.keys(this.words) as Kind[]).map(toggle));
  }

  /** Every mark, with a way to undo it. */
  chips(): HTMLElement[] {
    return [...this.marked].map(([key, { kind }]) => {
      const undo = button("Undo", () => this.set(key), { class: "link", "aria-label": `Undo ${key}` });
      return element("span", { class: "chip" }, `${this.words[kind].done} `, element("code", {}, key), " ", undo);
    });
  }

  private set(key: string, mark?: { kind: Kind; item: Item }): void {
    if (mark) this.marked.set(key, mark);
    else this.marked.delete(key);
    for (const toggle of document.querySelectorAll<HTMLElement>("[data-key]")) {
      if (toggle.dataset.key === key) toggle.ariaPressed = String(toggle.dataset.kind === mark?.kind);
    }
    this.onChange();
  }
}
