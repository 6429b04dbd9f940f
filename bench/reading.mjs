// How reading grows with its input, for each format, and what it costs to refuse a file that is past a limit.
// Every figure comes from a fresh process, as the command's do. Usage: node bench/reading.mjs [growth|refusals]
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { HARDWARE } from "./lib/doc-section.mjs";
import { scratchFolder } from "./lib/side-by-side.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const folder = scratchFolder();

const LINE = "ACGTTGCAAGGCTTACGGAT".repeat(4);

/** The readers are not public, so they are bundled here, with a main program that times one call. */
const PROBE = `
  import { readFlanks } from "./bindings/formats/flanks.ts";
  import { readPrimers } from "./bindings/formats/primers.ts";
  import { openReference } from "./bindings/formats/reference.ts";
  import { IDLE_SINK } from "./bindings/formats/sink.ts";
  import { readTargets } from "./bindings/formats/targets.ts";
  import { readVariants } from "./bindings/formats/variants.ts";
  import { Kernel } from "./bindings/kernel/kernel.ts";
  import { Job } from "./bindings/model/job.ts";
  import { withPaths } from "./bindings/node/paths.ts";
  export { workbook } from "./test/support/saved-files.ts";
  const readers = {
    reference: (file) => Kernel.use(new Job(), {}, async (kernel) => {
      let bases = 0;
      const letters = (_ptr, _position, count) => void (bases += count);
      await (await openReference(file, "reference", kernel.job)).scan(kernel, { ...IDLE_SINK, letters });
      return bases / ${LINE.length};
    }),
    targets: async (file) => (await readTargets(file, "targets", {}, new Job())).count,
    variants: async (file) => (await readVariants(file, 0.01, new Job())).count,
    flanks: async (file) => (await readFlanks(file, new Job())).targets.count,
    primers: async (file) => (await readPrimers(file, "primers", new Job())).length,
  };
  export async function time(reader, path) {
    const start = performance.now();
    const count = await withPaths({ targets: path }, {}, ({ targets }) => readers[reader](targets));
    console.log(JSON.stringify({ count, ms: performance.now() - start }));
  }`;
const probe = join(folder, "probe.mjs");
buildSync({ stdin: { contents: PROBE, resolveDir: ROOT }, bundle: true, format: "esm", outfile: probe });
const { workbook } = await import(probe);

function saved(content) {
  writeFileSync(join(folder, "input"), content);
  return join(folder, "input");
}

const each = (count, row) => Array.from({ length: count }, (_, at) => row(1000 + 200 * at, at));
const lines = (header, row) => (count) => `${header}${each(count, row).join("\n")}\n`;
const VCF_HEADER = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";
const vcf = lines(VCF_HEADER, (place, at) => `chr1\t${place}\trs${at}\tA\tG\t.\t.\tAF=0.25`);

const fasta = (count) => `>chr1\n${`${LINE}\n`.repeat(count)}`;

const FORMATS = [
  ["FASTA, lines of 80", "reference", 400_000, fasta],
  ["FASTA, contigs of 80", "reference", 100_000, lines("", (_, at) => `>c${at}\n${LINE}`)],
  ["BED", "targets", 100_000, lines("", (place) => `chr1\t${place}\t${place + 1}`)],
  ["VCF", "targets", 100_000, vcf],
  ["VCF, gzip", "targets", 100_000, (count) => gzipSync(vcf(count), { level: 1 })],
  [".bim", "targets", 100_000, lines("", (place, at) => `1\trs${at}\t0\t${place}\tA\tG`)],
  ["regions", "targets", 100_000, lines("", (place) => `chr1:${place}`)],
  ["CSV", "targets", 100_000, lines("id,chr,pos\n", (place, at) => `rs${at},1,${place}`)],
  [".xlsx", "targets", 10_000, (count) => workbook({ A: [["chr", "pos"], ...each(count, (place) => [1, place])] }, 1)],
  ["variants", "variants", 100_000, vcf],
  ["flanks", "flanks", 10_000, lines("", (_, at) => `m${at},${"ACGT".repeat(12)}[A/G]${"TGCA".repeat(12)}`)],
  ["primers", "primers", 10_000, lines("", (_, at) => `>p${at}\nACGTTGCAAGGC`)],
];

