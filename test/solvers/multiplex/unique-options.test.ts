// --unique together with the options that change what is in a tube, and with a search that is cut short.
import { describe, expect, test } from "vitest";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { flankPrimers, isUnique } from "../../oracles/unique.js";
import { randomInt, seededRandom } from "../../support/dna.js";
import { plainProblem } from "../../support/problems.js";

const ALGORITHMS = ["auto", "lp-rounding", "pair-greedy", "densest-subgraph"];
const design = (input, options) => runDesign(input, { filters: false, threads: 1, ...options });

/** Holds each covered target to the oracle, in its own pool where there are pools. */
function expectUnique({ reference }, { primers, targets, settings }) {
  for (const target of targets.filter(({ status }) => status === "covered")) {
    const tube = primers.filter(({ pools }) => !pools || pools.includes(target.pool)).map(({ sequence }) => sequence);
    expect(isUnique(reference, target, tube, settings)).toBe(true);
  }
}

describe.each(["locus", "genome"])("--unique %s", (unique) => {
  test("holds with any mix of pools, kept primers, a limit on primers and dimer avoidance", async () => {
    const random = seededRandom(unique.length);
    let [covered, limited] = [0, 0];
    for (let trial = 0; trial < 32; trial++) {
      const input = plainProblem(trial, randomInt(random, 4, 14), randomInt(random, 20, 90));
      const settings = { primerLength: randomInt(random, 5, 6), maxAmplicon: 60, unique };
      const keep = flankPrimers(input.reference, input.targets, settings).filter(() => random() < 0.015);
      const maxPrimers = random() < 0.5 ? randomInt(random, 3, 8) : undefined;
      const result = await design(input, {
        ...settings,
        algorithm: ALGORITHMS[trial % 4],
        maxPrimers,
        ...(keep.length > 0 && { keep }),
        ...(random() < 0.5 && { pools: 2 }),
        ...(random() < 0.3 && { avoidDimers: true, dimerLimit: -3 }),
      });
      expectUnique(input, result);
      expect(result.primers.length - keep.length).toBeLessThanOrEqual(maxPrimers ?? Infinity);
      covered += result.summary.covered;
      if (result.targets.some(({ advice }) => advice === "raise --max-primers")) limited++;
    }
    expect(covered).toBeGreaterThan(150);
    expect(limited).toBeGreaterThan(5);
  });

  const input = plainProblem(1, 40, 700);
  const options = { primerLength: 7, maxAmplicon: 150, unique };

  test("--max-primers covers more than the leading primers of the full set", async () => {
    const full = await design(input, options);
    const limited = await design(input, { ...options, maxPrimers: 14 });
    expectUnique(input, limited);
    expect(limited.summary.covered).toBeGreaterThan(full.coverage[13]);
  });

  test.each(["auto", "exact"])("an abort during the search of %s still delivers a unique set", async (algorithm) => {
    const controller = new AbortController();
    const stage = algorithm === "auto" ? "searching" : "bounding";
    const onProgress = (progress) => progress.stage === stage && controller.abort();
    const result = await design(input, {
      ...options,
      algorithm,
      timeLimit: 1000,
      signal: controller.signal,
      onProgress,
    });
    expect(result.method.interrupted).toBe(true);
    expect(result.summary.covered).toBeGreaterThan(30);
    expectUnique(input, result);
  });

  test("a result repeats, and a longer search that is aborted is no worse", async () => {
    let steps = 0;
    const usual = await design(input, { ...options, onProgress: ({ stage }) => stage === "searching" && steps++ });
    expect(await design(input, options)).toEqual(usual);
    const controller = new AbortController();
    const onProgress = ({ stage }) => {
      if (stage === "searching" && --steps === -3) controller.abort();
    };
    const longer = await design(input, { ...options, timeLimit: 1e6, signal: controller.signal, onProgress });
    expectUnique(input, longer);
    expect(longer.summary.covered).toBe(usual.summary.covered);
    expect(longer.summary.primerCount).toBeLessThanOrEqual(usual.summary.primerCount);
  });
});
