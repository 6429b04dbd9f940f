import type { CoverResult } from "../../model/cover.js";
import { lineChunks, row } from "./fields.js";
import { jsonChunks } from "./json.js";
import type { OutputFile } from "./outputs.js";
import { orderSheet, primerFasta } from "./sheets.js";

function* primerTable({ primers }: CoverResult): Iterable<string> {
  yield "name\tsequence\ttemplates\tgc\ttm\thairpin\tself_dimer\tdegeneracy\toligo";
  for (const { name, sequence, templates, gc, tm, hairpin, selfDimer, degeneracy = 1, oligo = sequence } of primers) {
    yield row([name, sequence, templates, gc, tm, hairpin, selfDimer, degeneracy, oligo], "\t");
  }
}

function* templateTable({ templates }: CoverResult): Iterable<string> {
  yield "name\tstatus\tprimer\tstart\tend\tstrand\tmismatches\treason";
  for (const template of templates) {
    const { primer, start, end, strand, mismatches } = template.status === "covered" ? template.site : {};
    const reason = template.status === "covered" ? "" : template.reason;
    yield row([template.name, template.status, primer, start, end, strand, mismatches, reason], "\t");
  }
}

const CHUNKS: Record<string, (result: CoverResult) => Iterable<string>> = {
  "cover.json": jsonChunks,
  "primers.fasta": (result) => lineChunks(primerFasta(result)),
  "primers.tsv": (result) => lineChunks(primerTable(result)),
  "templates.tsv": (result) => lineChunks(templateTable(result)),
  "order.csv": (result) => lineChunks(orderSheet(result)),
};

export const COVER_FILES: readonly string[] = Object.keys(CHUNKS);

export function coverFiles(result: CoverResult): OutputFile[] {
  return COVER_FILES.map((name) => ({ name, chunks: () => CHUNKS[name](result) }));
}
