// The filters, one site at a time, on strings.
import { duplexTerms } from "../../bindings/thermo/duplex-terms.js";
import { Folder } from "../../bindings/thermo/folder.js";
import { Scorer } from "../../bindings/thermo/scorer.js";
import { reverseComplement } from "../support/dna.js";

/** Tells whether a primer's 3' end is a repeat in `sequences`, which must be small enough to be sampled whole. */
export function naiveRepeats(sequences, k, maxRepeat) {
  const length = Math.min(k, 12);
  const counts = new Map();
  let words = 0;
  for (const sequence of sequences) {
    for (let at = 0; at + length <= sequence.length; at++) {
      const word = sequence.slice(at, at + length).toUpperCase();
      if (/[^ACGT]/.test(word)) continue;
      words++;
      for (const strand of new Set([word, reverseComplement(word)])) counts.set(strand, (counts.get(strand) ?? 0) + 1);
    }
  }
  return (primer) => {
    const count = counts.get(primer.slice(-length)) ?? 0;
    return count >= 5 && count > (maxRepeat * 2 * words) / 4 ** length;
  };
}

const failing = (checks) => Object.keys(checks).filter((filter) => checks[filter]);

/** Returns the function that names the sequence filters that a plain primer breaks, in their documented order. */
export function naiveSequenceFaults(settings, isRepeat = (_primer) => false) {
  const { minGc, maxGc, maxRun, maxDinucleotideRun, minTm, maxTm, gcClamp, hairpinLimit } = settings;
  const scorer = new Scorer(settings, 32);
  const folder = new Folder(duplexTerms(settings), 32);
  const run = maxRun && new RegExp(`(.)\\1{${maxRun}}`);
  const dinucleotideRun = maxDinucleotideRun && new RegExp(`((.)(?!\\2).)\\1{${maxDinucleotideRun}}`);
  return (primer) => {
    const gc = (100 * primer.replace(/[AT]/g, "").length) / primer.length;
    const tm = scorer.tm(scorer.read(primer));
    if (hairpinLimit !== undefined) folder.fold(primer);
    return failing({
      gc: gc < minGc || gc > maxGc,
      run: run?.test(primer),
      dinucleotideRun: dinucleotideRun?.test(primer),
      repeat: isRepeat(primer),
      tm: tm < minTm || tm > maxTm,
      gcClamp: gcClamp && /[AT]/.test(primer.slice(-gcClamp)),
      hairpin: hairpinLimit !== undefined && folder.energy <= Math.min(hairpinLimit, -0.01),
    });
  };
}

/**
 * Returns the function that judges the site at `reach` on one side of a target. It gives the primer and the filters
 * that it breaks, or undefined where the site is not clean. `variants` and `panel` are regions, as `mask` is.
 */
export function naiveJudge(reference, settings, { mask = [], variants = [], panel = [], kept = [], excluded = [] }) {
  const { primerLength: k, maxRepeat, circular } = settings;
  const isRepeat = maxRepeat ? naiveRepeats(Object.values(reference), k, maxRepeat) : undefined;
  const sequenceFaults = naiveSequenceFaults(settings, isRepeat);
  return (target, side, reach) => {
    const contig = reference[target.contig];
    const first = side === "left" ? target.start - reach : target.end + reach - k;
    const positions = Array.from({ length: k }, (_, at) =>
      circular ? (first + at + contig.length) % contig.length : first + at,
    );
    const bases = positions.map((at) => contig[at] ?? "N").join("");
    if (/[^ACGT]/i.test(bases)) return undefined;
    const primer = side === "left" ? bases.toUpperCase() : reverseComplement(bases.toUpperCase());
    const touches = (regions) =>
      regions.some(
        ({ contig, start, end }) => contig === target.contig && positions.some((at) => at >= start && at < end),
      );
    const faults = failing({
      padding: reach - k < settings.padding,
      mask: touches(mask),
      variant: touches(variants),
      panelVariant: touches(panel),
      lowercase: settings.maskLowercase && /[a-z]/.test(bases),
      excluded: excluded.includes(primer),
    });
    return { primer, faults: [...(kept.includes(primer) ? [] : sequenceFaults(primer)), ...faults] };
  };
}
