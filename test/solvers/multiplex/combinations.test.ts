// Random combinations of every constraint, held against brute force.
import { expect, test } from "vitest";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { degeneracyOf } from "../../../bindings/model/dna.js";
import { isOverlapped, judgePools } from "../../oracles/multiplex.js";
import { naivePcr } from "../../oracles/pcr.js";
import { flankPrimers } from "../../oracles/unique.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../../support/dna.js";

const sum = (counts) => counts.reduce((total, count) => total + count, 0);

/** Undefined where nothing can be covered. */
function design(input, options) {
  return runDesign(input, { filters: false, countProducts: true, threads: 1, ...options }).catch((error) => {
    if (error.code !== "NOTHING_COVERABLE") throw error;
  });
}

function randomJob(random) {
  const chance = (share, options) => (random() < share ? options : {});
  const pick = (...items) => items[randomInt(random, 0, items.length - 1)];
  const a = randomDna(random, 700);
  const reference = { a, b: randomDna(random, 200) + a.slice(300, 360) + reverseComplement(a.slice(100, 150)) };
  const targets = Array.from({ length: randomInt(random, 2, 8) }, () => randomInt(random, 40, 660)).map((start) => ({
    contig: "a",
    start,
    end: start + 1,
  }));
  const matched = random() < 0.25;
  const options = {
    maxAmplicon: 70,
    ...(matched ? { tm: 30, offTargetLength: 150 } : { primerLength: randomInt(random, 6, 7) }),
    ...chance(0.4, { unique: pick("locus", "genome") }),
    ...chance(matched ? 0 : 0.25, pick({ degeneracy: 2 }, { totalDegeneracy: 14, degeneracy: 2 })),
    ...chance(0.2, { mismatches: 1, exactEnd: 4 }),
    ...chance(0.4, { avoidDimers: true, dimerLimit: -4 }),
    ...chance(0.4, { maxOffTarget: pick(0, 2) }),
    ...chance(0.4, { minAmplicon: 45 }),
    ...chance(0.5, pick({ pools: 2 }, { maxPoolSize: 3 })),
    ...chance(0.2, { anchor: 5 }),
    ...chance(0.3, pick({ tail: "TTAC" }, { leftTail: "AAC", rightTail: "TTG" })),
    ...chance(0.15, { maxPrimers: 4 }),
    ...chance(0.2, { background: { c: randomDna(random, 300) + a.slice(400, 460) } }),
    ...chance(0.2, { keep: [a.slice(targets[0].start - 25, targets[0].start - 16)] }),
    ...chance(0.2, { mask: [{ contig: "a", start: 200, end: 230 }], relax: random() < 0.5 }),
  };
  return { input: { reference, targets }, options };
}

function expectTrue({ reference }, { background }, result) {
  const { settings, summary, primers } = result;
  const pools = judgePools({ reference, background }, result);
  const named = new Map(primers.map((primer) => [primer.name, primer]));
  for (const { targets, products } of pools) {
    expect(targets.length).toBeLessThanOrEqual(settings.maxPoolSize ?? Infinity);
    for (const target of targets) {
      const { amplicon, concerns = [] } = target;
      const lengths = products.filter(({ holds }) => holds(target)).map(({ start, end }) => end - start);
      expect(amplicon.end - amplicon.start).toBe(Math.min(...lengths));
      expect(amplicon.end - amplicon.start).toBeGreaterThanOrEqual(settings.minAmplicon ?? 0);
      const pair = [...new Set([amplicon.left, amplicon.right])].map((name) => named.get(name));
      if (settings.unique) expect(lengths).toHaveLength(1);
      if (settings.unique === "genome") expect(naivePcr(reference, pair, settings).products).toHaveLength(1);
      if (settings.leftTail)
        expect(pair.map(({ kept, oligo }, side) => kept || oligo.startsWith(["AAC", "TTG"][side]))).toEqual([
          true,
          true,
        ]);
      const apart = pools.length > 1 || settings.tm !== undefined;
      expect(concerns.some(({ kind }) => kind === "overlap")).toBe(apart && isOverlapped(target, targets));
    }
  }
  const fresh = primers.filter(({ kept }) => !kept);
  expect(fresh.length).toBeLessThanOrEqual(settings.maxPrimers ?? Infinity);
  expect(sum(fresh.map(({ sequence }) => degeneracyOf(sequence)))).toBeLessThanOrEqual(
    settings.totalDegeneracy ?? Infinity,
  );
  expect(summary.offTarget).toBe(sum(pools.map(({ offTarget }) => offTarget)));
  const warned = (pattern) => result.warnings.some((warning) => pattern.test(warning));
  expect(warned(/--max-off-target/)).toBe(summary.offTarget > settings.maxOffTarget);
  if (!settings.avoidDimers) return;
  expect(summary.extensibleDimers).toBe(sum(pools.map(({ dimers }) => dimers)));
  expect(warned(/extensible dimer/)).toBe(summary.extensibleDimers > 0);
}

test("whatever is combined, the result is true, and all that it misses is said", async () => {
  const random = seededRandom(2004);
  let [covered, targets, clean, jobs] = [0, 0, 0, 0];
  for (let trial = 0; trial < Number(process.env.PRIMERCOVER_TRIALS ?? 80); trial++) {
    const { input, options } = randomJob(random);
    const result = await design(input, options);
    targets += input.targets.length;
    if (!result) continue;
    try {
      expectTrue(input, options, result);
    } catch (cause) {
      throw new Error(`trial ${trial} with ${JSON.stringify(options)}`, { cause });
    }
    covered += result.summary.covered;
    clean += Number(result.warnings.length === 0);
    jobs++;
  }
  expect(covered).toBeGreaterThan(0.8 * targets);
  expect(clean).toBeGreaterThan(0.6 * jobs);
});

test("where a clean set exists, the search finds one with the fewest primers, and the bound is below it", async () => {
  const random = seededRandom(15);
  let [compared, dearer] = [0, 0];
  for (let trial = 0; trial < 60; trial++) {
    const a = randomDna(random, 60, "AAATTTCG");
    const input = { reference: { a }, targets: [18, 42].map((start) => ({ contig: "a", start, end: start + 1 })) };
    const constraints = [{ maxOffTarget: 0 }, { minAmplicon: 12 }, { unique: "locus" }].filter(() => random() < 0.6);
    const settings = Object.assign({ primerLength: 4, maxAmplicon: 12 }, ...constraints);
    const isClean = (sequences) => {
      const { products } = naivePcr(
        input.reference,
        sequences.map((sequence) => ({ name: sequence, sequence })),
        settings,
      );
      const holding = input.targets.map((target) => products.filter(({ holds }) => holds(target)));
      const fine = (own) =>
        own.length > 0 &&
        (!settings.unique || own.length === 1) &&
        own.every(({ start, end }) => end - start >= (settings.minAmplicon ?? 0));
      return (
        holding.every(fine) && (settings.maxOffTarget === undefined || new Set(holding.flat()).size === products.length)
      );
    };
    const words = flankPrimers(input.reference, input.targets, settings);
    const fewest = [1, 2, 3, 4].find((size) => subsets(words, size).some(isClean));
    if (!fewest) continue;
    const { summary, primers } = await design(input, settings);
    expect([summary.primerCount, isClean(primers.map(({ sequence }) => sequence))]).toEqual([fewest, true]);
    expect(summary.lowerBound).toBeLessThanOrEqual(fewest);
    dearer += Number(summary.lowerBound < fewest);
    compared++;
  }
  expect(compared).toBeGreaterThan(30);
  expect(dearer).toBeGreaterThan(3);
});

function subsets(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}
