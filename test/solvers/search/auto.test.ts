import { expect, test } from "vitest";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { candidatesOf, covers, listLoci, optimum } from "../../oracles/cover.js";
import { randomDna, reverseComplement, seededRandom } from "../../support/dna.js";
import { forAwkwardProblems, plainProblem, sequencesOf } from "../../support/problems.js";

const TINY = { lengths: [4, 4, 4, 5], slack: 9, targets: 5 };
const SMALL = { primerLength: 7, maxAmplicon: 200, filters: false };

test("bound ≤ optimum = exact ≤ auto ≤ G-POT, on thousands of tiny cases", async () => {
  let [improved, proved] = [0, 0];
  const check = async ({ input, options, loci }) => {
    const design = async (algorithm) => (await runDesign(input, { ...options, algorithm })).summary;
    const [exact, auto, greedy] = [await design("exact"), await design("auto"), await design("g-pot")];
    const fewest = optimum(loci);
    expect(auto.lowerBound).toBeLessThanOrEqual(fewest);
    expect(exact).toMatchObject({ primerCount: fewest, optimal: true, covered: loci.length });
    expect(auto.covered).toBe(loci.length);
    expect(auto.primerCount).toBeGreaterThanOrEqual(fewest);
    expect(auto.primerCount).toBeLessThanOrEqual(greedy.primerCount);
    improved += Number(auto.primerCount < greedy.primerCount);
    proved += Number(auto.optimal);
  };
  await forAwkwardProblems(2000, check, TINY);
  expect(improved).toBeGreaterThan(50);
  expect(proved).toBeGreaterThan(1900);
});

test("the bound counts only new primers where some are kept", () =>
  forAwkwardProblems(
    300,
    async ({ input, options, loci }) => {
      const keep = candidatesOf(loci).filter((_, index) => index % 7 === 0);
      const { summary } = await runDesign(input, { ...options, keep });
      const fewest = optimum(loci, keep);
      expect(summary.covered).toBe(loci.length);
      expect(summary.lowerBound).toBeLessThanOrEqual(fewest);
      expect(summary.newPrimerCount).toBeGreaterThanOrEqual(fewest);
    },
    TINY,
  ));

test("every primer is used, and the curve counts what each leading run covers", () =>
  forAwkwardProblems(100, async ({ input, options, loci }) => {
    const result = await runDesign(input, options);
    const primers = sequencesOf(result);
    expect(result.primers.filter(({ targets }) => targets === 0)).toEqual([]);
    const curve = primers.map((_, last) => loci.filter((locus) => covers(locus, primers.slice(0, last + 1))).length);
    expect(result.coverage).toEqual(curve);
  }));

/** Random flanks, each with a word of a small set planted near the target, so that this set is a cover. */
function plantedProblem(count, words) {
  const random = seededRandom(5);
  const planted = Array.from({ length: words }, () => randomDna(random, 12));
  const stretches = Array.from({ length: count }, (_, at) => {
    const [left, right] = [planted[at % words], reverseComplement(planted[(7 * at + 3) % words])];
    return randomDna(random, 150) + left + randomDna(random, 77) + right + randomDna(random, 149);
  });
  const targets = stretches.map((_, at) => ({ contig: "c", start: 400 * at + 200, end: 400 * at + 201 }));
  return { input: { reference: { c: stretches.join("") }, targets }, planted };
}

test.each([0, 100])("a job too large to list gets a bound close below a planted cover, with %i kept", async (kept) => {
  const { input, planted } = plantedProblem(3000, 300);
  const keep = kept > 0 ? planted.slice(0, kept) : undefined;
  const { summary } = await runDesign(input, { maxAmplicon: 200, filters: false, maxMemory: 64, keep });
  expect(summary).toMatchObject({ primerCount: 300, covered: 3000 });
  expect(summary.lowerBound).toBeLessThanOrEqual(300 - kept);
  expect(summary.lowerBound).toBeGreaterThan(0.9 * (300 - kept));
});

