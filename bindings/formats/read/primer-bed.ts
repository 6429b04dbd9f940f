// A primer scheme as BED: ARTIC's scheme.bed and primer.bed of every version, and the files of iVar, Olivar and varVAMP.
// The fifth column is a pool in some and a score in others, and the older ones have no sequences.
import { reverseComplement } from "../../model/dna.js";
import type { Region } from "../../model/input.js";
import { LIMITS } from "../../model/limits.js";
import { formatCount } from "../../model/text.js";
import type { Row, Table } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { isTrackLine } from "./bed.js";
import { basesIn } from "./oligo-text.js";
import { parsePosition } from "./position.js";
import { isRecord } from "./primer-columns.js";
import { attributesOf, sideOf } from "./primer-fasta.js";
import type { LookUp, PrimerList, WrittenPrimer } from "./primer-list.js";
import { namesProbe, type Role, splitName } from "./primer-words.js";

export interface BedLayout {
  kind: "bed";
  firstLine: number;
  /** -1 where there is no such column. */
  sequence: number;
  strand: number;
  /** The number of a contig's first base in the file that the rows were made from. */
  first?: number;
}

const SHORTEST_PRIMER = 4;

/** Positions need not be valid, as they matter only where there is no sequence. */
function isSchemeRow({ cells }: Row): boolean {
  const placed = [cells[1], cells[2]].some((cell = "") => /^\p{Nd}/u.test(cell));
  return placed && (/^[+-]$/.test(cells[5] ?? "") || /_(?:LEFT|RIGHT)(?:_|$)/i.test(cells[3] ?? ""));
}

function isRemark(row: Row): boolean {
  return !isRecord(row) || (/^[tb]/.test(row.cells[0]) && isTrackLine(row.cells.join(" ")));
}

