import { expect, test, vi } from "vitest";
import { runDesign } from "../../bindings/jobs/design/index.js";
import { plainProblem } from "../support/problems.js";

const tampering = vi.hoisted(() => ({ spoil: () => {} }));

vi.mock("../../bindings/jobs/design/assemble.js", async (original) => {
  const { assemble } = await original();
  const spoiled = async (...given) => {
    const result = await assemble(...given);
    tampering.spoil(result, result.targets[0].amplicon);
    return result;
  };
  return { assemble: spoiled };
});

const otherBase = (sequence) => (sequence[0] === "A" ? "C" : "A") + sequence.slice(1);

test.each([
  ["does not bind", (_, amplicon) => amplicon.start--],
  ["does not bind", (_, amplicon) => amplicon.end++],
  ["does not bind", ({ primers }) => Object.assign(primers[0], { sequence: otherBase(primers[0].sequence) })],
  ["too long", (_, amplicon) => Object.assign(amplicon, { end: amplicon.start + 1001 })],
  ["between its primers", (_, amplicon) => Object.assign(amplicon, { start: 1989 })],
  ["not in the set", (_, amplicon) => Object.assign(amplicon, { left: "P99" })],
  ["wrong length", ({ primers }) => Object.assign(primers[0], { sequence: `A${primers[0].sequence}` })],
  ["wrong Tm", ({ settings }) => Object.assign(settings, { tm: 70 })],
  ["too short", ({ settings }) => Object.assign(settings, { minAmplicon: 1000 })],
  [
    "other side",
    ({ primers }, { left }) =>
      Object.assign(
        primers.find(({ name }) => name === left),
        { side: "right" },
      ),
  ],
  ["lacks one of its primers", (result) => Object.assign(result, { pools: [] })],
  ["mismatches are miscounted", (_, amplicon) => Object.assign(amplicon, { mismatches: { left: 1, right: 0 } })],
  ["has moved", ({ targets }) => targets[0].start--],
  ["miscounted", ({ summary }) => summary.covered++],
  ["bound is too high", ({ summary }) => Object.assign(summary, { lowerBound: summary.primerCount + 1 })],
])("a result is rejected with “%s” (%#)", async (message, spoil) => {
  tampering.spoil = spoil;
  await expect(runDesign(plainProblem(1, 2), { algorithm: "g-pot", filters: false })).rejects.toMatchObject({
    code: "INTERNAL",
    message: expect.stringMatching(new RegExp(`^the verifier rejected.*${message}`)),
  });
});
