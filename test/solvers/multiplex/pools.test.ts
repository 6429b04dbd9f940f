// Pools and dimer avoidance, judged by trying every pair of primers and by a naive PCR of each tube.
import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "../../../bindings/model/settings.js";
import { check, design } from "../../../dist/index.js";
import { extensibleDimers } from "../../oracles/multiplex.js";
import { naivePcr } from "../../oracles/pcr.js";
import { randomDna, reverseComplement, seededRandom } from "../../support/dna.js";
import { plainProblem } from "../../support/problems.js";

const SMALL = { primerLength: 7, maxAmplicon: 150, algorithm: "g-pot", dimerLimit: -4 };
const input = plainProblem(1, 40, 160);
const sum = (counts) => counts.reduce((total, count) => total + count, 0);

const dimersAmong = (primers, dimerLimit = SMALL.dimerLimit) => extensibleDimers(primers, { dimerLimit });

/** Targets whose only sites are these pairs of primers. */
function forced(pairs) {
  const reference = Object.fromEntries(
    pairs.map(([left, right], at) => [`c${at}`, `${left}A${reverseComplement(right)}`]),
  );
  const targets = pairs.map(([{ length }], at) => ({ contig: `c${at}`, start: length, end: length + 1 }));
  return { reference, targets };
}

describe("pools", () => {
  test.for([
    { split: { pools: 1 }, count: 1, sizes: [40, 40] },
    { split: { pools: 4 }, count: 4, sizes: [9, 11] },
    { split: { pools: 3, tail: "ACAC" }, count: 3, sizes: [12, 14] },
    { split: { maxPoolSize: 7 }, count: 6, sizes: [1, 7] },
  ])("with $split each tube amplifies its targets alone, as check confirms", async ({ split, count, sizes }) => {
    const result = await design(input, { ...SMALL, ...split });
    const checked = await check({ reference: input.reference, primers: new Blob([JSON.stringify(result)]) });
    expect(result.pools).toHaveLength(count);
    expect(sum(result.pools.map(({ targets }) => targets))).toBe(40);
    for (const { pool, primers: names, targets: size, dimers } of result.pools) {
      const primers = result.primers.filter(({ pools }) => pools.includes(pool));
      const targets = result.targets.filter((target) => target.pool === pool);
      const { products } = naivePcr(input.reference, primers, SMALL);
      expect(primers.map(({ name }) => name)).toEqual(names);
      expect(new Set(targets.flatMap(({ amplicon }) => [amplicon.left, amplicon.right]))).toEqual(new Set(names));
      expect(targets.filter((target) => products.some((product) => product.holds(target)))).toHaveLength(size);
      expect(size).toBeGreaterThanOrEqual(sizes[0]);
      expect(size).toBeLessThanOrEqual(sizes[1]);
      expect(dimers).toBe(dimersAmong(primers).length);
      expect(checked.pools[pool - 1]).toMatchObject({ pool, primers: names, products: products.length });
    }
    const placeOf = ({ concerns, relaxed, amplicon: { sequence, ...amplicon }, ...target }) => ({
      ...target,
      amplicon,
    });
    expect(checked.targets).toMatchObject(result.targets.map(placeOf));
    expect(checked.dimers).toEqual(result.dimers);
  });

  test("the split has the least cost of all, on cases small enough to try them all", async () => {
    const random = seededRandom(5);
    for (let round = 0; round < 6; round++) {
      const words = Array.from({ length: 10 }, () => randomDna(random, 7, "GC"));
      const pick = () => words[Math.floor(random() * words.length)];
      const job = forced(Array.from({ length: 8 }, () => [pick(), pick()]));
      const { primers, targets } = await design(job, { ...SMALL, filters: false, dimerLimit: -7, pools: 2 });
      const cost = (tube) => {
        const used = primers.filter(({ name }) =>
          tube.some(({ amplicon }) => [amplicon.left, amplicon.right].includes(name)),
        );
        return used.length + 4 * dimersAmong(used, -7).filter(([a, b]) => a !== b).length;
      };
      const total = (isFirst) => cost(targets.filter(isFirst)) + cost(targets.filter((...item) => !isFirst(...item)));
      const halves = [...Array(256).keys()].filter((bits) => bits.toString(2).replaceAll("0", "").length === 4);
      const least = Math.min(...halves.map((bits) => total((_, at) => (bits >> at) & 1)));
      expect(total(({ pool }) => pool === 1)).toBe(least);
    }
  });

  test("thousands of tubes keep their size, and no primer is in a tube that does not use it", async () => {
    const { pools, targets } = await design(plainProblem(2, 6000, 40), {
      algorithm: "g-pot",
      maxAmplicon: 40,
      maxPoolSize: 2,
      filters: false,
    });
    const used = pools.map(() => new Set());
    for (const { pool, amplicon } of targets) used[pool - 1].add(amplicon.left).add(amplicon.right);
    expect(pools.map(({ targets }) => targets)).toEqual(Array(3000).fill(2));
    expect(pools.map(({ primers }) => new Set(primers))).toEqual(used);
  });

  test("uncovered targets and unused kept primers are in none, and too many pools are a warning", async () => {
    const targets = [...input.targets.slice(0, 2), { contig: "c", start: 0, end: 1 }];
    const result = await design({ ...input, targets }, { ...SMALL, pools: 5, keep: ["CCCCCCC"] });
    expect(result.targets.map(({ pool }) => pool).sort()).toEqual([1, 2, undefined]);
    expect(result.primers[0]).toMatchObject({ kept: true, pools: [] });
    expect(result.warnings).toEqual(["--pools is 5, but only 2 targets can be covered"]);
  });
});

