// The table of covered targets, with a map of each one's product.
import { formatCount, plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { Neighbours } from "../neighbours.js";
import { position } from "../words.js";
import { type Child, element, present, section } from "./dom.js";
import { placeTest, primersNamed } from "./search.js";
import { breakingAtColon, type Column, numberColumn, type RowControls, Table, textColumn } from "./table.js";

/** More marks than this would only fill the map. */
const MOST_MARKS = 80;

/** Draws each product to one scale, with the middle of its target at the centre of the cell. */
function mapColumn({ amplicons, uncovered, leftOut, primers }: ReportData): Column {
  const { contig, start, before, span, length, left, right } = amplicons;
  const leftOf = (row: number) => before[row] + span[row] / 2;
  let reach = 1;
  for (let row = 0; row < before.length; row++) {
    if (before[row] >= 0) reach = Math.max(reach, leftOf(row), length[row] - leftOf(row));
  }
  const step = 10 ** Math.floor(Math.log10(reach));
  const half = Math.ceil(reach / step) * step;
  const neighbours = new Neighbours([amplicons, uncovered, leftOut]);

  const cell = (row: number): Child => {
    if (before[row] < 0) return "Crosses the origin";
    const middle = start[row] + span[row] / 2;
    const share = (position: number) => 50 + (50 * Math.max(-half, Math.min(half, position - middle))) / half;
    const bar = (kind: string, from: number, to: number, title?: string) => {
      // A primer that is drawn longer than it is grows outwards, or it would seem to lie on its target.
      const anchor = kind === "primer forward" ? `right:${100 - share(to)}%` : `left:${share(from)}%`;
      return element("span", { class: kind, title, style: `${anchor};width:${share(to) - share(from)}%` });
    };
    const [first, end] = [start[row] - before[row], start[row] - before[row] + length[row]];
    const [forward, reverse] = [primers[left[row]], primers[right[row]]];
    const inner = [first + forward.sequence.length, end - reverse.sequence.length];
    const near = neighbours.within(contig[row], middle - half, middle + half, row);
    const isUnder = ({ start, end: stop }: (typeof near)[number]) =>
      (start < inner[0] && stop > first) || (start < end && stop > inner[1]);
    const under = near.filter(isUnder).slice(0, MOST_MARKS);
    const stride = Math.ceil(near.length / MOST_MARKS);
    const marks = near.filter((other, at) => at % stride === 0 && !isUnder(other));
    const after = length[row] - before[row] - span[row];
    const hidden = under.length > 0 ? `; a primer lies on ${under.map(({ name }) => name).join(", ")}` : "";
    const label = `${plural(before[row], "base")} before the target, ${formatCount(after)} after${hidden}`;
    return element(
      "div",
      { class: "track", role: "img", "aria-label": label, title: label },
      bar("product", first, end),
      ...marks.map((other) => bar("variant", other.start, other.end, other.name)),
      bar("primer forward", first, inner[0], `${forward.name} ${forward.sequence}`),
      bar("primer reverse", inner[1], end, `${reverse.name} ${reverse.sequence}`),
      ...under.map((other) => bar("variant under", other.start, other.end, `${other.name}, under a primer`)),
      bar("target", start[row], start[row] + span[row]),
    );
  };
  const ticks = [`−${formatCount(half)}`, "target", `+${formatCount(half)}`].map((tick) => element("span", {}, tick));
  return { title: "Map", detail: element("span", { class: "axis" }, ...ticks), kind: "map", cell };
}

/** Finds an amplicon by its target's name, by either primer, or by any position within it. */
export function ampliconMatcher({ amplicons, contigs, primers }: ReportData, query: string): (row: number) => boolean {
  const { name, contig, start, before, length, left, right } = amplicons;
  const [isAt, named] = [placeTest(query), primersNamed(primers, query)];
  return (row) =>
    name[row].toLowerCase().includes(query) ||
    named.has(left[row]) ||
    named.has(right[row]) ||
    amplicons.alternates[row]?.some(({ primer }) => named.has(primer)) ||
    isAt(contigs[contig[row]], start[row] - before[row], start[row] - before[row] + length[row]);
}

function primersColumn({ amplicons: { left, right, readOne, alternates }, primers }: ReportData): Column {
  const line = (primer: number, tag: string | false): HTMLElement =>
    element(
      "div",
      {},
      element("span", {}, primers[primer]?.name),
      element("code", {}, primers[primer]?.sequence),
      tag && element("span", { class: "tag" }, tag),
    );
  return {
    title: "Primers",
    detail: "left, then right, 5′ to 3′",
    key: (row) => left[row],
    cell: (row) =>
      element(
        "div",
        { class: "pair-of-primers" },
        line(left[row], readOne[row] === 1 && "read 1"),
        line(right[row], readOne[row] === 2 && "read 1"),
        ...(alternates[row] ?? []).map(({ primer, side }) => line(primer, `also ${side}`)),
      ),
  };
}

export function ampliconsSection(
  data: ReportData,
  controls: RowControls<string> | undefined,
  signal: AbortSignal,
): HTMLElement {
  const { amplicons, contigs } = data;
  const { name, contig, start, span, before, length, pool, products, mismatches } = amplicons;
  const twoLines = (first: Child, second: string) => element("span", {}, first, element("small", {}, second));
  const targetCell = (row: number) =>
    twoLines(breakingAtColon(name[row]), position(contigs[contig[row]], start[row], span[row]));
  const productCell = (row: number) =>
    twoLines(plural(length[row], "base"), position(contigs[contig[row]], start[row] - before[row], length[row]));
  const table = new Table({
    noun: "amplicons",
    count: name.length,
    pageSize: 10,
    columns: present([
      { ...textColumn("Target", (row) => name[row], "name"), cell: targetCell },
      mapColumn(data),
      { title: "Product", key: (row: number) => length[row], cell: productCell },
      primersColumn(data),
      pool.length > 0 && numberColumn("Pool", (row) => pool[row]),
      products.length > 0 && numberColumn("Products", (row) => products[row], "that hold it"),
      mismatches.length > 0 && { ...textColumn("Mismatches", (row) => mismatches[row]), detail: "left, right" },
      controls && { title: controls.title, cell: (row: number) => controls.cell(name[row]) },
    ]),
    matcher: (query) => ampliconMatcher(data, query),
    signal,
  });
  const lead =
    "Each product, to scale around its target. Arrows are its primers, and grey marks the panel's other targets, in red where a primer lies on one. Positions count from 1.";
  return section("amplicons", "Amplicons", lead, table.root, controls?.root);
}
