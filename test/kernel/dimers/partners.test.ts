import { expect, test } from "vitest";
import { loadOligos } from "../../../bindings/kernel/dimers/oligos.js";
import { Aligner } from "../../../bindings/thermo/aligner.js";
import { limitOf, membersOf } from "../../../bindings/thermo/members.js";
import { CONDITIONS } from "../../oracles/pairing.js";
import { randomDna, randomInt, seededRandom } from "../../support/dna.js";
import { BINARIES, withKernel } from "../../support/kernel.js";

/** Each oligo's partners. Scratch starts as rubbish and is never cleared. */
const partnersOf = (oligos, settings, binary) =>
  withKernel(async (kernel) => {
    const { ptr, scratchBytes } = loadOligos(kernel, oligos, settings);
    const listPtr = kernel.put(Uint32Array.from(oligos.keys()));
    const outPtr = kernel.alloc(4 * oligos.length);
    const scratchPtr = kernel.put(new Uint8Array(scratchBytes + 64).fill(0x97));
    const partners = oligos.map((_, a) => [
      ...kernel.u32(outPtr, kernel.exports.findPartners(ptr, a, listPtr, oligos.length, outPtr, scratchPtr)),
    ]);
    expect([...kernel.u8(scratchPtr + scratchBytes, 64)]).toEqual(Array(64).fill(0x97));
    return partners;
  }, binary);

function alignEveryPair(oligos, settings) {
  const aligner = new Aligner(settings, 240);
  const members = oligos.map(({ sequence, oligo }) =>
    membersOf(sequence).map((member) => oligo.slice(0, -sequence.length) + member),
  );
  const extends_ = members.map((xs) =>
    members.map((ys) => xs.some((x) => ys.some((y) => aligner.extensible(x, y) <= limitOf(settings)))),
  );
  return oligos.map((_, a) => [...oligos.keys()].filter((b) => extends_[a][b] || extends_[b][a]));
}

test.for([
  { count: 100, lengths: [4, 14], dimerLimit: -3 },
  { count: 40, lengths: [4, 8], dimerLimit: 0 },
  { count: 90, lengths: [14, 33], dimerLimit: -6 },
  { count: 60, lengths: [12, 24], dimerLimit: -9, letters: "ACGTGCGC" },
  { count: 20, lengths: [20, 28], dimerLimit: -18, letters: "GC" },
  { count: 70, lengths: [12, 20], dimerLimit: -6, sodium: 5000, primerConcentration: 1e6 },
  { count: 70, lengths: [12, 20], dimerLimit: -2, sodium: 0.5, magnesium: 0 },
  { count: 70, lengths: [6, 12], dimerLimit: -4.5, tails: ["CTCGAGNNN", "GGCNGCANCG", ""] },
  { count: 22, lengths: [18, 24], dimerLimit: -5, tails: ["TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG", "TGTAAAACGACGGCCAGT"] },
  { count: 36, lengths: [8, 14], dimerLimit: -5, letters: `${"ACGT".repeat(9)}RSYN` },
  { count: 3, lengths: [120, 232], dimerLimit: -8 },
])("the kernel finds the dimers that aligning every pair finds: %o", async (given) => {
  const { count, lengths, letters, tails = [""] } = given;
  const settings = { ...CONDITIONS, ...given };
  const random = seededRandom(count - given.dimerLimit);
  const oligos = Array.from({ length: count }, (_, at) => {
    const sequence = randomDna(random, randomInt(random, ...lengths), letters);
    return { sequence, oligo: tails[at % tails.length] + sequence };
  });
  const expected = alignEveryPair(oligos, settings);
  expect(expected.flat().length).toBeGreaterThan(count / 4);
  expect(expected.flat().length).toBeLessThan(count ** 2);
  for (const binary of Object.values(BINARIES)) expect(await partnersOf(oligos, settings, binary)).toEqual(expected);
});
