import type { Reference } from "../genome/reference.js";
import { KeptSites, type PairRows, type SiteCounts } from "../kernel/pcr/pair-rows.js";
import { type BindingRules, type PrimerList, PrimerSet } from "../kernel/pcr/primer-set.js";
import { unlessStopped } from "../kernel/pcr/site-index.js";
import { putStretch } from "../kernel/pcr/stretch.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import type { Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import { siteSearch } from "./sites.js";
import { targetsByContig, targetsNear } from "./targets.js";

export type PairProducts = PairRows & SiteCounts;

/** The DNA in the tube. */
export interface Templates {
  reference: Reference;
  background?: Reference;
  loci: Loci;
}

export interface PairLimits {
  /** The most pairs that may make anything. A primer with itself counts as half a pair. */
  mostPairs: number;
  /** The caller cannot do without the pairs, so the pass goes on after an abort. */
  needed?: boolean;
  /** For each primer, the most sites at which it may prime. One with more is capped, and costs little from then on. */
  mostSites?: Uint32Array;
  /** Near sites that do not prime are weak up to this drop, in °C. */
  weakDrop?: number;
  /** Where this is given, weak sites past this drop are found only in part, at far less cost. */
  sureDrop?: number;
}

/**
 * What each pair of primers would make if it shared a pool. Returns nothing where the pairs or the sites are too many,
 * or where the job has been stopped.
 */
export function pairProducts(
  kernel: Kernel,
  { reference, background, loci }: Templates,
  primers: PrimerList,
  rules: BindingRules & Pick<Settings, "maxAmplicon" | "offTargetLength" | "circular" | "tmDrop">,
  { mostPairs, needed, mostSites, weakDrop, sureDrop }: PairLimits,
): Promise<PairProducts | undefined> {
  const { maxAmplicon, offTargetLength = maxAmplicon, circular } = rules;
  const reach = Math.max(maxAmplicon, offTargetLength);
  return unlessStopped(kernel, async () => {
    const set = new PrimerSet(kernel, primers, rules);
    const kept = new KeptSites(kernel, set, mostSites);
    const stopped = (): boolean => kept.overflowed || (kernel.job.stopped && !needed);
    await kernel.scoped(async () => {
      const drops = { priming: rules.tmDrop, listed: weakDrop, sure: sureDrop };
      const search = await siteSearch(kernel, set, { drops, stage: "checking", stopped });
      let searched = 0;
      for (const [at, template] of (background ? [reference, background] : [reference]).entries()) {
        const targets = at > 0 ? new Map() : targetsByContig(loci);
        const before = searched;
        await search(
          template,
          { reach, circular },
          {
            // A pass that wants everything uses no index, so it never starts again.
            start() {},
            take: (stretch) =>
              kept.add(stretch, putStretch(kernel, stretch, targetsNear(targets, stretch, reach)), at > 0),
            checkpoint(positions) {
              searched = before + positions;
              kept.checkpoint(searched);
            },
          },
        );
      }
    });
    const rows = stopped() ? undefined : await kept.pairs({ maxAmplicon, offTargetLength }, mostPairs, stopped);
    return rows && { ...rows, ...kept.counts() };
  });
}
