// A scheme across many genomes: drawn over the share of them that is read at each base, as a map of genomes by
// amplicons, and as tables of both. Genomes that fare alike share a row of the map, so it serves for any number.
import type { AmpliconOutcomes, GenomeResult, Variation } from "../../model/genomes.js";
import { formatCount, plural } from "../../model/text.js";
import { causesOf, causeWords, readSentence, type Surveyed } from "../genomes.js";
import { element, foldedList, section } from "./dom.js";
import { type LaneAmplicon, lanes } from "./lanes.js";
import { type Column, numberColumn, Table } from "./table.js";

const SVG = "http://www.w3.org/2000/svg";
/** In the order of their codes in a pattern. */
const OUTCOMES = [
  { field: undefined, kind: "works", words: "matches" },
  { field: "mismatched", kind: "mismatched", words: "has mismatches" },
  { field: "noData", kind: "unknown", words: "no data" },
  { field: "lost", kind: "lost", words: "lost" },
] as const;
const [NO_DATA, LOST] = [2, 3];
const MOST_CONTIGS = 12;
const MOST_BANDS = 240;
/** An amplicon is drawn as a fault where this share of the genomes lose it. */
const FAULTY = 0.1;

/** Genomes in which every amplicon has the same outcome. */
interface Pattern {
  codes: Uint8Array;
  genomes: GenomeResult[];
}

/** The commonest first. */
function patternsOf(genomes: readonly GenomeResult[], { amplicons }: Variation): Pattern[] {
  const numbers = new Map(amplicons.map(({ name }, at) => [name, at]));
  const patterns = new Map<string, Pattern>();
  for (const genome of genomes) {
    const key = JSON.stringify([genome.lost, genome.noData, genome.mismatched]);
    if (patterns.get(key)?.genomes.push(genome)) continue;
    const codes = new Uint8Array(amplicons.length);
    for (const [code, { field }] of OUTCOMES.entries())
      for (const name of field ? genome[field] : []) codes[numbers.get(name) as number] = code;
    patterns.set(key, { codes, genomes: [genome] });
  }
  return [...patterns.values()].sort((a, b) => b.genomes.length - a.genomes.length);
}

function picture(box: string, paths: Record<string, string>): SVGElement {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", box);
  svg.setAttribute("preserveAspectRatio", "none");
  for (const [kind, steps] of Object.entries(paths)) {
    const path = svg.appendChild(document.createElementNS(SVG, "path"));
    path.setAttribute("class", kind);
    path.setAttribute("d", steps);
  }
  return svg;
}

/** For each stretch between two primers' ends, the genomes in which it is read, and those in which it may be. */
function depths(placed: readonly (LaneAmplicon & { at: number })[], patterns: readonly Pattern[]) {
  const edges = [...new Set(placed.flatMap(({ innerStart, innerEnd }) => [innerStart, innerEnd]))].sort(
    (a, b) => a - b,
  );
  return edges.slice(1).map((end, at) => {
    const holding = placed.filter(({ innerStart, innerEnd }) => innerStart < end && innerEnd >= end);
    const depth = { start: edges[at], end, read: 0, possible: 0 };
    for (const { codes, genomes } of patterns) {
      const best = holding.reduce((least, { at }) => Math.min(least, codes[at]), LOST);
      if (best < NO_DATA) depth.read += genomes.length;
      if (best < LOST) depth.possible += genomes.length;
    }
    return depth;
  });
}

function schemeAlong(
  contig: string,
  amplicons: readonly AmpliconOutcomes[],
  patterns: readonly Pattern[],
  count: number,
): HTMLElement {
  const placed = amplicons.flatMap(({ name, pool, place, lost }, at) =>
    place?.contig === contig ? { ...place, name, pool, at, fault: lost >= FAULTY * count } : [],
  );
  const stretches = depths(placed, patterns);
  const beneath = (from: number, to: number): Element => {
    const bars = (field: "read" | "possible"): string =>
      stretches.map((own) => `M${own.start - from} ${count}v${-own[field]}H${own.end - from}V${count}z`).join("");
    return picture(`0 0 ${to - from} ${count}`, { unknown: bars("possible"), works: bars("read") });
  };
  const span = { start: stretches[0]?.start ?? 0, end: stretches.at(-1)?.end ?? 0 };
  return lanes({ contig, ...span, amplicons: placed, gaps: [], beneath, beneathLabel: "Read" });
}

/** Rows of outcomes. A run of like cells down a column is one rectangle. */
function cells(rows: readonly Uint8Array[]): SVGElement {
  const paths = OUTCOMES.map(() => "");
  for (let at = 0; at < rows[0].length; at++) {
    for (let top = 0, row = 1; row <= rows.length; row++) {
      if (rows[row]?.[at] === rows[top][at]) continue;
      paths[rows[top][at]] += `M${at} ${top}h.9V${row}h-.9z`;
      top = row;
    }
  }
  return picture(
    `0 0 ${rows[0].length} ${rows.length}`,
    Object.fromEntries(OUTCOMES.map(({ kind }, code) => [kind, paths[code]])),
  );
}

