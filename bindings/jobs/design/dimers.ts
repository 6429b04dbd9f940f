// Adds to a result the dimers among primers that share a pool.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { DesignResult, Primer } from "../../model/result.js";
import { dimersInPools } from "../../thermo/dimers.js";

/** Dimers are looked for in sets of up to this many primers, and in larger ones only on request. */
const MOST_PRIMERS = 2000;

export async function addDimers(result: DesignResult, kernel: Kernel): Promise<void> {
  const { settings } = result;
  result.summary.extensibleDimers = null;
  if (!result.pools && !settings.avoidDimers && (!settings.filters || result.primers.length > MOST_PRIMERS)) return;
  const named = new Map(result.primers.map((primer) => [primer.name, primer]));
  const pools = result.pools?.map(({ primers }) => primers.map((name) => named.get(name) as Primer));
  const { counts, strongest } = await dimersInPools(pools ?? [result.primers], settings, kernel.job);
  for (const [at, pool] of result.pools?.entries() ?? []) pool.dimers = counts[at];
  result.dimers = strongest;
}
