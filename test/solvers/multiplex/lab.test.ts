// Small versions of the designs that a lab orders, on the example's human DNA, with check and Primer3 as the judges.
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { check, design } from "../../../dist/node.js";
import { isOverlapped } from "../../oracles/multiplex.js";
import { randomDna, reverseComplement, seededRandom } from "../../support/dna.js";
import { program } from "../../support/environment.js";
import { REFERENCE, SNPS } from "../../support/example.js";
import { ntthal } from "../../support/ntthal.mjs";
import { plainProblem } from "../../support/problems.js";

const EXAMPLE = { reference: REFERENCE, targets: SNPS };
const ORDINARY = { tm: 60, minAmplicon: 100, maxAmplicon: 300 };
const at = (...starts) => starts.map((start) => ({ contig: "c", start, end: start + 1 }));

test("an ordinary panel is matched in Tm by oligotm, free of dimers by ntthal, and specific by check", async (context) => {
  const result = await design(EXAMPLE, { ...ORDINARY, maxPoolSize: 50 });
  expect(result.summary).toMatchObject({ covered: 100, offTarget: 0, extensibleDimers: 0 });
  const checked = await check({ reference: REFERENCE, primers: result });
  expect(checked.summary).toMatchObject({ covered: 100, offTarget: 0 });
  for (const { sequence } of result.primers.filter((_, index) => index % 4 === 0)) {
    const tm = Number(
      execFileSync(program(context, "oligotm"), [
        "-mv",
        "50",
        "-dv",
        "1.5",
        "-n",
        "0.6",
        "-d",
        "50",
        "-tp",
        "1",
        "-sc",
        "1",
        sequence,
      ]),
    );
    expect(Math.abs(tm - 60.5)).toBeLessThanOrEqual(1.51);
  }
  const pool = result.primers.filter(({ pools }) => pools.includes(1)).map(({ sequence }) => sequence);
  const pairs = pool.flatMap((a) => pool.map((b) => [a, b]));
  expect(ntthal("END1", pairs, result.settings, program(context, "ntthal")).filter((energy) => energy <= -6)).toEqual(
    [],
  );
});

test("fewer off-target products cost primers, and each point of a trade-off is the design that its flag gives", async () => {
  const [input, options] = [plainProblem(7, 20, 20_000), { primerLength: 8, maxAmplicon: 400 }];
  const { summary, tradeOff } = await design(input, { ...options, tradeOff: true });
  expect(tradeOff.length).toBeGreaterThanOrEqual(3);
  expect(tradeOff.find(({ maxOffTarget }) => maxOffTarget === null)).toMatchObject({
    primerCount: summary.primerCount,
    offTarget: summary.offTarget,
  });
  expect(tradeOff.at(-1).offTarget).toBe(0);
  expect(tradeOff.at(-1).primerCount).toBeGreaterThan(summary.primerCount);
  for (const { maxOffTarget, ...point } of tradeOff.filter((own) => own.maxOffTarget !== null)) {
    const alone = await design(input, { ...options, maxOffTarget });
    expect(alone.summary).toMatchObject(point);
    expect(point.offTarget).toBeLessThanOrEqual(maxOffTarget);
  }
});

test("the result does not depend on the threads", async () => {
  const options = { primerLength: 9, maxAmplicon: 300, unique: "locus", avoidDimers: true, maxOffTarget: 3, pools: 3 };
  const alone = await design(plainProblem(8, 60, 500), { ...options, threads: 1 });
  expect(await design(plainProblem(8, 60, 500), { ...options, threads: 3 })).toEqual(alone);
});

