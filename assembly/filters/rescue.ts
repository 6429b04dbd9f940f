// Finds the least bad pair of candidates that fits, for targets that the filters have left without a pair.
// It takes one pass over each flank, and one over the reaches.
import { hasBit, setBit } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { Lengths } from "./lengths";
import { FAULT_BITS, Fault, FilterRules, siteVerdict } from "./rules";

const NONE = u32.MAX_VALUE;

@unmanaged
export class Rescue {
  flanks!: Flanks;
  /** One of these two is 0: the candidates have the flanks' length, or each has its own. */
  rules: FilterRules;
  lengths: Lengths;
  /** u32 a target, which is replaced by the faults of its best pair, or by all faults where it has none. */
  listPtr: usize;
  /** u16 for each of those targets: the least that its two reaches may sum to. */
  leastPtr: usize;
  /** 8 × stride bytes for each thread. */
  scratchPtr: usize;
  /** The faults that no site may have. */
  barred: u32;
  /** 1 to allow every site that is no worse than the pair's on its side, unless the pair needs an excluded primer. */
  relax: u32;
}

function lengthAt(rescue: Rescue, flank: u32, site: i32): i32 {
  const flanks = rescue.flanks;
  if (changetype<usize>(rescue.lengths) !== 0) return load<u8>(rescue.lengths.of(flanks, flank) + site);
  return hasBit(flanks.clean(flank), site) ? flanks.k : 0;
}

/** As `siteVerdict`, but NONE for a site that has a barred fault. */
function verdictAt(rescue: Rescue, flank: u32, site: i32, length: i32, bound: u32): u32 {
  const rules = changetype<usize>(rescue.lengths) !== 0 ? rescue.lengths.rules(length) : rescue.rules;
  const verdict = siteVerdict(rules, rescue.flanks, flank, site, bound);
  return verdict & rescue.barred ? NONE : verdict;
}

/** Writes a u32 for each reach from k on: the best verdict there. Where nearer is always as good, only gains are written. */
function judgeReaches(rescue: Rescue, flank: u32, sites: i32, nearerIsAsGood: bool, bestPtr: usize): void {
  memory.fill(bestPtr, 255, sites << 2);
  for (let site = 0, bound = NONE; site < sites && bound !== 0; site++) {
    const length = lengthAt(rescue, flank, site);
    if (length === 0) continue;
    const verdict = verdictAt(rescue, flank, site, length, bound);
    if (verdict >= bound) continue;
    const ptr = bestPtr + ((site + length - rescue.flanks.k) << 2);
    store<u32>(ptr, min(verdict, load<u32>(ptr)));
    if (nearerIsAsGood) bound = verdict;
  }
}

function allowUpTo(rescue: Rescue, flank: u32, sites: i32, worst: u32): void {
  for (let site = 0; site < sites && worst !== 0; site++) {
    const length = lengthAt(rescue, flank, site);
    if (length !== 0 && verdictAt(rescue, flank, site, length, worst + 1) <= worst)
      setBit(rescue.flanks.allowed(flank), site);
  }
}

/** A task over the targets of `rescue.listPtr`. */
export function rescueTargets(rescue: Rescue, from: u32, to: u32, thread: u32): void {
  const flanks = rescue.flanks;
  const leftPtr = rescue.scratchPtr + ((thread * flanks.stride) << 3);
  const rightPtr = leftPtr + (flanks.stride << 2);
  for (let item = from; item < to; item++) {
    const flank = load<u32>(rescue.listPtr + (item << 2)) << 1;
    const sites = flanks.budget(flank >>> 1) - 2 * flanks.k + 1;
    const least = i32(load<u16>(rescue.leastPtr + (item << 1))) - 2 * flanks.k;
    const nearerIsAsGood = least <= 0 && changetype<usize>(rescue.lengths) === 0;
    judgeReaches(rescue, flank, sites, nearerIsAsGood, leftPtr);
    judgeReaches(rescue, flank + 1, sites, nearerIsAsGood, rightPtr);
    let bestLeft = NONE;
    let bestRight = NONE;
    // As the left site comes nearer, the right sites that fit with it move outward. `partner` is the best of them.
    for (let site = sites - 1, partner = 0; site >= 0; site--) {
      const first = max(0, least - site);
      const last = sites - 1 - site;
      if (first > last) break;
      const lost = partner < first;
      if (lost) partner = first;
      for (let other = lost ? first : last; other <= last; other++) {
        if (load<u32>(rightPtr + (other << 2)) <= load<u32>(rightPtr + (partner << 2))) partner = other;
      }
      const left = load<u32>(leftPtr + (site << 2));
      const right = load<u32>(rightPtr + (partner << 2));
      if (left === NONE || right === NONE || u64(left) + right > u64(bestLeft) + bestRight) continue;
      bestLeft = left;
      bestRight = right;
    }
    const faults = (bestLeft | bestRight) & ((1 << FAULT_BITS) - 1);
    store<u32>(rescue.listPtr + (item << 2), faults);
    if (rescue.relax === 0 || faults & (1 << Fault.Excluded)) continue;
    allowUpTo(rescue, flank, sites, bestLeft);
    allowUpTo(rescue, flank + 1, sites, bestRight);
  }
}
