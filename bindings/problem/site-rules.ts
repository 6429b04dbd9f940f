// Whether a primer that primes at a site may be used there, for primers of any kind and length.

import { filterOf } from "../candidates/reasons.js";
import type { Fault } from "../kernel/filters/site-filter.js";
import { baseReader } from "../kernel/sequence/packer.js";
import { baseSet, expand } from "../model/dna.js";
import type { FilterName } from "../model/result.js";
import type { Problem } from "./problem.js";

/** The faults that are a site's own, whatever primer binds it. */
const OF_PLACE: ReadonlySet<Fault> = new Set(["padding", "mask", "variant", "panelVariant", "lowercase"]);
/** The filters judge this many bases of a longer primer, from its 3' end. */
const LONGEST_JUDGED = 32;

interface Binder {
  sequence: string;
  kept?: boolean;
}

/** A kept primer is past choosing, and a site's bases need not be those of a primer that mismatches there. */
function faultsAt(
  { candidates, settings }: Problem,
  flank: number,
  reach: number,
  { sequence, kept }: Binder,
): readonly Fault[] {
  const { length } = sequence;
  const faults = candidates.faultsOf(flank, reach - length, Math.max(4, Math.min(length, LONGEST_JUDGED)));
  return (kept || settings.mismatches > 0) && faults.length > 0
    ? faults.filter((fault) => OF_PLACE.has(fault))
    : faults;
}

/** The filters that a target's two sites and their primers break. */
export function brokenFilters(
  problem: Problem,
  target: number,
  sites: readonly [reach: number, primer: Binder][],
): FilterName[] {
  const { candidates, settings } = problem;
  const faults = sites.flatMap(([reach, primer], side) => {
    const relaxed = settings.relax && settings.mismatches > 0 && !primer.kept ? expand(primer.sequence) : [];
    return [...relaxed.flatMap(candidates.faultsOfPrimer), ...faultsAt(problem, 2 * target + side, reach, primer)];
  });
  return [...new Set(faults.map(filterOf))];
}

/** The test holds views of kernel memory, so it does not outlive the next allocation. */
export function siteTest(problem: Problem): (flank: number, reach: number, primer: Binder) => boolean {
  const { flanks, loci, settings, candidates } = problem;
  const { kernel } = flanks;
  const { anchor = Infinity, mismatches } = settings;
  const allowedLength = candidates.allowedLengths();
  const baseAt = baseReader(kernel, loci.sequence);
  const matchesWhole = (flank: number, reach: number, sequence: string): boolean => {
    const target = flank >> 1;
    const end = loci.offset[target] + loci.targets.end[target] - loci.targets.start[target];
    let spare = mismatches;
    for (let at = 0; at < sequence.length && spare >= 0; at++) {
      const base = "ACGT".indexOf(baseAt(flank & 1 ? end + reach - 1 - at : loci.offset[target] - reach + at));
      if (base < 0) return false;
      if (((baseSet(sequence[at]) >> (flank & 1 ? 3 - base : base)) & 1) === 0) spare--;
    }
    return spare >= 0;
  };
  return (flank, reach, primer) => {
    const { length } = primer.sequence;
    if (anchor < length && !matchesWhole(flank, reach, primer.sequence)) return false;
    if (allowedLength(flank, reach - length) === length) return true;
    return length !== candidates.length && faultsAt(problem, flank, reach, primer).length === 0;
  };
}
