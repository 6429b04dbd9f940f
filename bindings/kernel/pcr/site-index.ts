import type { Kernel } from "../runtime/kernel.js";
import type { Drops, NearSeeds } from "./near-seeds.js";
import type { PrimerSet } from "./primer-set.js";
import { indexSeeds, type Seeds } from "./seeds.js";

export type { Drops };

/** What leads from the words of a genome to the primers that may bind there. */
export interface SiteIndex {
  seeds?: Seeds;
  near?: NearSeeds;
}

/** With more mismatches than this, two windows with contexts need far fewer seeds than one window. */
const FEW_MISMATCHES = 2;

/** A primer primes where it meets its set's rule of anchor and mismatches, and wherever `drops` says. */
export async function indexSites(kernel: Kernel, primers: PrimerSet, drops: Drops = {}): Promise<SiteIndex> {
  const graded = drops.priming !== undefined || drops.listed !== undefined || primers.mismatches > FEW_MISMATCHES;
  const near = graded ? await (await import("./near-seeds.js")).indexNearSeeds(kernel, primers, drops) : undefined;
  return { near, seeds: primers.flags.includes(0) ? await indexSeeds(kernel, primers) : undefined };
}
