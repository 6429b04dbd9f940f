// Degenerate primers and mismatches on strings, by trying everything.
import { reverseComplement } from "../support/dna.js";

// biome-ignore format: one line
export const BASES_OF = { A: "A", B: "CGT", C: "C", D: "AGT", G: "G", H: "ACT", K: "GT", M: "AC", N: "ACGT", R: "AG", S: "CG", T: "T", V: "ACG", W: "AT", Y: "CT" };

export const degeneracyOf = (primer) => [...primer].reduce((product, code) => product * BASES_OF[code].length, 1);

export const mixtureOf = (primer) =>
  [...primer].reduce((heads, code) => heads.flatMap((head) => [...BASES_OF[code]].map((base) => head + base)), [""]);

/** How many bases of a site's own primer the primer lacks, or Infinity where it does not bind. */
export function mismatchesAt(primer, word, { mismatches = 0, exactEnd = 3 }) {
  let count = 0;
  for (let at = 0; at < primer.length; at++) {
    if (BASES_OF[primer[at]].includes(word[at])) continue;
    if (++count > mismatches || at >= primer.length - exactEnd) return Infinity;
  }
  return count;
}

/** Every primer, least degenerate first and then alphabetically. */
export function allPrimers(length, degeneracy) {
  let primers = [""];
  for (let at = 0; at < length; at++) {
    primers = primers.flatMap((head) => Object.keys(BASES_OF).map((code) => head + code));
    primers = primers.filter((primer) => degeneracyOf(primer) <= degeneracy);
  }
  return primers.sort((a, b) => degeneracyOf(a) - degeneracyOf(b));
}

/** Each primer that has one base fewer in one position. */
export function narrowings(primer) {
  const within = (code, wider) =>
    BASES_OF[code].length === BASES_OF[wider].length - 1 &&
    [...BASES_OF[code]].every((base) => BASES_OF[wider].includes(base));
  return [...primer].flatMap((wider, at) =>
    Object.keys(BASES_OF)
      .filter((code) => within(code, wider))
      .map((code) => primer.slice(0, at) + code + primer.slice(at + 1)),
  );
}

/** For each target, its budget and the sites of its two flanks, nearest first. */
export function flanksOf({ reference, targets }, { primerLength: k, maxAmplicon }) {
  return targets.map(({ contig, start, end }) => {
    const sequence = reference[contig].toUpperCase();
    const budget = maxAmplicon - (end - start);
    const sides = [[], []];
    for (let reach = k; reach <= budget - k; reach++) {
      const [left, right] = [start - reach, end + reach - k].map((at) => (at < 0 ? "" : sequence.slice(at, at + k)));
      const clean = (word) => word.length === k && /^[ACGT]+$/.test(word);
      if (clean(left)) sides[0].push({ reach, word: left });
      if (clean(right)) sides[1].push({ reach, word: reverseComplement(right) });
    }
    return { budget, sides };
  });
}

export const isCoverable = ({ budget, sides }) => sides[0][0]?.reach + sides[1][0]?.reach <= budget;

/** For each target, the reach of each flank's nearest site of these primers, or the budget. */
export function reachesOf(targets, primers, rule) {
  const binds = ({ word }) => primers.some((primer) => mismatchesAt(primer, word, rule) < Infinity);
  return targets.map(({ budget, sides }) => sides.map((sites) => sites.find(binds)?.reach ?? budget));
}

/** The credit that G-POT's potential lacks. */
export function missingCredit(targets, primers, rule) {
  const reaches = reachesOf(targets, primers, rule);
  return targets.reduce((sum, { budget }, at) => sum + Math.max(0, reaches[at][0] + reaches[at][1] - budget), 0);
}

/** The first of `candidates` that leaves the least credit missing after `chosen`. */
export function bestNext(targets, chosen, candidates, rule) {
  const reaches = reachesOf(targets, chosen, rule);
  let best = { missing: Infinity };
  for (const primer of candidates) {
    let missing = 0;
    for (const [at, own] of reachesOf(targets, [primer], rule).entries()) {
      missing += Math.max(0, Math.min(own[0], reaches[at][0]) + Math.min(own[1], reaches[at][1]) - targets[at].budget);
    }
    if (missing < best.missing) best = { primer, missing };
  }
  return best;
}

/** The fewest of these bit sets whose union is that of them all. */
export function fewestSets(sets) {
  const distinct = [...new Set(sets)];
  const all = distinct.reduce((union, set) => union | set, 0);
  let reached = new Set([0]);
  let count = 0;
  for (; !reached.has(all); count++)
    reached = new Set([...reached].flatMap((union) => distinct.map((set) => union | set)));
  return count;
}
