// The default design and `check` on real genomes, through the built package, with ipcress as the judge.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ipcressArguments, ipcressProducts, productKey } from "../../bench/lib/ipcress.mjs";
import { check, design } from "../../dist/node.js";
import { folderWith, primercover } from "../support/command.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { dataFile, program } from "../support/environment.js";
import { REFERENCE, SNPS } from "../support/example.js";

function askIpcress(context, gzipped, primers, options) {
  const folder = folderWith({ "ref.fa": gunzipSync(readFileSync(gzipped)) });
  const words = ipcressArguments(join(folder, "pairs.txt"), join(folder, "ref.fa"), primers, options);
  const output = execFileSync(program(context, "ipcress"), words, { stdio: "pipe", maxBuffer: 2 ** 28 });
  return ipcressProducts(output.toString(), primers);
}

const ampliconsOf = ({ targets }) =>
  targets.filter(({ amplicon }) => amplicon).map(({ contig, amplicon }) => productKey({ contig, ...amplicon }));

test("ipcress finds every reported amplicon of the example", async (context) => {
  const result = await design({ reference: REFERENCE, targets: SNPS });
  const found = new Set(askIpcress(context, REFERENCE, result.primers));
  expect(ampliconsOf(result)).toHaveLength(result.targets.length);
  expect(ampliconsOf(result).filter((amplicon) => !found.has(amplicon))).toEqual([]);
});

test("with no flags, panel-100 is covered and makes at most 250 products on chromosome 20", async (context) => {
  const [reference, targets] = ["chr20.fa.gz", "panel-100.bed"].map((name) => dataFile(context, `human/${name}`));
  const folder = folderWith();
  const designed = await primercover(folder, `design --reference ${reference} --targets ${targets} --out out --json`);
  const checked = await primercover(folder, `check --reference ${reference} --primers out/design.json --json`);
  const [result, counted] = [designed, checked].map(({ stdout }) => JSON.parse(stdout));
  expect(result.summary.covered).toBeGreaterThanOrEqual(98);
  expect(ampliconsOf(counted)).toEqual(ampliconsOf(result));
  expect(counted.summary.products).toBeLessThanOrEqual(250);
});

test("with the default filters, 98% of the tuberculosis barcode is covered", async (context) => {
  const [reference, targets] = ["H37Rv.fa.gz", "barcode.bed"].map((name) => dataFile(context, `tuberculosis/${name}`));
  const { summary } = await design({ reference, targets }, { alias: { Chromosome: "NC_000962.3" } });
  expect(summary.covered + summary.uncovered).toBe(1111);
  expect(summary.covered).toBeGreaterThanOrEqual(0.98 * 1111);
});

test.for([
  { name: "a 30 kb virus", length: 30_000, gc: 38 },
  { name: "a genome of 19% GC, too large to sample whole", length: 10_000_000, gc: 19 },
])("with the default filters, $name in lower case is covered", async ({ length, gc }) => {
  const random = seededRandom(gc);
  const alphabet = Buffer.from("gc".repeat(gc) + "at".repeat(100 - gc));
  const reference = {
    c: Buffer.from(new Uint8Array(length).map(() => alphabet[Math.floor(200 * random())])).toString(),
  };
  const targets = Array.from({ length: 100 }, (_, at) => `c:${Math.floor((length * (at + 1)) / 101)}`);
  const { summary, primers, filters } = await design({ reference, targets });
  expect(summary.covered).toBe(100);
  expect(Math.min(...primers.map((primer) => primer.gc))).toBeGreaterThanOrEqual(25);
  // Random DNA has no repeats, so a skewed composition must not pass for them.
  expect(filters.removed.repeat).toBeLessThan(0.01 * filters.sites);
});

test("check finds exactly ipcress's products for all pairs of 30 primers on M. tuberculosis", async (context) => {
  const reference = dataFile(context, "tuberculosis/H37Rv.fa.gz");
  const genome = gunzipSync(readFileSync(reference))
    .toString()
    .replace(/>.*|\n/g, "");
  const random = seededRandom(30);
  const primers = Array.from({ length: 30 }, (_, at) => {
    // Sites of mixed lengths round one place, so that even the long ones have products.
    let site = genome.substr(1_000_000 + 50 * at, at < 20 ? randomInt(random, 8, 11) : randomInt(random, 12, 24));
    if (at % 7 === 3) site = `${site.slice(0, 4)}${randomDna(random, 1, "RYSWN")}${site.slice(5)}`;
    if (at === 0) site = site.slice(0, 4) + reverseComplement(site.slice(0, 4));
    return { name: `p${at}`, sequence: at % 2 ? reverseComplement(site) : site };
  });
  const { products, summary } = await check({ reference, primers }, { listProducts: true });
  const expected = askIpcress(context, reference, primers);
  expect(products.map(productKey).sort()).toEqual(expected);
  expect(summary.products).toBe(expected.length);
  expect(expected.length).toBeGreaterThan(1000);
  expect(products.some(({ left, right }) => left === right)).toBe(true);
});
