import type { Stage } from "../../model/job.js";
import type { Kernel } from "../runtime/kernel.js";
import type { Drops, NearSeeds } from "./near-seeds.js";
import type { PrimerSet } from "./primer-set.js";
import { indexSeeds, type Seeds } from "./seeds.js";

export interface IndexRules {
  drops?: Drops;
  /** What the work is reported as, if not as reading. */
  stage?: Stage;
  /** Once this is true, the work ends with `SearchStopped`. */
  stopped?: () => boolean;
}

class SearchStopped extends Error {}

export function stopIfAsked({ stopped }: IndexRules): void {
  if (stopped?.()) throw new SearchStopped();
}

/** Gives what `work` gives, or nothing where a search of it was stopped. Either way its kernel memory is freed. */
export function unlessStopped<T>(kernel: Kernel, work: () => Promise<T>): Promise<T | undefined> {
  return kernel.scoped(() =>
    work().catch((error) => {
      if (error instanceof SearchStopped) return undefined;
      throw error;
    }),
  );
}

/** What leads from the words of a genome to the primers that may bind there. */
export interface SiteIndex {
  seeds?: Seeds;
  near?: NearSeeds;
}

/** With more mismatches than this, two windows with contexts need far fewer seeds than one window. */
const FEW_MISMATCHES = 2;

/** A primer primes where it meets its set's rule of anchor and mismatches, and wherever `drops` says. */
export async function indexSites(kernel: Kernel, primers: PrimerSet, rules: IndexRules = {}): Promise<SiteIndex> {
  const { drops = {}, stage = "reading" } = rules;
  const onShare = (share: number): void => {
    stopIfAsked(rules);
    kernel.job.report(stage, share);
  };
  const graded = drops.priming !== undefined || drops.listed !== undefined || primers.mismatches > FEW_MISMATCHES;
  const near = graded
    ? await (await import("./near-seeds.js")).indexNearSeeds(kernel, primers, drops, onShare)
    : undefined;
  return { near, seeds: primers.flags.includes(0) ? await indexSeeds(kernel, primers) : undefined };
}
