// Finds the least bad pair of clean sites that fits, for targets that the filters have left without a pair.
// One pass over each flank, which ends early at a site without fault.
import { hasBit, setBit } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { FAULT_BITS, Fault, FilterRules, siteVerdict } from "./rules";

const NONE = u32.MAX_VALUE;

/** As `siteVerdict`, but NONE for a site that is not clean or has a `barred` fault. */
function usable(rules: FilterRules, flanks: Flanks, flank: u32, site: i32, bound: u32, barred: u32): u32 {
  if (!hasBit(flanks.clean(flank), site)) return NONE;
  const verdict = siteVerdict(rules, flanks, flank, site, bound);
  return verdict & barred ? NONE : verdict;
}

/** Writes a u32 for each of the first `sites` sites: the best verdict among the usable ones up to it. */
function bestSoFar(rules: FilterRules, flanks: Flanks, flank: u32, sites: i32, barred: u32, bestPtr: usize): void {
  let best = NONE;
  for (let site = 0; site < sites; site++) {
    if (best !== 0) best = min(best, usable(rules, flanks, flank, site, best, barred));
    store<u32>(bestPtr + (site << 2), best);
  }
}

function allowUpTo(rules: FilterRules, flanks: Flanks, flank: u32, sites: i32, barred: u32, worst: u32): void {
  if (worst === 0) return;
  for (let site = 0; site < sites; site++) {
    if (usable(rules, flanks, flank, site, worst + 1, barred) <= worst) setBit(flanks.allowed(flank), site);
  }
}

/**
 * Replaces each u32 target of `listPtr` by the faults of its best pair that has no `barred` fault, or by all faults
 * where there is none. With `relax` it also allows every site that is no worse than the pair's on its side, unless
 * the pair needs an excluded primer.
 * Each thread has 8 × stride bytes of scratch.
 */
export function rescueTargets(
  rules: FilterRules,
  flanks: Flanks,
  listPtr: usize,
  scratchPtr: usize,
  barred: u32,
  relax: u32,
  from: u32,
  to: u32,
  thread: u32,
): void {
  const leftPtr = scratchPtr + ((thread * flanks.stride) << 3);
  const rightPtr = leftPtr + (flanks.stride << 2);
  for (let item = from; item < to; item++) {
    const flank = load<u32>(listPtr + (item << 2)) << 1;
    const sites = flanks.budget(flank >>> 1) - 2 * rules.k + 1;
    bestSoFar(rules, flanks, flank, sites, barred, leftPtr);
    bestSoFar(rules, flanks, flank + 1, sites, barred, rightPtr);
    let bestLeft = NONE;
    let bestRight = NONE;
    for (let site = 0; site < sites; site++) {
      const left = load<u32>(leftPtr + (site << 2));
      const right = load<u32>(rightPtr + ((sites - 1 - site) << 2));
      if (left === NONE || right === NONE || u64(left) + right >= u64(bestLeft) + bestRight) continue;
      bestLeft = left;
      bestRight = right;
    }
    const faults = (bestLeft | bestRight) & ((1 << FAULT_BITS) - 1);
    store<u32>(listPtr + (item << 2), faults);
    if (relax === 0 || faults & (1 << Fault.Excluded)) continue;
    allowUpTo(rules, flanks, flank, sites, barred, bestLeft);
    allowUpTo(rules, flanks, flank + 1, sites, barred, bestRight);
  }
}
