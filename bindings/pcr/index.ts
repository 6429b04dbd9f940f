// In-silico PCR: where primers bind in a whole reference, and what they amplify. Primers may differ in length and hold
// IUPAC codes. A primer binds where its anchor matches and has only A, C, G and T under it, and its products are
// measured as if all of it matched.
import type { Reference } from "../genome/reference.js";
import { type BindingRules, PrimerSet } from "../kernel/pcr/primer-set.js";
import { ProductCounter } from "../kernel/pcr/product-counter.js";
import { edgeOf, isMinus, mismatchesOf, primerOf, putStretch, SITE_WORDS } from "../kernel/pcr/stretch.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { type SearchRules, type SiteReceiver, siteSearch } from "./sites.js";
import type { Experiment, SiteVisitor, Tally } from "./tally.js";
import { targetsNear } from "./targets.js";

function watcher(primers: readonly string[], begin: () => SiteVisitor): SiteReceiver {
  let visit: SiteVisitor;
  return {
    start() {
      visit = begin();
    },
    take(stretch) {
      for (let site = stretch.first; site < stretch.stop; site++) {
        const code = stretch.sites[SITE_WORDS * site];
        const start = edgeOf(stretch, site) - (isMinus(code) ? 0 : primers[primerOf(code)].length);
        visit(stretch.contig, start % stretch.circle, primerOf(code), isMinus(code), mismatchesOf(code));
      }
    },
  };
}

export function countProducts(
  kernel: Kernel,
  reference: Reference,
  experiment: Experiment,
  rules: BindingRules & Pick<SearchRules, "only" | "stage">,
): Promise<Tally> {
  const { primers, poolsOf, maxAmplicon, offTargetLength = maxAmplicon, circular, countsOnly } = experiment;
  const reach = Math.max(maxAmplicon, offTargetLength);
  return kernel.scoped(async () => {
    const set = new PrimerSet(kernel, primers, rules);
    const counter = new ProductCounter(kernel, set, poolsOf, { maxAmplicon, offTargetLength });
    const details = countsOnly ? undefined : new (await import("./details.js")).Details(experiment, kernel.job);
    const watching = experiment.watch && watcher(primers, experiment.watch);
    const search = await siteSearch(kernel, set);
    await search(
      reference,
      { reach, circular, only: rules.only, stage: rules.stage },
      {
        start() {
          counter.reset();
          details?.reset();
          watching?.start();
        },
        async take(stretch) {
          const near = targetsNear(experiment.targets, stretch, reach);
          await counter.add(putStretch(kernel, stretch, near), stretch.stop - stretch.first);
          await details?.add(stretch, near);
          watching?.take(stretch);
        },
      },
    );
    const { sites, products, onTarget, offTarget } = counter.read();
    const ofPrimers = (counts: Float64Array): Float64Array => counts.subarray(0, primers.length);
    const ofPools = (counts: Float64Array): number[] => [...counts.subarray(primers.length)];
    return {
      sites: ofPrimers(sites),
      products: ofPrimers(products),
      onTarget: ofPrimers(onTarget),
      offTarget: ofPrimers(offTarget),
      poolProducts: ofPools(products),
      poolOffTarget: ofPools(offTarget),
      allOnTarget: ofPools(onTarget).reduce((sum, count) => sum + count, 0),
      listed: details?.listed() ?? [],
    };
  });
}

/** Visits each site of these primers, which by default must match exactly. `begin` is as `Experiment.watch`. */
export function eachPrimerSite(
  kernel: Kernel,
  reference: Reference,
  primers: readonly string[],
  circular: boolean,
  begin: () => SiteVisitor,
  rules: BindingRules & Pick<SearchRules, "only"> = { mismatches: 0, exactEnd: 0 },
): Promise<void> {
  return kernel.scoped(async () => {
    const search = await siteSearch(kernel, new PrimerSet(kernel, primers, rules));
    await search(reference, { reach: 0, circular, only: rules.only }, watcher(primers, begin));
  });
}
