// The benchmarks' inputs. Under --quick they are tiny stand-ins, mostly cut from examples/.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { cached, QUICK, ROOT } from "./options.mjs";
import { scratchFile } from "./processes.mjs";
import { randomTargetFiles } from "./random-targets.mjs";

const DATA = process.env.PRIMERCOVER_DATA ?? join(ROOT, "../shared/data");
const SUPPLIED_GENOME = !QUICK && process.env.PRIMERCOVER_GENOME;

export function dataFile(name) {
  if (!existsSync(join(DATA, name))) throw new Error(`${name} is missing from the folder in PRIMERCOVER_DATA`);
  return join(DATA, name);
}

const gzippedChromosome = () => (QUICK ? join(ROOT, "examples/reference.fa.gz") : dataFile("human/chr20.fa.gz"));

export const rowsOf = (path) =>
  readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => line && !line.startsWith("#"))
    .map((line) => line.split("\t"));

const bedFile = (name, contig, places) =>
  scratchFile(name, places.map((at) => `${contig}\t${at}\t${at + 1}\n`).join(""));

/** Chromosome 20 as bgzip, with one of the files of targets on it. */
export function human(name) {
  const reference = gzippedChromosome();
  if (!QUICK) return { reference, targets: dataFile(`human/${name}${name.includes(".") ? "" : ".bed"}`) };
  const rows = rowsOf(join(ROOT, "examples/snps.vcf")).slice(0, name === "panel-1000" ? 12 : 6);
  const places = rows.map(([, position]) => position - 1);
  return { reference, targets: bedFile(`${name.split(".")[0]}.bed`, rows[0][0], places) };
}

export function chromosome() {
  const [header, ...lines] = gunzipSync(readFileSync(gzippedChromosome())).toString("latin1").trim().split("\n");
  return { name: header.slice(1).split(" ")[0], bases: lines.join(""), width: lines[0].length };
}

/** Chromosome 20 as plain, indexed FASTA, which is all that the other programs read. */
export function plainChromosome() {
  const path = cached(QUICK ? "quick-chr20.fa" : "chr20.fa");
  if (existsSync(`${path}.fai`)) return path;
  const text = gunzipSync(readFileSync(gzippedChromosome()));
  const { name, bases, width } = chromosome();
  writeFileSync(path, text);
  writeFileSync(`${path}.fai`, `${[name, bases.length, text.indexOf("\n") + 1, width, width + 1].join("\t")}\n`);
  return settled(path);
}

/** Evenly spaced single bases of the plain chromosome, clear of the unknown bases at its ends. */
export function spreadEvenly(count) {
  const reference = plainChromosome();
  const [[contig, length]] = rowsOf(`${reference}.fai`);
  const [many, first, span] = [QUICK ? 10 : count, 0.002 * length, 0.996 * length];
  const places = Array.from({ length: many }, (_, at) => Math.floor(first + (span * at) / many));
  return { reference, targets: bedFile("even.bed", contig, places) };
}

export function tuberculosis() {
  const barcode = dataFile("tuberculosis/barcode.bed");
  const few = () =>
    rowsOf(barcode)
      .slice(0, 6)
      .map((row) => `${row.join("\t")}\n`);
  const targets = QUICK ? scratchFile("barcode.bed", few().join("")) : barcode;
  return { reference: dataFile("tuberculosis/H37Rv.fa.gz"), targets, alias: "Chromosome=NC_000962.3" };
}

export function random(count) {
  const files = randomTargetFiles(cached("random"), QUICK ? Math.max(5, count / 20_000) : count);
  settled(files.reference);
  return files;
}

/** The human-sized genome, made on first use. */
export function genome() {
  const path = SUPPLIED_GENOME || cached(QUICK ? "quick-genome.fa" : "genome.fa");
  if (!SUPPLIED_GENOME && !existsSync(path)) {
    const maker = join(ROOT, "bench/make-genome.mjs");
    execFileSync(process.execPath, [maker, gzippedChromosome(), `${path}.part`, QUICK ? "2" : "48"]);
    for (const end of [".fai", ""]) renameSync(`${path}.part${end}`, `${path}${end}`);
  }
  return settled(path);
}

/** Has a file written out and in the page cache, so that the first side to read it pays for neither. */
function settled(path) {
  execFileSync("sync", [path]);
  execFileSync("cat", [path], { stdio: "ignore" });
  return path;
}
