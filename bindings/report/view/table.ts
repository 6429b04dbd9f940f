// A sortable, searchable table. Rows are numbers, and only one page of them is ever in the document, so its
// cost is a pass over the rows for a search and one sort for each column that is asked for.
import { formatCount } from "../../model/text.js";
import { button, type Child, element } from "./dom.js";

export interface Column {
  title: string;
  /** A second line of the heading, such as a unit. */
  detail?: Child;
  kind?: "number" | "sequence" | "name" | "prose" | "map";
  cell(row: number): Child;
  /** Without it the column does not sort. */
  key?(row: number): number | string;
}

export interface TableSpec {
  /** What the rows are, in the plural. */
  noun: string;
  count: number;
  columns: Column[];
  pageSize?: number;
  /** Says which rows a query of the report's search finds. The query is in lower case. */
  matcher?(query: string): (row: number) => boolean;
  /** Fires when the table leaves the document. */
  signal: AbortSignal;
}

/** The page's controls for each row of a table, and what stands under that table. */
export interface RowControls<Row> {
  title: string;
  cell(row: Row): Child;
  root: HTMLElement;
}

const PRINTED_ROWS = 2000;
const TABLES = new WeakMap<Element, Table>();

export function numberColumn(title: string, value: (row: number) => number, detail?: string, digits = 0): Column {
  const format = (number: number) => (digits ? number.toFixed(digits) : formatCount(Math.round(number)));
  return {
    title,
    detail,
    kind: "number",
    key: value,
    cell: (row) =>
      format(value(row))
        .replace(/^-(?=[0.]*$)/, "")
        .replace("-", "−"),
  };
}

/** A name such as chr20:1234567 that is too wide then breaks before its position, and not within it. */
export function breakingAtColon(name: string): Child {
  const at = name.lastIndexOf(":") + 1;
  return at > 0 ? element("span", {}, name.slice(0, at), element("wbr"), name.slice(at)) : name;
}

export function textColumn(title: string, value: (row: number) => string, kind?: Column["kind"]): Column {
  return { title, kind, key: value, cell: kind === "name" ? (row) => breakingAtColon(value(row)) : value };
}

/** Puts P2 before P10. Intl.Collator does that too, but takes many seconds over a million names. */
function naturalKey(key: number | string): number | string {
  return typeof key === "number" ? key : key.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, "0"));
}

export class Table {
  readonly root: HTMLElement;
  private readonly body = element("tbody");
  private readonly status = element("p", { role: "status" });
  private readonly previous = button("Previous", () => this.turn(-1));
  private readonly next = button("Next", () => this.turn(1));
  private readonly headings: HTMLElement[];
  private readonly pageSize: number;
  private order: Uint32Array;
  private shown: Uint32Array;
  private first: number = 0;
  private query: string = "";

  static within(holder: Element): Table[] {
    return [...holder.querySelectorAll(".table")].flatMap((root) => TABLES.get(root) ?? []);
  }

  constructor(private readonly spec: TableSpec) {
    const { noun, count, columns, signal } = spec;
    this.pageSize = spec.pageSize ?? 15;
    this.order = new Uint32Array(count).map((_, row) => row);
    this.shown = this.order;
    this.headings = columns.map((column, at) => {
      const title = column.key ? button(column.title, () => this.sortBy(at)) : column.title;
      const detail = column.detail && element("small", {}, column.detail);
      return element("th", { scope: "col", class: column.kind }, title, detail);
    });
    const table = element("table", {}, element("thead", {}, element("tr", {}, ...this.headings)), this.body);
    const paged = count > this.pageSize;
    this.root = element(
      "div",
      { class: "table" },
      element("div", { class: "scroller", role: "region", tabindex: 0, "aria-label": `Table of ${noun}` }, table),
      paged && element("div", { class: "pager" }, this.status, this.previous, this.next),
    );
    TABLES.set(this.root, this);
    addEventListener("beforeprint", () => this.draw(0, PRINTED_ROWS), { signal });
    addEventListener("afterprint", () => this.draw(), { signal });
    this.draw();
  }

  /** Shows only the rows that match, or all for an empty query, and returns how many those are. */
  search(query: string): number {
    const { matcher } = this.spec;
    this.query = query;
    this.shown = query ? this.order.filter(matcher?.(query) ?? (() => false)) : this.order;
    this.first = 0;
    this.draw();
    return this.shown.length;
  }

  private sortBy(at: number): void {
    const { key } = this.spec.columns[at];
    const sign = this.headings[at].ariaSort === "ascending" ? -1 : 1;
    for (const heading of this.headings) heading.ariaSort = null;
    this.headings[at].ariaSort = sign > 0 ? "ascending" : "descending";
    const keys = Array.from({ length: this.spec.count }, (_, row) => naturalKey(key?.(row) ?? row));
    this.order.sort((a, b) => (keys[a] < keys[b] ? -sign : keys[a] > keys[b] ? sign : a - b));
    this.search(this.query);
  }

  private turn(pages: number): void {
    const first = this.first + pages * this.pageSize;
    if (first < 0 || first >= this.shown.length) return;
    this.first = first;
    this.draw();
  }

  private draw(first: number = this.first, size: number = this.pageSize): void {
    const { noun, count, columns } = this.spec;
    const rows = this.shown.subarray(first, first + size);
    const cells = (row: number) => columns.map(({ kind, cell }) => element("td", { class: kind }, cell(row)));
    this.body.replaceChildren(...Array.from(rows, (row) => element("tr", {}, ...cells(row))));
    const total = this.shown.length;
    const range = `${formatCount(first + 1)}–${formatCount(first + rows.length)} of ${formatCount(total)}`;
    this.status.textContent = total === 0 ? `No ${noun} match` : total < count ? `${range} that match` : range;
    // A button that is truly disabled would drop the keyboard's focus on the last page.
    this.previous.ariaDisabled = String(first === 0);
    this.next.ariaDisabled = String(first + size >= total);
  }
}
