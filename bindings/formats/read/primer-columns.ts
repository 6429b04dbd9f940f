// Works out which columns of a table hold primers. A column is known by what lies in it, and its heading then says what
// the bases are for.
import { reverseComplement } from "../../model/dna.js";
import { isComment, isFootnote, type Row, refuseAbove } from "../io/table.js";
import type { TextFile } from "../io/text-file.js";
import { headingKey } from "./columns.js";
import { basesIn, isNearlyBases } from "./oligo-text.js";
import { callsPrimers, kindOf, mentionsTail, onlyCallsPrimers, type Role, roleOf } from "./primer-words.js";

interface PrimerColumn {
  at: number;
  role?: Role;
  /** The column that has the same primers with their tails. */
  oligo?: number;
}

export interface TableLayout {
  kind: "table";
  /** Empty where there is no header. */
  headings: readonly string[];
  /** The header's line, or the one above the first record. */
  above: number;
  /** Where there is no header, a row above the first record. */
  title?: Row;
  /** The first few. */
  records: readonly Row[];
  primers: PrimerColumn[];
  /** Columns of bases that are something else. */
  others: number[];
  /** Columns that were read although their headings, unlike others', do not call them primers. */
  doubtful: number[];
  /** The user named the columns. */
  chosen?: true;
}

/** Columns that are looked at. */
const WIDEST = 200;
/** Bases in a column that is believed without a heading, beside longer ones; and in the longest that is. */
const [SHORT, LONG] = [8, 70];