function readingTime(reader, count, content, runs) {
  const script = `(await import(${JSON.stringify(probe)})).time("${reader}", ${JSON.stringify(saved(content))})`;
  const times = Array.from({ length: runs }, () => {
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
    const read = stdout && JSON.parse(stdout);
    if (read.count !== count) throw new Error(`read ${read.count} of ${count} records\n${stderr}`);
    return read.ms;
  });
  return Math.min(...times);
}

function growth() {
  console.log("| Format | Records | ms | Ten times as many, ms | Ratio |\n|---|---|---|---|---|");
  for (const [name, reader, count, make] of FORMATS) {
    const [small, large] = [
      readingTime(reader, count, make(count), 3),
      readingTime(reader, 10 * count, make(10 * count), 1),
    ];
    console.log(`| ${name} | ${count} | ${small.toFixed(0)} | ${large.toFixed(0)} | ${(large / small).toFixed(1)} |`);
  }
}

/** A small gzip file that expands to `head` and then 16 GB of `unit`. */
function swelling(head, unit) {
  const member = gzipSync(Buffer.alloc(unit.length * Math.floor(2 ** 24 / unit.length), unit));
  return Buffer.concat([gzipSync(head), ...Array(1024).fill(member)]);
}

const PAST_LIMITS = [
  ["BED rows", "--targets", () => swelling("", "1\t500\t501\n")],
  ["CSV rows", "--targets", () => swelling("chr,pos\n", "1,500\n")],
  ["one line", "--targets", () => swelling("1\t500\t501\t", "x")],
  ["an open quotation", "--targets", () => swelling('chr,pos\n1,"', "5\n")],
  ["long names", "--targets", () => swelling("", `1\t500\t501\t${"n".repeat(4000)}\n`)],
  ["a far cell", "--targets", () => workbook({ A: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' })],
  ["bracket sequences", "--flanks", () => swelling("", `>m\n${LINE.repeat(50)}[A/G]${LINE}\n`)],
  ["contig names", "--targets 1:500 --background", () => swelling(">", "n")],
  ["primers", "--targets 1:500 --keep", () => swelling("", ">p\nACGTTGCAAGGC\n")],
  ["design.json", "--targets 1:500 --keep", () => swelling('{"primers":[', "{},")],
];
const CAP = { seconds: 20, addressKb: 3_000_000, heapMb: 512 };

function refusals() {
  const reference = join(folder, "ref.fa");
  writeFileSync(reference, `>1\n${"ACGTTGCAAGGC".repeat(100)}\n`);
  console.log(`\nRefusals under ulimit -v ${CAP.addressKb}, ulimit -t ${CAP.seconds} and a heap of ${CAP.heapMb} MB`);
  console.log("| Input | Seconds | Message |\n|---|---|---|");
  for (const [name, flags, make] of PAST_LIMITS) {
    const node = `"${process.execPath}" --max-old-space-size=${CAP.heapMb}`;
    const against = flags === "--flanks" ? "" : `--reference "${reference}"`;
    const command = `${node} "${ROOT}dist/cli.cjs" design ${against} ${flags} "${saved(make())}"`;
    const start = performance.now();
    const { status, stderr } = spawnSync("bash", ["-c", `ulimit -v ${CAP.addressKb} -t ${CAP.seconds}; ${command}`], {
      encoding: "utf8",
    });
    if (status !== 2) throw new Error(`${name} ended with ${status}\n${stderr}`);
    const message = stderr.replace(/^.*?input(, line \d+)?: /, "").trim();
    console.log(`| ${name} | ${((performance.now() - start) / 1000).toFixed(1)} | ${message} |`);
  }
}

console.log(`${HARDWARE}\n`);
for (const part of [growth, refusals]) if ([undefined, part.name].includes(process.argv[2])) part();
