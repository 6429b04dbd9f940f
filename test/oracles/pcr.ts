// In-silico PCR by trying every primer at every position, and every site with every other.
import { reverseComplement } from "../support/dna.js";
import { nearDrop } from "./near-sites.js";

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

const membersOf = (codes) =>
  [...codes].reduce((heads, code) => heads.flatMap((head) => [...STANDS_FOR[code]].map((base) => head + base)), [""]);

/**
 * The sites on one contig, by strand. Only the last `anchor` bases of a primer must match, or lie on the contig. With
 * `tmDrop` there are near sites too, whose `mismatches` are -1, and with `weakDrop` those that are `weak` and do not prime.
 */
export function naiveSites(letters, primers, options) {
  const { circular, tmDrop = -1, weakDrop = -1 } = options;
  const size = letters.length;
  const margin = 200;
  const own = letters.toUpperCase();
  const beside = circular ? own.repeat(Math.ceil(margin / size)) : "N".repeat(margin);
  const text = beside.slice(-margin) + own + beside.slice(0, margin);
  const opposite = reverseComplement(text);
  const [plus, minus] = [[], []];
  const graded = primers.map(({ sequence }) =>
    tmDrop >= 0 || (weakDrop >= 0 && sequence.length >= 15) ? membersOf(sequence.slice(-32)) : [],
  );
  for (let at = 0; at < size; at++) {
    for (const [index, { name, sequence }] of primers.entries()) {
      const { length } = sequence;
      const anchor = sequence.slice(-(options.anchor ?? length));
      const behind = at + 1 - length;
      for (const [strand, read, start] of [
        [plus, text.substr(margin + behind, length), circular ? (behind + margin * size) % size : behind],
        [minus, opposite.substr(text.length - margin - at - length, length), at],
      ]) {
        const mismatches = binds(anchor, read.slice(-anchor.length), options);
        if (mismatches < 0 && graded[index].length === 0) continue;
        const perfect = mismatches === 0 && anchor.length === length ? 0 : Infinity;
        const drop = Math.min(perfect, ...graded[index].map((member) => nearDrop(member, read.slice(-32))));
        const sure = tmDrop >= 0 && binds(sequence.slice(-15), read.slice(-15), {}) === 0;
        const weak = mismatches < 0 && !sure && drop > tmDrop;
        if (!weak || drop <= weakDrop) strand.push({ name, start, end: start + length, mismatches, drop, weak });
      }
    }
  }
  return { plus, minus };
}

/** Returns each primer's number of sites, and all products, each of which can tell whether it `holds` a target. */
export function naivePcr(reference, primers, options) {
  const sites = Object.fromEntries(primers.map(({ name }) => [name, 0]));
  const weakSites = { ...sites };
  const products = [];
  for (const [contig, letters] of Object.entries(reference)) {
    const size = letters.length;
    const { plus, minus } = naiveSites(letters, primers, options);
    for (const { name, weak } of [...plus, ...minus]) (weak ? weakSites : sites)[name]++;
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
        const strength = { weak: left.weak || right.weak, drop: Math.max(left.drop, right.drop) };
        products.push({ contig, ...ends, mismatches, holds, ...strength });
      }
    }
  }
  return { sites, weakSites, products };
}