test.each([
  ["in stages", 10, 0.9],
  ["by the shaped greedy and a new tail", 8, 0.92],
])("a job too large to list is covered %s, well below G-POT, whatever the threads", async (_, primerLength, share) => {
  const input = plainProblem(3, 2000, 400);
  const options = { primerLength, maxAmplicon: 200, filters: false, maxMemory: 64 };
  const greedy = await runDesign(input, { ...options, algorithm: "g-pot" });
  const result = await runDesign(input, { ...options, threads: 1 });
  expect(result.summary.covered).toBe(2000);
  expect(result.summary.primerCount).toBeLessThan(share * greedy.summary.primerCount);
  expect(result.summary.lowerBound).toBeGreaterThan(result.summary.primerCount / 2);
  expect(sequencesOf(await runDesign(input, { ...options, threads: 2 }))).toEqual(sequencesOf(result));
});

test("a job too large to list goes on improving under a time limit, until it is stopped", async () => {
  const controller = new AbortController();
  const sizes = new Set();
  const onProgress = ({ best }) => best && sizes.add(best).size > 1 && controller.abort();
  const options = { primerLength: 10, maxAmplicon: 200, filters: false, maxMemory: 64, timeLimit: 3600, onProgress };
  const { summary, method } = await runDesign(plainProblem(3, 2000, 400), { ...options, signal: controller.signal });
  expect(method.interrupted).toBe(true);
  expect(summary.covered).toBe(2000);
  expect(summary.primerCount).toBeLessThan(Math.max(...sizes));
});

test("of primers that do the same work it takes the one with fewest sites, then the nearest", async () => {
  const random = seededRandom(11);
  const [left, right] = [randomDna(random, 60), randomDna(random, 60)];
  const reference = { c: `${left}A${right}` };
  const input = { reference, targets: [{ contig: "c", start: 60, end: 61 }] };
  const options = { maxAmplicon: 100, filters: false };
  expect((await runDesign(input, options)).targets[0].amplicon).toMatchObject({ start: 48, end: 73 });
  const elsewhere = `${left.slice(-15)}N${reverseComplement(right.slice(0, 13))}`;
  const repeated = await runDesign({ ...input, reference: { ...reference, elsewhere } }, options);
  expect(repeated.targets[0].amplicon).toMatchObject({ start: 44, end: 75 });
});

test("--max-primers covers more than the leading primers of a full set, and bounds what it covers", async () => {
  const input = plainProblem(4, 80, 400);
  const full = await runDesign(input, SMALL);
  const result = await runDesign(input, { ...SMALL, maxPrimers: 15 });
  expect(result.summary.primerCount).toBeLessThanOrEqual(15);
  expect(result.summary.covered).toBeGreaterThan(full.coverage[14]);
  expect(result.summary.lowerBound).toBeGreaterThan(0);
  const expected = listLoci(input, SMALL).map((locus) => covers(locus, sequencesOf(result)));
  expect(result.targets.map(({ status }) => status === "covered")).toEqual(expected);
  expect(result.targets.find(({ reason }) => reason).advice).toBe("raise --max-primers");
});

test.for([1, 2, 3])(
  "--max-primers %i is kept to, though a step may exchange more primers than that",
  async (maxPrimers) => {
    const { summary } = await runDesign(plainProblem(5, 8, 400), { ...SMALL, maxPrimers });
    expect(summary.primerCount).toBeLessThanOrEqual(maxPrimers);
  },
);

test("an abort during the search delivers the best set so far", async () => {
  const controller = new AbortController();
  let best = 0;
  const onProgress = (progress) => {
    if (progress.stage !== "searching") return;
    best = progress.best;
    controller.abort();
  };
  const options = { ...SMALL, timeLimit: 3600, signal: controller.signal, onProgress };
  const { summary, method } = await runDesign(plainProblem(6, 300, 400), options);
  expect(method.interrupted).toBe(true);
  expect(summary.covered).toBe(300);
  expect(summary.primerCount).toBeLessThanOrEqual(best);
  expect(summary.lowerBound).toBeGreaterThan(2);
});

test("the seed decides the result", async () => {
  // On a small problem every seed finds the same optimum.
  const input = plainProblem(7, 150, 400);
  const primers = async (seed) => sequencesOf(await runDesign(input, { ...SMALL, seed }));
  const first = await primers(1);
  expect(await primers(2)).not.toEqual(first);
  expect(await primers(1)).toEqual(first);
});
