// The benchmarks' inputs. Under --quick they are tiny stand-ins, mostly cut from examples/.
import { execFileSync } from "node:child_process";
import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { cached, OPTIONS, QUICK, ROOT } from "./options.mjs";
import { scratchFile } from "./processes.mjs";
import { randomTargetFiles, randomWords } from "./random-targets.mjs";

const DATA = process.env.PRIMERCOVER_DATA ?? join(ROOT, "../shared/data");
const TOOLS = process.env.PRIMERCOVER_TOOLS ?? join(DATA, "../tools");
const SUPPLIED_GENOME = !QUICK && OPTIONS.genome;

export function dataFile(name) {
  if (!existsSync(join(DATA, name))) throw new Error(`${name} is missing from the folder in PRIMERCOVER_DATA`);
  return join(DATA, name);
}

/** The path of one of the outside judges, or nothing where it is missing. */
export const toolFile = (name) => (existsSync(join(TOOLS, name)) ? realpathSync(join(TOOLS, name)) : undefined);

const gzippedChromosome = () => (QUICK ? join(ROOT, "examples/reference.fa.gz") : dataFile("human/chr20.fa.gz"));

export const rowsOf = (path) =>
  String(path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path))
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

/** Evenly spaced single bases of an indexed FASTA file, clear of the unknown bases at the ends of its contigs. */
export function spreadEvenly(count, reference = plainChromosome()) {
  const contigs = rowsOf(`${reference}.fai`);
  const many = QUICK ? Math.min(count, 6) : count;
  const [file, letter] = [openSync(reference), Buffer.alloc(1)];
  const known = (tried) =>
    Array.from({ length: tried }, (_, at) => {
      const place = (contigs.length * at) / tried;
      const [contig, length, offset, bases, bytes] = contigs[Math.floor(place)];
      const start = Math.floor(length * (0.002 + 0.996 * (place % 1)));
      readSync(file, letter, 0, 1, Number(offset) + Math.floor(start / bases) * bytes + (start % bases));
      return /n/i.test(letter) ? [] : `${contig}\t${start}\t${start + 1}\n`;
    }).flat();
  // Places in the assembly's gaps are no targets, so more are tried until enough are left.
  let rows = known(many);
  for (let tried = many; rows.length < many; rows = known(tried)) tried += many - rows.length;
  rows.length = many;
  closeSync(file);
  return { reference, targets: scratchFile(`even-${count}.bed`, rows.join("")) };
}

/** A table of 600 evenly spaced common SNPs with seeded priorities, and the variants around them. */
export function candidates() {
  const variants = QUICK ? join(ROOT, "examples/snps.vcf") : dataFile("human/dense.vcf.gz");
  const isCommon = (info) => Math.abs(/(?:^|;)AF=([\d.]+)/.exec(info)?.[1] - 0.5) <= 0.45;
  const snps = rowsOf(variants).filter((row) => row[3].length + row[4].length === 2 && isCommon(row[7]));
  const [many, next] = [QUICK ? 8 : 600, randomWords(1)];
  const rows = Array.from({ length: many }, (_, at) => {
    const [contig, position] = snps[Math.floor((at * snps.length) / many)];
    return `snp${at + 1}\t${contig}\t${position}\t${next()}\n`;
  });
  const targets = scratchFile("candidates.tsv", `name\tcontig\tposition\tpriority\n${rows.join("")}`);
  return { reference: plainChromosome(), targets, "avoid-variants": variants };
}

/** Every so many of the lineage SNPs, on the genome as plain FASTA. */
export function tuberculosis(step = 1) {
  const rows = rowsOf(dataFile("tuberculosis/barcode.bed")).filter((_, at) => at % (QUICK ? 200 : step) === 0);
  const starts = rows.map(([, start]) => Number(start));
  const reference = scratchFile("H37Rv.fa", gunzipSync(readFileSync(dataFile("tuberculosis/H37Rv.fa.gz"))));
  return { reference, targets: bedFile("barcode.bed", "NC_000962.3", starts) };
}

export function random(count) {
  const files = randomTargetFiles(cached("random"), QUICK ? Math.max(5, count / 20_000) : count);
  settled(files.reference);
  return files;
}

/** The human-sized genome: the one that was named, or else one that is made on first use. */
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
