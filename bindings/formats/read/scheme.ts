// A set of amplicons with their primers' places: from a primer.bed of any origin, or from a design.
import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import { isRecord } from "../../model/options.js";
import type { CoveredTarget, DesignResult } from "../../model/result.js";
import type { Side } from "../../model/round.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import { uniqueNamer } from "../../model/unique-names.js";
import type { Tails } from "../../thermo/oligo.js";
import { openTable, type Row } from "../io/table.js";
import { quote, TextFile } from "../io/text-file.js";
import { parseDesign, validDesign } from "./design.js";
import { parsePosition } from "./position.js";
import { type BedLayout, bedLayout, readPrimerBed } from "./primer-bed.js";
import { type LookUp, type NamedPrimer, PrimerList, someNames, type WrittenPrimer } from "./primer-list.js";
import { tailsOf, takeTailsOff } from "./primer-tails.js";
import { splitName } from "./primer-words.js";

export interface SchemeSite {
  primer: NamedPrimer;
  /** As the file has them. On a circle, a right site may lie before its left one. */
  start: number;
  end: number;
  /** 0 where it came from a design. */
  line: number;
}

export interface SchemeAmplicon {
  name: string;
  contig: string;
  /** From 1. */
  pool: number;
  /** Each side has a site, and then any alternates. */
  left: SchemeSite[];
  right: SchemeSite[];
}

export interface Scheme {
  /** What messages call the input. */
  file: string;
  primers: NamedPrimer[];
  amplicons: SchemeAmplicon[];
  /** Where the input was a design. */
  design?: DesignResult;
}

/** No oligo is longer, whatever its tail. */
const LONGEST_OLIGO = 400;

/** Remembers which primer each line of the file gave. */
class ListByLine extends PrimerList {
  readonly ofLine: Map<number, { primer: NamedPrimer; label?: string }> = new Map();
  private readonly named: Map<string, NamedPrimer> = new Map();

  override add(written: WrittenPrimer): void {
    const count = this.primers.length;
    super.add(written);
    if (this.primers.length > count) this.named.set(written.name, this.primers[count]);
    const primer = this.named.get(written.name);
    if (primer) this.ofLine.set(written.line, { primer, label: written.pools?.[0] });
  }
}

interface PlacedRow extends SchemeSite {
  contig: string;
  side: Side;
  label?: string;
  /** The amplicon that its name speaks of. */
  assay?: string;
  /** We wrote it, so its amplicon's rows follow each other, whatever they are called. */
  ours: boolean;
}

function placeRow(file: TextFile, layout: BedLayout, { cells, line }: Row, list: ListByLine): PlacedRow | undefined {
  const found = list.ofLine.get(line);
  if (!found) return undefined;
  const { assay, role } = splitName(cells[3]);
  const named = role === "left" || role === "right" ? role : undefined;
  const strand = cells[layout.strand];
  const side = strand === "+" ? "left" : strand === "-" ? "right" : named;
  if (!side) return file.fail(`the primer ${quote(cells[3])} has no strand, and no LEFT or RIGHT in its name`, line);
  const [start, end] = [1, 2]
    .map((at) => parsePosition(cells[at] ?? "", "position", (problem) => file.fail(problem, line)))
    .sort((a, b) => a - b);
  const ours = /(?:^|;)id=/.test(cells[7] ?? "");
  return { ...found, contig: cells[0], start, end, line, side, assay: named && assay, ours };
}

/** Each run of left rows and then right rows. */
function inTurn(rows: readonly PlacedRow[]): PlacedRow[][] {
  const groups: PlacedRow[][] = [];
  for (const [at, row] of rows.entries()) {
    const last = rows[at - 1];
    if (last?.contig !== row.contig || (last.side === "right" && row.side === "left")) groups.push([]);
    // Earlier releases wrote a site across the origin of a circle as two rows.
    else if (last.primer === row.primer && last.side === row.side && row.start === 0) continue;
    groups[groups.length - 1].push(row);
  }
  return groups;
}

function groupedBy(rows: readonly PlacedRow[], keyOf: (row: PlacedRow) => string): PlacedRow[][] {
  const groups = new Map<string, PlacedRow[]>();
  for (const row of rows) if (!groups.get(keyOf(row))?.push(row)) groups.set(keyOf(row), [row]);
  return [...groups.values()];
}

/** Rows belong together by their names. Those whose names do not say are paired along the contig, pool by pool. */
function groupRows(rows: readonly PlacedRow[]): PlacedRow[][] {
  if (rows.every(({ ours }) => ours)) return inTurn(rows);
  const named = rows.filter(({ assay }) => assay !== undefined);
  const others = rows.filter(({ assay }) => assay === undefined).sort((a, b) => a.start - b.start);
  return [
    ...groupedBy(named, ({ contig, assay }) => `${contig}\n${assay}`),
    ...groupedBy(others, ({ contig, primer }) => `${contig}\n${primer.pools}`).flatMap(inTurn),
  ];
}

