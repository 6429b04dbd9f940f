// Rows of cells from CSV, TSV, columns of words or a workbook. Readers import this file on demand.
import Papa from "papaparse";
import { LIMITS } from "../../model/limits.js";
import { plural } from "../../model/text.js";
import type { TextFile } from "./text-file.js";

export interface Row {
  /** Trimmed, without the empty cells at the end. Never empty. */
  cells: string[];
  /** The line of a text file, or the row of a sheet. */
  line: number;
}

/** A table, with what `recognise` made of it. */
export interface Table<Layout> {
  layout: Layout;
  each(visit: (row: Row) => void): Promise<void>;
}

/** Looks at a table's first rows. Returns its layout, or undefined if it is not the kind of table that is wanted. */
export type Recognise<Layout> = (head: readonly Row[]) => Layout | undefined;

/** How far down the header may be, under titles; comments do not count. */
const HEAD_ROWS = 100;
const WORDS = " ";
const DELIMITERS = ["\t", ";", ",", "|", WORDS];

function toRow(cells: readonly string[], line: number): Row | undefined {
  const trimmed = cells.map((cell) => {
    // Spreadsheets keep a cell from being read as a number by writing ="text".
    const text = cell.trim().replace(/^=?"(.*)"$/s, "$1");
    return text.replace(/^[\u200b\ufeff]+/, "").trim();
  });
  while (trimmed.at(-1) === "" || trimmed.at(-1) === "\x1a") trimmed.pop();
  return trimmed.length > 0 ? { cells: trimmed, line } : undefined;
}

export function isComment({ cells }: Row): boolean {
  return cells[0].startsWith("#");
}

/** A sentence, or a marked remark, that stands where a record's first cell would. Spaces may have split it into cells. */
export function isFootnote({ cells }: Row): boolean {
  const whole = cells.join(" ");
  if (whole.length > 2000 || /[ACGT]{8}|(?:\b[ACGT]{3,7} ){2}/i.test(whole)) return false;
  const isSplit = cells.length > 1 && cells.every((cell) => /^\S+$/.test(cell));
  // Headings are single words too, but have none of the small ones that join a sentence.
  if (isSplit && !/ (?:the|an|of|in|at|by|was|were|is|are) |[,;] /.test(whole)) return false;
  const text = isSplit ? whole : (cells.find(Boolean) as string);
  const marked = /^(?:[*†‡§¹²³ᵃᵇᶜ]|\(?[a-z]\)\s|\p{L}+:\s)/u.test(text);
  const words = (marked ? whole : text).match(/(?<!\S)\p{L}\p{Ll}+(?=[\s.,:;]|$)/gu)?.length ?? 0;
  if (/^[*†‡§]/.test(text) && text.includes(" ")) return words > 0;
  // A long name has several words too, but no sign of a sentence.
  return words >= (marked ? 2 : /[.!]$/.test(whole) ? 3 : 7);
}

/** Rows above a header are skipped as titles, so one that is a record, as after a sort, would be lost without a word. */
export function refuseAbove(file: TextFile, above: readonly Row[], isRecord: (row: Row) => boolean): void {
  const stray = above.find((row) => !isComment(row) && isRecord(row));
  if (stray) file.fail("this row lies above the header; move the header to the top", stray.line);
}

