// The tiled regions, each with its amplicons drawn along it.
import type { TiledRegion } from "../../model/result.js";
import { plural } from "../../model/text.js";
import type { ReportData } from "../data.js";
import { percent, position } from "../words.js";
import { element, foldedList, section } from "./dom.js";
import { type LaneAmplicon, lanes } from "./lanes.js";
import { placeTest } from "./search.js";
import { Table } from "./table.js";

const PAGE = 4;
const LISTED_GAPS = 3;

/** The different amplicons whose targets lie in a stretch of a contig. */
export function ampliconsAlong(
  { amplicons, concerns, contigs, primers }: ReportData,
  region: Pick<TiledRegion, "contig" | "start" | "end">,
): LaneAmplicon[] {
  const { name, contig, start, before, length, left, right, pool } = amplicons;
  const wanted = contigs.indexOf(region.contig);
  const flagged = new Set(concerns.name);
  const found = new Map<string, LaneAmplicon>();
  for (let row = 0; row < name.length; row++) {
    if (contig[row] !== wanted || start[row] < region.start || start[row] >= region.end) continue;
    const span = { start: start[row] - before[row], end: start[row] - before[row] + length[row] };
    const innerStart = span.start + primers[left[row]].sequence.length;
    const innerEnd = span.end - primers[right[row]].sequence.length;
    const key = `${span.start} ${span.end} ${pool[row]}`;
    const amplicon = found.get(key) ?? { name: name[row], ...span, innerStart, innerEnd, pool: pool[row] };
    amplicon.fault ||= flagged.has(name[row]);
    found.set(key, amplicon);
  }
  return [...found.values()];
}

function regionBlock(data: ReportData, region: TiledRegion): HTMLElement {
  const { name, contig, start, end, amplicons, coveredBases, gaps } = region;
  const facts = `${plural(amplicons, "amplicon")} hold ${percent(coveredBases, end - start)} of ${plural(end - start, "base")}`;
  const places = gaps.map((gap) => position(contig, gap.start, gap.end - gap.start));
  return element(
    "div",
    {},
    element("p", {}, element("strong", {}, name), ` ${facts}`),
    gaps.length > 0 &&
      element("div", { class: "gaps" }, `${plural(gaps.length, "gap")}: `, foldedList(places, LISTED_GAPS)),
    lanes({ ...region, amplicons: ampliconsAlong(data, region) }),
  );
}

export function regionsSection(data: ReportData, signal: AbortSignal): HTMLElement {
  const regions = (data.regions ?? []).toSorted((a, b) => Number(b.gaps.length > 0) - Number(a.gaps.length > 0));
  const matcher = (query: string) => {
    const isAt = placeTest(query);
    return (row: number) =>
      regions[row].name.toLowerCase().includes(query) ||
      isAt(regions[row].contig, regions[row].start, regions[row].end);
  };
  const columns = [{ title: "Region", kind: "prose" as const, cell: (row: number) => regionBlock(data, regions[row]) }];
  const table = new Table({ noun: "regions", count: regions.length, pageSize: PAGE, columns, matcher, signal });
  const lead =
    "Each bar is an amplicon, with its primers at the ends. Beneath the pools, grey is held between the primers of one amplicon and dark grey of two. Red is a gap or a flagged tile.";
  return section("regions", "Tiled regions", lead, table.root);
}