function poolOf(file: TextFile, name: string, group: readonly PlacedRow[]): number {
  const [{ primer, label, line }] = group;
  if (!primer.pools) return 1;
  const shared = primer.pools.filter((pool) => group.every((row) => row.primer.pools?.includes(pool)));
  if (shared.length === 0) file.fail(`the primers of the amplicon ${quote(name)} are in different pools`, line);
  return shared.find((pool) => pool === Number(label)) ?? shared[0];
}

async function readBed(file: TextFile, job: Job, tails: Tails, lookUp?: LookUp): Promise<Scheme> {
  const table = await openTable(file, bedLayout);
  if (!table) return file.fail("this is no design.json or primer.bed; primers without places go with --keep");
  const list = new ListByLine(file.name, job, true, LONGEST_OLIGO);
  await readPrimerBed(file, table, list, lookUp);
  list.finish();
  takeTailsOff(list, tailsOf(tails));
  const rows: PlacedRow[] = [];
  await table.each((row) => {
    const placed = placeRow(file, table.layout, row, list);
    if (placed) rows.push(placed);
  });
  const unique = uniqueNamer();
  const amplicons: SchemeAmplicon[] = [];
  const alone: string[] = [];
  for (const group of groupRows(rows)) {
    const [left, right] = ["left", "right"].map((side) => group.filter((row) => row.side === side));
    if (left.length === 0 || right.length === 0) {
      for (const { primer } of group) alone.push(primer.name);
      continue;
    }
    const name = unique(left[0].assay || `amplicon_${amplicons.length + 1}`);
    amplicons.push({ name, contig: left[0].contig, pool: poolOf(file, name, group), left, right });
  }
  if (amplicons.length === 0) file.fail("no left primer has a right one, so there are no amplicons");
  if (alone.length > 0) file.warn(`these primers have no partner, and are part of no amplicon: ${someNames(alone)}`);
  return { file: file.name, primers: list.primers, amplicons };
}

/** The same for all targets that share an amplicon. */
export function ampliconKey({ contig, pool, amplicon: { start, end, left, right } }: CoveredTarget): string {
  return [contig, start, end, pool, left, right].join("\n");
}

/** A design's amplicons, each once and under the name of its first target. */
export function schemeOf(design: DesignResult, file: string): Scheme {
  const primers = design.primers.map(({ name, sequence, oligo, side, pools }): NamedPrimer => {
    return { name, sequence, ...(oligo && { oligo }), ...(side && { side }), ...(pools && { pools }) };
  });
  const named = new Map(primers.map((primer) => [primer.name, primer]));
  const amplicons = new Map<string, SchemeAmplicon>();
  for (const target of design.targets) {
    if (target.status !== "covered" || amplicons.has(ampliconKey(target))) continue;
    const { name, contig, pool = 1, amplicon } = target;
    const sites = (side: Side): SchemeSite[] => {
      const primer = named.get(amplicon[side]) as NamedPrimer;
      const start = side === "left" ? amplicon.start : amplicon.end - primer.sequence.length;
      const others = (amplicon.alternates ?? []).filter((other) => other.side === side);
      return [
        { primer, start, end: start + primer.sequence.length, line: 0 },
        ...others.map(({ name, start, end }) => ({ primer: named.get(name) as NamedPrimer, start, end, line: 0 })),
      ];
    };
    amplicons.set(ampliconKey(target), { name, contig, pool, left: sites("left"), right: sites("right") });
  }
  return { file, primers, amplicons: [...amplicons.values()], design };
}

/** `tails` are taken off the primers that have them. `lookUp` serves a primer.bed that has no sequences. */
export async function readScheme(
  input: AnyFile | DesignResult,
  role: string,
  job: Job,
  tails: Tails = {},
  lookUp?: LookUp,
): Promise<Scheme> {
  if (!isFile(input)) {
    if (isRecord(input) && "formatVersion" in input) return schemeOf(validDesign(input, role), role);
    const wanted = "expected a design, or a design.json or primer.bed as a Blob or bytes";
    throw new PrimercoverError("INVALID_INPUT", `${wanted} (for paths, import primercover/node)`, { file: role });
  }
  const file = await TextFile.open(toSource(input, role), job);
  return file.opening.startsWith("{")
    ? schemeOf(await parseDesign(file), file.name)
    : readBed(file, job, tails, lookUp);
}
