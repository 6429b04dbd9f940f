import { expect, test } from "vitest";
import { dimersInPools } from "../../../bindings/kernel/dimers/pools.js";
import { Kernel } from "../../../bindings/kernel/runtime/kernel.js";
import { expand } from "../../../bindings/model/dna.js";
import { Job } from "../../../bindings/model/job.js";
import { Aligner } from "../../../bindings/thermo/aligner.js";
import { KCAL, kcalOf } from "../../../bindings/thermo/duplex-terms.js";
import { CONDITIONS } from "../../oracles/pairing.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";

const named = (sequences, tails = [""]) =>
  sequences.map((sequence, at) => ({ name: `P${at}`, sequence, oligo: tails[at % tails.length] + sequence }));

async function search(pools, dimerLimit, threads = 1) {
  const job = new Job();
  const found = await Kernel.use(job, { threads }, (kernel) =>
    dimersInPools(kernel, pools, { ...CONDITIONS, dimerLimit }),
  );
  return { ...found, warnings: job.warnings, notes: job.notes };
}

function alignEveryPair(pool, dimerLimit) {
  const aligner = new Aligner(CONDITIONS, 64);
  const energy = (a, b) =>
    Math.min(
      ...expand(a).flatMap((x) => expand(b).flatMap((y) => [aligner.extensible(x, y), aligner.extensible(y, x)])),
    );
  return pool
    .flatMap((a, at) => pool.slice(at).map((b) => ({ a: a.name, b: b.name, deltaG: energy(a.oligo, b.oligo) })))
    .filter(({ deltaG }) => deltaG <= KCAL * dimerLimit)
    .map((dimer) => ({ ...dimer, deltaG: kcalOf(dimer.deltaG) }));
}

test.for([
  { count: 110, dimerLimit: -0.5, lengths: [6, 12] },
  { count: 90, dimerLimit: -6, lengths: [4, 32] },
  { count: 30, dimerLimit: -6, lengths: [18, 24], tails: ["ACACTGACGACATGGTTCTACA", "TACGGTAGCAGAGACTTGGTCT"] },
  { count: 40, dimerLimit: -5, lengths: [10, 14], letters: `${"ACGT".repeat(5)}RYS` },
])(
  "pools have the dimers that aligning every pair gives: %o",
  async ({ count, dimerLimit, lengths, tails, letters }) => {
    const random = seededRandom(count);
    const sequence = () => randomDna(random, randomInt(random, ...lengths), letters ?? "ACGTGC");
    const primers = named(Array.from({ length: count }, sequence), tails);
    const pools = [primers.slice(10), [], primers.slice(0, 10)];
    const expected = pools.map((pool) => alignEveryPair(pool, dimerLimit));
    const all = expected.flat().sort((x, y) => x.deltaG - y.deltaG);
    expect(all.length).toBeGreaterThan(10);
    const ofEach = pools.flat().flatMap(({ name }) => {
      const own = all.filter(({ a, b }) => a === name || b === name);
      const b = expect.toBeOneOf(
        own.filter(({ deltaG }) => deltaG === own[0].deltaG).map(({ a, b }) => (a === name ? b : a)),
      );
      return own.length > 0 ? [{ a: name, b, deltaG: own[0].deltaG }] : [];
    });
    expect(await search(pools, dimerLimit)).toEqual({
      ofEach,
      counts: expected.map(({ length }) => length),
      strongest: all.slice(0, 1000),
      complete: true,
      warnings: [],
      notes: all.length > 1000 ? [expect.stringMatching(/^Of [\d,]+ extensible dimers, the 1,000 strongest are/)] : [],
    });
  },
);

test("a dimer exactly at the limit counts in each pool that has it, and is listed once", async () => {
  const pool = named(["AAGGCAGGCAA", "TTGCCTGCCAA"]);
  const energy = Math.min(
    ...[0, 1].map((at) => new Aligner(CONDITIONS, 11).extensible(pool[at].oligo, pool[1 - at].oligo)),
  );
  expect(await search([pool, pool], energy / KCAL)).toMatchObject({
    counts: [1, 1],
    strongest: [{ a: "P0", b: "P1", deltaG: kcalOf(energy) }],
  });
  expect((await search([pool], (energy - 1) / KCAL)).counts).toEqual([0]);
});

test("among thousands of members, the one pair that forms a dimer is found", async () => {
  const pool = named(["MMMMMMMMMM", "KKKKKKKKKK"]);
  const strongest = new Aligner(CONDITIONS, 10).extensible("CCCCCCCCCC", "GGGGGGGGGG");
  expect((await search([pool], strongest / KCAL)).strongest).toEqual([{ a: "P0", b: "P1", deltaG: kcalOf(strongest) }]);
});

test.for([
  [["GCGGCCGCGC"], "the tail GCGGCCGCGC forms a strong dimer with itself"],
  [["GGCAGGCAGG", "CCTGCCTGCC"], "the tails CCTGCCTGCC and GGCAGGCAGG form a strong dimer"],
])("tails that are a dimer by themselves are set aside with a warning: %s", async ([tails, warning]) => {
  expect(await search([named(["AAAAAG", "ACACAC"], tails)], -6)).toMatchObject({
    counts: [0],
    warnings: [expect.stringContaining(warning)],
  });
});

test("threads find what one does, over several batches", async () => {
  const random = seededRandom(2);
  const primers = named(Array.from({ length: 2200 }, () => randomDna(random, 12)));
  const alone = await search([primers], -6);
  expect(alone.counts[0]).toBeGreaterThan(4000);
  expect(await search([primers], -6, 2)).toEqual(alone);
});

test("a long search reports its progress, and when it is stopped says that it missed some", async () => {
  const [controller, fractions] = [new AbortController(), []];
  const onProgress = ({ stage, fraction }) => {
    fractions.push(stage === "pairing" && fraction);
    controller.abort();
  };
  const job = new Job({ signal: controller.signal, onProgress });
  job.secureResult();
  const pool = named(Array(100).fill("A".repeat(200)));
  const { complete } = await Kernel.use(job, { threads: 1 }, (kernel) => dimersInPools(kernel, [pool], CONDITIONS));
  expect([complete, job.warnings]).toEqual([false, [expect.stringMatching(/stopped after [\d,]+ of 5,050 pairs/)]]);
  expect(fractions.length).toBeGreaterThan(1);
  expect(fractions.every((fraction, at) => fraction > (fractions[at - 1] ?? 0) && fraction < 1)).toBe(true);
});
