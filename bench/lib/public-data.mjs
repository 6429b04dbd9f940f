// The public data that some benchmarks need. It is not part of the repository.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

const DATA = process.env.PRIMERCOVER_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));
const FLANK = 1000;

export function dataFile(name) {
  const path = join(DATA, name);
  if (existsSync(path)) return path;
  console.error(`${path} is missing. Set PRIMERCOVER_DATA to the folder that holds ${name}.`);
  process.exit(2);
}

/** The files of a named set of targets, and the flags that they need. */
export function dataInput(name) {
  if (name !== "tuberculosis") {
    return { input: { reference: dataFile("human/chr20.fa.gz"), targets: dataFile(`human/${name}.bed`) }, flags: [] };
  }
  const input = { reference: dataFile("tuberculosis/H37Rv.fa.gz"), targets: dataFile("tuberculosis/barcode.bed") };
  return { input, flags: ["--alias", "Chromosome=NC_000962.3"] };
}

let chromosome;

/** A panel of SNPs on chromosome 20 as the library's input, each with its flanks as a contig of its own. */
export function humanPanel(count) {
  if (!chromosome) {
    const fasta = gunzipSync(readFileSync(dataFile("human/chr20.fa.gz"))).toString("latin1");
    chromosome = fasta.slice(fasta.indexOf("\n")).replaceAll("\n", "");
  }
  const rows = readFileSync(dataFile(`human/panel-${count}.bed`), "utf8").trim();
  const input = { reference: {}, targets: [] };
  for (const [at, row] of rows.split("\n").entries()) {
    const start = Number(row.split("\t")[1]);
    input.reference[`snp${at}`] = chromosome.slice(start - FLANK, start + FLANK + 1);
    input.targets.push({ contig: `snp${at}`, start: FLANK, end: FLANK + 1 });
  }
  return input;
}
