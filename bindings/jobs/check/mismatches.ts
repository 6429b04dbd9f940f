// Compares primers, base by base, with the reference under them.
import { basesAt } from "../../genome/bases-at.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { baseSet, reverseComplement, SET_SIZE } from "../../model/dna.js";
import type { Site } from "./sightings.js";

/** Positions in a primer, counted from its 3' end, whose base is 1. */
export interface Fit {
  mismatches: number[];
  /** Where the reference has an ambiguity code that allows the primer's base. */
  ambiguous: number[];
}

export async function fitsOf(
  kernel: Kernel,
  reference: Reference,
  primers: readonly string[],
  sites: readonly Site[],
  circular: boolean,
): Promise<Fit[]> {
  const found = await basesAt(kernel, reference, sites, circular);
  const fits: Fit[] = [];
  for (const [at, { primer, minus }] of sites.entries()) {
    const [own, under] = [primers[primer], minus ? reverseComplement(found[at]) : found[at]];
    const fit: Fit = { mismatches: [], ambiguous: [] };
    for (let position = 1; position <= own.length; position++) {
      const set = baseSet(under[own.length - position]);
      if ((set & baseSet(own[own.length - position])) === 0) fit.mismatches.push(position);
      else if (SET_SIZE[set] > 1) fit.ambiguous.push(position);
    }
    if (fits.push(fit) % 4096 === 0) await kernel.job.yield();
  }
  return fits;
}