export function bedLayout(head: readonly Row[]): BedLayout | undefined {
  const rows = head.filter((row) => !isRemark(row));
  const first = rows.findIndex(isSchemeRow);
  if (first < 0) return undefined;
  const { cells, line } = rows[first];
  const later = (fits: (cell: string) => unknown) => cells.findIndex((cell, column) => column > 3 && fits(cell));
  const [strand, sequence] = [later((cell) => /^[+-]$/.test(cell)), later((cell) => basesIn(cell).length >= 6)];
  if (cells.slice(0, 4).some((cell) => basesIn(cell).length >= 10)) return undefined;
  // Under headings, sequences are read as those of any table are.
  if (sequence >= 0 && rows.slice(0, first).some((row) => row.cells.length > sequence)) return undefined;
  const seventh = strand === 5 && /^[a-z/[]{4}/i.test(cells[6] ?? "") && !cells[6].includes("=") ? 6 : -1;
  // A spoilt first row is still a row.
  const top = rows.slice(0, first).find((row) => row.cells.length > 3 && row.cells[0] === cells[0]);
  return { kind: "bed", firstLine: top?.line ?? line, sequence: sequence < 0 ? seventh : sequence, strand };
}

/** Why the fifth column cannot be pools, if it cannot. */
function notPools(rows: readonly WrittenPrimer[]): string | undefined {
  const labels = new Set<string>();
  for (const { pools } of rows) if (pools) labels.add(pools[0]);
  const numbers = [...labels].map((label) => Number(label.replace(",", ".")));
  if (labels.size < 2 || numbers.some(Number.isNaN)) return undefined;
  if (!numbers.every(Number.isInteger)) return "it holds fractions";
  const counted = numbers.every((number) => number <= labels.size);
  if (counted && 2 * labels.size < rows.length) return undefined;
  const ofAssay = new Map<string, string>();
  let paired = false;
  for (const { name, pools } of rows) {
    const { assay, role } = splitName(name);
    if (!pools || (role !== "left" && role !== "right")) continue;
    if ((ofAssay.get(assay) ?? pools[0]) !== pools[0]) return "it differs within a pair";
    paired ||= ofAssay.has(assay);
    ofAssay.set(assay, pools[0]);
  }
  return paired || counted ? undefined : "its numbers do not count from 1";
}

/** Which way a primer without a sequence is read off the reference. */
function roleOfPlace(file: TextFile, { cells, line }: Row, strand: string): Role {
  const { role: named, sure } = splitName(cells[3]);
  if (named === "probe" || namesProbe(cells[3])) return "probe";
  const called = named === "p" ? undefined : named;
  const role = strand === "+" ? "left" : strand === "-" ? "right" : called;
  if (role && (!sure || role === (called ?? role))) return role;
  return file.fail(
    `the primer ${quote(cells[3])} has no sequence, and ${role ? "its name contradicts its" : "no"} strand`,
    line,
  );
}

function readRow(file: TextFile, layout: BedLayout, row: Row): WrittenPrimer {
  const { cells, line } = row;
  if (cells.length < 4) file.fail(`the row ${quote(cells.join(", "))} lacks the start, end and name of a primer`, line);
  const sequence = cells[layout.sequence] ?? "";
  const role = sequence ? undefined : roleOfPlace(file, row, cells[layout.strand]);
  const primer: WrittenPrimer = { name: cells[3], sequence, line, role, pools: undefined };
  const fifth = layout.strand !== 4 && layout.sequence !== 4 && cells[4];
  if (fifth && fifth !== ".") primer.pools = [fifth];
  if (layout.sequence !== 6 || !cells[7]) return primer;
  const attributes = attributesOf(cells[7]);
  const [id, tail = ""] = [attributes.get("id"), attributes.get("tail")];
  // One oligo may serve many amplicons, from either side.
  if (id) Object.assign(primer, { name: id, chosen: true, side: sideOf(attributes.get("side")) });
  if (tail && sequence.startsWith(tail)) [primer.oligo, primer.sequence] = [sequence, sequence.slice(tail.length)];
  return primer;
}

async function takeFromReference(file: TextFile, wanted: Map<WrittenPrimer, Region>, lookUp?: LookUp): Promise<void> {
  for (const [{ name, line }, { start, end }] of wanted) {
    if (end - start >= SHORTEST_PRIMER && end - start <= LIMITS.primerBases) continue;
    const length = `would have a length of ${formatCount(end - start)}`;
    file.fail(`the primer ${quote(name)} ${length}; are these targets or amplicons, and not primers?`, line);
  }
  const bases = await lookUp?.([...wanted.values()]);
  for (const [at, [primer, { contig }]] of [...wanted].entries()) {
    const fail = (problem: string) => file.fail(`the primer ${quote(primer.name)} ${problem}`, primer.line);
    if (!bases) fail("has no sequence, and there is no reference to take it from");
    const plus = bases?.[at] ?? fail(`has no sequence, and its place on ${quote(contig)} is not in the reference`);
    if (plus.includes("N")) fail("has no sequence, and the reference has N at its place");
    primer.sequence = primer.role === "right" ? reverseComplement(plus) : plus;
  }
}

export async function readPrimerBed(
  file: TextFile,
  { layout, each }: Table<BedLayout>,
  list: PrimerList,
  lookUp?: LookUp,
): Promise<void> {
  const rows: WrittenPrimer[] = [];
  const wanted = new Map<WrittenPrimer, Region>();
  await each((row) => {
    if (row.line < layout.firstLine || isRemark(row)) return;
    const primer = readRow(file, layout, row);
    // Ours, whose rows may far outnumber its primers, has nothing left to settle.
    if (primer.name !== row.cells[3]) return list.add(primer);
    if (rows.push(primer) > LIMITS.primers) {
      file.fail(`more than the limit of ${formatCount(LIMITS.primers)} primers`, row.line, "LIMIT_EXCEEDED");
    }
    if (primer.sequence || primer.role === "probe") return;
    // The first schemes give a right primer's ends in the order that it is read.
    const [start, end] = [1, 2]
      .map((at) => parsePosition(row.cells[at], "position", (problem) => file.fail(problem, row.line)))
      .sort((a, b) => a - b);
    wanted.set(primer, { contig: row.cells[0], start, end });
  });
  if (wanted.size > 0) {
    await takeFromReference(file, wanted, lookUp);
    const counting = `counting from ${layout.first ?? 0}`;
    file.note(`it has no sequences, so each primer's bases were taken from the reference, ${counting}`);
  }
  const why = notPools(rows);
  if (why) file.warn(`column 5 was read as a score and not as pools, because ${why}; the primers share one tube`);
  for (const primer of rows) list.add(why ? { ...primer, pools: undefined } : primer);
}
