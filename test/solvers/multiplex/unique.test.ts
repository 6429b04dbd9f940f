import { describe, expect, test } from "vitest";
import { runDesign } from "../../../bindings/jobs/design/index.js";
import { smallestSubset } from "../../oracles/subgraph.js";
import { flankPrimers, isUnique } from "../../oracles/unique.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../../support/dna.js";

const ALGORITHMS = ["auto", "exact", "lp-rounding", "pair-greedy", "densest-subgraph"];
const PLAIN = { filters: false, threads: 1 };

/** Undefined where nothing can be covered. */
function design(input, options) {
  return runDesign(input, { ...PLAIN, ...options }).catch((error) => {
    if (error.code !== "NOTHING_COVERABLE") throw error;
  });
}

function randomCase(random, { length, targets, alphabet }) {
  const reference = { a: randomDna(random, length, alphabet), b: randomDna(random, length >> 1, alphabet) };
  const list = Array.from({ length: targets }, () => {
    const contig = random() < 0.8 ? "a" : "b";
    const start = randomInt(random, 0, reference[contig].length - 2);
    return { contig, start, end: start + randomInt(random, 1, 2) };
  });
  return { reference, targets: list };
}

const sequencesOf = (result) => result.primers.map(({ sequence }) => sequence);
const coveredOf = (result) => result.targets.filter(({ status }) => status === "covered");

describe.each(["locus", "genome"])("--unique %s", (unique) => {
  test.each(ALGORITHMS)(
    "%s calls a target covered exactly when it is unique, with masks, kept primers and circles",
    async (algorithm) => {
      const random = seededRandom(ALGORITHMS.indexOf(algorithm) + unique.length);
      let [covered, spoiled] = [0, 0];
      for (let trial = 0; trial < 40; trial++) {
        const alphabet = ["ACGT", "AT", "AAACGT", `${"ACGT".repeat(9)}N`][trial % 4];
        const input = randomCase(random, {
          length: 240,
          targets: randomInt(random, 1, algorithm === "exact" ? 3 : 10),
          alphabet,
        });
        const k = [4, 5, 6, 17][randomInt(random, 0, 3)];
        const circular = random() < 0.3;
        const settings = { primerLength: k, maxAmplicon: 2 * k + randomInt(random, 4, 24), unique, circular };
        const masked = { contig: "a", start: randomInt(random, 60, 100), end: randomInt(random, 101, 115) };
        const keep = flankPrimers(input.reference, input.targets, settings).filter(() => random() < 0.03);
        const result = await design(input, {
          ...settings,
          algorithm,
          mask: [masked],
          ...(keep.length > 0 && { keep }),
        });
        for (const target of result?.targets ?? []) {
          const allowed = (start, end) => target.contig === "b" || end <= masked.start || start >= masked.end;
          const truth = isUnique(input.reference, target, sequencesOf(result), settings, allowed);
          expect([target.status, target.products]).toEqual(truth ? ["covered", 1] : ["uncovered", undefined]);
          if (truth) covered++;
          else if (/unique/.test(target.reason)) spoiled++;
        }
      }
      expect(covered).toBeGreaterThan(20);
      expect(spoiled).toBeGreaterThan(0);
    },
  );

  test("bound ≤ brute force = exact ≤ auto, and uniqueness sometimes costs primers", async () => {
    const random = seededRandom(7);
    let [proved, dearer] = [0, 0];
    for (let trial = 0; trial < 150; trial++) {
      const input = randomCase(random, { length: 50, targets: 3, alphabet: trial % 2 ? "AT" : "AAATTTCG" });
      const settings = { primerLength: 4, maxAmplicon: randomInt(random, 11, 14), unique };
      const primers = flankPrimers(input.reference, input.targets, settings);
      if (primers.length > 16) continue;
      const [auto, exact] = [await design(input, settings), await design(input, { ...settings, algorithm: "exact" })];
      if (!exact) continue;
      const fewest = (targets) =>
        smallestSubset(primers, (tube) => targets.every((target) => isUnique(input.reference, target, tube, settings)));
      expect(exact.summary).toMatchObject({ primerCount: fewest(coveredOf(exact)), optimal: true });
      expect(auto.summary.lowerBound).toBeLessThanOrEqual(fewest(coveredOf(auto)));
      expect(exact.summary.covered).toBeGreaterThanOrEqual(auto.summary.covered);
      if (exact.summary.covered === auto.summary.covered) {
        expect(exact.summary.primerCount).toBeLessThanOrEqual(auto.summary.primerCount);
      }
      const plain = await design(
        { ...input, targets: coveredOf(exact) },
        { ...settings, unique: undefined, algorithm: "exact" },
      );
      if (plain.summary.primerCount < exact.summary.primerCount) dearer++;
      proved++;
    }
    expect(proved).toBeGreaterThan(40);
    expect(dearer).toBeGreaterThan(2);
  });
});

describe("planted cases", () => {
  const random = seededRandom(11);
  const settings = { primerLength: 10, maxAmplicon: 120 };
  const [contig, other] = [randomDna(random, 400), randomDna(random, 400)];
  const at = (start, name = "a") => ({ name: `${name}${start}`, contig: name, start, end: start + 1 });

  test("close targets share one amplicon", async () => {
    const { summary, targets } = await design(
      { reference: { a: contig }, targets: [at(200), at(205), at(230)] },
      { ...settings, unique: "locus" },
    );
    expect(summary).toMatchObject({ primerCount: 2, covered: 3, optimal: true });
    expect(new Set(targets.map(({ amplicon }) => `${amplicon.start} ${amplicon.end}`)).size).toBe(1);
  });

  test("a target that kept primers spoil is uncovered, and its products are named", async () => {
    const keep = [contig.slice(160, 170), contig.slice(180, 190), reverseComplement(contig.slice(220, 230))];
    const input = { reference: { a: contig, b: other }, targets: [at(200), at(200, "b")] };
    const { targets } = await design(input, { ...settings, unique: "locus", keep });
    expect(targets[0].reason).toBe("it is not unique: 2 products hold it (a:181-230, a:161-230)");
    expect(targets[1].status).toBe("covered");
  });

  test("a target in a duplicated stretch is unique at its locus, and in the genome only through a difference", async () => {
    const input = (copy) => ({ reference: { a: contig, b: other, copy }, targets: [at(200), at(200, "b")] });
    expect((await design(input(contig), { ...settings, unique: "locus" })).summary.covered).toBe(2);
    const { targets } = await design(input(contig), { ...settings, unique: "genome" });
    expect(targets[0].reason).toMatch(/the same primers make 2 products in the reference$/);
    const changed = `${contig.slice(0, 270)}${contig[270] === "A" ? "C" : "A"}${contig.slice(271)}`;
    const { amplicon } = (await design(input(changed), { ...settings, unique: "genome" })).targets[0];
    expect(amplicon.end - 271).toBeGreaterThanOrEqual(0);
    expect(amplicon.end - 271).toBeLessThan(10);
  });
});
