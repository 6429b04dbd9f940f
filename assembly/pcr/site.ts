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

export function putSite(ptr: usize, code: u32, edge: u32, strength: u32): void {
  store<u32>(ptr, code);
  store<u32>(ptr, edge, 4);
  store<u32>(ptr, strength, 8);
}

/** Where a search is, and the list that it adds to. */
@unmanaged
export class SiteList {
  basesPtr: usize;
  unknownPtr: usize;
  /** Sites are wanted whose 3' edges lie from `first` to `stop - 1`. */
  first: u32;
  stop: u32;
  sitesPtr: usize;
  /** Above `capacity` where sites were dropped. */
  count: u32;
  capacity: u32;

  @inline add(code: u32, edge: u32, strength: u32): void {
    if (this.count < this.capacity) putSite(this.sitesPtr + SITE_BYTES * this.count, code, edge, strength);
    this.count++;
  }
}

/** Copies a list's sites nearly into order, by a counting sort of their positions in up to `bins` u32. */
export function spreadSites(list: SiteList, binsPtr: usize, bins: u32, outPtr: usize): void {
  const first = list.first;
  const endPtr = list.sitesPtr + SITE_BYTES * list.count;
  let shift: u32 = 0;
  while ((list.stop - first) >>> shift >= min(bins, 8 * list.count + 1)) shift++;
  const lastPtr = binsPtr + (((list.stop - first) >>> shift) << 2);
  memory.fill(binsPtr, 0, lastPtr + 4 - binsPtr);
  for (let ptr = list.sitesPtr; ptr < endPtr; ptr += SITE_BYTES) {
    const binPtr = binsPtr + (((load<u32>(ptr, 4) - first) >>> shift) << 2);
    store<u32>(binPtr, load<u32>(binPtr) + SITE_BYTES);
  }
  for (let binPtr = binsPtr; binPtr <= lastPtr; binPtr += 4) {
    outPtr += load<u32>(binPtr);
    store<u32>(binPtr, outPtr);
  }
  for (let ptr = list.sitesPtr; ptr < endPtr; ptr += SITE_BYTES) {
    const binPtr = binsPtr + (((load<u32>(ptr, 4) - first) >>> shift) << 2);
    const toPtr = load<u32>(binPtr) - SITE_BYTES;
    store<u32>(binPtr, toPtr);
    putSite(toPtr, load<u32>(ptr), load<u32>(ptr, 4), load<u32>(ptr, 8));
  }
}

/**
 * Sorts sites that are nearly in order, by position and then by code, and adds `origin` to their positions. One may stand
 * several times, found through two seeds or for two members of a degenerate primer. It stays once, at its strongest.
 * Returns the new count.
 */
export function mergeSites(sitesPtr: usize, count: u32, origin: u32): u32 {
  const endPtr = sitesPtr + SITE_BYTES * count;
  for (let nextPtr = sitesPtr; nextPtr < endPtr; nextPtr += SITE_BYTES) {
    const key = load<u64>(nextPtr);
    const strength = load<u32>(nextPtr, 8);
    let ptr = nextPtr;
    for (; ptr > sitesPtr && load<u64>(ptr - SITE_BYTES) > key; ptr -= SITE_BYTES) {
      store<u64>(ptr, load<u64>(ptr - SITE_BYTES));
      store<u32>(ptr, load<u32>(ptr - 4), 8);
    }
    store<u64>(ptr, key);
    store<u32>(ptr, strength, 8);
  }
  let outPtr = sitesPtr;
  let last = ~u64(0);
  for (let ptr = sitesPtr; ptr < endPtr; ptr += SITE_BYTES) {
    const strength = load<u32>(ptr, 8);
    if (load<u64>(ptr) >>> 3 === last) {
      const other = load<u32>(outPtr - 4);
      store<u32>(outPtr - 4, (strength & other & WEAK) | min(strength & ~WEAK, other & ~WEAK));
      continue;
    }
    last = load<u64>(ptr) >>> 3;
    putSite(outPtr, load<u32>(ptr), load<u32>(ptr, 4) + origin, strength);
    outPtr += SITE_BYTES;
  }
  return u32(outPtr - sitesPtr) / SITE_BYTES;
}
