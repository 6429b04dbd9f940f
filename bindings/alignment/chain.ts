// Where to cut a region into tiles. By dynamic programming it finds the chain of amplicons that reads most: each is worth
// its bases, times the shares of the genomes that its two primers match, less what the one before reads already. The primers themselves are left to
// the search, which also knows what else is in the tube.
import { lowerBound } from "../model/sorted.js";

/** The share of the longest product from which an overlap is much. */
const MUCH = 0.25;

export interface Stretch {
  start: number;
  end: number;
}

export interface RatedSite extends Stretch {
  /** The share of the genomes in which it works. */
  worth: number;
}

export interface Link {
  left: RatedSite;
  right: RatedSite;
}

export interface ChainRules {
  shortest: number;
  longest: number;
  /** In bases read in every genome: what one more amplicon must gain, and what a gap between two costs beyond its bases. */
  ampliconPrice: number;
  gapPrice: number;
  /** An amplicon that comes within `room` bases of the longest leaves the search few other primers, and pays this for each. */
  room: number;
  tightPrice: number;
}

/**
 * `plus` and `minus` are by ascending start. No amplicon overlaps the next but one, as those share a pool. Only two chains
 * are kept for each minus site, although what follows also depends on its last left site, so it can miss the very best.
 */
export function bestChain(
  region: Stretch,
  plus: readonly RatedSite[],
  minus: readonly RatedSite[],
  rules: ChainRules,
): Link[] {
  const { shortest, longest, ampliconPrice, gapPrice, room, tightPrice } = rules;
  const inside = (position: number): number => Math.max(region.start, Math.min(region.end, position));
  const starts = minus.map(({ start }) => start);
  const ends = Float64Array.from(minus, ({ end }) => end);
  const reaches = Float64Array.from(starts, inside);
  const worths = Float64Array.from(minus, ({ worth }) => worth);
  // Minus site m has two endings, 2m and 2m + 1. Each is the best chain so far that ends with it: the odd one among those
  // whose last amplicon is much overlapped, which leaves the next little room. An ending has a value, a last left site,
  // the share of the genomes that its last amplicon works in, and a place from which the next may start.
  const values = new Float64Array(2 * minus.length).fill(-Infinity);
  const shares = new Float64Array(values.length);
  const [lefts, free] = [0, 1].map(() => new Int32Array(values.length));
  // Each plus site likewise has two entries. For each, the left site and the ending of the amplicon before it, or -1.
  const [leftBefore, endingBefore] = [0, 1].map(() => new Int32Array(2 * plus.length));
  /** The best of the chains that end before the present left site. */
  let settled = 0;
  let passed = 0;
  for (let own = 0; own < 2 * plus.length; own++) {
    const { start, end, worth } = plus[own >> 1];
    for (; starts[passed >> 1] < start; passed++) if (values[passed] > values[settled]) settled = passed;
    const from = inside(end);
    const stop = lowerBound(starts, start + longest);
    // Each plus site is tried after the best chain that overlaps it little, and after the best that overlaps it much.
    const middle = Math.max(passed, 2 * lowerBound(starts, start + MUCH * longest));
    let before = -1;
    let entry = own & 1 ? -Infinity : end > region.start ? -gapPrice : 0;
    for (let next = own & 1 ? middle : Math.max(passed - 1, 0); next < (own & 1 ? 2 * stop : middle); next++) {
      const ending = next < passed ? settled : next;
      const overlap = reaches[ending >> 1] - from;
      const value = values[ending] - (overlap < 0 ? gapPrice : overlap * worth * shares[ending]);
      if (value <= entry || free[ending] > start) continue;
      before = ending;
      entry = value;
    }
    if (entry === -Infinity) continue;
    leftBefore[own] = lefts[before] ?? -1;
    endingBefore[own] = before;
    const reached = before < 0 ? region.start : ends[before >> 1];
    for (let at = lowerBound(starts, Math.max(end, reached + 1)); at < stop; at++) {
      const price = ampliconPrice + tightPrice * Math.max(0, ends[at] - start + room - longest);
      const value = entry + (reaches[at] - from) * worth * worths[at] - price;
      const ending = 2 * at + (own & 1);
      if (value <= values[ending] || ends[at] - start > longest || ends[at] - start < shortest) continue;
      values[ending] = value;
      lefts[ending] = own;
      shares[ending] = worth * worths[at];
      free[ending] = before < 0 ? end : Math.max(end, reached);
    }
  }
  const closed = values.map((value, ending) => value - (starts[ending >> 1] < region.end ? gapPrice : 0));
  const chain: Link[] = [];
  let last = closed.reduce((best, value, ending) => (value > (closed[best] ?? -Infinity) ? ending : best), -1);
  for (let left = lefts[last]; last >= 0; [left, last] = [leftBefore[left], endingBefore[left]])
    chain.push({ left: plus[left >> 1], right: minus[last >> 1] });
  return chain.reverse();
}

/** Tiles meet halfway through the overlap of their amplicons, which leaves both a choice of primers. */
export function tilesOf(region: Stretch, chain: readonly Link[]): (Stretch & { gap?: true })[] {
  const tiles: (Stretch & { gap?: true })[] = [];
  let reached = region.start;
  for (const [at, { left, right }] of chain.entries()) {
    const next = chain[at + 1]?.left.end ?? Infinity;
    const end = Math.min(region.end, right.start, Math.floor((next + right.start) / 2));
    if (end <= Math.max(reached, left.end)) continue;
    if (left.end > reached) tiles.push({ start: reached, end: left.end, gap: true });
    tiles.push({ start: Math.max(reached, left.end), end });
    reached = end;
  }
  return reached < region.end ? [...tiles, { start: reached, end: region.end, gap: true }] : tiles;
}
