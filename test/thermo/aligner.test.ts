import { expect, test } from "vitest";
import { Aligner } from "../../bindings/thermo/aligner.js";
import { KCAL } from "../../bindings/thermo/duplex-terms.js";
import { CONDITIONS } from "../oracles/pairing.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "../support/dna.js";
import { program } from "../support/environment.js";
import { ntthal, withCorrectedTables } from "../support/ntthal.mjs";

/** Every other partner is the first's complement with changes, which makes mismatches, bulges and loops. */
function randomPairs(seed, count, longest) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, at) => {
    const letters = ["ACGT", "ACGTGC", "ACGTAT", "ACGTACGTACGTN", "GCGCAT"][at % 5];
    const a = randomDna(random, randomInt(random, 4, longest), letters);
    if (at % 2) return [a, randomDna(random, randomInt(random, 4, longest), letters)];
    const changed = (base) => (random() < 0.15 ? randomDna(random, randomInt(random, 0, 3)) : base);
    return [a, `A${reverseComplement(a).replace(/./g, changed)}`.slice(0, 60)];
  });
}

test.for([
  { count: 1000, longest: 24 },
  { count: 60, longest: 58 },
  { count: 400, longest: 22, sodium: 10, magnesium: 0, dntp: 0, primerConcentration: 250 },
  { count: 400, longest: 22, sodium: 100, magnesium: 6, dntp: 0.8, primerConcentration: 5000 },
  { count: 400, longest: 22, sodium: 2000, magnesium: 0.5, dntp: 2, primerConcentration: 0.5 },
])(
  "energies are within 0.01 kcal/mol of ntthal's, once its table has TA over AA: %o",
  ({ count, longest, ...given }, context) => {
    const conditions = { ...CONDITIONS, ...given };
    const judge = program(context, "ntthal");
    const pairs = randomPairs(count + conditions.sodium, count, longest);
    const expected = withCorrectedTables((tables) => ntthal("END1", pairs, { ...conditions, tables }, judge));
    expect(expected.filter((energy) => energy < -6).length).toBeGreaterThan(count / 10);
    const aligner = new Aligner(conditions, 60);
    const differing = pairs
      .map(([a, b], at) => ({ a, b, ours: aligner.extensible(a, b) / KCAL, theirs: expected[at] }))
      .filter(({ ours, theirs }) => Math.abs(ours - theirs) > 0.01);
    expect(differing).toEqual([]);
  },
);
