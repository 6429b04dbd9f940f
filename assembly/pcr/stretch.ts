import { SITE_BYTES } from "./site";

/** Farther than any site. */
const FAR: i32 = 0x60000000;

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
    return load<u32>(this.sitesPtr + SITE_BYTES * site);
  }

  @inline strength(site: i32): u32 {
    return load<u32>(this.sitesPtr + SITE_BYTES * site, 8);
  }

  @inline position(site: i32, step: i32): i32 {
    return step * i32(load<u32>(this.sitesPtr + SITE_BYTES * site, 4) - this.base);
  }

  /** Targets are numbered the way of `step`. Returns the end that is met first, or with `far` the other, or `FAR`. */
  @inline edge(target: i32, step: i32, far: i32): i32 {
    if (target === this.targets) return FAR;
    const at = 2 * target + far;
    const place: i32 = step > 0 ? at : 2 * this.targets - 1 - at;
    return step * load<i32>(this.targetsPtr + (place << 2));
  }
}

/** The first target that lies wholly ahead of `position`. */
export function targetAhead(stretch: SiteStretch, position: i32, step: i32): i32 {
  let low = 0;
  for (let high = stretch.targets; low < high; ) {
    const middle = (low + high) >>> 1;
    if (stretch.edge(middle, step, 0) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}
