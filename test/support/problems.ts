import fc from "fast-check";
import { listLoci } from "../oracles/cover.js";
import { randomDna, randomInt, reverseComplement, seededRandom } from "./dna.js";

/**
 * A small, awkward problem: few letters, N, lower case, copied and inverted stretches (which make palindromes and
 * put one primer on both flanks), and targets that overlap, repeat and sit at contig ends.
 */
export function awkwardProblem(
  seed,
  { lengths = [4, 4, 5, 6, 8, 9, 12, 13, 14, 17, 31, 32], slack = 70, targets = 8 } = {},
) {
  const random = seededRandom(seed);
  const pick = (items) => items[randomInt(random, 0, items.length - 1)];
  const primerLength = pick(lengths);
  const maxAmplicon = 2 * primerLength + randomInt(random, 2, slack);
  const alphabet = pick(["ACGT", "ACGT", "AT", "AAAC", "ACGTacgt"]);
  let seen = randomDna(random, maxAmplicon, alphabet);
  const stretch = () => {
    const length = randomInt(random, 1, maxAmplicon);
    const at = randomInt(random, 0, seen.length - 1);
    const copy = seen.slice(at, at + length).toUpperCase();
    const fresh = randomDna(random, length, alphabet);
    return pick([fresh, fresh, fresh, copy, reverseComplement(copy), copy + reverseComplement(copy), "N", "NNR"]);
  };
  const reference = {};
  for (const contig of ["a", "b"]) {
    reference[contig] = "";
    for (const length = randomInt(random, maxAmplicon, 4 * maxAmplicon); reference[contig].length < length; ) {
      reference[contig] += stretch();
    }
    seen += reference[contig];
  }
  const list = [];
  for (const count = randomInt(random, 1, targets); list.length < count; ) {
    const contig = pick(["a", "b"]);
    const start = randomInt(random, 0, reference[contig].length - 1);
    const end = Math.min(reference[contig].length, start + pick([1, 1, 1, 2, 7]));
    list.push(list.length > 0 && random() < 0.1 ? pick(list) : { contig, start, end });
  }
  return { input: { reference, targets: list }, options: { primerLength, maxAmplicon, filters: false } };
}

/** Uniform random DNA with a SNP every `spacing` bases. */
export function plainProblem(seed, count, spacing = 2000) {
  const sequence = randomDna(seededRandom(seed), (count + 1) * spacing);
  const targets = Array.from({ length: count }, (_, i) => ({
    contig: "c",
    start: (i + 1) * spacing,
    end: (i + 1) * spacing + 1,
  }));
  return { reference: { c: sequence }, targets };
}

export const sequencesOf = (result) => result.primers.filter(({ kept }) => !kept).map(({ sequence }) => sequence);

/** Runs `check` on random problems that have a coverable target. */
export function forAwkwardProblems(numRuns, check, shape) {
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { input, options } = awkwardProblem(seed, shape);
    const all = listLoci(input, options);
    const loci = all.filter(({ coverable }) => coverable);
    fc.pre(loci.length > 0);
    await check({ input, options, all, loci });
  });
  return fc.assert(property, { seed: 2004, numRuns, endOnFailure: true });
}
