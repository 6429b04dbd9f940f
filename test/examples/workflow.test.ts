import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { check, design, readDesign } from "../../dist/node.js";
import { folderWith, shell } from "../support/command.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { program, ROOT } from "../support/environment.js";

const random = seededRandom(5);
const CONTIGS = { one: 9000, "two|x:1": 7000, $three: 5000, untargeted: 30_000 };
const FASTA = Object.entries(CONTIGS).map(([name, length]) => `>${name} remark\n${randomDna(random, length)}\n`);
const BED = Object.keys(CONTIGS)
  .slice(0, 3)
  .flatMap((name) => [500, 1500, 2500, 3500, 4500].map((start) => `${name}\t${start}\t${start + 1}\n`));

/** Logs each call. While the file "doom" is there, a check leaves half a file and kills the whole workflow. */
const WRAPPER = `
  echo "$1" >> calls
  if [ "$1" = check ] && rm doom 2> /dev/null; then
    mkdir -p "\${@: -1}" && echo '{"summ' > "\${@: -1}/check.json"
    kill -KILL 0
  fi
  exec $primercover "$@"`;

function workflow(context, config) {
  const snakemake = `${program(context, "snakemake")} -s ${ROOT}examples/workflow/Snakefile --configfile mine.json`;
  const folder = folderWith({ "my ref.gz": gzipSync(FASTA.join("")), "snps.bed": BED.join(""), wrapper: WRAPPER });
  const files = { reference: "my ref.gz", targets: "snps.bed", primercover: "bash wrapper" };
  writeFileSync(join(folder, "mine.json"), JSON.stringify({ ...files, design_flags: "-L 400", ...config }));
  return {
    path: (name) => join(folder, name),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    // In a process group of its own, which is all that the wrapper kills.
    run: (flags = "") => shell(folder, `set -m; ${snakemake} --cores 1 ${flags} & wait $!`),
  };
}

test("the workflow resumes after a kill, and gives the answer of the single commands", async (context) => {
  const sweep = [6, 8].flatMap((primerLength) => [1, 2].map((seed) => ({ primerLength, seed })));
  const { path, read, run } = workflow(context, {
    primer_lengths: [6, 8],
    seeds: [1, 2],
    check_jobs: 2,
    max_off_target: 15,
    rank_by: ["primers", "off_target"],
  });
  writeFileSync(path("doom"), "");
  expect((await run()).code).toBe(137);
  expect(read("calls")).toMatch(/^(design\n)+check\n$/);
  await run("--unlock");
  const resumed = await run("--rerun-incomplete");
  expect(resumed.code, resumed.stderr).toBe(0);
  expect(["design", "check"].map((word) => read("calls").split(word).length - 1)).toEqual([4, 4 * 2 + 1]);

  const reference = path("my ref.gz");
  const singles = [];
  for (const options of sweep) {
    const name = `k${options.primerLength}-seed${options.seed}`;
    const designed = await design({ reference, targets: path("snps.bed") }, { ...options, maxAmplicon: 400 });
    const stored = path(`results/designs/${name}/design.json`);
    expect(JSON.parse(readFileSync(stored, "utf8")).targets).toEqual(designed.targets);
    const checked = await check({ reference, primers: stored });
    const merged = JSON.parse(read(`results/checks/${name}.json`));
    expect(checked).toMatchObject({ summary: merged.summary, primers: merged.primers });
    singles.push({ primers: designed.primers, offTarget: checked.summary.offTarget });
  }
  singles.sort((a, b) => a.primers.length - b.primers.length || a.offTarget - b.offTarget);
  expect(singles[0].offTarget).toBeGreaterThan(15);
  const best = singles.find(({ offTarget }) => offTarget <= 15);
  expect(JSON.parse(read("results/best/design.json")).primers).toEqual(best.primers);
});

test("a design whose products the check does not find is not chosen", async (context) => {
  const { path, read, run } = workflow(context, {
    primer_lengths: [8],
    seeds: [1],
    check_jobs: 5,
    check_flags: "-L 100",
  });
  const { code, stderr } = await run();
  expect([code, existsSync(path("results/best"))]).toEqual([1, false]);
  expect(stderr).toContain("no design was accepted");
  expect(read("results/designs.tsv")).toMatch(/k8-seed1\t.*the check found no product for \d+ of its targets/);
});

test("batches of whole pools keep off each other's variants, and join into one design", async (context) => {
  // The only cut that leaves whole pools parts the fourth SNP from a row of three, on which its nearest primers would lie.
  const places = [500, 1500, 2500, 3500, 3512, 3524, 3536];
  const bases = FASTA[0].split("\n")[1];
  const snps = places.map((at) => ({ name: `rs${at}`, start: at, ref: bases[at], alt: bases[at] === "A" ? "C" : "A" }));
  const { path, read, run } = workflow(context, {
    ...{ targets: "snps.vcf", primer_lengths: [12], seeds: [1], max_off_target: null },
    ...{ design_flags: "-L 100", batches: 2, pool_size: 4 },
  });
  const records = snps.map(({ name, start, ref, alt }) => `one\t${start + 1}\t${name}\t${ref}\t${alt}\t.\t.\t.\n`);
  writeFileSync(
    path("snps.vcf"),
    `##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n${records.join("")}`,
  );
  const { code, stderr } = await run();
  expect(code, stderr).toBe(0);
  const { targets, primers } = await readDesign(path("results/panel/design.json"));
  expect(targets).toMatchObject(snps.map((snp, at) => ({ ...snp, status: "covered", pool: at < 4 ? 1 : 2 })));
  const sites = targets.flatMap(({ amplicon }) => [amplicon.start, amplicon.end - 12]);
  expect(sites.filter((site) => places.some((at) => at >= site && at < site + 12))).toEqual([]);
  expect(read("results/panel/order.csv").trim().split("\n")).toHaveLength(primers.length + 1);
  const rows = targets.map(({ name, contig, start, end, pool, amplicon }) =>
    [name, contig, start, end, "covered", pool, amplicon.left, amplicon.right].join("\t"),
  );
  expect(read("results/panel/targets.tsv").trim().split("\n").slice(1)).toEqual(rows);
});

test("the Snakefile has no f-string, which Snakemake 7 misreads under Python 3.12", () => {
  expect(readFileSync(join(ROOT, "examples/workflow/Snakefile"), "utf8")).not.toMatch(/\b(fr?|rf)["']/i);
});
