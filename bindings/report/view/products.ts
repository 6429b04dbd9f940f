// The table of products: where each lies, and which primers make it.
import type { Primer, Product } from "../../model/result.js";
import { position } from "../words.js";
import { element, present } from "./dom.js";
import { placeTest, primersNamed } from "./search.js";
import { type Column, numberColumn, Table, textColumn } from "./table.js";

export interface ProductList {
  products: readonly Product[];
  primers: readonly Primer[];
  /** What a product that holds a target is called. */
  onTarget: string;
  signal: AbortSignal;
}

/** Off-target products come first, and among them those of the primers that make most. */
function worstFirst(products: readonly Product[]): Product[] {
  const made = new Map<string, number>();
  for (const { left, right, onTarget } of products) {
    if (!onTarget) for (const name of new Set([left, right])) made.set(name, (made.get(name) ?? 0) + 1);
  }
  const harm = ({ left, right, onTarget }: Product) =>
    onTarget ? 0 : Math.max(made.get(left) ?? 0, made.get(right) ?? 0);
  return products.toSorted((a, b) => harm(b) - harm(a));
}

function mismatchCount({ mismatches, mismatchPositions }: Product, side: "left" | "right"): number {
  return mismatchPositions?.[side].length ?? mismatches?.[side] ?? 0;
}

/** A primer's sequence, with the bases that mismatch at this site marked. They are counted from its 3' end. */
function marked(sequence: string, places: readonly number[] = []): HTMLElement {
  const bases = [...sequence].map((base, at) =>
    places.includes(sequence.length - at) ? element("mark", {}, base) : base,
  );
  return element("code", {}, ...bases);
}

export function productTable({ primers, onTarget, signal, ...given }: ProductList): Table {
  const products = worstFirst(given.products);
  const sequences = new Map(primers.map(({ name, sequence }) => [name, sequence]));
  const primerColumn = (title: string, side: "left" | "right"): Column => ({
    title,
    key: (row) => products[row][side],
    cell: (row) => {
      const { [side]: name, mismatchPositions } = products[row];
      return element(
        "span",
        {},
        name,
        element("small", {}, marked(sequences.get(name) ?? "", mismatchPositions?.[side])),
      );
    },
  });
  const kindOf = (product: Product): string =>
    product.background ? "Background" : product.onTarget ? onTarget : product.onTarget === false ? "Off target" : "";
  const bothSides = (value: (product: Product, side: "left" | "right") => number, digits: number) => ({
    detail: "left, right",
    key: (row: number) => value(products[row], "left") + value(products[row], "right"),
    cell: (row: number) =>
      `${value(products[row], "left").toFixed(digits)}, ${value(products[row], "right").toFixed(digits)}`,
  });
  const columns = present<Column>([
    {
      title: "Place",
      key: (row) => `${products[row].contig}:${products[row].start}`,
      cell: (row) => position(products[row].contig, products[row].start, products[row].end - products[row].start),
    },
    numberColumn("Length", (row) => products[row].end - products[row].start, "bases"),
    products.some(kindOf) && {
      ...textColumn("Kind", (row) => kindOf(products[row])),
      cell: (row) => element("span", { class: products[row].onTarget === false && "bad" }, kindOf(products[row])),
    },
    primerColumn("Left primer", "left"),
    primerColumn("Right primer", "right"),
    { title: "Mismatches", ...bothSides(mismatchCount, 0) },
    products.some(({ drop }) => drop) && {
      title: "Tm drop, °C",
      ...bothSides(({ drop }, side) => drop?.[side] ?? 0, 1),
    },
    products.some(({ pool }) => pool) && numberColumn("Pool", (row) => products[row].pool ?? 0),
  ]);
  const matcher = (query: string) => {
    const [isAt, named] = [placeTest(query), primersNamed(primers, query)];
    const names = new Set([...named].map((at) => primers[at].name));
    return (row: number) => {
      const { contig, start, end, left, right } = products[row];
      return names.has(left) || names.has(right) || isAt(contig, start, end);
    };
  };
  return new Table({ noun: "products", count: products.length, pageSize: 10, columns, matcher, signal });
}
