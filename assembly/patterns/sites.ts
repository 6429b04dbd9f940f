// The list of sites that the pattern searches work on, and its index by 3' end. A site takes 12 bytes.
import { hasBit, reverseBases } from "../lib/bits";
import { Flanks } from "../lib/flanks";

/** A key is a site's flank above its reach, so keys sort by flank and then nearest first. */
export const REACH_BITS: u32 = 15;
export const REACH_MASK: u32 = (1 << REACH_BITS) - 1;

@unmanaged
export class PatternSites {
  count: u32;
  /** u64 a site. */
  wordsPtr: usize;
  /** u32 a site. */
  keysPtr: usize;
  /** Once sorted, the sites that share their first `depth` bases form a bucket. */
  depth: i32;
  /** u32 a bucket, and one more: where it starts. */
  bucketsPtr: usize;

  @inline word(site: u32): u64 {
    return load<u64>(this.wordsPtr + (site << 3));
  }

  @inline key(site: u32): u32 {
    return load<u32>(this.keysPtr + (site << 2));
  }

  @inline set(site: u32, word: u64, key: u32): void {
    store<u64>(this.wordsPtr + (site << 3), word);
    store<u32>(this.keysPtr + (site << 2), key);
  }
}

/** How far a set of primers has come. */
@unmanaged
export class CoverState {
  /** u16 a target. */
  budgetsPtr: usize;
  /** u16 a flank: the reach of its nearest chosen site, or the budget. */
  reachPtr: usize;

  @inline budget(flank: u32): i32 {
    return i32(load<u16>(this.budgetsPtr + (flank & ~1)));
  }

  @inline reach(flank: u32): i32 {
    return i32(load<u16>(this.reachPtr + (flank << 1)));
  }
}

/**
 * Appends the allowed sites of one flank with reach at most `limit`, in key order. `key` holds the flank that
 * they are to count for, and their reach is added to it if `withReach`.
 */
export function collectPatternSites(
  flanks: Flanks,
  flank: u32,
  limit: i32,
  key: u32,
  withReach: bool,
  sites: PatternSites,
): void {
  let count = sites.count;
  for (let reach = flanks.k; reach <= limit; reach++) {
    const site = reach - flanks.k;
    if (!hasBit(flanks.allowed(flank), site)) continue;
    sites.set(count++, reverseBases(flanks.word(flank, site)), withReach ? key + reach : key);
  }
  sites.count = count;
}

/**
 * Of sites in key order, lists those whose primers come alphabetically before all nearer ones of their flank, and
 * returns how many there are. Only these can win a tie among primers that bind one flank.
 */
export function listLeadingSites(sites: PatternSites, outPtr: usize): u32 {
  let count: u32 = 0;
  let least: u64 = 0;
  for (let site: u32 = 0; site < sites.count; site++) {
    const word = reverseBases(sites.word(site));
    if (site > 0 && (sites.key(site) ^ sites.key(site - 1)) >>> REACH_BITS === 0 && word >= least) continue;
    least = word;
    store<u32>(outPtr + (count++ << 2), site);
  }
  return count;
}

/** Sets `countsPtr` to where each value of a digit of the words starts, once they are sorted by it. */
function countDigits(sites: PatternSites, shift: u64, mask: u32, countsPtr: usize): void {
  memory.fill(countsPtr, 0, (mask + 2) << 2);
  for (let site: u32 = 0; site < sites.count; site++) {
    const ptr = countsPtr + ((u32(sites.word(site) >>> shift) & mask) << 2);
    store<u32>(ptr, load<u32>(ptr, 4) + 1, 4);
  }
  for (let ptr = countsPtr; ptr <= countsPtr + (mask << 2); ptr += 4) {
    store<u32>(ptr, load<u32>(ptr) + load<u32>(ptr, 4), 4);
  }
}

/** One stable pass of a radix sort. */
export function sortSitesByDigit(from: PatternSites, to: PatternSites, shift: u32, bits: u32, countsPtr: usize): void {
  const mask = (u32(1) << bits) - 1;
  countDigits(from, shift, mask, countsPtr);
  for (let site: u32 = 0; site < from.count; site++) {
    const word = from.word(site);
    const ptr = countsPtr + ((u32(word >>> u64(shift)) & mask) << 2);
    to.set(load<u32>(ptr), word, from.key(site));
    store<u32>(ptr, load<u32>(ptr) + 1);
  }
  to.count = from.count;
}

export function fillSiteBuckets(sites: PatternSites): void {
  const bits = sites.depth << 1;
  countDigits(sites, 64 - bits, (1 << bits) - 1, sites.bucketsPtr);
}

/** Copies the sorted sites that would bring an uncovered target nearer: of a word in one flank, only the nearest. */
export function keepLiveSites(from: PatternSites, to: PatternSites, state: CoverState): void {
  let count: u32 = 0;
  let lastWord: u64 = 0;
  let lastFlank = u32.MAX_VALUE;
  for (let site: u32 = 0; site < from.count; site++) {
    const key = from.key(site);
    const flank = key >>> REACH_BITS;
    const reach = state.reach(flank);
    if (reach + state.reach(flank ^ 1) <= state.budget(flank) || i32(key & REACH_MASK) >= reach) continue;
    const word = from.word(site);
    if (word !== lastWord || flank !== lastFlank) to.set(count++, word, key);
    lastWord = word;
    lastFlank = flank;
  }
  to.count = count;
}
