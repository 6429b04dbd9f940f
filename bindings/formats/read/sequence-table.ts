// Primers or bracket sequences in CSV, TSV or a workbook.

import { isComment, openTable, type Row, refuseAbove } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { headingKey, nameColumn } from "./columns.js";
import type { VisitSequence } from "./records.js";

interface Layout {
  header?: Row;
  /** -1 where there are no names. */
  name: number;
  /** A table of pairs has a forward and a reverse column. */
  sequences: number[];
}

/** Columns that are looked at in a table without headings. */
const WIDEST = 100;
const PRIMER_HEADING = /^(?:primer|oligo)?(?:sequence|seq)(?:5to3|53)?$/;
const SIDE_HEADING =
  /^(?:primer)?(?:forward|fwd|fw|for|f|left|reverse|rev|rv|r|right)(?:primer)?(?:sequence|seq)?(?:5to3|53)?$/;
const LOOSE_HEADING = /^(?:primers?|oligos?|bases)$/;

function looksLikePrimer(cell: string): boolean {
  const bases = cell.replace(/^5['′’]-?|-?3['′’]$|\s/g, "");
  return /^[ACGTURYSWKMBDHVN]{4,}$/i.test(bases) && /[ACGT].*[ACGT]/i.test(bases);
}

function isBracketed(cell: string): boolean {
  return /^[a-z ]*\[[a-z/*, -]*\]/i.test(cell) && /[ACGT]{4}/i.test(cell);
}

function withPrimerHeader(file: TextFile, head: readonly Row[]): Layout | undefined {
  for (const [at, header] of head.entries()) {
    const keys = header.cells.map(headingKey);
    for (const heading of [PRIMER_HEADING, SIDE_HEADING, LOOSE_HEADING]) {
      const sequences = keys.flatMap((key, column) => (heading.test(key) ? [column] : []));
      // Only a plain "sequence" is believed without a primer under it: "Primers" may be a title, or head the names.
      const below = head[at + 1]?.cells ?? [];
      const borneOut = sequences.some((column) => looksLikePrimer(below[column] ?? ""));
      if (sequences.length === 0 || !(borneOut || heading === PRIMER_HEADING)) continue;
      if (header.cells.some((cell) => looksLikePrimer(cell))) continue;
      refuseAbove(file, head.slice(0, at), ({ cells }) =>
        sequences.some((column) => /^[ACGT]{6,}$/i.test(cells[column])),
      );
      const others = keys.map((key, column) => (sequences.includes(column) ? "" : key));
      const name = nameColumn(others);
      return { header, sequences, name: name < 0 && !sequences.includes(0) ? 0 : name };
    }
  }
  return undefined;
}

function withBarePrimers(head: readonly Row[]): Layout | undefined {
  const rows = head.filter((row) => !isComment(row));
  if (rows.length === 0) return undefined;
  // A name such as "GATA" can pass for a primer, so most of a column has to.
  const sequences = rows[0].cells.slice(0, WIDEST).flatMap((cell, column) => {
    const alike = rows.filter(({ cells }) => looksLikePrimer(cells[column] ?? ""));
    return looksLikePrimer(cell) && 2 * alike.length >= rows.length ? [column] : [];
  });
  if (sequences.length === 0) return undefined;
  // ARTIC's primer.bed has the name fourth and the sequence seventh.
  if (sequences.at(-1) === 6 && /^[+-]$/.test(rows[0].cells[5])) return { name: 3, sequences: [6] };
  return { name: rows[0].cells.findIndex((_, column) => !sequences.includes(column)), sequences };
}

function withBrackets(head: readonly Row[]): Layout | undefined {
  const at = head.findIndex((row) => !isComment(row) && row.cells.some(isBracketed));
  if (at < 0) return undefined;
  const column = head[at].cells.findIndex(isBracketed);
  // A marker whose sequence is malformed or missing must not pass for a title or the header.
  const isMarker = ({ cells }: Row) =>
    cells[column]
      ? /[ACGTN]{12}|[ACGT]{4}[[\]]|[[\]][ACGT]{4}/i.test(cells[column])
      : column > 1 && cells.length === column;
  const first = head.findIndex((row) => row === head[at] || (!isComment(row) && isMarker(row)));
  const header = head[first - 1];
  const named = nameColumn(header?.cells.map(headingKey) ?? []);
  const name = named >= 0 && named !== column ? named : mostVaried(head.slice(first), column);
  return { header, sequences: [column], name };
}

/** The first column, other than `except`, with the most distinct values: names rather than chromosomes. */
function mostVaried(rows: readonly Row[], except: number): number {
  const variety = rows[0].cells
    .slice(0, WIDEST)
    .map((_, column) => (column === except ? 0 : new Set(rows.map(({ cells }) => cells[column]).filter(Boolean)).size));
  const most = Math.max(...variety);
  if (most === 0) return -1;
  // A few repeated names are no reason to prefer a column of scores.
  return variety.findIndex((count) => count > 0.8 * most);
}

/** Returns false where the file is no such table. */
export async function readSequenceTable(
  file: TextFile,
  kind: "primers" | "flanks",
  visit: VisitSequence,
): Promise<boolean> {
  const table = await openTable(
    file,
    ...(kind === "flanks" ? [withBrackets] : [(head: readonly Row[]) => withPrimerHeader(file, head), withBarePrimers]),
  );
  if (!table) return false;
  const { header, name, sequences } = table.layout;
  await table.each((row) => {
    const { cells, line } = row;
    if (line <= (header?.line ?? 0) || cells.join() === header?.cells.join()) return;
    if (isComment(row) && !/^#\d/.test(cells[0])) return;
    const filled = sequences.filter((column) => cells[column]);
    if (filled.length === 0) file.fail(`the row ${quote(cells.join(", "))} has no sequence`, line);
    for (const column of filled) {
      const own = cells[name] ?? "";
      const side = header?.cells[column] ?? String(sequences.indexOf(column) + 1);
      visit(own && sequences.length > 1 ? `${own}_${side}` : own, cells[column], line);
    }
  });
  return true;
}
