import { describe, expect, test } from "vitest";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import {
  allPrimers,
  bestNext,
  degeneracyOf,
  flanksOf,
  isCoverable,
  mismatchesAt,
  missingCredit,
  mixtureOf,
  narrowings,
  reachesOf,
} from "../../oracles/patterns.js";
import { reverseComplement } from "../../support/dna.js";
import { awkwardProblem, plainProblem, sequencesOf } from "../../support/problems.js";

const design = (input, options) => runDesign(input, { threads: 1, ...options });
const sumOf = (result) => sequencesOf(result).reduce((sum, primer) => sum + degeneracyOf(primer), 0);

/** Seeded problems that have something to cover, each with one of `rules` in turn. */
function* cases(count, shape, rules) {
  for (let seed = 1; seed <= count; seed++) {
    const { input, options } = awkwardProblem(seed, shape);
    const targets = flanksOf(input, options).filter(isCoverable);
    if (targets.length > 0) yield { seed, input, targets, options: { ...options, ...rules[seed % rules.length] } };
  }
}

describe("the exact step", () => {
  test("picks the primer that brute force picks", async () => {
    const rules = [2, 3, 4, 6, 16].map((degeneracy) => ({ degeneracy, algorithm: "g-pot" }));
    for (const { seed, input, targets, options } of cases(40, { lengths: [4], slack: 24, targets: 5 }, rules)) {
      const result = await design(input, options);
      const candidates = allPrimers(4, options.degeneracy);
      const expected = [];
      while (missingCredit(targets, expected, options) > 0)
        expected.push(bestNext(targets, expected, candidates, options).primer);
      expect(sequencesOf(result), `seed ${seed}`).toEqual(expected);
      expect(result.method.degenerateSearch).toBe("exact");
    }
  });

  test("with mismatches gains as much as the best primer, and is no more degenerate", async () => {
    const rules = [
      { mismatches: 1, exactEnd: 2, degeneracy: 1 },
      { mismatches: 2, exactEnd: 0, degeneracy: 1 },
      { mismatches: 1, exactEnd: 3, degeneracy: 2 },
      { mismatches: 2, exactEnd: 1, degeneracy: 3 },
    ];
    for (const { seed, input, targets, options } of cases(32, { lengths: [4, 5, 5], slack: 20, targets: 5 }, rules)) {
      const primers = sequencesOf(await design(input, { ...options, algorithm: "g-pot" }));
      const candidates = allPrimers(options.primerLength, options.degeneracy);
      for (const [step, primer] of primers.entries()) {
        const best = bestNext(targets, primers.slice(0, step), candidates, options);
        expect(missingCredit(targets, primers.slice(0, step + 1), options), `seed ${seed}`).toBe(best.missing);
        expect(degeneracyOf(primer), `seed ${seed}`).toBe(degeneracyOf(best.primer));
      }
    }
  });

  test("gives a lower bound that no set of brute force beats", async () => {
    const candidates = allPrimers(4, 2);
    let aboveOne = 0;
    for (const { seed, input, targets, options } of cases(25, { lengths: [4], slack: 10, targets: 3 }, [
      { degeneracy: 2 },
    ])) {
      const { summary } = await design(input, options);
      const useful = candidates.filter((primer) =>
        reachesOf(targets, [primer], options)
          .flat()
          .some((reach, at) => reach < targets[at >> 1].budget),
      );
      const covers = (chosen, from, more) =>
        missingCredit(targets, chosen, options) === 0 ||
        (more > 0 && useful.some((primer, at) => at >= from && covers([...chosen, primer], at + 1, more - 1)));
      expect(covers([], 0, Math.min(2, summary.lowerBound - 1)), `seed ${seed}`).toBe(false);
      aboveOne += Number(summary.lowerBound > 1);
    }
    expect(aboveOne).toBeGreaterThan(5);
  });
});