/** One row of the map. Pointing at a cell names its amplicon. */
function strip(codes: Uint8Array, amplicons: readonly AmpliconOutcomes[]): HTMLElement {
  const onpointermove = (event: Event): void => {
    const { left, width } = holder.getBoundingClientRect();
    const at = Math.floor((((event as PointerEvent).clientX - left) / width) * codes.length);
    if (at in codes) holder.title = `${amplicons[at].name}: ${OUTCOMES[codes[at]].words}`;
  };
  const holder = element("div", { class: "strip", "aria-hidden": "true", onpointermove }, cells([codes]));
  return holder;
}

/** All genomes in one picture, with like ones together. Where they are many, evenly spaced ones stand for the rest. */
function overview(patterns: readonly Pattern[], { amplicons }: Variation, count: number): HTMLElement {
  const split = amplicons.map(({ matches, mismatched, lost, noData }) => Math.max(matches, mismatched, lost, noData));
  const telling = [...split.keys()].sort((a, b) => split[a] - split[b]);
  const sorted = patterns
    .toSorted((a, b) => {
      const at = telling.find((own) => a.codes[own] !== b.codes[own]) ?? 0;
      return a.codes[at] - b.codes[at];
    })
    .flatMap(({ codes, genomes }) => genomes.map(() => codes));
  const bands = Math.min(count, MOST_BANDS);
  const rows = Array.from({ length: bands }, (_, band) => sorted[Math.floor((band * count) / bands)]);
  const label = `${plural(count, "genome")} from top to bottom, by ${plural(amplicons.length, "amplicon")} from left to right`;
  return element("div", { class: "overview", role: "img", "aria-label": label, title: label }, cells(rows));
}

function mapTable(patterns: readonly Pattern[], { amplicons }: Variation, signal: AbortSignal): Table {
  const named = (row: number, query: string): GenomeResult[] =>
    patterns[row].genomes.filter(({ name }) => name.toLowerCase().includes(query));
  const read = patterns.map(
    ({ genomes }) => genomes.reduce((sum, { recovered }) => sum + recovered, 0) / genomes.length,
  );
  const key = OUTCOMES.map(({ kind, words }) => element("span", { class: `key ${kind}` }, words));
  const columns: Column[] = [
    numberColumn("Genomes", (row) => patterns[row].genomes.length),
    {
      title: "Names",
      kind: "prose",
      cell: (row) =>
        foldedList(
          patterns[row].genomes.map(({ name }) => name),
          1,
        ),
    },
    {
      title: "Amplicons in order",
      detail: element("span", {}, ...key),
      cell: (row) => strip(patterns[row].codes, amplicons),
    },
    numberColumn("Read", (row) => read[row], "%", 1),
    {
      title: "Lost",
      kind: "prose",
      key: (row) => patterns[row].genomes[0].lost.length,
      cell: (row) => foldedList(patterns[row].genomes[0].lost, 1),
    },
  ];
  const matcher = (query: string) => (row: number) =>
    named(row, query).length > 0 || patterns[row].genomes[0].lost.some((name) => name.toLowerCase().includes(query));
  return new Table({ noun: "groups of genomes", count: patterns.length, columns, matcher, signal });
}

function ampliconTable(variation: Variation, signal: AbortSignal): Table {
  const amplicons = variation.amplicons.toSorted((a, b) => b.lost - a.lost);
  const causes = causesOf(variation);
  const columns: Column[] = [
    { title: "Amplicon", kind: "name", key: (row) => amplicons[row].name, cell: (row) => amplicons[row].name },
    numberColumn("Matches", (row) => amplicons[row].matches),
    numberColumn("Mismatched", (row) => amplicons[row].mismatched),
    numberColumn("Lost", (row) => amplicons[row].lost),
    numberColumn("No data", (row) => amplicons[row].noData),
    { title: "Why it is lost", kind: "prose", cell: (row) => causeWords(causes.get(amplicons[row].name)) },
  ];
  const matcher = (query: string) => (row: number) => {
    const { name, left, right } = amplicons[row];
    return [name, ...left, ...right].some((own) => own.toLowerCase().includes(query));
  };
  return new Table({ noun: "amplicons", count: amplicons.length, pageSize: 10, columns, matcher, signal });
}

/** None for a result of one reference. */
export function genomeSections(result: Surveyed, signal: AbortSignal): HTMLElement[] {
  const { genomes, variation } = result;
  if (!genomes || !variation) return [];
  const patterns = patternsOf(genomes, variation);
  const contigs = [...new Set(variation.amplicons.flatMap(({ place }) => place?.contig ?? []))].slice(0, MOST_CONTIGS);
  const drawn = `${readSentence(result)}. Beneath the pools is the share of the genomes in which each base is read; grey would be read but for missing data. Red amplicons are lost in ${100 * FAULTY}% of the genomes or more.`;
  const grouped = `The picture has the genomes from top to bottom and the amplicons from left to right. In the table, genomes that fare alike share a row: ${formatCount(genomes.length)} make ${plural(patterns.length, "row")}. Search for a genome or a lost amplicon to find its rows.`;
  return [
    section(
      "genomes",
      "Across the genomes",
      drawn,
      ...contigs.map((contig) => schemeAlong(contig, variation.amplicons, patterns, genomes.length)),
      ampliconTable(variation, signal).root,
    ),
    section(
      "genome-map",
      "Genomes by amplicons",
      grouped,
      overview(patterns, variation, genomes.length),
      mapTable(patterns, variation, signal).root,
    ),
  ];
}