describe("planted cases", () => {
  const c = randomDna(seededRandom(21), 6000);

  test("near targets share an amplicon, and those a little further apart go to different pools", async () => {
    const { targets, summary } = await design(
      { reference: { c }, targets: at(1000, 1060, 1150, 3000, 3280) },
      { ...ORDINARY, minAmplicon: 290, pools: 2 },
    );
    expect(new Set(targets.slice(0, 3).map(({ amplicon }) => JSON.stringify(amplicon))).size).toBe(1);
    for (const target of targets)
      expect(
        isOverlapped(
          target,
          targets.filter(({ pool }) => pool === target.pool),
        ),
      ).toBe(false);
    expect(summary).toMatchObject({ primerCount: 6, covered: 5, offTarget: 0 });
  });

  test("amplicons that would overlap across the origin of a circle are parted, or else named", async () => {
    const input = { reference: { c }, targets: at(130, 3000, 3001, 5850) };
    const options = { ...ORDINARY, minAmplicon: 295, circular: true };
    const parted = await design(input, { ...options, maxPoolSize: 3 });
    expect([parted.summary.covered, parted.warnings]).toEqual([4, []]);
    const mask = [
      { contig: "c", start: 160, end: 600 },
      { contig: "c", start: 5400, end: 5820 },
    ];
    const forced = await design(input, { ...options, mask });
    // The masks leave the overlap's own product no way to hold either target.
    const both = ["offTarget", "overlap"];
    const kinds = forced.targets.map(({ concerns = [] }) =>
      concerns.map(({ kind }) => kind).filter((kind) => both.includes(kind)),
    );
    expect([kinds, forced.summary.offTarget]).toEqual([[both, [], [], both], 1]);
    const { targets } = await design(input, { ...options, mask, maxPoolSize: 3 });
    expect(targets[0].pool).not.toBe(targets[3].pool);
  });

  test("the product that spans two neighbours is counted", async () => {
    const { summary } = await design({ reference: { c }, targets: at(1000, 1500, 4000) }, ORDINARY);
    expect(summary).toMatchObject({ offTarget: 0, extraProducts: 1 });
  });

  test("a design that does not fit the tails or pools of its kept primers says so", async () => {
    const [options, tail] = [{ ...ORDINARY, pools: 2 }, "TCGTCGGCAGCGTC"];
    const keep = await design({ reference: { c }, targets: at(1000, 2000) }, { ...options, tail });
    const warningsOf = async (own, targets = at(1000, 2000, 3000)) =>
      (await design({ reference: { c }, targets }, { ...own, keep })).warnings.join();
    expect(await warningsOf({ ...options, tail }, at(1000, 2000))).toBe("");
    expect(await warningsOf(options)).toContain("lack the tails of these kept ones");
    expect(await warningsOf({ ...ORDINARY, tail })).toContain("puts them in one tube");
    expect(await warningsOf({ ...ORDINARY, tail, pools: 1 })).toContain("not in the same ones");
  });

  test("a target in a duplicated stretch is still covered, and named with its cause and what to try", async () => {
    const { targets, summary, warnings } = await design(
      { reference: { c, copy: c.slice(600, 1400) }, targets: at(1000, 3000) },
      ORDINARY,
    );
    expect(summary).toMatchObject({ covered: 2, offTarget: 1 });
    expect(targets.map(({ concerns }) => concerns)).toEqual([
      [
        {
          kind: "offTarget",
          cause: expect.stringContaining("1 off-target product"),
          advice: expect.stringContaining("--max-amplicon"),
        },
        expect.objectContaining({ kind: "repeat", cause: "it lies in a repeat of 2 copies" }),
      ],
      undefined,
    ]);
    expect(warnings).toEqual([
      expect.stringContaining("--max-off-target is 0, but"),
      expect.stringContaining("in repeats"),
    ]);
  });

  test("a background that differs in one place steers a primer's anchor onto it", async () => {
    const background = { b: c.slice(600, 900) + (c[900] === "A" ? "C" : "A") + c.slice(901, 1400) };
    const { targets, summary } = await design({ reference: { c }, targets: at(1000) }, { ...ORDINARY, background });
    expect(summary).toMatchObject({ offTarget: 0, backgroundProducts: 0 });
    expect(Math.abs(targets[0].amplicon.start + 15 - 900)).toBeLessThan(16);
  });

  test("with two tails, a word on both sides is two oligos", async () => {
    const word = "GATCTGACCAGT";
    const input = { reference: { c: `${word}A${reverseComplement(word)}` }, targets: at(12) };
    expect((await design(input)).summary.primerCount).toBe(1);
    const { primers } = await design(input, { leftTail: "AAAC", rightTail: "CCTA" });
    expect(primers.map(({ side, oligo }) => [side, oligo]).sort()).toEqual([
      ["left", `AAAC${word}`],
      ["right", `CCTA${word}`],
    ]);
  });

  test("a target that only separate pools can make unique is covered", async () => {
    const [x, y, z] = ["GATCTGACCAGT", "TCAGGCTAACGT", "CATGGAGTCTCA"];
    // The second target has no left primer but y, which is on a masked site of the first.
    const reference = { c: `${x}${y}A${z}`, d: `${y}A${z}` };
    const input = { reference, targets: [...at(24), { contig: "d", start: 12, end: 13 }] };
    const options = { unique: "locus", mask: [{ contig: "c", start: 12, end: 24 }] };
    expect((await design(input, options)).summary.covered).toBe(1);
    expect((await design(input, { ...options, pools: 2 })).summary.covered).toBe(2);
  });

  test.for(["auto", "g-pot", "exact"])(
    "%s uses kept primers of any length, and its bound stays true",
    async (algorithm) => {
      const keep = [c.slice(900, 920), reverseComplement(c.slice(1100, 1124)), c.slice(2900, 2925)];
      const { summary, targets } = await design(
        { reference: { c }, targets: at(1000, 3000) },
        { algorithm, keep, maxAmplicon: 300 },
      );
      expect(targets[0].amplicon).toMatchObject({ start: 900, end: 1124 });
      expect(summary.newPrimerCount).toBe(algorithm === "auto" ? 1 : 2);
      expect(summary.lowerBound ?? 0).toBeLessThanOrEqual(1);
    },
  );

  test("a masked site that makes a shorter product is reported, and marked", async () => {
    const [x, z] = ["GATCTGACCAGT", "CATGGAGTCTCA"];
    const input = { reference: { c: `${x}N${x}A${z}` }, targets: at(25) };
    const { targets } = await design(input, { algorithm: "g-pot", mask: [{ contig: "c", start: 13, end: 25 }] });
    expect(targets[0]).toMatchObject({ amplicon: { start: 13, end: 38 }, relaxed: ["mask"] });
  });

  test("advice points from --min-tm to --tm, and asks about a GC share", async () => {
    const input = { reference: { c }, targets: at(1000) };
    await expect(design(input, { minTm: 58 })).rejects.toThrow(/use --tm 59/);
    expect((await design(input, { minGc: 0.4 })).warnings).toEqual([expect.stringContaining("did you mean 40?")]);
    await expect(design(input, { maxGc: 0.6 })).rejects.toThrow(/did you mean 60\?/);
  });
});
