// The targets that need attention: those left out, those with concerns, and regions that may have gaps.
import type { TiledRegion } from "../../model/result.js";
import { plural } from "../../model/text.js";
import type { Places, ReportData, TroubleColumns } from "../data.js";
import { capitalised, percent, position } from "../words.js";
import { type Child, element, foldedList, section, withFlags } from "./dom.js";
import { type Column, numberColumn, Table, textColumn } from "./table.js";

const PAGE = 6;
const LISTED_GAPS = 2;
/** For the few reasons, such as a contig's end, that no setting can mend. */
const NO_ADVICE = "check the position and the reference, or design by hand";

export function positionColumn({ contig, start, span }: Places, contigs: readonly string[]): Column {
  return {
    title: "Position",
    cell: (row) => position(contigs[contig[row]], start[row], span[row]),
    key: (row) => contig[row] * 2 ** 33 + start[row],
  };
}

/** Matches part of a name, or the start of a position with or without its commas. */
export function placeMatcher({ name, contig, start }: Places, contigs: readonly string[], query: string) {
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

function troubles(rows: TroubleColumns, noun: string, { contigs, texts }: ReportData, signal: AbortSignal): Child[] {
  const count = rows.name.length;
  const many = count > PAGE;
  const reasonOf = (row: number) => texts[rows.reason[row]];
  const adviceOf = (row: number) => texts[rows.advice[row]] || NO_ADVICE;
  const prose = (title: string, text: (row: number) => string): Column => ({
    ...textColumn(title, text, "prose"),
    cell: (row) => withFlags(capitalised(text(row))),
  });
  const matcher = (query: string) => {
    const inPlace = placeMatcher(rows, contigs, query);
    const inText = texts.map((text) => text.toLowerCase().includes(query));
    return (row: number) => inText[rows.reason[row]] || inText[rows.advice[row]] || inPlace(row);
  };
  const table = new Table({
    noun,
    count,
    pageSize: PAGE,
    columns: [
      textColumn("Target", (row) => rows.name[row], "name"),
      positionColumn(rows, contigs),
      prose("Why", reasonOf),
      prose("What to do", adviceOf),
    ],
    search: many ? { hint: "Search by target, position or reason", matcher } : undefined,
    signal,
  });
  table.root.classList.add("troubles");
  return [many && commonAdvice(adviceOf, count), table.root];
}

export function uncoveredSection(data: ReportData, signal: AbortSignal): HTMLElement {
  const title = `${plural(data.uncovered.name.length, "target")} not covered`;
  return section("uncovered", title, undefined, ...troubles(data.uncovered, "uncovered targets", data, signal));
}

export function concernsSection(data: ReportData, signal: AbortSignal): HTMLElement {
  const title = plural(data.concerned, "flagged target");
  const lead = "These are covered, but not as cleanly as was asked.";
  return section("concerns", title, lead, ...troubles(data.concerns, "concerns", data, signal));
}

export function regionsSection(regions: readonly TiledRegion[], signal: AbortSignal): HTMLElement {
  const size = (row: number) => regions[row].end - regions[row].start;
  const map = (row: number): Child => {
    const { start, gaps } = regions[row];
    const share = (bases: number) => `${(100 * bases) / size(row)}%`;
    const marks = gaps.map((gap) =>
      element("span", { class: "gap", style: `left:${share(gap.start - start)};width:${share(gap.end - gap.start)}` }),
    );
    const attributes = { class: "track", role: "img", "aria-label": plural(gaps.length, "gap") };
    return element("div", attributes, element("span", { class: "tiled" }), ...marks);
  };
  const gapList = (row: number): Child => {
    const { contig, gaps } = regions[row];
    const places = gaps.map(({ start, end }) => position(contig, start, end - start));
    return places.length > 0 ? foldedList(places, LISTED_GAPS) : "None";
  };
  const columns: Column[] = [
    textColumn("Region", (row) => regions[row].name, "name"),
    { title: "Map", kind: "map", cell: map },
    numberColumn("Length", size, "bases"),
    numberColumn("Amplicons", (row) => regions[row].amplicons),
    {
      title: "Covered",
      kind: "number",
      cell: (row) => percent(regions[row].coveredBases, size(row)),
      key: (row) => regions[row].coveredBases / size(row),
    },
    { title: "Gaps", kind: "prose", cell: gapList },
  ];
  const table = new Table({ noun: "regions", count: regions.length, pageSize: 10, columns, signal });
  const lead = "Regions too long for one product. A base is covered where it lies between the primers of an amplicon.";
  return section("regions", "Tiled regions", lead, table.root);
}
