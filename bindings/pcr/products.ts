// The sites of one pool on a stretch of a contig, and the products between them. A product is a plus-strand site
// and a later minus-strand site that do not overlap and span at most L. They are counted by binary search, never listed.

/** The first index of an ascending list whose value is at least `value`. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The sites on one strand, by ascending start. */
export class Sites {
  readonly start: number[] = [];
  readonly end: number[] = [];
  readonly primer: number[] = [];
  readonly mismatches: number[] = [];
  private shortest: number = Infinity;
  private longest: number = 0;

  add(start: number, length: number, primer: number, mismatches: number): void {
    this.start.push(start);
    this.end.push(start + length);
    this.primer.push(primer);
    this.mismatches.push(mismatches);
    this.shortest = Math.min(this.shortest, length);
    this.longest = Math.max(this.longest, length);
  }

  /** The indices, from and to, of the sites that start from `from` to `to - 1`. */
  starting(from: number, to: number): [number, number] {
    return [lowerBound(this.start, from), lowerBound(this.start, to)];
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
  private readonly ends: Float64Array;
  /** For each of `starts`, the least end from there on; for each of `ends`, the greatest start up to there. */
  private readonly leastEnd: Float64Array;
  private readonly greatestStart: Float64Array;

  /** `spans` is sorted by start. */
  constructor(spans: readonly (readonly [start: number, end: number])[]) {
    this.starts = Float64Array.from(spans, (span) => span[0]);
    this.leastEnd = Float64Array.from(spans, (span) => span[1]);
    const byEnd = spans.slice().sort((a, b) => a[1] - b[1]);
    this.ends = Float64Array.from(byEnd, (span) => span[1]);
    this.greatestStart = Float64Array.from(byEnd, (span) => span[0]);
    for (let up = 1, down = spans.length - 2; down >= 0; up++, down--) {
      this.leastEnd[down] = Math.min(this.leastEnd[down], this.leastEnd[down + 1]);
      this.greatestStart[up] = Math.max(this.greatestStart[up], this.greatestStart[up - 1]);
    }
  }

  /** The nearest position that has a whole target between `position` and itself, to the right. */
  after(position: number): number {
    return this.leastEnd[lowerBound(this.starts, position)] ?? Infinity;
  }

  /** The same to the left. */
  before(position: number): number {
    return this.greatestStart[lowerBound(this.ends, position + 1) - 1] ?? -Infinity;
  }
}
