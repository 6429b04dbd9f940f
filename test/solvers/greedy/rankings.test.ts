// Each ranking's gains beside naive ones, on every binary, and rough rounds beside careful ones.
import { expect, test } from "vitest";
import { keptReach, placePrimers } from "../../../bindings/kernel/flanks/place.js";
import { Rounds } from "../../../bindings/kernel/greedy/rounds.js";
import { Shortlist } from "../../../bindings/kernel/greedy/shortlist.js";
import { sequenceOf } from "../../../bindings/model/dna.js";
import { resolveOptions } from "../../../bindings/model/options.js";
import { prepare } from "../../../bindings/problem/prepare.js";
import { POTENTIAL, SHAPED } from "../../../bindings/solvers/greedy/objectives.js";
import { listLoci } from "../../oracles/cover.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";
import { BINARIES, withKernel } from "../../support/kernel.js";

const BUDGET = 999;

function rank(input, primerLength, binary, { thin = false } = {}) {
  const settings = resolveOptions({ primerLength, filters: false }, "design");
  return withKernel(async (kernel) => {
    const { flanks, targets } = (await prepare(kernel, input, {}, settings)).problem;
    const start = { budgets: flanks.budgets, reach: await keptReach(flanks, []), targets };
    const rounds = new Rounds(flanks, POTENTIAL, start);
    await rounds.catchUp();
    if (thin) await rounds.ranking.thin();
    const list = new Shortlist(kernel, 200_000);
    await rounds.ranking.collect(list);
    const words = kernel.u64(list.wordsPtr, list.count);
    const gains = kernel.u32(kernel.read("Shortlist", list.ptr).gainsPtr, list.count);
    const lines = Array.from(words, (word, at) => `${sequenceOf(word, primerLength)} ${gains[at]}`);
    return { kind: rounds.ranking.constructor.name, gains: lines.sort().join("\n") };
  }, binary);
}

const asLines = (gains) =>
  Array.from(gains, ([primer, gain]) => `${primer} ${gain}`)
    .sort()
    .join("\n");
const lociOf = (input, primerLength) => listLoci(input, { primerLength, maxAmplicon: BUDGET + 1 });
const copiesOf = (targets, copies) => targets.flatMap((target) => Array(copies).fill(target));
const MIDDLE = { contig: "a", start: 1000, end: 1001 };

function naiveSums(input, copies, k) {
  const sums = new Map();
  for (const { budget, flanks } of lociOf(input, k)) {
    for (const { primer, reach } of flanks.flat())
      sums.set(primer, (sums.get(primer) ?? 0) + copies * (budget - reach));
  }
  return sums;
}

function naiveGains(loci) {
  const gains = new Map();
  for (const { budget, flanks } of loci) {
    const [left, right] = flanks.map(
      (sites) => new Map(sites.toReversed().map(({ primer, reach }) => [primer, reach])),
    );
    for (const primer of new Set([...left.keys(), ...right.keys()])) {
      const credit = 2 * budget - (left.get(primer) ?? budget) - (right.get(primer) ?? budget);
      gains.set(primer, (gains.get(primer) ?? 0) + Math.min(budget, credit));
    }
  }
  return gains;
}

/** Targets of mixed lengths whose flanks mostly overlap, a few of them out of order. */
function closeTargets(random, count) {
  let start = 1000;
  return Array.from({ length: count }, () => {
    start += randomInt(random, 0, 3) ** 3 * randomInt(random, -3, 20);
    return { contig: "a", start: Math.abs(start) + 20, end: Math.abs(start) + 21 + randomInt(random, 0, 2) ** 8 };
  });
}

const SUMMED = [
  [8, "SumRanking"],
  [10, "SumRanking"],
  [11, "ScatterRanking"],
];

test.each(SUMMED)("at k = %i the sums equal naive ones far past 16 bits", async (k, kind) => {
  const reference = { a: randomDna(seededRandom(k), 1700) + "ACG".repeat(100).padEnd(301, "T") };
  const gains = asLines(naiveSums({ reference, targets: [MIDDLE] }, 777, k));
  for (const binary of Object.values(BINARIES)) {
    expect(await rank({ reference, targets: copiesOf([MIDDLE], 777) }, k, binary)).toEqual({ kind, gains });
  }
});

