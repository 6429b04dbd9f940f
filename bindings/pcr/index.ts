// In-silico PCR: where primers bind in a whole reference, and what they amplify. Primers may differ in length
// and hold IUPAC codes. A site has only A, C, G and T under it.
import type { Reference } from "../genome/reference.js";
import type { BindingRules } from "../kernel/pcr/seeds.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { type SearchRules, searchReference } from "./sites.js";
import { type Experiment, Tally } from "./tally.js";

export function countProducts(
  kernel: Kernel,
  reference: Reference,
  experiment: Experiment,
  rules: BindingRules & Pick<SearchRules, "only">,
): Promise<Tally> {
  const lap = experiment.circular ? 2 * experiment.maxAmplicon : 0;
  const newTally = (): Tally => new Tally(experiment, kernel.job);
  return searchReference(kernel, reference, experiment.primers, { ...rules, lap }, newTally);
}

/**
 * Calls `visit` with each exact site of these primers, contig by contig and by ascending start. `visit` comes from
 * `begin`, which is called again, to start afresh, if an index proves stale. On a circle a site may cross the origin.
 */
export async function eachPrimerSite(
  kernel: Kernel,
  reference: Reference,
  primers: readonly string[],
  circular: boolean,
  begin: () => (contig: string, start: number, primer: number, minus: boolean) => void,
): Promise<void> {
  await searchReference(kernel, reference, primers, { mismatches: 0, exactEnd: 0, lap: Number(circular) }, () => {
    const visit = begin();
    return {
      add({ name, length = Infinity }, start, pattern) {
        if (start < length) visit(name, start, pattern >> 1, (pattern & 1) === 1);
      },
      reach() {},
    };
  });
}
