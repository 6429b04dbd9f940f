// Warns where a design does not fit the oligos that are owned already.
import { type NamedPrimer, someNames } from "../../formats/read/primer-list.js";
import type { Job } from "../../model/job.js";
import type { DesignResult } from "../../model/result.js";
import { tailOf } from "../../thermo/oligo.js";

/** `owned` are the first of the result's primers, as they were given. */
export function warnOfKept({ primers, pools, settings }: DesignResult, owned: readonly NamedPrimer[], job: Job): void {
  const namesOf = (test: (primer: NamedPrimer, at: number) => unknown): string[] =>
    owned.flatMap((primer, at) => (test(primer, at) ? primers[at].name : []));
  const tailed = namesOf(({ sequence, oligo, side }) => oligo && oligo !== tailOf(settings, side) + sequence);
  if (tailed.length > 0 && primers.length > owned.length) {
    job.warnings.push(
      `The new primers lack the tails of these kept ones: ${someNames(tailed)}. ` +
        "To match them, repeat the first design's --tail, --left-tail, --right-tail or --jordan.",
    );
  }
  const wasSplit = new Set(owned.flatMap((primer) => primer.pools ?? [])).size > 1;
  const moved = namesOf(({ pools: before }, at) =>
    pools ? before && primers[at].pools?.join() !== before.join() : wasSplit,
  );
  if (moved.length === 0) return;
  job.warnings.push(
    pools
      ? `The pools were chosen afresh, and these kept primers are not in the same ones: ${someNames(moved)}. Mix the pools anew.`
      : "The kept primers come from several pools, and this design puts them in one tube. To part them, give --pools.",
  );
}