describe("avoidDimers", () => {
  const ways = [
    ...ALGORITHMS.map((algorithm) => ({ algorithm })),
    { algorithm: "auto", unique: "locus" },
    { tail: "TCAG" },
    { jordan: 2 },
  ];

  test.for(ways)("with %j every strong dimer goes and no target does", async (way) => {
    // The fewest primers are a palindrome, and a primer with its own reverse complement.
    const random = seededRandom(3);
    const flank = (site) => randomDna(random, 35, "ACGTGC") + site + randomDna(random, 35, "ACGTGC");
    const sites = Array.from({ length: 12 }, (_, at) => (at % 2 ? "GCATCGATGC" : "GGCAGTCAGA"));
    const reference = Object.fromEntries(sites.map((site, at) => [`c${at}`, `${flank(site)}A${flank(site)}`]));
    const job = { reference, targets: sites.map((_, at) => `c${at}:81`) };
    const { dimerLimit, ...options } = { ...SMALL, primerLength: 10, maxRepeat: 1e9, dimerLimit: -5, ...way };
    const before = await design(job, options);
    const after = await design(job, { ...options, dimerLimit, avoidDimers: true });
    expect(dimersAmong(before.primers, dimerLimit)).not.toEqual([]);
    expect([dimersAmong(after.primers, dimerLimit), after.dimers, after.warnings]).toEqual([[], [], []]);
    expect(after.summary.covered).toBe(before.summary.covered);
  });

  test("a set that is thick with dimers is repaired", async () => {
    const job = plainProblem(5, 100, 1000);
    const before = await design(job, { algorithm: "g-pot" });
    const after = await design(job, { algorithm: "g-pot", avoidDimers: true, dimerLimit: -4.5 });
    expect(dimersAmong(before.primers, -4.5).length).toBeGreaterThan(50);
    expect([dimersAmong(after.primers, -4.5), after.summary.covered]).toEqual([[], 100]);
    expect(after.primers.length).toBeLessThan(1.25 * before.primers.length);
  });

  test("new primers form no dimer with kept ones, and stay within maxPrimers", async () => {
    const keep = (await design(input, { ...SMALL, avoidDimers: true })).primers.slice(0, 5);
    const partners = keep.map(({ sequence }) => reverseComplement(sequence));
    const { primers, summary } = await design(input, { ...SMALL, avoidDimers: true, keep: partners, maxPrimers: 12 });
    expect(dimersAmong(primers).filter((pair) => pair.some(({ kept }) => !kept))).toEqual([]);
    expect(summary.newPrimerCount).toBeLessThanOrEqual(12);
    expect(summary.covered).toBeGreaterThanOrEqual(12);
  });

  test("a target that has no other sites keeps its dimer, with a warning", async () => {
    const job = forced([["AGGAGGG", "CCCTCCT"]]);
    const { summary, dimers, warnings } = await design(job, { ...SMALL, filters: false, avoidDimers: true });
    expect([summary.covered, dimers.length]).toEqual([1, 1]);
    expect(warnings).toEqual([expect.stringContaining("has 1 extensible dimer")]);
  });
});
