// Sets to order, on planted repeats and near copies. The judge tries every primer at every position.
import { describe, expect, test } from "vitest";
import { check, design } from "../../../dist/node.js";
import { judgePools } from "../../oracles/multiplex.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";
import { plainProblem } from "../../support/problems.js";

const ORDINARY = { tm: 60, minAmplicon: 80, maxAmplicon: 150 };
const NEXTERA = { leftTail: "TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG", rightTail: "GTCTCGTGGGCTCGGAGATGTGTATAAGAGACAG" };
const random = seededRandom(8);
const c = randomDna(random, 4000);
const at = (...starts) => starts.map((start) => ({ name: `t${start}`, contig: "c", start, end: start + 1 }));
const kindsOf = ({ concerns = [] }) => concerns.map(({ kind }) => kind);
const changed = (letters, every) =>
  letters.replace(/./g, (base, place) => (place % every === every - 1 ? "CGTA"["ACGT".indexOf(base)] : base));

test("the search avoids products at near sites, which the exact anchor lets through", async () => {
  // No 15 bases in a row are the same in the copy, but most primers of the original prime there.
  const reference = {
    c: c.slice(0, 2400),
    copy: [500, 1200, 1900].map((start) => changed(c.slice(start - 150, start + 150), 15)).join(randomDna(random, 50)),
  };
  const input = { reference, targets: at(500, 1200, 1900) };
  const judged = (result) =>
    judgePools(input, { ...result, settings: { ...result.settings, tmDrop: 10 } })[0].offTarget;
  const [exact, near] = [await design(input, { ...ORDINARY, anchor: 15 }), await design(input, ORDINARY)];
  expect([exact.summary.offTarget, near.summary.offTarget, judged(near)]).toEqual([0, 0, 0]);
  expect(judged(exact)).toBeGreaterThan(0);
  expect(exact.summary.offTargetWithin[10]).toBe(judged(exact));
});

describe("a target in a repeat", () => {
  const unit = c.slice(800, 1200);
  const input = {
    reference: { c, repeats: Array.from({ length: 120 }, () => unit + randomDna(random, 1100)).join("") },
    targets: at(1000, 2000, 3000),
  };

  test("is covered, and flagged with the number of copies, and no other target is", async () => {
    const { targets, summary } = await design(input, ORDINARY);
    expect(summary).toMatchObject({ covered: 3, offTarget: 120 });
    expect(targets.map(kindsOf)).toEqual([["offTarget", "repeat"], [], []]);
    expect(targets[0].concerns[1].cause).toBe("it lies in a repeat of about 120 copies");
  });

  test("is cleared by either piece of its advice", async () => {
    const dropped = await design(input, { ...ORDINARY, dropFlagged: true });
    expect(dropped.summary).toMatchObject({ covered: 2, leftOut: 1, offTarget: 0, primerCount: 4 });
    expect(dropped.targets[0]).toMatchObject({ leftOut: true, reason: expect.stringContaining("off-target products") });
    expect(dropped.warnings).toEqual([]);
    const checked = await check({ reference: input.reference, primers: dropped });
    expect([checked.summary.leftOut, checked.targets[0].leftOut, checked.targets[0].advice]).toEqual([
      1,
      true,
      undefined,
    ]);
    expect((await design(input, { ...ORDINARY, maxAmplicon: 600 })).summary).toMatchObject({
      covered: 3,
      offTarget: 0,
    });
  });

  test("gives way to a clean one of lower priority, unless it is required or there is room", async () => {
    const table = (required) =>
      new Blob([
        `name\tcontig\tposition\tpriority\trequired\nr\tc\t1001\t9\t${required}\nb\tc\t2001\t5\tno\nd\tc\t3001\t1\tno\n`,
      ]);
    const chosen = async (required, options) => {
      const { targets } = await design({ ...input, targets: table(required) }, { ...ORDINARY, ...options });
      return targets.filter(({ status }) => status === "covered").map(({ name }) => name);
    };
    expect(await chosen("no", { maxTargets: 1 })).toEqual(["b"]);
    expect(await chosen("no", { maxTargets: 2 })).toEqual(["b", "d"]);
    expect(await chosen("no", { maxPrimers: 4 })).toEqual(["b", "d"]);
    expect(await chosen("no", { maxTargets: 3 })).toEqual(["r", "b", "d"]);
    expect(await chosen("yes", { maxTargets: 2 })).toEqual(["r", "b"]);
    expect(await chosen("no", { maxTargets: 2, tm: undefined, minAmplicon: undefined, filters: false })).toEqual([
      "r",
      "b",
    ]);
  });
});

describe("two targets in like copies", () => {
  const twice = (copy) => ({ reference: { c: c.slice(0, 2000) + copy + c.slice(2000) }, targets: at(1000, 2200) });

  test.for([{}, { pools: 2 }])("are both flagged where the copies are the same, with %j", async (options) => {
    const { targets, summary } = await design(twice(c.slice(800, 1200)), { ...ORDINARY, ...options });
    expect(summary.covered).toBe(2);
    expect(targets.map(kindsOf)).toEqual([["copy"], ["copy"]]);
  });

  test("get a pair each where the copies differ", async () => {
    const { targets, summary } = await design(twice(c.slice(800, 920) + randomDna(random, 50) + c.slice(970, 1200)), {
      ...ORDINARY,
      pools: 2,
    });
    expect(targets.map(kindsOf)).toEqual([[], []]);
    expect(summary.primerCount).toBeGreaterThan(2);
  });
});

