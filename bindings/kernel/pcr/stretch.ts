import { NO_DROP, SITE_BYTES, WEAK } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";

/** The u32 of one site. assembly/pcr/site.ts gives their layout. */
export const SITE_WORDS: number = SITE_BYTES / 4;

export function primerOf(code: number): number {
  return (code << 2) >>> 5;
}

export function isMinus(code: number): boolean {
  return code >>> 31 === 1;
}

/** Those in the anchor, or `UNANCHORED`. */
export function mismatchesOf(code: number): number {
  return code & 7;
}

/** Some sites of one contig, in order of their 3' edges. */
export interface Stretch {
  contig: string;
  /** For each site its code, a number that `edgeOf` turns into its position, and its strength. */
  sites: Uint32Array;
  /** The number `base` stands for position `origin`, which is near them all. */
  base: number;
  origin: number;
  /** It answers for the sites and targets from position `from` to `to - 1`, and has all sites within reach of those. */
  from: number;
  to: number;
  /** They are sites `first` to `stop - 1`. */
  first: number;
  stop: number;
  /** The contig's length where it is a circle, and otherwise Infinity. */
  circle: number;
}

/** Longer than any product. */
const NO_LIMIT = 2 ** 20;

/** The position of a site's 3' edge: its end on the plus strand, and its start on the minus strand. */
export function edgeOf({ sites, base, origin }: Pick<Stretch, "sites" | "base" | "origin">, site: number): number {
  return origin + ((sites[SITE_WORDS * site + 1] - base) | 0);
}

/** The first site from position `position` on. */
export function siteAt(sites: Pick<Stretch, "sites" | "base" | "origin">, position: number): number {
  let low = 0;
  for (let high = sites.sites.length / SITE_WORDS; low < high; ) {
    const middle = (low + high) >>> 1;
    if (edgeOf(sites, middle) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether a site primes. One that does not is only near enough to be graded. */
export function primes({ sites }: Stretch, site: number): boolean {
  return (sites[SITE_WORDS * site + 2] & WEAK) === 0;
}

/** How well a primer fits a site. */
export interface SiteFit {
  /** In the whole primer where it is graded, and otherwise in its anchor. */
  mismatches: number;
  /** In its anchor, or `UNANCHORED`. */
  inAnchor: number;
  /** How far it melts below its perfect duplex, in °C, where that is known. */
  drop?: number;
}

export function fitOf({ sites }: Stretch, site: number): SiteFit {
  const strength = sites[SITE_WORDS * site + 2];
  const drop = (strength >>> 8) & NO_DROP;
  const inAnchor = mismatchesOf(sites[SITE_WORDS * site]);
  return { mismatches: strength & 255, inAnchor, drop: drop === NO_DROP ? undefined : drop / 10 };
}

/** Copies a stretch to the kernel, with the targets near it, which are sorted by start. */
export function putStretch(
  kernel: Kernel,
  stretch: Stretch,
  targets: readonly { start: number; end: number }[],
): number {
  const { sites, base, origin, first, circle } = stretch;
  // A target that holds another adds nothing, and without those the ends ascend too.
  const spans = new Int32Array(2 * targets.length);
  let top = 0;
  for (const { start, end } of targets) {
    while (top > 0 && spans[top - 1] >= end - origin) top -= 2;
    spans[top++] = start - origin;
    spans[top++] = end - origin;
  }
  return kernel.struct("SiteStretch", {
    sitesPtr: kernel.put(sites),
    count: sites.length / SITE_WORDS,
    base,
    first,
    longest: Math.min(circle, NO_LIMIT),
    targetsPtr: kernel.put(spans),
    targets: top / 2,
  });
}
