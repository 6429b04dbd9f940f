// In-silico PCR by trying every primer at every position, and every site with every other.
import { reverseComplement } from "../support/dna.js";

const STANDS_FOR = {
  A: "A",
  C: "C",
  G: "G",
  T: "T",
  R: "AG",
  Y: "CT",
  S: "CG",
  W: "AT",
  K: "GT",
  M: "AC",
  B: "CGT",
  D: "AGT",
  H: "ACT",
  V: "ACG",
  N: "ACGT",
};

/** The mismatches of a primer on bases read 5' to 3', or -1 where it does not bind. */
function binds(primer, bases, { mismatches = 0, exactEnd = 3 }) {
  if (bases.length < primer.length) return -1;
  let wrong = 0;
  for (let at = 0; at < primer.length; at++) {
    if (STANDS_FOR[primer[at]].includes(bases[at])) continue;
    if (!"ACGT".includes(bases[at]) || at >= primer.length - exactEnd || ++wrong > mismatches) return -1;
  }
  return wrong;
}

/** The sites on one contig, by strand. Only the last `anchor` bases of a primer must match, or lie on the contig. */
export function naiveSites(letters, primers, options) {
  const size = letters.length;
  const text = letters.toUpperCase().repeat(options.circular ? 2 + Math.ceil(200 / size) : 1);
  const opposite = reverseComplement(text);
  const [plus, minus] = [[], []];
  for (let at = 0; at < size; at++) {
    for (const { name, sequence } of primers) {
      const anchor = sequence.slice(-(options.anchor ?? sequence.length));
      const bases = text.substr(at, anchor.length);
      const behind = at + anchor.length - sequence.length;
      for (const [strand, read, start] of [
        [plus, bases, options.circular ? (behind + 200 * size) % size : behind],
        [minus, opposite.substr(text.length - at - bases.length, bases.length), at],
      ]) {
        const mismatches = binds(anchor, read, options);
        if (mismatches >= 0) strand.push({ name, start, end: start + sequence.length, mismatches });
      }
    }
  }
  return { plus, minus };
}

/** Returns each primer's number of sites, and all products, each of which can tell whether it `holds` a target. */
export function naivePcr(reference, primers, options) {
  const sites = Object.fromEntries(primers.map(({ name }) => [name, 0]));
  const products = [];
  for (const [contig, letters] of Object.entries(reference)) {
    const size = letters.length;
    const { plus, minus } = naiveSites(letters, primers, options);
    for (const { name } of [...plus, ...minus]) sites[name]++;
    const longest = Math.min(options.maxAmplicon, options.circular ? size : Infinity);
    const nextLap = options.circular
      ? minus.map((site) => ({ ...site, start: site.start + size, end: site.end + size }))
      : [];
    for (const left of plus) {
      for (const right of [...minus, ...nextLap]) {
        if (right.start < left.end || right.end - left.start > longest) continue;
        const mismatches = { left: left.mismatches, right: right.mismatches };
        const ends = { start: left.start, end: right.end, left: left.name, right: right.name };
        const holds = (target) =>
          target.contig === contig &&
          (options.circular ? [0, size] : [0]).some(
            (lap) => left.end <= target.start + lap && target.end + lap <= right.start,
          );
        products.push({ contig, ...ends, mismatches, holds });
      }
    }
  }
  return { sites, products };
}
