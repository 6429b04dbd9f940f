import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { built, RELEASE } from "../lib/commits.mjs";
import { jobsOf, jobTable, ratio, time } from "../lib/format.mjs";
import { QUICK, turns } from "../lib/options.mjs";
import { scratchFile } from "../lib/processes.mjs";
import { bundled, fromSource } from "../lib/source.mjs";

const LINE = "ACGTTGCAAGGCTTACGGAT".repeat(4);

/** The readers are not public, so they are bundled, with a program that times one call. */
const probe = ({ readers, genome, kernel }) => `
  import { readFlanks } from "./${readers}/flanks.ts";
  import { readPrimers } from "./${readers}/primers.ts";
  import { readTargets } from "./${readers}/targets.ts";
  import { readVariants } from "./${readers}/variants.ts";
  import { openReference } from "./${genome}/reference.ts";
  import { Kernel } from "./${kernel}/kernel.ts";
  import { Job } from "./model/job.ts";
  import { withPaths } from "./node/paths.ts";
  const readers = {
    reference: (file) => Kernel.use(new Job(), { threads: 1 }, async (kernel) => {
      const contigs = await (await openReference(file, "reference", kernel.job)).contigs(kernel);
      return contigs.reduce((bases, { length }) => bases + length, 0) / ${LINE.length};
    }),
    targets: async (file) => (await readTargets(file, "targets", {}, new Job())).count,
    variants: async (file) => (await readVariants(file, 0.01, new Job())).count,
    flanks: async (file) => (await readFlanks(file, new Job())).targets.count,
    primers: async (file) => (await readPrimers(file, "primers", new Job())).length,
  };
  const [reader, path] = process.argv.slice(2);
  const start = performance.now();
  const count = await withPaths({ targets: path }, {}, ({ targets }) => readers[reader](targets));
  console.log(count, (performance.now() - start) / 1000);`;

const each = (count, row) => Array.from({ length: count }, (_, at) => row(1000 + 200 * at, at));
const lines = (header, row) => (count) => `${header}${each(count, row).join("\n")}\n`;
const VCF_HEADER = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";
const vcf = lines(VCF_HEADER, (place, at) => `chr1\t${place}\trs${at}\tA\tG\t.\t.\tAF=0.25`);

async function xlsx(count) {
  const { workbook } = await fromSource("../test/support/saved-files");
  return workbook({ A: [["chr", "pos"], ...each(count, (place) => [1, place])] }, 1);
}

/** For each format: its reader, how many records, and how to write them. */
const FORMATS = {
  "FASTA, lines of 80": ["reference", 1_000_000, (count) => `>chr1\n${`${LINE}\n`.repeat(count)}`],
  BED: ["targets", 500_000, lines("", (place) => `chr1\t${place}\t${place + 1}`)],
  VCF: ["targets", 500_000, vcf],
  "VCF, gzip": ["targets", 500_000, (count) => gzipSync(vcf(count), { level: 1 })],
  CSV: ["targets", 200_000, lines("id,chr,pos\n", (place, at) => `rs${at},1,${place}`)],
  xlsx: ["targets", 50_000, xlsx],
  "Variants to avoid": ["variants", 500_000, vcf],
  Flanks: ["flanks", 50_000, lines("", (_, at) => `m${at},${"ACGT".repeat(12)}[A/G]${"TGCA".repeat(12)}`)],
  "Primers, FASTA": ["primers", 50_000, lines("", (_, at) => `>p${at}\nACGTTGCAAGGC`)],
};

let probes;

async function measure(name) {
  probes ??= {
    now: bundled(probe({ readers: "formats/read", genome: "genome", kernel: "kernel/runtime" })),
    release: bundled(probe({ readers: "formats", genome: "formats", kernel: "kernel" }), built(RELEASE)),
  };
  const [reader, usual, make] = FORMATS[name];
  const records = QUICK ? 100 : usual;
  const [whole, tenth] = [scratchFile("whole", await make(records)), scratchFile("tenth", await make(records / 10))];
  const sides = { release: { seconds: [] }, now: { seconds: [] }, tenth: { seconds: [] } };
  const read = (side, program, path, expected) => {
    const options = { encoding: "utf8", env: {} };
    const [count, seconds] = execFileSync(process.execPath, [program, reader, path], options).split(" ").map(Number);
    if (count !== expected) throw new Error(`${side} read ${count} of ${expected} records`);
    sides[side].seconds.push(seconds);
  };
  for (let turn = 0; turn < turns(); turn++) {
    read("release", probes.release, whole, records);
    read("now", probes.now, whole, records);
    read("tenth", probes.now, tenth, records / 10);
  }
  return { records, ...sides };
}

export const jobs = jobsOf(Object.keys(FORMATS), String, measure);

export const section = (results) => [
  "The time of one reader's call, each in a fresh process. The FASTA has no index, and is scanned for its contigs on " +
    "one thread. Warming up is part of both sizes, so ten times the records can take less than ten times as long.",
  jobTable(["Format", "Records", "Release", "Now", "Faster", "Over a tenth of the records"], results, (own) => [
    ...[own.records, time(own.release), time(own.now), ratio(own.release, own.now), ratio(own.now, own.tenth)],
  ]),
];
