// Tells the formats of targets apart by their first record and the comments above it.

import type { TextFile } from "../io/text-file.js";
import { isTrackLine } from "./bed.js";
import { isBimLine } from "./bim.js";
import { columnsOf, headingKey, isTargetHeader } from "./columns.js";
import { isSamHeader } from "./interval-list.js";
import { looksNumeric, splitRegion } from "./position.js";
import { type RankColumns, rankColumns } from "./ranks.js";
import { annotatedKind, isFeatureLine } from "./row-shapes.js";

export type Format = "vcf" | "bed" | "bim" | "gff" | "intervals" | "regions" | "table" | "fasta" | "json" | "empty";

/** As GATK, Strelka, gvcftools and bcftools announce blocks that match the reference. */
const GVCF_HEADER = /^"?##(?:GVCFBlock|gvcftools|INFO=<ID=(?:BLOCKAVG|MinDP|MIN_DP))/;

/** A typed region, and after white space perhaps a name. */
export function splitRegionLine(text: string): [region: string, name: string] {
  const gap = text.search(/\s/);
  return gap < 0 || splitRegion(text) ? [text, ""] : [text.slice(0, gap), text.slice(gap).trim()];
}

function wordsOf(text: string): string[] {
  return text.slice(0, 2 ** 16).split(text.includes("\t") ? / *\t\s*/ : /\s+/, 64);
}

function headingsOf(comment: string): string[] {
  return wordsOf(comment.replace(/^#+\s*/, ""));
}

function spanOf([, start, end]: readonly string[]): number {
  return Number(end) - Number(start);
}

function formatOf(record: string, comment: string): Format {
  if (record.startsWith(">")) return "fasta";
  if (/^[{[]\s*(["{]|$)/.test(record)) return "json";
  if (isFeatureLine(record)) return "gff";
  const headings = headingsOf(comment);
  const keys = headings.map(headingKey);
  const likeBed =
    columnsOf("start", keys)[0] === 1 &&
    columnsOf("end", keys)[0] === 2 &&
    !/1.?based/i.test(headings[1]) &&
    !columnsOf("ref", keys).some((column) => wordsOf(record)[column]?.length === spanOf(wordsOf(record)) + 1);
  if (isTargetHeader(headings) && !likeBed && headings.length === wordsOf(record).length) return "table";
  // VEP names a variant as it was given, perhaps by a position, and puts its true place in a later column.
  if (columnsOf("position", keys).some((at) => at > 0 && splitRegion(wordsOf(record)[at] ?? ""))) return "table";
  const words = record.slice(0, 2 ** 16).split(/\s+/, 64);
  if (/[",;]/.test(words[0]) && !splitRegion(words[0])) return "table";
  const [contig, second = "", third = "", fourth = "", fifth = ""] = words;
  if (columnsOf("position", keys)[0] === 0 && rankColumns(headings) && splitRegion(contig)) return "table";
  if (splitRegion(splitRegionLine(record)[0]) && !looksNumeric(second)) return "regions";
  if (isBimLine(words)) return "bim";
  if (annotatedKind(words) || !looksNumeric(second) || /^rs\d+$/.test(contig)) return "table";
  // Between tabs, "1 234 567" is one position and not a start and an end.
  if (looksNumeric(third)) return /^[^\t]+\t\d{1,3}( \d{3})+(\t\D|$)/.test(record) ? "table" : "bed";
  return /^[ACGTN]+$/i.test(fourth) && fifth !== "" && !/^[ACGTN]+$/i.test(third) ? "vcf" : "table";
}

export interface Sniffed {
  format: Format;
  record: string;
  gvcf?: boolean;
  /** By the headings in the comment above the first record. */
  ranks?: RankColumns;
}

export async function sniff(file: TextFile): Promise<Sniffed> {
  if (file.isWorkbook) return { format: "table", record: "" };
  // A reference may be one line of any length.
  if (file.opening.startsWith(">")) return { format: "fasta", record: "" };
  let format: Format = "empty";
  let [record, comment] = ["", ""];
  let [gvcf, sam, gff] = [false, /\.interval_list(\.gz)?$/i.test(file.name), false];
  await file.eachLine((text) => {
    gvcf ||= GVCF_HEADER.test(text);
    gff ||= /^##gff-version\s/.test(text);
    if (/^#CHROM\s+POS\s+ID\s+REF\s+ALT/i.test(text)) format = "vcf";
    else if (/^"?#/.test(text)) comment = text;
    else if (isSamHeader(text)) sam = true;
    else if (gff) [format, record] = ["gff", text];
    else if (sam && !splitRegion(text)) [format, record] = ["intervals", text];
    else if (!isTrackLine(text) && text !== "\x1a") [format, record] = [formatOf(text, comment), text];
    return format !== "empty";
  });
  const headings = headingsOf(comment);
  return { format, record, gvcf, ranks: isTargetHeader(headings) ? rankColumns(headings) : undefined };
}
