// Hands the verifiers wrong answers: sets with one more primer than the search chose, or a claim that it did not make.
import { expect, test, vi } from "vitest";
import { runDesign } from "../../bindings/jobs/design/index.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";

const tampering = vi.hoisted(() => ({ spoil: () => {} }));

vi.mock("../../bindings/jobs/design/assemble.js", async (original) => {
  const { assemble } = await original();
  return {
    async assemble(...given) {
      const result = await assemble(...given);
      tampering.spoil(result);
      return result;
    },
  };
});

const c = randomDna(seededRandom(6), 2000);
const input = { reference: { c, copy: c }, targets: ["c:1001"] };
const OPTIONS = { maxAmplicon: 400, minAmplicon: 200, padding: 60, filters: false, unique: "locus" };

function adding(sequence, extra = {}) {
  return ({ primers, summary }) => {
    summary.primerCount = primers.push({ name: "extra", sequence, ...extra });
  };
}

const changed = (sequence, at) => sequence.slice(0, at) + (sequence[at] === "A" ? "C" : "A") + sequence.slice(at + 1);
const NEAR = c.slice(980, 992);

test.each([
  ["the shortest product has", {}, adding(NEAR)],
  ["the shortest product has", {}, adding(reverseComplement(c.slice(1010, 1022)))],
  ["the shortest product has", {}, adding(`N${NEAR.slice(1)}`)],
  ["the shortest product has", {}, adding(c.slice(970, 995), { kept: true })],
  ["the shortest product has", { anchor: 8 }, adding(changed(NEAR, 2))],
  ["the shortest product has", { mismatches: 1 }, adding(changed(NEAR, 6))],
  ["the shortest product has", { pools: 1 }, adding(NEAR, { pools: [1] })],
  ["2 products hold it", { minAmplicon: undefined, mask: ["c:1101-2000", "c:1-900"] }, adding(c.slice(800, 812))],
  ["its primers make 2 products in the reference", {}, ({ settings }) => Object.assign(settings, { unique: "genome" })],
])("a result is rejected with “%s” (%#)", async (message, options, spoil) => {
  tampering.spoil = spoil;
  await expect(runDesign(input, { ...OPTIONS, ...options })).rejects.toMatchObject({
    code: "INTERNAL",
    message: expect.stringContaining(message),
  });
});

test.each([
  ["a primer of another pool", { pools: 1 }, adding(NEAR, { pools: [2] })],
  ["a mismatch at the 3' end", { mismatches: 1 }, adding(changed(NEAR, 11))],
  ["a primer that points away", {}, adding(reverseComplement(NEAR))],
])("%s is no fault", async (_, options, spoil) => {
  tampering.spoil = spoil;
  expect((await runDesign(input, { ...OPTIONS, ...options })).targets[0].products).toBe(1);
});
