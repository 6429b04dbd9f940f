// The sites of one pool on a stretch of a contig, and the products between them. A product is a plus-strand site
// and a later minus-strand site that do not overlap and span at most L.
import { lowerBound } from "../model/sorted.js";
import type { TargetSpan } from "./targets.js";

/** The sites on one strand, by ascending start. */
export class Sites {
  readonly start: number[] = [];
  readonly end: number[] = [];
  readonly primer: number[] = [];
  readonly mismatches: number[] = [];
  private shortest: number = Infinity;
  private longest: number = 0;

  /** Sites come nearly in order. */
  add(start: number, length: number, primer: number, mismatches: number): void {
    let at = this.start.length;
    for (; at > 0 && this.start[at - 1] > start; at--) {
      for (const column of [this.start, this.end, this.primer, this.mismatches]) column[at] = column[at - 1];
    }
    this.start[at] = start;
    this.end[at] = start + length;
    this.primer[at] = primer;
    this.mismatches[at] = mismatches;
    this.shortest = Math.min(this.shortest, length);
    this.longest = Math.max(this.longest, length);
  }

  /** How many lie wholly between two positions. */
  countWithin(from: number, to: number): number {
    const { start, end } = this;
    if (!(to - from >= this.shortest)) return 0;
    const first = lowerBound(start, from);
    let at = Math.max(first, lowerBound(start, to - this.longest + 1));
    let count = at - first;
    for (; at < start.length && start[at] <= to - this.shortest; at++) if (end[at] <= to) count++;
    return count;
  }

  /** The indices of those that lie wholly between two positions. */
  within(from: number, to: number): number[] {
    const found: number[] = [];
    for (let at = lowerBound(this.start, from); this.start[at] < to; at++) if (this.end[at] <= to) found.push(at);
    return found;
  }

  /** Of some sites, the one with the least `distance`; then with the fewest mismatches; then of the first primer. */
  best(sites: readonly number[], distance: (site: number) => number): number {
    const { mismatches, primer } = this;
    return sites.reduce((a, b) => {
      const order = distance(a) - distance(b) || mismatches[a] - mismatches[b] || primer[a] - primer[b];
      return order <= 0 ? a : b;
    });
  }
}

/** A product, with primers known by their place in the list. */
export interface Pairing {
  start: number;
  end: number;
  left: number;
  right: number;
  mismatches: { left: number; right: number };
}

/** What a pool does for a target. */
export interface Holding {
  products: number;
  shortest?: Pairing;
  /** Whether any site faces the target from that side, near enough for a product. */
  left: boolean;
  right: boolean;
}

export class PoolSites {
  readonly plus: Sites = new Sites();
  readonly minus: Sites = new Sites();

  pairing(left: number, right: number): Pairing {
    const { plus, minus } = this;
    return {
      start: plus.start[left],
      end: minus.end[right],
      left: plus.primer[left],
      right: minus.primer[right],
      mismatches: { left: plus.mismatches[left], right: minus.mismatches[right] },
    };
  }

  /** The products of at most `limit` that have `start` to `end` between their primers. */
  holding(start: number, end: number, limit: number): Holding {
    const { plus, minus } = this;
    const lefts = plus.within(end - limit, start);
    const rights = minus.within(end, start + limit);
    const products = lefts.reduce((sum, left) => sum + minus.countWithin(end, plus.start[left] + limit), 0);
    const holding = { products, left: lefts.length > 0, right: rights.length > 0 };
    if (products === 0) return holding;
    const left = plus.best(lefts, (site) => -plus.start[site]);
    const right = minus.best(rights, (site) => minus.end[site]);
    return { ...holding, shortest: this.pairing(left, right) };
  }
}

/** The targets of one contig, for telling which products hold any. */
export class TargetSpans {
  private readonly starts: Float64Array;
  /** For each of `starts`, the least end from there on. */
  private readonly leastEnd: Float64Array;

  /** `spans` is sorted by start. */
  constructor(spans: readonly TargetSpan[]) {
    this.starts = Float64Array.from(spans, ({ start }) => start);
    this.leastEnd = Float64Array.from(spans, ({ end }) => end);
    for (let at = spans.length - 2; at >= 0; at--)
      this.leastEnd[at] = Math.min(this.leastEnd[at], this.leastEnd[at + 1]);
  }

  /** The nearest position that has a whole target between `position` and itself, to the right. */
  after(position: number): number {
    return this.leastEnd[lowerBound(this.starts, position)] ?? Infinity;
  }
}