test.each(SUMMED)("at k = %i overlapping flanks sum as if each were counted alone", async (k, kind) => {
  const random = seededRandom(k);
  const targets = closeTargets(random, 80);
  const reference = { a: randomDna(random, 3000) + "ACG".repeat(40) + randomDna(random, 12_000) };
  const gains = asLines(naiveSums({ reference, targets }, 9, k));
  for (const binary of Object.values(BINARIES)) {
    expect(await rank({ reference, targets: copiesOf(targets, 9) }, k, binary)).toEqual({ kind, gains });
  }
});

test.each(SUMMED)("at k = %i a long run counts little more than its gain", async (k) => {
  const reference = {
    a: randomDna(seededRandom(k), 600, "CG") + "A".repeat(300) + randomDna(seededRandom(1), 1101, "CG"),
  };
  const gain = 777 * naiveGains(lociOf({ reference, targets: [MIDDLE] }, k)).get("A".repeat(k));
  const { gains } = await rank({ reference, targets: copiesOf([MIDDLE], 777) }, k);
  const sum = Number(gains.match(`^A{${k}} (\\d+)`)[1]);
  expect(sum).toBeGreaterThanOrEqual(gain);
  expect(sum).toBeLessThan(5 * gain);
});

test.each([9, 11])("at k = %i sums past 32 bits give way to exact gains", async (k) => {
  const [reference, copies] = [{ a: "ACG".repeat(667) }, 27_000];
  expect(Math.min(...naiveSums({ reference, targets: [MIDDLE] }, copies, k).values())).toBeGreaterThan(2 ** 32);
  const { kind, gains } = await rank({ reference, targets: copiesOf([MIDDLE], copies) }, k);
  expect(kind).toBe("DirectRanking");
  expect(gains).toBe(
    asLines(
      [...naiveGains(lociOf({ reference, targets: [MIDDLE] }, k))].map(([primer, gain]) => [primer, copies * gain]),
    ),
  );
});

test.each([
  [14, "ACGT"],
  [20, "AT"],
  [32, "AAAC"],
])("at k = %i, on %s, buckets give exact gains, and thinning keeps what can be chosen", async (k, alphabet) => {
  const random = seededRandom(k);
  const targets = Array.from({ length: 45 }, (_, at) => ({ contig: "a", start: 1500 * at + 50, end: 1500 * at + 51 }));
  const input = {
    reference: { a: randomDna(random, 68_000, alphabet) },
    targets: [...targets, ...targets.slice(9, 12)],
  };
  const loci = lociOf(input, k);
  const gains = naiveGains(loci);
  const flanksOf = new Map();
  const firsts = new Set();
  for (const sites of loci.flatMap(({ flanks }) => flanks)) {
    for (const primer of new Set(sites.map(({ primer }) => primer)))
      flanksOf.set(primer, (flanksOf.get(primer) ?? 0) + 1);
    let first = "Z";
    for (const { primer } of sites) {
      if (primer < first) first = primer;
      firsts.add(first);
    }
  }
  const thinned = asLines([...gains].filter(([primer]) => flanksOf.get(primer) > 1 || firsts.has(primer)));
  expect(await rank(input, k)).toEqual({ kind: "BucketRanking", gains: asLines(gains) });
  for (const binary of Object.values(BINARIES)) {
    expect((await rank(input, k, binary, { thin: true })).gains).toBe(thinned);
  }
});

test("rough rounds cover every target with other primers than careful ones, and about as few", async () => {
  const targets = Array.from({ length: 3000 }, (_, at) => ({
    contig: "a",
    start: 2000 * at + 999,
    end: 2000 * at + 1000,
  }));
  const input = { reference: { a: randomDna(seededRandom(9), 6_000_000) }, targets };
  const settings = resolveOptions({ primerLength: 9, filters: false }, "design");
  await withKernel(async (kernel) => {
    const { flanks, targets } = (await prepare(kernel, input, {}, settings)).problem;
    const start = { budgets: flanks.budgets, reach: await keptReach(flanks, []), targets };
    const careful = await new Rounds(flanks, SHAPED, start).run(undefined, Infinity);
    const rough = await new Rounds(flanks, SHAPED, start).run(undefined, 0);
    const { needs } = await placePrimers(
      flanks,
      rough.map((word) => sequenceOf(word, 9)),
    );
    expect(needs.includes(0)).toBe(false);
    expect(rough).not.toEqual(careful);
    expect(rough.length).toBeLessThan(1.02 * careful.length);
  });
});
