import { expect, test } from "vitest";
import { resolveOptions } from "../../bindings/model/options.js";
import { prepare } from "../../bindings/problem/prepare.js";
import { Scorer } from "../../bindings/thermo/scorer.js";
import { randomDna, reverseComplement, seededRandom } from "../support/dna.js";
import { withKernel } from "../support/kernel.js";

const scorer = new Scorer({ sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50 }, 32);

/** Tries every length at every 3' position of a flank that is read towards its target. */
function naiveWords(flank, tm, shortest, longest) {
  return Array.from(flank, (_, gap) => {
    const end = flank.length - gap;
    const word = Array.from({ length: longest - shortest + 1 }, (_, extra) =>
      flank.slice(Math.max(0, end - shortest - extra), end),
    )
      .filter((own) => own.length >= shortest && !own.includes("N"))
      .find((own) => scorer.tm(scorer.read(own)) >= tm - 1);
    return word && scorer.tm(scorer.read(word)) <= tm + 2 ? [[gap + word.length, word]] : [];
  }).flat();
}

test.for([
  [20, 4, 32],
  [35, 4, 32],
  [60, 18, 32],
  [60, 20, 24],
  [72, 18, 32],
])(
  "at %i °C each 3' position has the shortest word of %i to %i bases that melts high enough, if it is not too hot",
  async ([tm, minLength, maxLength]) => {
    const letters = `${randomDna(seededRandom(tm), 500, `${"ACGTGC".repeat(20)}N`)}GGATCGATCCGCGCGC${randomDna(seededRandom(1), 285)}`;
    const settings = resolveOptions({ tm, minLength, maxLength, filters: false, maxAmplicon: 500 }, "design");
    const input = { reference: { chr: letters }, targets: [{ contig: "chr", start: 400, end: 401 }] };
    const { table, spell } = await withKernel(async (kernel) => {
      const { problem } = await prepare(kernel, input, {}, settings);
      return problem.candidates.list(problem.targets);
    });
    for (const [side, flank] of [letters.slice(0, 400), reverseComplement(letters.slice(401))].entries()) {
      const found = [];
      for (let site = table.first[side]; site < table.first[side + 1]; site++)
        found.push([table.reach[site], spell(table.candidate[site])]);
      // A flank lists a word once, at its nearest site.
      const expected = naiveWords(flank, tm, minLength, maxLength).filter(
        ([, word], at, all) => all.findIndex(([, other]) => other === word) === at,
      );
      expect(found.toSorted()).toEqual(expected.toSorted());
      expect(found.length).toBeGreaterThan(20);
    }
  },
);
