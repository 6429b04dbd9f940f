// Warns where a design does not fit the oligos that are owned already.
import { type NamedPrimer, someNames } from "../../formats/read/primer-list.js";
import type { Job } from "../../model/job.js";
import type { DesignResult } from "../../model/result.js";
import { tailOf } from "../../thermo/oligo.js";

/** `owned` are the kept primers as they were given. */
export function warnOfKept(result: DesignResult, keptPrimers: readonly NamedPrimer[], job: Job): void {
  const { primers, pools, settings, round } = result;
  const named = new Map(primers.map((primer) => [primer.name, primer]));
  const namesOf = (test: (primer: NamedPrimer) => unknown): string[] =>
    keptPrimers.flatMap((primer) => (named.has(primer.name) && test(primer) ? primer.name : []));
  const tailed = namesOf(({ sequence, oligo, side }) => oligo && oligo !== tailOf(settings, side) + sequence);
  if (tailed.length > 0 && primers.some(({ kept }) => !kept)) {
    job.warnings.push(
      `The new primers lack the tails of these kept ones: ${someNames(tailed)}. ` +
        "To match them, repeat the first design's --tail, --left-tail, --right-tail or --jordan.",
    );
  }
  // A later round lists what changes in each tube.
  if (round) return;
  const wasSplit = new Set(keptPrimers.flatMap((primer) => primer.pools ?? [])).size > 1;
  const moved = namesOf(({ name, pools: before }) =>
    pools ? before && named.get(name)?.pools?.join() !== before.join() : wasSplit,
  );
  if (moved.length === 0) return;
  job.warnings.push(
    pools
      ? `The pools were chosen afresh, and these kept primers are not in the same ones: ${someNames(moved)}. Mix the pools anew.`
      : "The kept primers come from several pools, and this design puts them in one tube. To part them, give --pools.",
  );
}
