// In-silico PCR: where primers bind in a whole reference, and what they amplify. Primers may differ in length and hold
// IUPAC codes. A primer binds where its anchor matches and has only A, C, G and T under it, and its products are
// measured as if all of it matched. Under `tmDrop` it also binds at near sites.
import type { Reference } from "../genome/reference.js";
import { SURE_ANCHOR } from "../kernel/generated/pcr.js";
import { type BindingRules, PrimerSet } from "../kernel/pcr/primer-set.js";
import { GRADE_DROPS, ProductCounter } from "../kernel/pcr/product-counter.js";
import { edgeOf, isMinus, mismatchesOf, primerOf, primes, putStretch, SITE_WORDS } from "../kernel/pcr/stretch.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import type { OffTargetWithin } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { formatCount } from "../model/text.js";
import { Listing } from "./listing.js";
import { type SearchRules, type SiteReceiver, siteSearch } from "./sites.js";
import type { Experiment, SiteVisitor, Tally } from "./tally.js";
import { targetsNear } from "./targets.js";

/** The seeds of more primers than this, for the weakest grade, would take gigabytes. */
const MOST_GRADED = 500_000;

function watcher(primers: readonly string[], begin: () => SiteVisitor): SiteReceiver {
  let visit: SiteVisitor;
  return {
    start() {
      visit = begin();
    },
    take(stretch) {
      for (let site = stretch.first; site < stretch.stop; site++) {
        if (!primes(stretch, site)) continue;
        const code = stretch.sites[SITE_WORDS * site];
        const start = edgeOf(stretch, site) - (isMinus(code) ? 0 : primers[primerOf(code)].length);
        visit(stretch.contig, start % stretch.circle, primerOf(code), isMinus(code), mismatchesOf(code));
      }
    },
  };
}

function canGrade({ count, longest }: PrimerSet, { job }: Kernel): boolean {
  const note = `Off-target products are not counted by strength for over ${formatCount(MOST_GRADED)} primers.`;
  if (longest >= SURE_ANCHOR && count > MOST_GRADED && !job.notes.includes(note)) job.notes.push(note);
  return longest >= SURE_ANCHOR && count <= MOST_GRADED;
}

/** It throws `SearchStopped` once `rules.stopped` says so. */
export function countProducts(
  kernel: Kernel,
  reference: Reference,
  experiment: Experiment,
  rules: BindingRules & Pick<Settings, "tmDrop"> & Pick<SearchRules, "only" | "stage" | "stopped">,
): Promise<Tally> {
  const { primers, poolsOf, maxAmplicon, offTargetLength = maxAmplicon, circular, targets, list } = experiment;
  const { only, stage, stopped } = rules;
  const reach = Math.max(maxAmplicon, offTargetLength);
  return kernel.scoped(async () => {
    const set = new PrimerSet(kernel, primers, rules);
    const graded = Boolean(experiment.grade) && canGrade(set, kernel);
    const counter = new ProductCounter(kernel, set, poolsOf, { maxAmplicon, offTargetLength }, graded);
    const hold = experiment.hold && (await import("./holding.js")).holdTargets;
    const watching = experiment.watch && watcher(primers, experiment.watch);
    const drops = { priming: rules.tmDrop, listed: graded ? GRADE_DROPS.at(-1) : undefined };
    const search = await siteSearch(kernel, set, { drops, stage, stopped });
    let listing: Listing | undefined;
    await search(
      reference,
      { reach, circular, only },
      {
        start() {
          counter.reset();
          listing = list && new Listing(experiment);
          if (hold) for (const own of targets.values()) for (const target of own) target.found = undefined;
          watching?.start();
        },
        async take(stretch) {
          const near = targetsNear(targets, stretch, reach);
          const marks = await counter.add(stretch, putStretch(kernel, stretch, near));
          listing?.add(stretch, marks, near);
          if (hold && near.length > 0) await hold(experiment, stretch, near, kernel.job);
          watching?.take(stretch);
        },
      },
    );
    const counts = counter.read();
    const within = Object.fromEntries(counts.graded.map((count, grade) => [GRADE_DROPS[grade], count]));
    return {
      ...counts.primers,
      poolProducts: [...counts.pools.products],
      poolOffTarget: [...counts.pools.offTarget],
      allOnTarget: counts.pools.onTarget.reduce((sum, count) => sum + count, 0),
      offTargetWithin: graded ? (within as OffTargetWithin) : undefined,
      listed: listing?.listed() ?? [],
    };
  });
}

/** The off-target products by strength, summed over a reference and a background. */
export function sumWithin(tallies: readonly Tally[]): { offTargetWithin?: OffTargetWithin } {
  if (!tallies[0].offTargetWithin) return {};
  const sum = (drop: string): number =>
    tallies.reduce((all, { offTargetWithin }) => all + (offTargetWithin?.[drop as keyof OffTargetWithin] ?? 0), 0);
  return { offTargetWithin: Object.fromEntries(GRADE_DROPS.map((drop) => [drop, sum(`${drop}`)])) as OffTargetWithin };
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
