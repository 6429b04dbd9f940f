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
  if (bases.length < primer.length || /[^ACGT]/.test(bases)) return -1;
  const wrong = [...primer].flatMap((code, at) => (STANDS_FOR[code].includes(bases[at]) ? [] : [at]));
  return wrong.length > mismatches || wrong.some((at) => at >= primer.length - exactEnd) ? -1 : wrong.length;
}

/** Returns each primer's number of sites, and all products, each of which can tell whether it `holds` a target. */
export function naivePcr(reference, primers, options) {
  const sites = Object.fromEntries(primers.map(({ name }) => [name, 0]));
  const products = [];
  for (const [contig, letters] of Object.entries(reference)) {
    const size = letters.length;
    const text = letters.toUpperCase().repeat(options.circular ? 2 + Math.ceil(200 / size) : 1);
    const [plus, minus] = [[], []];
    for (let start = 0; start < size; start++) {
      for (const { name, sequence } of primers) {
        const bases = text.substr(start, sequence.length);
        for (const [strand, read] of [
          [plus, bases],
          [minus, reverseComplement(bases)],
        ]) {
          const mismatches = binds(sequence, read, options);
          if (mismatches < 0) continue;
          strand.push({ name, start, end: start + sequence.length, mismatches });
          sites[name]++;
        }
      }
    }
    const nextLap = options.circular
      ? minus.map((site) => ({ ...site, start: site.start + size, end: site.end + size }))
      : [];
    for (const left of plus) {
      for (const right of [...minus, ...nextLap]) {
        if (right.start < left.end || right.end - left.start > Math.min(options.maxAmplicon, size)) continue;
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
