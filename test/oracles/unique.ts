import { reverseComplement } from "../support/dna.js";

/** Every product of the primers on one contig, as [start, end]; on a circle, `end` may pass the contig's length. */
export function productsOf(contig, primers, { primerLength: k, maxAmplicon, circular }) {
  const text = circular ? contig + contig : contig;
  const [forward, reverse] = [new Set(primers), new Set(primers.map(reverseComplement))];
  const products = [];
  for (let start = 0; start < contig.length; start++) {
    if (!forward.has(text.slice(start, start + k))) continue;
    const last = Math.min(text.length, start + Math.min(maxAmplicon, contig.length));
    for (let end = start + 2 * k; end <= last; end++)
      if (reverse.has(text.slice(end - k, end))) products.push([start, end]);
  }
  return products;
}

/** Whether the tube makes a target unique. `allowed(start, end)` says which sites its one product may use. */
export function isUnique(reference, target, primers, settings, allowed = (_start, _end) => true) {
  const { primerLength: k, circular } = settings;
  const contig = reference[target.contig];
  const holds = ([start, end]) =>
    (circular ? [0, contig.length] : [0]).some(
      (turn) => start + k <= target.start + turn && target.end + turn <= end - k,
    );
  const holding = productsOf(contig, primers, settings).filter(holds);
  if (holding.length !== 1) return false;
  const [[start, end]] = holding;
  if (!allowed(start, start + k) || !allowed(end - k, end)) return false;
  if (settings.unique === "locus") return true;
  const text = contig + contig;
  const pair = [text.slice(start, start + k), reverseComplement(text.slice(end - k, end))];
  return Object.values(reference).flatMap((sequence) => productsOf(sequence, pair, settings)).length === 1;
}

/** Every primer with a site in a flank of one of the targets, on linear contigs. */
export function flankPrimers(reference, targets, { primerLength: k, maxAmplicon }) {
  const primers = new Set();
  for (const { contig, start, end } of targets) {
    const text = reference[contig];
    for (let reach = k; reach <= maxAmplicon - (end - start) - k; reach++) {
      if (start >= reach) primers.add(text.slice(start - reach, start - reach + k));
      if (end + reach <= text.length) primers.add(reverseComplement(text.slice(end + reach - k, end + reach)));
    }
  }
  return [...primers].filter((primer) => /^[ACGT]+$/.test(primer));
}
