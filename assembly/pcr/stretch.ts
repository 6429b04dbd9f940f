/** Farther than any site. */
export const FAR: i32 = 0x60000000;

/**
 * The sites on a stretch of one contig, in order, and the targets near them. A `step` of 1 looks to the right, as a
 * primer on the plus strand does. One of -1 looks to the left, and sees every position negated.
 */
@unmanaged
export class SiteStretch {
  sitesPtr: usize;
  count: i32;
  /** What is to be taken from the position of a site. */
  base: u32;
  /** The sites that it answers for. The others are here only as their partners. */
  first: i32;
  /** The contig's length where it is a small circle, since no product goes round more than once. */
  longest: i32;
  /** Two i32 for each target: its start and its end. Both ascend. */
  targetsPtr: usize;
  targets: i32;

  @inline code(site: i32): u32 {
    return load<u32>(this.sitesPtr + (site << 3));
  }

  @inline position(site: i32, step: i32): i32 {
    return step * i32(load<u32>(this.sitesPtr + (site << 3), 4) - this.base);
  }
}

/** The nearest position with a whole target between `position` and itself, or `FAR`. */
export function beyondTarget(stretch: SiteStretch, position: i32, step: i32): i32 {
  const last = stretch.targets - 1;
  const nearPtr = stretch.targetsPtr + (step > 0 ? 0 : 8 * last + 4);
  let low = 0;
  for (let high = last + 1; low < high; ) {
    const middle = (low + high) >>> 1;
    if (step * load<i32>(nearPtr + 8 * step * middle) < position) low = middle + 1;
    else high = middle;
  }
  return low > last ? FAR : step * load<i32>(nearPtr + 8 * step * low + 4 * step);
}
