// Judges a finished design by trying every site of every pool, and every pair of its oligos.
import { expand } from "../../bindings/model/dna.js";
import { Aligner } from "../../bindings/thermo/aligner.js";
import { KCAL } from "../../bindings/thermo/duplex-terms.js";
import { CONDITIONS } from "./pairing.js";
import { naivePcr } from "./pcr.js";

const aligner = new Aligner(CONDITIONS, 80);

export function extensibleDimers(primers, { dimerLimit }) {
  const members = ({ sequence, oligo = sequence }) => expand(sequence).map((own) => oligo.slice(0, -own.length) + own);
  const energy = (a, b) => Math.min(aligner.extensible(a, b), aligner.extensible(b, a)) / KCAL;
  const pairs = primers.flatMap((a, at) => primers.slice(at).map((b) => [a, b]));
  return pairs.filter(([a, b]) =>
    members(a).some((one) => members(b).some((other) => energy(one, other) <= dimerLimit)),
  );
}

/** For each pool: its covered targets, its dimers, and its products within `maxAmplicon`, and those that are off target. */
export function judgePools({ reference, background = {} }, { primers, targets, pools = [{}], settings }) {
  const { maxAmplicon, offTargetLength = maxAmplicon } = settings;
  return pools.map(({ pool }) => {
    const oligos = primers.filter((primer) => pool === undefined || primer.pools.includes(pool));
    const distinct = [...new Map(oligos.map((primer) => [primer.sequence, primer])).values()];
    const within = (sequences, length) => naivePcr(sequences, distinct, { ...settings, maxAmplicon: length }).products;
    const offTarget = within(reference, offTargetLength).filter(({ holds }) => !targets.some(holds));
    return {
      targets: targets.filter((target) => target.status === "covered" && target.pool === pool),
      products: within(reference, maxAmplicon),
      offTarget: offTarget.length + within(background, offTargetLength).length,
      dimers: extensibleDimers(oligos, settings).length,
    };
  });
}

/** Whether another amplicon of these targets overlaps that of one of them. */
export function isOverlapped({ contig, amplicon: a }, targets) {
  return targets.some(
    ({ contig: other, amplicon: b }) =>
      other === contig && a.start < b.end && b.start < a.end && (a.start !== b.start || a.end !== b.end),
  );
}
