// Follows each piece of the verdict's advice, as the page's buttons do, and sees its finding mend.
import { expect, test } from "vitest";
import { optionRows } from "../../bindings/model/option-table.js";
import { verdictOf } from "../../bindings/report/verdict.js";
import { design } from "../../dist/index.js";
import { remediesOf } from "../../web/remedies.js";
import { randomDna, seededRandom } from "../support/dna.js";

const random = seededRandom(8);
const own = randomDna(random, 40_000);
/** The first target and all that a primer of it can reach are there twice. */
const reference = { chr1: own, chr2: own.slice(500, 1500) };
const targets = Array.from({ length: 30 }, (_, at) => ({
  contig: "chr1",
  start: 1000 + 1200 * at,
  end: 1001 + 1200 * at,
}));

test.for([
  { label: "Off-target products", options: { primerLength: 7 }, some: targets.slice(1) },
  { label: "Range of Tm", options: {}, some: targets.slice(1, 10) },
  { label: "Extensible dimers", options: { tail: "TTGGCC" }, some: targets.slice(1) },
  { label: "Flagged targets", options: { tm: 60 }, some: targets.slice(0, 5) },
])("the advice on $label works", async ({ label, options, some }) => {
  const judged = async (more) => {
    const result = await design({ reference, targets: some }, { maxAmplicon: 400, threads: 1, ...options, ...more });
    return { settings: result.settings, ...verdictOf(result).findings.find((finding) => finding.label === label) };
  };
  const { tone, advice, settings } = await judged();
  expect(tone).toBe("caution");
  expect((await judged(remediesOf(advice, settings, optionRows())[0])).tone).not.toBe("caution");
});
