// Adds to a result the extensible dimers among primers that share a pool.
import { dimerCost, dimersInPools } from "../../kernel/dimers/pools.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { DesignResult, Dimer, Primer } from "../../model/result.js";

/** Unasked, dimers are counted in sets of up to this many primers, and in those that take this many nanoseconds. */
const FEW_PRIMERS = 2000;
const SMALL_COST = 1e9;

/** Returns each oligo's strongest dimer in each pool, since the result lists only the strongest of all. */
export async function addDimers(result: DesignResult, kernel: Kernel): Promise<Dimer[]> {
  const { settings, primers, summary } = result;
  summary.extensibleDimers = null;
  if (!result.pools && !settings.avoidDimers) {
    if (!settings.filters || (primers.length > FEW_PRIMERS && dimerCost(primers) > SMALL_COST)) return [];
  }
  const named = new Map(primers.map((primer) => [primer.name, primer]));
  const pools = result.pools?.map((pool) => pool.primers.map((name) => named.get(name) as Primer));
  const { counts, strongest, ofEach, complete } = await dimersInPools(kernel, pools ?? [primers], settings);
  for (const [at, pool] of result.pools?.entries() ?? []) pool.dimers = counts[at];
  if (complete) summary.extensibleDimers = counts.reduce((sum, count) => sum + count, 0);
  result.dimers = strongest;
  return ofEach;
}
