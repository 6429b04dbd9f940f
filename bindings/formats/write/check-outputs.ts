import type { CheckResult, Product } from "../../model/check.js";
import type { Contig } from "../../model/loci.js";
import { BedRows } from "./bed-rows.js";
import { lineChunks, word } from "./fields.js";
import { genomeFiles, SURVEY_FILES } from "./genome-files.js";
import { jsonPieces } from "./json.js";
import { type OutputFile, outputFile } from "./outputs.js";

export const CHECK_FILES: readonly string[] = ["check.json", "products.bed", ...SURVEY_FILES];

/** BED6, named by its primers and its pool. The score is 1000 for a product that holds a target, and otherwise 0. */
function* productLines(products: readonly Product[], contigs: readonly Contig[], circular: boolean): Iterable<string> {
  const rows = new BedRows(products.length, circular ? contigs : []);
  const lengths = new Map(circular ? [] : contigs.map(({ name, length }) => [name, length]));
  for (const [at, { contig, start, end, background }] of products.entries()) {
    // With an anchor, a primer may hang over the end of its contig. The background is another reference.
    if (!background) rows.add(at, contig, start, Math.min(end, lengths.get(contig) ?? end));
  }
  for (const row of rows.sorted()) {
    const { left, right, onTarget, pool } = products[rows.item[row]];
    const name = `${word(left)}/${word(right)}${pool === undefined ? "" : `/pool${pool}`}`;
    yield `${rows.fields[rows.contig[row]]}\t${rows.start[row]}\t${rows.end[row]}\t${name}\t${onTarget ? 1000 : 0}\t+`;
  }
}

export function checkFiles(result: CheckResult): OutputFile[] {
  const { products, contigs = [], settings } = result;
  const json = outputFile("check.json", () => jsonPieces(result));
  if (!products) return [json, ...genomeFiles(result, SURVEY_FILES)];
  const lines = () => productLines(products, contigs, settings.circular);
  return [json, outputFile("products.bed", () => lineChunks(lines()))];
}
