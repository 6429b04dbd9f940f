import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { candidatesOf, covers, gFix, gPot, gVar, reaches } from "../../oracles/cover.js";
import { forAwkwardProblems, sequencesOf } from "../../support/problems.js";

describe.each([
  ["g-pot", gPot],
  ["g-fix", gFix],
  ["g-var", gVar],
])("%s", (algorithm, oracle) => {
  test("takes the naive algorithm's primers in its order, and reports each shortest product", () =>
    forAwkwardProblems(200, async ({ input, options, all, loci }) => {
      const expected = oracle(loci);
      fc.pre(expected.length > 0);
      const result = await runDesign(input, { ...options, algorithm });
      expect(sequencesOf(result)).toEqual(expected);
      const products = all.map((locus, index) => {
        const [left, right] = reaches(locus, expected);
        return covers(locus, expected)
          ? [input.targets[index].start - left, input.targets[index].end + right]
          : undefined;
      });
      expect(result.targets.map(({ amplicon }) => amplicon && [amplicon.start, amplicon.end])).toEqual(products);
      const curve = expected.map(
        (_, last) => loci.filter((locus) => covers(locus, expected.slice(0, last + 1))).length,
      );
      expect(result.coverage).toEqual(curve);
    }));
});

test("best-greedy keeps the one of the three that covers most targets, then has fewest primers", () =>
  forAwkwardProblems(60, async ({ input, options, loci }) => {
    const complete = [gPot(loci), gFix(loci), gVar(loci)].filter((set) => loci.every((locus) => covers(locus, set)));
    const result = await runDesign(input, { ...options, algorithm: "best-greedy" });
    expect(result.summary.covered).toBe(loci.length);
    expect(result.summary.primerCount).toBe(Math.min(...complete.map((set) => set.length)));
  }));

test("kept primers are free, in every greedy algorithm", () =>
  forAwkwardProblems(80, async ({ input, options, loci }) => {
    const keep = candidatesOf(loci).filter((_, index) => index % 23 === 0);
    const result = await runDesign(input, { ...options, algorithm: "g-pot", keep });
    expect(sequencesOf(result)).toEqual(gPot(loci, keep));
    expect(result.summary.newPrimerCount).toBe(result.summary.primerCount - keep.length);
    const again = await runDesign(input, { ...options, algorithm: "g-var", keep: result.primers });
    expect(again.summary).toMatchObject({ newPrimerCount: 0, covered: loci.length });
    const partly = await runDesign(input, { ...options, algorithm: "g-var", keep });
    expect(partly.summary.covered).toBe(loci.length);
  }));

test.each(["g-pot", "g-var", "auto"])("%s accepts a product of exactly L and none of L + 1", async (algorithm) => {
  const sequence = `GATTACAG${"N".repeat(20)}A${"N".repeat(13)}CCTGAGTC`;
  const input = { reference: { c: sequence }, targets: [{ contig: "c", start: 28, end: 29 }] };
  const options = { primerLength: 8, algorithm, filters: false };
  const result = await runDesign(input, { ...options, maxAmplicon: sequence.length });
  expect(result.targets[0].amplicon).toMatchObject({ start: 0, end: sequence.length });
  expect(sequencesOf(result).sort()).toEqual(["GACTCAGG", "GATTACAG"]);
  await expect(runDesign(input, { ...options, maxAmplicon: sequence.length - 1 })).rejects.toMatchObject({
    code: "NOTHING_COVERABLE",
    message: expect.stringContaining("a product of 50 bases"),
  });
});