describe("any search", () => {
  const RULES = [
    { degeneracy: 4 },
    { degeneracy: 4096 },
    { mismatches: 2, exactEnd: 2 },
    { degeneracy: 24, mismatches: 1 },
    { degeneracy: 256, mismatches: 2, exactEnd: 0 },
  ];

  test("covers what can be covered, reports the nearest sites, and auto is narrow and no worse than g-pot", async () => {
    const searches = new Set();
    for (const { seed, input, targets, options } of cases(20, {}, RULES)) {
      const greedy = await design(input, { ...options, algorithm: "g-pot" });
      const result = await design(input, options);
      const primers = sequencesOf(result);
      searches.add(result.method.degenerateSearch);
      expect(primers.length, `seed ${seed}`).toBeLessThanOrEqual(greedy.primers.length);
      expect(missingCredit(targets, sequencesOf(greedy), options), `seed ${seed}`).toBe(0);
      if (result.method.degenerateSearch === "heuristic") expect(result.summary.lowerBound).toBeNull();

      const covered = result.targets.filter(({ status }) => status === "covered");
      const reaches = covered.map(({ start, end, amplicon }) => [start - amplicon.start, amplicon.end - end]);
      expect(reaches, `seed ${seed}`).toEqual(reachesOf(targets, primers, options));
      for (const [at, primer] of primers.entries()) {
        expect(degeneracyOf(primer)).toBeLessThanOrEqual(options.degeneracy ?? 1);
        const covers = (target) => missingCredit([target], primers.slice(0, at + 1), options) === 0;
        expect(result.coverage[at], `seed ${seed}`).toBe(targets.filter(covers).length);
        for (const narrower of narrowings(primer)) {
          expect(missingCredit(targets, primers.with(at, narrower), options), `seed ${seed}`).toBeGreaterThan(0);
        }
      }
      for (const { contig, amplicon } of options.mismatches ? covered : []) {
        const product = input.reference[contig].slice(amplicon.start, amplicon.end).toUpperCase();
        const [left, right] = [product, reverseComplement(product.slice(-options.primerLength))].map((word) =>
          Math.min(...primers.map((primer) => mismatchesAt(primer, word, options))),
        );
        expect(amplicon.mismatches, `seed ${seed}`).toEqual({ left, right });
      }
    }
    expect([...searches].sort()).toEqual(["exact", "heuristic"]);
  });

  test("finds a planted degenerate primer that no plain word hints at", async () => {
    const input = plainProblem(3, 16, 400);
    const planted = "ACRGTYCAKGTMCAGT";
    for (const [at, word] of mixtureOf(planted).entries()) {
      const { start, end } = input.targets[at];
      const { c } = input.reference;
      input.reference.c = c.slice(0, start - 16) + word + c[start] + reverseComplement(word) + c.slice(end + 16);
    }
    const result = await design(input, {
      primerLength: 16,
      maxAmplicon: 300,
      degeneracy: 64,
      filters: false,
      algorithm: "g-pot",
    });
    expect(result.method.degenerateSearch).toBe("heuristic");
    expect(sequencesOf(result)).toEqual([planted]);
  });

  test.each([
    ["exact", { primerLength: 6, degeneracy: 4, maxAmplicon: 60 }],
    ["exact", { primerLength: 6, mismatches: 1, maxAmplicon: 60 }],
    ["heuristic", { primerLength: 12, degeneracy: 256, mismatches: 1, maxAmplicon: 200 }],
    ["heuristic", { primerLength: 10, degeneracy: 32, maxAmplicon: 200, algorithm: "mips" }],
  ])("holds every plain primer of a mixture to the filters (%s, %o)", async (search, options) => {
    const input = plainProblem(5, 20, 300);
    const filters = { minGc: 40, maxGc: 70, maxRun: 2, maxRepeat: 1e9 };
    const exclude = sequencesOf(await design(input, { ...options, ...filters })).map((primer) =>
      mixtureOf(primer).at(-1),
    );
    const result = await design(input, { ...options, ...filters, exclude });
    expect(result.method.degenerateSearch).toBe(search);
    expect(result.summary.covered).toBeGreaterThan(15);
    for (const plain of sequencesOf(result).flatMap(mixtureOf)) {
      const gc = (100 * plain.replace(/[AT]/g, "").length) / plain.length;
      expect(gc >= 40 && gc <= 70 && !/(.)\1\1/.test(plain) && !exclude.includes(plain), plain).toBe(true);
    }
  });

  test.each(["auto", "g-pot", "mips"])("%s takes kept primers as free", async (algorithm) => {
    const input = plainProblem(6, 12, 300);
    const options = { primerLength: 10, maxAmplicon: 200, degeneracy: 64, filters: false, algorithm };
    const all = sequencesOf(await design(input, { ...options, algorithm: "mips" }));
    expect((await design(input, { ...options, keep: all })).summary).toMatchObject({ newPrimerCount: 0, covered: 12 });
    const { summary } = await design(input, { ...options, keep: all.slice(0, -1) });
    expect(summary).toMatchObject({ newPrimerCount: 1, covered: 12 });
  });

  test.each([
    ["heuristic", { degeneracy: 64 }],
    ["exact", { degeneracy: 2, primerLength: 6 }],
  ])("an abort during the %s search delivers the best set so far", async (search, rule) => {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === "searching" && controller.abort();
    const options = { ...rule, maxAmplicon: 200, timeLimit: 3600, signal: controller.signal, onProgress };
    const result = await design(plainProblem(7, 20, 300), options);
    expect(result).toMatchObject({ summary: { covered: 20 }, method: { interrupted: true, degenerateSearch: search } });
  });

  test("reports no lower bound on the way where it proves none", async () => {
    const seen = [];
    const options = { degeneracy: 64, maxAmplicon: 200, onProgress: (progress) => seen.push(progress) };
    const result = await design(plainProblem(7, 20, 300), options);
    expect(result.method.degenerateSearch).toBe("heuristic");
    expect(seen.filter(({ stage }) => stage === "searching").length).toBeGreaterThan(0);
    expect(seen.filter(({ lowerBound }) => lowerBound !== undefined)).toEqual([]);
  });

  test.each([
    ["auto", 600, /limited to 20,000,000 sites/],
    ["mips", 200, /mips is limited to 3,000,000 sites/],
  ])("%s refuses a job past its limit", async (algorithm, count, message) => {
    const { reference, targets } = plainProblem(8, 1, 20_000);
    const input = { reference, targets: Array(count).fill(targets[0]) };
    const refusal = design(input, { degeneracy: 4, maxAmplicon: 20_000, filters: false, algorithm });
    await expect(refusal).rejects.toMatchObject({ code: "LIMIT_EXCEEDED", message: expect.stringMatching(message) });
  });
});

