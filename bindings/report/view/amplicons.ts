// The table of covered targets, with a map of each one's product.
import { formatCount, plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { Neighbours } from "../neighbours.js";
import { type Child, element, present } from "./dom.js";
import { type Column, numberColumn, Table, textColumn } from "./table.js";
import { placeMatcher, positionColumn } from "./targets.js";

/** More marks than this would only fill the map. */
const MOST_MARKS = 80;

/** Draws each product to one scale, with the middle of its target at the centre of the cell. */
function mapColumn({ amplicons, uncovered, primers }: ReportData): Column {
  const { contig, start, before, span, length, left, right } = amplicons;
  const leftOf = (row: number) => before[row] + span[row] / 2;
  let reach = 1;
  for (let row = 0; row < before.length; row++) {
    if (before[row] >= 0) reach = Math.max(reach, leftOf(row), length[row] - leftOf(row));
  }
  const step = 10 ** Math.floor(Math.log10(reach));
  const half = Math.ceil(reach / step) * step;
  const neighbours = new Neighbours(amplicons, uncovered);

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

export function ampliconTable(data: ReportData, signal: AbortSignal): Table {
  const { amplicons, contigs, primers } = data;
  const { name, length, left, right, pool, products, mismatches } = amplicons;
  const primerColumn = (title: string, side: number[]): Column => ({
    title,
    detail: "primer",
    key: (row) => side[row],
    cell: (row) => element("span", { title: primers[side[row]]?.sequence }, primers[side[row]]?.name),
  });
  const matcher = (query: string) => {
    const primer = primers.findIndex((each) => [each.name, each.sequence].some((text) => text.toLowerCase() === query));
    if (primer < 0) return placeMatcher(amplicons, contigs, query);
    return (row: number) => left[row] === primer || right[row] === primer || name[row].toLowerCase() === query;
  };
  return new Table({
    noun: "amplicons",
    count: name.length,
    columns: present([
      textColumn("Target", (row) => name[row], "name"),
      mapColumn(data),
      numberColumn("Length", (row) => length[row], "bases"),
      primerColumn("Left", left),
      primerColumn("Right", right),
      positionColumn(amplicons, contigs),
      pool.length > 0 && numberColumn("Pool", (row) => pool[row]),
      products.length > 0 && numberColumn("Products", (row) => products[row], "that hold it"),
      mismatches.length > 0 && { ...textColumn("Mismatches", (row) => mismatches[row]), detail: "left, right" },
    ]),
    search: { hint: "Search by target, position or primer", matcher },
    signal,
  });
}
