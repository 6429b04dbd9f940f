// Keeps names as text: in a spreadsheet no name is a formula, and in BED and FASTA none breaks a line or a column.
import type { Primer } from "../../model/result.js";

export type Cell = string | number | undefined;

const CHUNK_CHARACTERS = 60_000;
/** Most names are like this, and are safe as they stand in every file. */
const PLAIN = /^\w[\w.:-]*$/;
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** A name as one word, for BED and FASTA. BED files get opened in spreadsheets too. */
export function word(name: string): string {
  if (PLAIN.test(name)) return name;
  const safe = name.replace(/[\s\p{Cc}"]/gu, "_");
  return safe === "" || FORMULA.test(safe) ? `_${safe}` : safe;
}

/** A contig's name, which must still match the reference: only what would break the line is changed. */
export function contigField(name: string): string {
  if (PLAIN.test(name)) return name;
  return name.replace(/[\s\p{Cc}]/gu, "_").replace(/^(?=[=+\-@#"]|$)/, "_");
}

/** What a reader needs to part an oligo into tail and binding bases, as `key=value`. */
export function tailAttributes({ sequence, oligo, side }: Pick<Primer, "sequence" | "oligo" | "side">): string[] {
  return [...(oligo ? [`tail=${oligo.slice(0, -sequence.length)}`] : []), ...(side ? [`side=${side}`] : [])];
}

function cell(value: Cell, separator: string): string {
  if (typeof value !== "string") return String(value ?? "");
  if (PLAIN.test(value)) return value;
  const flat = value.replace(/[\p{Cc}\u2028\u2029]/gu, " ");
  const text = FORMULA.test(flat) ? `'${flat}` : flat;
  // Spreadsheets in many countries split at semicolons, whatever the separator.
  return /[";]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of a table that is meant for a spreadsheet. */
export function row(cells: readonly Cell[], separator: "," | "\t"): string {
  return cells.map((value) => cell(value, separator)).join(separator);
}

/** Ends each line and joins them into chunks of a size that is cheap to write. */
export function* lineChunks(lines: Iterable<string>): Iterable<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk) yield chunk;
}
