// From the command's flags to what is ordered and checked.
import { join } from "node:path";
import { expect, test } from "vitest";
import { ALGORITHMS } from "../../bindings/model/settings.js";
import { design } from "../../dist/index.js";
import { naivePcr } from "../oracles/pcr.js";
import { contentsOf, folderWith, jobFolder, primercover } from "../support/command.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";
import { plainProblem, sequencesOf } from "../support/problems.js";

const SMALL = { primerLength: 7, maxAmplicon: 150 };
const DESIGN = "design --reference ref.fa --targets snps.bed --algorithm g-pot";
const input = plainProblem(4, 12, 160);
const rowsOf = (text, separator) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(separator));

test.for(ALGORITHMS)(
  "%s uses kept primers for free, never an excluded one, and at most maxPrimers",
  async (algorithm) => {
    const run = (options) => design(input, { ...SMALL, algorithm, ...options });
    const first = await run({});
    const all = sequencesOf(first);
    expect((await run({ keep: all })).summary).toMatchObject({ newPrimerCount: 0, covered: 12 });

    const some = await run({ keep: all.slice(0, 5) });
    expect(some.primers.filter(({ kept }) => kept).map(({ sequence }) => sequence)).toEqual(all.slice(0, 5));
    expect(some.summary.newPrimerCount).toBeLessThan(all.length);

    const others = await run({ exclude: all });
    expect(sequencesOf(others).filter((sequence) => all.includes(sequence))).toEqual([]);
    expect([some.summary.covered, others.summary.covered]).toEqual([12, 12]);

    const few = await run({ maxPrimers: 6 });
    const { products } = naivePcr(input.reference, few.primers, SMALL);
    expect(few.primers.length).toBeLessThanOrEqual(6);
    expect(few.summary.covered).toBeGreaterThanOrEqual(3);
    for (const target of few.targets) {
      expect(target.advice).toBe(products.some(({ holds }) => holds(target)) ? undefined : "raise --max-primers");
    }
    expect((await run({ maxPrimers: all.length })).summary.covered).toBe(12);
  },
);

test("repeats are counted in the background where one is given", async () => {
  const random = seededRandom(1);
  const [left, right] = ["GATCTGACCAGT", "TCAGGCTAACGT"];
  const job = { reference: { c: `${left}A${right}` }, targets: ["c:13"] };
  const background = (copies) => ({ b: randomDna(random, 5000) + `${reverseComplement(left)}N`.repeat(copies) });
  expect((await design(job, { background: background(4) })).filters.removed.repeat).toBe(0);
  await expect(design(job, { background: background(5) })).rejects.toThrow(/repeat filter.*raise --max-repeat/);
  expect((await design(job, { background: background(5), relax: true })).targets[0].relaxed).toEqual(["repeat"]);
});

test("a second design orders only its new oligos, each once and with its tail", async () => {
  const folder = jobFolder(12);
  await primercover(folder, "design --reference ref.fa --targets chr1:1000 chr1:2000 --out first");
  const flags = "--keep first/design.json --pools 2 --avoid-dimers --tail acac --jordan 3 --out second";
  expect((await primercover(folder, `${DESIGN} ${flags}`)).code).toBe(0);
  const files = contentsOf(join(folder, "second"));
  const { primers, summary } = JSON.parse(files["design.json"]);
  const fresh = primers.filter(({ kept }) => !kept).map(({ name, sequence }) => [name, `ACACCTCGAGNNN${sequence}`]);
  const firstPool = (name) => primers.find((primer) => primer.name === name).pools[0];
  expect(fresh).toHaveLength(summary.newPrimerCount);
  expect(fresh.length).toBeLessThan(primers.length);
  expect(
    rowsOf(files["order.csv"], ",")
      .slice(1)
      .map((row) => row.slice(0, 2)),
  ).toEqual(fresh);
  expect(
    rowsOf(files["plates.csv"], ",")
      .slice(1)
      .map((row) => row.slice(2, 4)),
  ).toEqual(fresh.toSorted(([a], [b]) => firstPool(a) - firstPool(b)));

  const sequence = contentsOf(folder)["ref.fa"].split("\n")[1];
  const scheme = rowsOf(files["primer.bed"], "\t");
  expect(scheme).toHaveLength(24);
  expect(new Set(scheme.map((row) => row[4]))).toEqual(new Set(["1", "2"]));
  for (const [, start, end, , , strand, oligo] of scheme) {
    const site = sequence.slice(start, end);
    expect(oligo).toBe(`ACACCTCGAGNNN${strand === "+" ? site : reverseComplement(site)}`);
  }
});

test("check reads a table of primers, names the worst, and writes products as BED", async () => {
  const [F, R] = ["GATTACAGGCTTCA", "CCATGAGTTCGA"];
  const gap = "A".repeat(20);
  const folder = folderWith({
    "ref.fa": `>a\n${F}${gap}${reverseComplement(R)}\n>b\n${F}${gap}${reverseComplement(F)}\n`,
    "primers.csv": `name,sequence\nfwd,${F.replace("C", "Y")}\nrev,${R}\n`,
    "snps.bed": "a\t20\t21\thit\nb\t0\t1\tmiss\n",
  });
  const words = "check --reference ref.fa --primers primers.csv --targets snps.bed --list-products --strict --out out";
  const { code, stdout, stderr } = await primercover(folder, words);
  expect(code).toBe(3);
  expect(rowsOf(stdout, "\t").map(([name, , , ...counts]) => [name, ...counts].join(" "))).toEqual([
    "name sites products off_target targets",
    "fwd 3 2 1 1",
    "rev 1 1 0 1",
  ]);
  expect(stderr).toContain("2 products of at most 1,000 bases: 1 on target, 1 off.");
  expect(stderr).toContain("miss: no primer faces it from its left");
  expect(stderr).toContain("Most off-target products: fwd (1).");
  const files = contentsOf(join(folder, "out"));
  expect(files["products.bed"]).toBe("a\t0\t46\tfwd/rev\t1000\t+\nb\t0\t48\tfwd/fwd\t0\t+\n");
  expect(JSON.parse(files["check.json"]).summary).toMatchObject({ products: 2, covered: 1, uncovered: 1 });
});