function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Visits rows until `visit` returns true. Unless `strict`, a fault of quoting only ends the visit. */
async function eachRow(
  file: TextFile,
  delimiter: string,
  strict: boolean,
  visit: (row: Row) => unknown,
): Promise<void> {
  let [line, rest] = [1, ""];
  const misquoted = () => strict && file.fail("a quotation mark is not closed where its cell ends", line);
  for await (const block of file.blocks()) {
    if (rest.length + block.length > LIMITS.rowLength + 2 ** 18) {
      if (rest) return void misquoted();
      file.fail(`a row is longer than the limit of ${LIMITS.rowLength / 2 ** 20} MB`, line, "LIMIT_EXCEEDED");
    }
    let text = file.text(block).replaceAll("\r\n", "\n");
    // A comment may hold a stray quotation mark, as those of a VCF do.
    if (!rest) text = text.replace(/^##.*/gm, "");
    if (delimiter === WORDS) text = text.replace(/[ \t]+/g, " ").replace(/^ /gm, "");
    text = rest + text;
    const { data, errors, meta } = new Papa.Parser({ delimiter, newline: "\n" }).parse(text, 0, true);
    for (const [index, cells] of (data as string[][]).entries()) {
      if (errors[0]?.row === index) return void misquoted();
      const row = toRow(cells, line);
      if (row && !/^sep=.?$/i.test(row.cells[0]) && visit(row) === true) return;
      line += cells.reduce((sum, cell) => sum + countNewlines(cell), 1);
    }
    rest = text.slice(meta.cursor);
  }
  if (rest) misquoted();
}

/** Keeps the rows that may be a header: the last few comments, and what follows up to `HEAD_ROWS`. */
function addToHead(head: Row[], row: Row): boolean {
  if (head.length === HEAD_ROWS / 2 && head.every(isComment)) head.shift();
  return head.push(row) >= HEAD_ROWS;
}

async function openWorkbook<Layout>(file: TextFile, kinds: Recognise<Layout>[]): Promise<Table<Layout> | undefined> {
  const sheets = await (await import("./workbook.js")).readWorkbook(file);
  const eachOf = async (rows: string[][], visit: (row: Row) => unknown) => {
    for (const [index, cells] of rows.entries()) {
      const row = toRow(cells, index + 1);
      if (row && visit(row) === true) return;
      if (index % 4096 === 0) await file.job.yield();
    }
  };
  for (const recognise of kinds) {
    const found = [];
    for (const { name, rows, hidden } of sheets) {
      const head: Row[] = [];
      await eachOf(rows, (row) => addToHead(head, row));
      const layout = head.length > 0 ? recognise(head) : undefined;
      if (layout) found.push({ name, rows, hidden, layout });
    }
    if (found.length === 0) continue;
    const [{ name, rows, hidden, layout }, ...others] = found;
    if (others.length > 0) {
      file.warn(`only the sheet "${name}" was read, not ${others.map((sheet) => `"${sheet.name}"`).join(", ")}`);
    } else if (sheets.length > 1) file.note(`read the sheet "${name}"`);
    if (hidden.length > 0) {
      const which = `${plural(hidden.length, "hidden row")}, from row ${hidden[0]} on`;
      file.note(`the sheet has ${which}. Hidden and filtered rows are read too; delete those that are not wanted`);
    }
    return { layout, each: (visit) => eachOf(rows, visit) };
  }
  return undefined;
}

/** Finds the delimiter, or the sheet, that makes the file a table of one of these kinds, trying them in order. */
export async function openTable<Layout>(
  file: TextFile,
  ...kinds: Recognise<Layout>[]
): Promise<Table<Layout> | undefined> {
  if (file.isWorkbook) return openWorkbook(file, kinds);
  const heads = new Map<string, Row[]>();
  for (const delimiter of DELIMITERS) {
    const head: Row[] = [];
    await eachRow(file, delimiter, false, (row) => addToHead(head, row));
    heads.set(delimiter, head);
  }
  // A delimiter that splits nothing comes last, or a whole line could pass for a table of one column.
  const splits = (delimiter: string) =>
    Number(heads.get(delimiter)?.some((row) => row.cells.length > 1 && !isFootnote(row)));
  const delimiters = DELIMITERS.toSorted((a, b) => splits(b) - splits(a));
  for (const recognise of kinds) {
    for (const delimiter of delimiters) {
      const head = heads.get(delimiter) ?? [];
      const layout = head.length > 0 ? recognise(head) : undefined;
      if (layout) return { layout, each: (visit) => eachRow(file, delimiter, true, (row) => void visit(row)) };
    }
  }
  return undefined;
}
