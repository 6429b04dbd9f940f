// A site is three u32: its code, the position of its primer's 3' edge, and its strength.
//
// A code is `MINUS` or 0, plus the primer << 3, plus the mismatches in the anchor, or `UNANCHORED`.
// A strength is `WEAK` and `UNLIKE` or 0, plus the drop in Tm in tenths of a degree << 8, plus the mismatches in the
// whole primer. It is 0 where no near sites are looked for.

export const SITE_BYTES: u32 = 12;
export const MINUS: u32 = 1 << 31;
/** The site does not meet the rule of anchor and mismatches, so it covers no target. */
export const UNANCHORED: u32 = 7;
/** The primer does not prime here: the site is only near enough to be graded. */
export const WEAK: u32 = 1 << 31;
/** The site is no near site, whatever its drop: it has too many mismatches near the 3' end, or an unknown base. */
export const UNLIKE: u32 = 1 << 30;
/** In place of a drop that is larger, or not known. */
export const NO_DROP: u32 = 0xfff;

export function primerOf(code: u32): u32 {
  return (code << 2) >>> 5;
}

/** Appends a site to a list that has room for `capacity`. Returns the new count, which is above that if it had none. */
export function appendSite(listPtr: usize, count: u32, capacity: u32, code: u32, edge: u32, strength: u32): u32 {
  if (count >= capacity) return capacity + 1;
  const ptr = listPtr + SITE_BYTES * count;
  store<u32>(ptr, code);
  store<u32>(ptr, edge, 4);
  store<u32>(ptr, strength, 8);
  return count + 1;
}

/** One round of Shell's sort, by position and then by code. With a gap of 1 it is an insertion sort. */
export function sortSites(listPtr: usize, count: u32, gap: u32): void {
  const step = SITE_BYTES * gap;
  for (let site = gap; site < count; site++) {
    let ptr = listPtr + SITE_BYTES * site;
    const key = load<u64>(ptr);
    const strength = load<u32>(ptr, 8);
    for (; ptr >= listPtr + step && load<u64>(ptr - step) > key; ptr -= step) {
      store<u64>(ptr, load<u64>(ptr - step));
      store<u32>(ptr, load<u32>(ptr - step, 8), 8);
    }
    store<u64>(ptr, key);
    store<u32>(ptr, strength, 8);
  }
}

/**
 * Sorts a list in which a site may stand several times, found through two seeds or for two members of a degenerate
 * primer. Each stays once, at its strongest. Returns the new count.
 */
export function mergeSites(listPtr: usize, count: u32): u32 {
  let gap: u32 = 1;
  while (gap < count / 8) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) sortSites(listPtr, count, gap);
  let kept: u32 = 0;
  for (let site: u32 = 0; site < count; site++) {
    const ptr = listPtr + SITE_BYTES * site;
    const strength = load<u32>(ptr, 8);
    const lastPtr = listPtr + SITE_BYTES * kept - SITE_BYTES;
    if (kept > 0 && load<u64>(lastPtr) >>> 3 === load<u64>(ptr) >>> 3) {
      const other = load<u32>(lastPtr, 8);
      store<u32>(lastPtr, (strength & other & WEAK) | min(strength & ~WEAK, other & ~WEAK), 8);
    } else kept = appendSite(listPtr, kept, count, load<u32>(ptr), load<u32>(ptr, 4), strength);
  }
  return kept;
}
