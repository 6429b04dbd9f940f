// Bracket sequences in CSV, TSV or a workbook.

import { isComment, openTable, type Row } from "../io/table.js";
import { quote, type TextFile } from "../io/text-file.js";
import { headingKey, nameColumn } from "./columns.js";
import { isAside, isDecoration } from "./primer-columns.js";
import { rankColumns } from "./ranks.js";

interface Layout {
  header?: Row;
  /** -1 where there are no names. */
  name: number;
  sequence: number;
}

/** `ranks` are the row's cells for its priority and for whether it is required. */
export type VisitMarker = (name: string, sequence: string, line: number, ranks?: [string?, string?]) => void;

/** Columns that are looked at in a table without headings. */
const WIDEST = 100;

function isBracketed(cell: string): boolean {
  return /^[a-z ]*\[[a-z/*, -]*\]/i.test(cell) && /[ACGT]{4}/i.test(cell);
}

function withBrackets(rows: readonly Row[]): Layout | undefined {
  const head = rows.filter((row) => row.cells.some(isBracketed) || !isDecoration(row));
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
  const others = [column, ...Object.values(rankColumns(header?.cells) ?? {})];
  const name = named >= 0 && named !== column ? named : mostVaried(head.slice(first), others);
  return { header, sequence: column, name };
}

/** The first column, other than `except`, with the most distinct values: names rather than chromosomes. */
function mostVaried(rows: readonly Row[], except: readonly number[]): number {
  const variety = rows[0].cells
    .slice(0, WIDEST)
    .map((_, column) =>
      except.includes(column) ? 0 : new Set(rows.map(({ cells }) => cells[column]).filter(Boolean)).size,
    );
  const most = Math.max(...variety);
  if (most === 0) return -1;
  // A few repeated names are no reason to prefer a column of scores.
  return variety.findIndex((count) => count > 0.8 * most);
}

/** Returns false where the file is no such table. */
export async function readFlankTable(file: TextFile, visit: VisitMarker): Promise<boolean> {
  const table = await openTable(file, withBrackets);
  if (!table) return false;
  const { header, name, sequence } = table.layout;
  const ranks = rankColumns(header?.cells);
  await table.each((row) => {
    const { cells, line } = row;
    if (line <= (header?.line ?? 0) || cells.join() === header?.cells.join()) return;
    if (isComment(row) && !/^#\d/.test(cells[0])) return;
    if (!isBracketed(cells[sequence] ?? "") && isAside(row)) {
      if (/\w/.test(cells.join(""))) file.note(`skipped line ${line}, which is no marker: ${quote(cells.join(" "))}`);
      return;
    }
    if (!cells[sequence]) file.fail(`the row ${quote(cells.join(", "))} has no sequence`, line);
    visit(cells[name] ?? "", cells[sequence], line, ranks && [cells[ranks.priority], cells[ranks.required]]);
  });
  return true;
}
