import { expect, test } from "vitest";
import { WordMatcher } from "../../bindings/thermo/matched-words.js";
import { Scorer } from "../../bindings/thermo/scorer.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";

const CONDITIONS = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50 };
const scorer = new Scorer(CONDITIONS, 32);

/** Tries every length at every 3' position of a flank that is read towards its target. */
function naiveWords(flank, tm) {
  return Array.from(flank, (_, gap) => {
    const end = flank.length - gap;
    const words = Array.from({ length: 29 }, (_, extra) => flank.slice(Math.max(0, end - 4 - extra), end)).filter(
      (word) => /^[ACGT]{4,}$/.test(word),
    );
    const word = words.find((own) => scorer.tm(scorer.read(own)) >= tm - 1);
    return word && scorer.tm(scorer.read(word)) <= tm + 2 ? [[gap, word]] : [];
  }).flat();
}

test.for([20, 35, 60, 72])(
  "at %i °C each 3' position has the shortest word that melts high enough, if it is not too hot",
  (tm) => {
    const letters = `${randomDna(seededRandom(tm), 500, `${"ACGTGC".repeat(20)}N`)}GGATCGATCCGCGCGC${randomDna(seededRandom(1), 284)}`;
    const packed = { bases: new Uint8Array(200), unknown: new Uint8Array(100) };
    for (const [at, letter] of [...letters].entries()) {
      if (letter === "N") packed.unknown[at >> 3] |= 1 << (at & 7);
      else packed.bases[at >> 2] |= "ACGT".indexOf(letter) << (2 * (at & 3));
    }
    const matcher = new WordMatcher({ ...CONDITIONS, tm });
    for (const [side, flank] of [
      ["left", letters.slice(0, 400)],
      ["right", reverseComplement(letters.slice(400))],
    ]) {
      const found = matcher.wordsFacing(packed, 400, side, 400).map((word) => [word.gap, matcher.spell(word)]);
      expect(found).toEqual(naiveWords(flank, tm));
      expect(found.length).toBeGreaterThan(20);
    }
  },
);
