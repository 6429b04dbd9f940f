// The two tables of targets: those left out, and the amplicon of each of the rest.
import type { FilterName } from "../../model/result.js";
import { formatCount, plural } from "../../model/text.js";
import type { AmpliconColumns, Places, ReportData } from "../data.js";
import { capitalised, FILTER_LABELS, position } from "../words.js";
import { type Child, element, present, section, withFlags } from "./dom.js";
import { type Column, numberColumn, Table, textColumn } from "./table.js";

const UNCOVERED_PAGE = 6;
/** For the few reasons, such as a contig's end, that no setting can mend. */
const NO_ADVICE = "check the position and the reference, or design by hand";

function positionColumn({ contig, start, span }: Places, contigs: readonly string[]): Column {
  return {
    title: "Position",
    cell: (row) => position(contigs[contig[row]], start[row], span[row]),
    key: (row) => contig[row] * 2 ** 33 + start[row],
  };
}

/** Matches part of a name, or the start of a position with or without its commas. */
function placeMatcher({ name, contig, start }: Places, contigs: readonly string[], query: string) {
  const colon = query.lastIndexOf(":");
  const [head, digits] = colon < 0 ? [query, ""] : [query.slice(0, colon), query.slice(colon + 1).replaceAll(",", "")];
  const named = contigs.map((contigName) => contigName.toLowerCase() === head);
  return (row: number) =>
    name[row].toLowerCase().includes(query) || (named[contig[row]] && String(start[row] + 1).startsWith(digits));
}

/** The advice that helps the most targets, for when they are too many to read one by one. */
function commonAdvice(adviceOf: (row: number) => string, count: number): HTMLElement {
  const counts = new Map<string, number>();
  for (let row = 0; row < count; row++) counts.set(adviceOf(row), (counts.get(adviceOf(row)) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 3);
  const items = commonest.map(([advice, targets]) =>
    element("li", {}, element("strong", {}, `For ${plural(targets, "target")}: `), withFlags(advice)),
  );
  return element("ul", { class: "advice" }, ...items);
}

export function uncoveredSection({ uncovered, contigs, texts }: ReportData, signal: AbortSignal): HTMLElement {
  const count = uncovered.name.length;
  const many = count > UNCOVERED_PAGE;
  const reasonOf = (row: number) => texts[uncovered.reason[row]];
  const adviceOf = (row: number) => texts[uncovered.advice[row]] || NO_ADVICE;
  const prose = (title: string, text: (row: number) => string): Column => ({
    ...textColumn(title, text, "prose"),
    cell: (row) => withFlags(capitalised(text(row))),
  });
  const matcher = (query: string) => {
    const inPlace = placeMatcher(uncovered, contigs, query);
    const inText = texts.map((text) => text.toLowerCase().includes(query));
    return (row: number) => inText[uncovered.reason[row]] || inText[uncovered.advice[row]] || inPlace(row);
  };
  const table = new Table({
    noun: "uncovered targets",
    count,
    pageSize: UNCOVERED_PAGE,
    columns: [
      textColumn("Target", (row) => uncovered.name[row], "name"),
      positionColumn(uncovered, contigs),
      prose("Why", reasonOf),
      prose("What to do", adviceOf),
    ],
    search: many ? { hint: "Search by target, position or reason", matcher } : undefined,
    signal,
  });
  return section(
    "uncovered",
    `${plural(count, "target")} not covered`,
    undefined,
    many && commonAdvice(adviceOf, count),
    table.root,
  );
}

/** Draws each product to one scale, with the middle of its target at the centre of the cell. */
function mapColumn({ before, span, length }: AmpliconColumns): Column {
  const leftOf = (row: number) => before[row] + span[row] / 2;
  let reach = 1;
  for (let row = 0; row < before.length; row++) {
    if (before[row] >= 0) reach = Math.max(reach, leftOf(row), length[row] - leftOf(row));
  }
  const step = 10 ** Math.floor(Math.log10(reach));
  const half = Math.ceil(reach / step) * step;
  const bar = (kind: string, from: number, bases: number) =>
    element("span", { class: kind, style: `left:${50 + (50 * from) / half}%;width:${(50 * bases) / half}%` });
  const cell = (row: number): Child => {
    if (before[row] < 0) return "Crosses the origin";
    const after = length[row] - before[row] - span[row];
    const label = `${plural(before[row], "base")} before the target, ${formatCount(after)} after`;
    const bars = [bar("product", -leftOf(row), length[row]), bar("target", -span[row] / 2, span[row])];
    return element("div", { class: "track", role: "img", "aria-label": label, title: label }, ...bars);
  };
  const ticks = [`−${formatCount(half)}`, "target", `+${formatCount(half)}`].map((tick) => element("span", {}, tick));
  return { title: "Map", detail: element("span", { class: "axis" }, ...ticks), kind: "map", cell };
}

export function ampliconTable({ amplicons, contigs, primers }: ReportData, signal: AbortSignal): Table {
  const { name, length, left, right, pool, products, mismatches, relaxed } = amplicons;
  const primerColumn = (title: string, side: number[]): Column => ({
    title,
    detail: "primer",
    key: (row) => side[row],
    cell: (row) => element("span", { title: primers[side[row]]?.sequence }, primers[side[row]]?.name),
  });
  const filtersBroken = (row: number) =>
    relaxed[row]
      .split(" ")
      .map((filter) => FILTER_LABELS[filter as FilterName] ?? filter)
      .join(", ");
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
      mapColumn(amplicons),
      numberColumn("Length", (row) => length[row], "bases"),
      primerColumn("Left", left),
      primerColumn("Right", right),
      positionColumn(amplicons, contigs),
      pool.length > 0 && numberColumn("Pool", (row) => pool[row]),
      products.length > 0 && numberColumn("Products", (row) => products[row], "that hold it"),
      mismatches.length > 0 && { ...textColumn("Mismatches", (row) => mismatches[row]), detail: "left, right" },
      relaxed.length > 0 && textColumn("Filters relaxed", filtersBroken),
    ]),
    search: { hint: "Search by target, position or primer", matcher },
    signal,
  });
}
