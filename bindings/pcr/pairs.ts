import type { Reference } from "../genome/reference.js";
import { KeptSites, type PairProducts } from "../kernel/pcr/pair-rows.js";
import { type BindingRules, type PrimerList, PrimerSet } from "../kernel/pcr/primer-set.js";
import { putStretch } from "../kernel/pcr/stretch.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import type { Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import { siteSearch } from "./sites.js";
import { targetsByContig, targetsNear } from "./targets.js";

export type { PairProducts };

/** The DNA in the tube. */
export interface Templates {
  reference: Reference;
  background?: Reference;
  loci: Loci;
}

/** At 28 bytes each, this is as many as a design has room for. */
const MOST_SITES = 2 ** 25;

/**
 * What each pair of primers would make if it shared a pool. Returns nothing where more than `mostPairs` pairs make
 * anything, a primer with itself counting as half a pair, or where there are too many sites to keep.
 */
export function pairProducts(
  kernel: Kernel,
  { reference, background, loci }: Templates,
  primers: PrimerList,
  rules: BindingRules & Pick<Settings, "maxAmplicon" | "offTargetLength" | "circular">,
  mostPairs: number,
): Promise<PairProducts | undefined> {
  const { maxAmplicon, offTargetLength = maxAmplicon, circular } = rules;
  const reach = Math.max(maxAmplicon, offTargetLength);
  return kernel.scoped(async () => {
    const set = new PrimerSet(kernel, primers, rules);
    const kept = new KeptSites(kernel);
    await kernel.scoped(async () => {
      const search = await siteSearch(kernel, set);
      const keep = (template: Reference, inBackground: boolean): Promise<void> => {
        const targets = inBackground ? new Map() : targetsByContig(loci);
        return search(
          template,
          { reach, circular, stage: "checking" },
          {
            // A pass that wants everything uses no index, so it never starts again.
            start() {},
            take(stretch) {
              if (kept.count > MOST_SITES) return;
              kept.add(stretch, putStretch(kernel, stretch, targetsNear(targets, stretch, reach)), inBackground);
            },
          },
        );
      };
      await keep(reference, false);
      if (background) await keep(background, true);
    });
    return kept.count > MOST_SITES ? undefined : kept.pairs(set, { maxAmplicon, offTargetLength }, mostPairs);
  });
}