describe.each(["auto", "g-pot", "mips"])("a total degeneracy with %s", (algorithm) => {
  const input = plainProblem(9, 15, 300);
  const options = { primerLength: 10, maxAmplicon: 200, filters: false, algorithm };

  test("is kept to, and a larger one buys fewer primers", async () => {
    const counts = [];
    for (const totalDegeneracy of [30, 70, 600]) {
      const result = await design(input, { ...options, totalDegeneracy });
      expect(result.summary.covered).toBe(15);
      expect(sumOf(result)).toBeLessThanOrEqual(totalDegeneracy);
      counts.push(result.primers.length);
    }
    expect(counts[1]).toBeLessThan(counts[0]);
    expect(counts[2]).toBeLessThan(counts[1]);
  });

  test("that is too small covers what it can and says why", async () => {
    const result = await design(input, { ...options, totalDegeneracy: 12 });
    expect(sumOf(result)).toBeLessThanOrEqual(12);
    expect(result.summary.covered).toBeGreaterThanOrEqual(6);
    expect(result.targets.find(({ status }) => status === "uncovered").advice).toBe("raise --total-degeneracy");
  });
});

test("auto does as well under a total as under a limit on each primer that fits it", async () => {
  const [input, options] = [plainProblem(9, 40, 300), { primerLength: 10, maxAmplicon: 200, filters: false }];
  const each = await design(input, { ...options, degeneracy: 4 });
  const result = await design(input, { ...options, totalDegeneracy: 5 * each.primers.length });
  expect(result.primers.length).toBeLessThanOrEqual(each.primers.length);
});

describe("mips", () => {
  /** The near half of each flank of the targets that have sites in both. */
  const halvesOf = (targets) =>
    targets
      .map(({ budget, sides }) => sides.map((sites) => sites.filter(({ reach }) => reach <= budget >> 1)))
      .filter((sides) => sides.every((sites) => sites.length > 0))
      .flat();
  const bound = (halves, primer) =>
    halves.filter((sites) => sites.some(({ word }) => mismatchesAt(primer, word, {}) === 0));

  test("with a beam that holds everything takes a least degenerate primer for the most strings", async () => {
    const rules = [1, 2, 4, 6].map((degeneracy) => ({ degeneracy, algorithm: "mips", beam: 10_000 }));
    for (const { seed, input, targets, options } of cases(40, { lengths: [4, 5], slack: 24, targets: 5 }, rules)) {
      let halves = halvesOf(targets);
      if (halves.length === 0) continue;
      const candidates = allPrimers(options.primerLength, options.degeneracy);
      for (const primer of sequencesOf(await design(input, options))) {
        const counts = candidates.map((candidate) => bound(halves, candidate).length);
        const most = Math.max(...counts);
        const own = bound(halves, primer);
        expect([own.length, degeneracyOf(primer)], `seed ${seed}`).toEqual([
          most,
          degeneracyOf(candidates[counts.indexOf(most)]),
        ]);
        halves = halves.filter((sites) => !own.includes(sites));
      }
      expect(halves).toEqual([]);
    }
  });

  test("needs more primers with a narrow beam", async () => {
    const input = plainProblem(10, 40, 500);
    const options = { primerLength: 8, maxAmplicon: 400, degeneracy: 4, filters: false, algorithm: "mips" };
    const [narrow, wide] = [await design(input, { ...options, beam: 1 }), await design(input, options)];
    expect(wide.primers.length).toBeLessThan(narrow.primers.length);
  });
});