/** What people write in a cell that has nothing to hold. */
export function isBlank(cell: string = ""): boolean {
  return cell === "" || (cell.length < 6 && /^(?:[-–—.]*|#?n\/?a|n\.a\.|nan|none|null)$/i.test(cell));
}

/** A line under a header, a row of units or a total. */
export function isDecoration({ cells }: Row): boolean {
  if (/^(?:\* |(?:grand )?(?:total|sum)s?(?::|$))/i.test(cells[0]))
    return !cells.some((cell) => basesIn(cell).length >= SHORT);
  return cells.every((cell) =>
    /^(?:[-:=+ ]*|[([].{0,12}[)\]]|5\W+(?:to\W*)?3\W*|bp|nt|°?C|%|[nµu]m(?:ol)?)$/i.test(cell),
  );
}

/** A row below the header that is no record. A header may read like a footnote, so this is never used to find one. */
export function isAside(row: Row): boolean {
  return isDecoration(row) || (isFootnote(row) && !row.cells.some((cell) => basesIn(cell)));
}

/** "#1" is a name. */
export function isRecord(row: Row): boolean {
  return (!isComment(row) || /^#\d/.test(row.cells[0])) && !isAside(row);
}

/** The columns in which most filled cells are bases, from the first that is, each with the first row that has them. */
function columnsOfBases(rows: readonly Row[]): Map<number, number> {
  const found: { at: number; first: number; length: number }[] = [];
  for (let at = 0; at < WIDEST && rows.some(({ cells }) => cells.length > at); at++) {
    const lengths = rows.map(({ cells }) => basesIn(cells[at]).length);
    const length = Math.max(...lengths);
    // A heading such as "data" passes for bases, but not for those of the primers under it.
    const first = lengths.findIndex(
      (own, row) => own > 0 && (own >= SHORT || length < 12 || !/^.[a-z]+$/.test(rows[row].cells[at])),
    );
    if (first < 0) continue;
    const filled = rows.slice(first).filter(({ cells }) => !isBlank(cells[at])).length;
    const count = lengths.slice(first).filter(Boolean).length;
    if (2 * count > filled || (2 * count === filled && length >= SHORT)) found.push({ at, first, length });
  }
  // Genes such as GATA and alleles pass for bases too.
  const long = found.filter(({ length }) => length >= SHORT);
  return new Map((long.length > 0 ? long : found).map(({ at, first }) => [at, first]));
}

/** The header is the nearest row above the bases that has text over them, or one a little higher that names them. */
function findHeader(above: readonly Row[], columns: readonly number[], width: number): Row | undefined {
  const rows = above.filter((row) => !isDecoration(row) && !columns.some((at) => isNearlyBases(row.cells[at])));
  const over = ({ cells }: Row, fits: (cell: string) => unknown) => columns.some((at) => fits(cells[at] ?? ""));
  const naming = rows.findLast((row) => over(row, callsPrimers) && (!isComment(row) || row.cells.length >= width));
  if (naming) return naming;
  // R writes no heading over its row names.
  const last = rows.at(-1);
  if (last?.cells.length === width - 1 && columns.some((at) => callsPrimers(last.cells[at - 1]))) {
    return { ...last, cells: ["", ...last.cells] };
  }
  return rows.findLast((row) => !isComment(row) && over(row, (cell) => !isBlank(cell)));
}

/** Whether, in each record that fills both columns, the first's bases stand so to the second's. */
function always(records: readonly Row[], a: number, b: number, holds: (a: string, b: string) => boolean): boolean {
  const pairs = records
    .map(({ cells }) => [basesIn(cells[a]), basesIn(cells[b])])
    .filter((pair) => pair.every(Boolean));
  return pairs.length > 0 && pairs.every(([first, second]) => holds(first, second));
}

function sortColumns(columns: readonly number[], headings: readonly string[], records: readonly Row[]): TableLayout {
  const kinds = new Map(columns.map((at) => [at, kindOf(headings[at] ?? "")]));
  const layout: TableLayout = { kind: "table", headings, above: 0, records, primers: [], others: [], doubtful: [] };
  const typical = (at: number) => {
    const lengths = records.map(({ cells }) => basesIn(cells[at]).length).filter(Boolean);
    return lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? 0;
  };
  const candidates = columns.filter((at) => kinds.get(at) !== "other").sort((a, b) => typical(a) - typical(b));
  const named = candidates.some((at) => callsPrimers(headings[at]));
  for (const at of candidates) {
    const [kind, heading] = [kinds.get(at), headings[at] ?? ""];
    const role = kind === "probe" ? kind : roleOf(heading);
    const earlier = layout.primers.filter((column) => column.role !== "probe");
    const mayBeWhole = kind !== "primer" || mentionsTail(heading);
    const bare = earlier.find((other) => mayBeWhole && always(records, at, other.at, (a, b) => a.endsWith(b)));
    // A product begins with one primer and ends with the other's reverse complement.
    const holds = (a: string, b: string) =>
      (a.length > b.length && a.startsWith(b)) || a.endsWith(reverseComplement(b));
    const product = () =>
      earlier.length > 0 && (typical(at) > LONG || earlier.some((other) => always(records, at, other.at, holds)));
    if (bare && kind !== "probe") bare.oligo ??= at;
    else if (kind === "primer" || kind === "probe") layout.primers.push({ at, role });
    else if (!product()) {
      layout.primers.push({ at, role });
      const beside = kind === "unknown" ? named : candidates.some((other) => roleOf(headings[other] ?? "") === "left");
      if (beside) layout.doubtful.push(at);
    }
  }
  layout.primers.sort((a, b) => a.at - b.at);
  layout.others = columns.filter((at) => !layout.primers.some((column) => column.at === at || column.oligo === at));
  return layout;
}

export function tableLayout(file: TextFile, head: readonly Row[]): TableLayout | undefined {
  const rows = head.filter(isRecord);
  const found = columnsOfBases(rows);
  // Only a plain "sequence" is believed without bases under it, so that the fault in them can be named.
  const plain = (cell: string) => /^(?:primer|oligo)?(?:sequence|seq)(?:5to3|53)?$/.test(headingKey(cell));
  const stated = rows.findIndex(({ cells }) => cells.some(plain));
  if (found.size === 0 && stated >= 0) found.set(rows[stated].cells.findIndex(plain), stated + 1);
  if (found.size === 0) return undefined;
  const columns = [...found.keys()];
  const first = rows[Math.min(...found.values())];
  const header = findHeader(first ? head.slice(0, head.indexOf(first)) : head, columns, first?.cells.length ?? 0);
  const hasBases = ({ cells }: Row) => columns.some((at) => basesIn(cells[at]) || isNearlyBases(cells[at]));
  if (!header) {
    const low = rows.findIndex((row) => row.line > first.line && columns.some((at) => callsPrimers(row.cells[at])));
    if (low >= 0 && !hasBases(rows[low])) refuseAbove(file, rows.slice(0, low), hasBases);
  }
  const above = header?.line ?? (rows.find(hasBases) as Row).line - 1;
  const records = rows.filter(({ line }) => line > above);
  const headings = header?.cells.map((cell, at) => (at === 0 ? cell.replace(/^#+\s*/, "") : cell)) ?? [];
  // A column that is headed as primers may be short, degenerate, empty so far, or spoilt.
  for (const [at, heading] of headings.slice(0, WIDEST).entries()) {
    if (found.has(at) || !callsPrimers(heading)) continue;
    const filled = records.map(({ cells }) => cells[at]).filter((cell) => !isBlank(cell));
    const allCodes = filled.every((cell) => /^[ACGTRYSWKMBDHVN]{4,}$/.test(cell));
    if (onlyCallsPrimers(heading) && allCodes && (filled.length > 0 || roleOf(heading))) columns.push(at);
    else if (filled.some((cell) => cell.length >= SHORT && isNearlyBases(cell))) columns.push(at);
  }
  const title = header ? undefined : rows.findLast(({ line }) => line <= above);
  return { ...sortColumns(columns, headings, records), above, title };
}

/** The layout with the columns that `--primer-columns` names, or undefined where one of them is not in this table. */
export function chooseColumns(layout: TableLayout, chosen: string): TableLayout | undefined {
  const { headings, records } = layout;
  const find = (name: string): number => {
    const exact = headings.findIndex((heading) => heading.toLowerCase() === name.toLowerCase());
    if (exact >= 0 && name) return exact;
    if (/^\d+$/.test(name)) return records.some(({ cells }) => cells.length >= Number(name)) ? Number(name) - 1 : -1;
    const alike = headings.flatMap((heading, at) => (headingKey(heading) === headingKey(name) && heading ? [at] : []));
    return alike.length === 1 ? alike[0] : -1;
  };
  const picked = new Set(find(chosen) >= 0 ? [find(chosen)] : chosen.split(",").map((name) => find(name.trim())));
  if (picked.has(-1)) return undefined;
  const primers = [...picked].map((at) => {
    const role = roleOf(headings[at] ?? "");
    return { at, role: role === "probe" ? undefined : role };
  });
  const all = [...layout.primers.flatMap(({ at, oligo = at }) => [at, oligo]), ...layout.others];
  return { ...layout, primers, others: [...new Set(all)].filter((at) => !picked.has(at)), doubtful: [], chosen: true };
}