test("a hairpin is avoided where a flank has other primers, and flagged where it has none", async () => {
  const folded = "CAGCCGGGCACCGAAGGTGCCCGGCTG";
  const input = { reference: { c: `${"N".repeat(200)}${folded.slice(0, 20)}${c.slice(0, 300)}` }, targets: at(220) };
  const { targets, primers } = await design(input, { tm: 68, maxAmplicon: 150, filters: false });
  expect(kindsOf(targets[0])).toContain("hairpin");
  expect(primers.filter(({ hairpinTm }) => hairpinTm > 47)).toHaveLength(1);
  const many = await design(plainProblem(3, 40, 500), ORDINARY);
  expect(
    many.primers.filter(({ hairpinTm, sequence }) => hairpinTm > 47 || sequence.length < 18 || sequence.length > 27),
  ).toEqual([]);
});

test.for([{}, NEXTERA])("each target lies within read 1, from either side, with tails %j", async (tails) => {
  const masked = (start, side) => ({
    contig: "c",
    start: side ? start + 1 : start - 50,
    end: side ? start + 51 : start,
  });
  const mask = [masked(500, 0), masked(1500, 1), masked(3500, 0), masked(3500, 1)];
  const [input, options] = [
    { reference: { c }, targets: at(500, 1500, 2500, 3500) },
    { ...ORDINARY, ...tails, maxAmplicon: 200, mask },
  ];
  const { targets, primers } = await design(input, { ...options, readLength: 50 });
  expect(targets.slice(0, 2).map(({ amplicon }) => amplicon.readOne)).toEqual(["right", "left"]);
  for (const { start, end, amplicon } of targets.slice(0, 3)) {
    expect(amplicon.readOne === "left" ? end - amplicon.start : amplicon.end - start).toBeLessThanOrEqual(50);
    const [first, second] = [amplicon.readOne, amplicon.readOne === "left" ? "right" : "left"].map((side) =>
      primers.find(({ name }) => name === amplicon[side]),
    );
    if (tails.leftTail)
      expect([first.oligo, second.oligo]).toEqual([tails.leftTail + first.sequence, tails.rightTail + second.sequence]);
  }
  const readLength = Number(targets[3].advice.match(/^raise --read-length to at least (\d+)$/)[1]);
  const covered = async (length) => (await design(input, { ...options, readLength: length })).summary.covered;
  expect([await covered(readLength - 1), await covered(readLength)]).toEqual([3, 4]);
});

test("a crowded tube with tails covers every target, even if the search has no time for clashes", async () => {
  const stop = new AbortController();
  const onProgress = ({ stage, best }) => stage === "selecting" && best && stop.abort();
  const { summary, method } = await design(plainProblem(4, 700, 400), {
    ...ORDINARY,
    ...NEXTERA,
    signal: stop.signal,
    onProgress,
  });
  expect([summary.covered, method.interrupted]).toEqual([700, true]);
});

test("pools that are searched side by side are full, clean and the same on any number of threads", async () => {
  const input = plainProblem(5, 900, 400);
  input.targets.push(
    ...input.targets
      .slice(0, 20)
      .map((target) => ({ ...target, start: target.start + randomInt(random, 5, 20), end: target.end + 20 })),
  );
  const [one, two] = [
    await design(input, { ...ORDINARY, maxPoolSize: 30, threads: 1 }),
    await design(input, { ...ORDINARY, maxPoolSize: 30, threads: 2 }),
  ];
  expect(two).toEqual(one);
  expect(one.summary).toMatchObject({ covered: 920, offTarget: 0, extensibleDimers: 0 });
  expect(one.pools.map(({ targets }) => targets <= 30)).toEqual(Array(31).fill(true));
  expect(one.summary.primerCount).toBeLessThan(2 * 910);
});

test("a flank's word with millions of sites does not hang the shortlist", async () => {
  const reference = { c: `${c.slice(0, 1000)}${"AC".repeat(20)}${c.slice(1000, 2000)}`, run: "AC".repeat(4_300_000) };
  const { summary } = await design(
    { reference, targets: at(1060) },
    { maxOffTarget: 0, filters: false, maxAmplicon: 200 },
  );
  expect(summary).toMatchObject({ covered: 1, offTarget: 0 });
});

test("where one tube is too crowded for uniqueness, the pools that the warning asks for do", async () => {
  const [input, options] = [
    plainProblem(6, 220, 400),
    { primerLength: 6, maxAmplicon: 150, unique: "locus", filters: false },
  ];
  const { summary, warnings } = await design(input, options);
  expect(summary.uncovered).toBeGreaterThan(0);
  const pools = Number(warnings.join().match(/too many to be unique in one tube.*try --pools (\d+)/)[1]);
  expect((await design(input, { ...options, pools })).summary.uncovered).toBe(0);
});
