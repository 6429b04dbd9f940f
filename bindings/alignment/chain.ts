// Where to cut a region into tiles. By dynamic programming it finds the chain of amplicons that reads most: each is worth
// the bases that it adds, times the shares of the genomes that its two primers match. The primers themselves are left to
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

interface Ending extends Link {
  value: number;
  before?: Ending;
}

/** `plus` and `minus` are by ascending start. No amplicon overlaps the next but one, as those share a pool. */
export function bestChain(
  region: Stretch,
  plus: readonly RatedSite[],
  minus: readonly RatedSite[],
  rules: ChainRules,
): Link[] {
  const { shortest, longest, ampliconPrice, gapPrice } = rules;
  const starts = minus.map(({ start }) => start);
  /** For each minus site, the best chain so far that ends with it. */
  const endings = new Array<Ending | undefined>(minus.length);
  const inside = (position: number): number => Math.max(region.start, Math.min(region.end, position));
  /** The best of the chains that end before the present left site, none of which can still improve. */
  let [settled, passed]: [Ending | undefined, number] = [undefined, 0];
  for (const left of plus) {
    for (; starts[passed] < left.start; passed++)
      if ((endings[passed]?.value ?? -Infinity) > (settled?.value ?? -Infinity)) settled = endings[passed];
    const [from, stop] = [lowerBound(starts, left.end), lowerBound(starts, left.start + longest)];
    let before: Ending | undefined;
    let entry = left.end > region.start ? -gapPrice : 0;
    for (let at = passed - 1; at < stop; at++) {
      const ending = at < passed ? settled : endings[at];
      if (!ending || (ending.before?.right.end ?? 0) > left.start || ending.left.end > left.start) continue;
      const overlap = inside(ending.right.start) - inside(left.end);
      const value = ending.value - (overlap < 0 ? gapPrice : overlap * left.worth);
      if (value > entry) [before, entry] = [ending, value];
    }
    for (let at = from; at < stop; at++) {
      const right = minus[at];
      const length = right.end - left.start;
      if (length > longest || length < shortest || right.start <= (before?.right.end ?? region.start)) continue;
      const value = entry + (inside(right.start) - inside(left.end)) * left.worth * right.worth - ampliconPrice;
      if (value > (endings[at]?.value ?? -Infinity)) endings[at] = { left, right, value, before };
    }
  }
  const closed = (ending?: Ending): number =>
    ending ? ending.value - (ending.right.start < region.end ? gapPrice : 0) : -Infinity;
  const chain: Link[] = [];
  let last = endings.reduce((a, b) => (closed(b) > closed(a) ? b : a), undefined);
  for (; last; last = last.before) chain.push(last);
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
