import { expect, test } from "vitest";
import { dimerEnergy, meltingTemperature } from "../../bindings/thermo/api.js";
import { strongestDuplex } from "../../bindings/thermo/duplex.js";
import { CONDITIONS } from "../oracles/pairing.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";

const SETTINGS = { ...CONDITIONS, dimerLimit: -6 };
const [A, B] = ["ACGTTGCAGGCTAGCC", "TTGGCTAGCATGCAA"];

test("a duplex with a mismatch has the energy and the pairs that ntthal draws", () => {
  const pairs = [3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15].map((i) => [i, 17 - i]);
  expect(strongestDuplex({ sequence: A }, { sequence: B }, SETTINGS).pairs).toEqual(pairs);
  expect(dimerEnergy(A, B)).toBe(-11.92);
  expect(dimerEnergy(B.toLowerCase(), A)).toBe(-11.92);
});

test("pairs are complementary, in order, and hold the 3' base of the extended oligo", () => {
  const random = seededRandom(1);
  const extendedOnes = new Set();
  for (let round = 0; round < 100; round++) {
    const [a, b] = [0, 1].map(() => randomDna(random, 18)).map((sequence) => ({ sequence, oligo: `ACANN${sequence}` }));
    const { deltaG, extended, pairs } = strongestDuplex(a, b, SETTINGS);
    if (deltaG === 0) continue;
    extendedOnes.add(extended);
    expect(extended === "a" ? pairs.at(-1)[0] : pairs[0][1]).toBe(22);
    for (const [at, [i, j]] of pairs.entries()) {
      expect(a.oligo[i]).toBe(reverseComplement(b.oligo[j]));
      if (at > 0) expect([i > pairs[at - 1][0], j < pairs[at - 1][1]]).toEqual([true, true]);
    }
  }
  expect(extendedOnes.size).toBe(2);
});

test("places count a tail that is left out of the score", () => {
  const bare = strongestDuplex({ sequence: A }, { sequence: B }, SETTINGS);
  const tailed = strongestDuplex({ sequence: A, oligo: `GCGGCCGC${A}` }, { sequence: B }, SETTINGS);
  expect(tailed).toEqual({ ...bare, pairs: bare.pairs.map(([i, j]) => [i + 8, j]) });
});

test("IUPAC codes give the worst member, and conditions count", () => {
  expect(dimerEnergy(A, "TTGGCTAGCMTGCAA")).toBe(dimerEnergy(A, "TTGGCTAGCCTGCAA"));
  expect(dimerEnergy("AAAAAA", "CCCCCC")).toBe(0);
  expect(dimerEnergy(A, B, { sodium: 500 })).toBeLessThan(-13);
  expect(meltingTemperature("acgttgcaggctagcm")).toBe(meltingTemperature("ACGTTGCAGGCTAGCA"));
  expect(meltingTemperature(A, { magnesium: 0 })).toBeLessThan(meltingTemperature(A) - 3);
  expect(meltingTemperature(A, { ...SETTINGS, algorithm: "auto" })).toBe(meltingTemperature(A));
});

test.for([
  ["INVALID_INPUT", /must be a string/, [7]],
  ["INVALID_INPUT", /"U", at position 3/, ["ACUG"]],
  ["INVALID_INPUT", /2 to 400 bases, not 1/, ["A"]],
  ["INVALID_INPUT", /2 to 400 bases, not 401/, ["A".repeat(401)]],
  ["LIMIT_EXCEEDED", /IUPAC codes stand for more/, ["N".repeat(9)]],
  ["INVALID_OPTION", /must be an object/, [A, null]],
  ["INVALID_OPTION", /sodium/, [A, { sodium: -1 }]],
  ["INVALID_OPTION", /no option "salt"/, [A, { salt: 50 }]],
  ["INVALID_OPTION", /no primer would anneal/, [A, { sodium: 0, magnesium: 0 }]],
])("bad input is refused with %s: %s", ([code, message, [sequence, conditions]]) => {
  const error = expect.objectContaining({ code, message: expect.stringMatching(message) });
  expect(() => meltingTemperature(sequence, conditions)).toThrow(error);
  expect(() => dimerEnergy(A, sequence, conditions)).toThrow(error);
});
