// Where to cut a region into tiles. By dynamic programming it finds the chain of amplicons that reads most: each is worth
// its bases, times the shares of the genomes that its two primers match, less what the one before reads already. The primers themselves are left to
// the search, which also knows what else is in the tube.
import { lowerBound } from "../model/sorted.js";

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
}

/** `plus` and `minus` are by ascending start. No amplicon overlaps the next but one, as those share a pool. */
export function bestChain(
  region: Stretch,
  plus: readonly RatedSite[],
  minus: readonly RatedSite[],
  rules: ChainRules,
): Link[] {
  const { shortest, longest, ampliconPrice, gapPrice } = rules;
  const inside = (position: number): number => Math.max(region.start, Math.min(region.end, position));
  const starts = minus.map(({ start }) => start);
  const ends = Float64Array.from(minus, ({ end }) => end);
  const reaches = Float64Array.from(starts, inside);
  const worths = Float64Array.from(minus, ({ worth }) => worth);
  // For each minus site, the best chain so far that ends with it: its value, its last left site, the share of the genomes
  // that its last amplicon works in, and where the next may start. For each plus site, the two sites of the amplicon before it, or -1.
  const values = new Float64Array(minus.length).fill(-Infinity);
  const shares = new Float64Array(minus.length);
  const [lefts, free] = [0, 1].map(() => new Int32Array(minus.length));
  const [leftBefore, rightBefore] = [0, 1].map(() => new Int32Array(plus.length));
  /** The best of the chains that end before the present left site. */
  let settled = 0;
  let passed = 0;
  for (let own = 0; own < plus.length; own++) {
    const { start, end, worth } = plus[own];
    for (; starts[passed] < start; passed++) if (values[passed] > values[settled]) settled = passed;
    const from = inside(end);
    const stop = lowerBound(starts, start + longest);
    let before = -1;
    let entry = end > region.start ? -gapPrice : 0;
    for (let next = Math.max(passed - 1, 0); next < stop; next++) {
      const at = next < passed ? settled : next;
      const value = values[at] - (reaches[at] < from ? gapPrice : (reaches[at] - from) * worth * shares[at]);
      if (value <= entry || free[at] > start) continue;
      before = at;
      entry = value;
    }
    leftBefore[own] = lefts[before] ?? -1;
    rightBefore[own] = before;
    const reached = before < 0 ? region.start : ends[before];
    const first = lowerBound(starts, Math.max(end, reached + 1));
    for (let at = first; at < stop; at++) {
      const value = entry + (reaches[at] - from) * worth * worths[at] - ampliconPrice;
      if (value <= values[at] || ends[at] - start > longest || ends[at] - start < shortest) continue;
      values[at] = value;
      lefts[at] = own;
      shares[at] = worth * worths[at];
      free[at] = before < 0 ? end : Math.max(end, reached);
    }
  }
  const closed = values.map((value, at) => value - (starts[at] < region.end ? gapPrice : 0));
  const chain: Link[] = [];
  let last = closed.reduce((best, value, at) => (value > (closed[best] ?? -Infinity) ? at : best), -1);
  for (let left = lefts[last]; last >= 0; [left, last] = [leftBefore[left], rightBefore[left]])
    chain.push({ left: plus[left], right: minus[last] });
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
