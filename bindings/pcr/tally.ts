// Counts products as sites stream by. Sites are held only until everything within a product's length of them is known,
// so memory does not follow the reference. Time follows the sites, not the products.
//
// A circular contig is searched for two more products' length, and what starts in its first product's length is
// counted on the second lap, where both of its sides are known.
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import { formatCount } from "../model/text.js";
import { type Holding, lowerBound, type Pairing, PoolSites, TargetSpans } from "./products.js";
import type { SearchedContig, SiteReceiver } from "./sites.js";

export const MOST_LISTED = 5_000_000;
/** Sites that gather before they are counted. */
const BACKLOG = 2 ** 16;

export interface PcrTarget {
  start: number;
  end: number;
  /** The pool that is meant to amplify it; without one, the pool with the shortest product is reported. */
  pool?: number;
  /** Filled in by the count. */
  found?: Holding & { pool: number };
}

export interface Experiment {
  primers: readonly string[];
  /** For each primer, the pools that hold it, from 0. */
  poolsOf: readonly (readonly number[])[];
  maxAmplicon: number;
  circular: boolean;
  /** By contig name, each list sorted by start. */
  targets: ReadonlyMap<string, PcrTarget[]>;
  list: boolean;
}

export interface ListedProduct extends Pairing {
  contig: string;
  pool: number;
  onTarget: boolean;
}

/** The part of a contig that is being counted: what starts from `from` to `to - 1`. */
interface Stretch {
  contig: string;
  from: number;
  to: number;
  /** The longest product here. None goes round a circle more than once. */
  limit: number;
  /** The contig's length where it is a circle, and otherwise Infinity. */
  circle: number;
  spans: TargetSpans;
}

function member<Key>(pools: Map<Key, PoolSites>, key: Key): PoolSites {
  const pool = pools.get(key) ?? new PoolSites();
  pools.set(key, pool);
  return pool;
}

function onFirstLap<Found extends Pairing>(pairing: Found, circle: number): Found {
  const laps = pairing.start - (pairing.start % circle);
  return laps === 0 ? pairing : { ...pairing, start: pairing.start - laps, end: pairing.end - laps };
}

export class Tally implements SiteReceiver {
  /** For each primer. */
  readonly sites: Float64Array;
  readonly products: Float64Array;
  readonly onTarget: Float64Array;
  /** For each pool that has any. */
  readonly poolProducts: number[] = [];
  allOnTarget: number = 0;
  readonly listed: ListedProduct[] = [];
  private starts: number[] = [];
  /** Four times the pattern, plus the mismatches. */
  private codes: number[] = [];
  private countedTo: number = 0;
  private firstListed: number = 0;

  constructor(
    private readonly experiment: Experiment,
    private readonly job: Job,
  ) {
    const { length } = experiment.primers;
    [this.sites, this.products, this.onTarget] = [0, 1, 2].map(() => new Float64Array(length));
    for (const targets of experiment.targets.values()) for (const target of targets) target.found = undefined;
  }

  add(contig: SearchedContig, start: number, pattern: number, mismatches: number): void {
    if (start < (contig.length ?? Infinity)) this.sites[pattern >> 1]++;
    this.starts.push(start);
    this.codes.push(4 * pattern + mismatches);
  }

  async reach({ name, length = Infinity }: SearchedContig, position: number): Promise<void> {
    const { maxAmplicon, circular } = this.experiment;
    const circle = circular ? length : Infinity;
    const limit = Math.min(maxAmplicon, circle);
    const first = circular ? limit : 0;
    const from = Math.max(first, this.countedTo);
    const to = Math.min(first + length, position - maxAmplicon);
    const over = position === Infinity;
    if (from < to && this.starts.length > (over ? 0 : BACKLOG)) {
      await this.count(name, from, to, limit, circle);
      const kept = lowerBound(this.starts, to - limit);
      [this.starts, this.codes, this.countedTo] = [this.starts.slice(kept), this.codes.slice(kept), to];
    }
    if (!over) return;
    [this.starts, this.codes, this.countedTo] = [[], [], 0];
    const products = this.listed.splice(this.firstListed);
    for (const product of products.sort((a, b) => a.start - b.start || a.end - b.end)) this.listed.push(product);
    this.firstListed = this.listed.length;
  }

  private async count(contig: string, from: number, to: number, limit: number, circle: number): Promise<void> {
    const { primers, poolsOf } = this.experiment;
    const [pools, alone] = [new Map<number, PoolSites>(), new Map<number, PoolSites>()];
    const near = this.targetsNear(contig, from - limit, to + limit, circle);
    const { starts } = this;
    for (let at = 0, target = 0; at < starts.length; at++) {
      const start = starts[at];
      while (target < near.length && near[target][0] < start - limit) target++;
      // Most sites of a specific set are far from any other and from any target.
      const before = at > 0 && start - starts[at - 1] < limit;
      const after = at + 1 < starts.length && starts[at + 1] - start < limit;
      if (!before && !after && (target === near.length || near[target][0] > start + limit)) continue;
      const code = this.codes[at];
      const primer = code >> 3;
      const strand = code & 4 ? "minus" : "plus";
      for (const pool of poolsOf[primer])
        member(pools, pool)[strand].add(start, primers[primer].length, primer, code & 3);
      member(alone, primer)[strand].add(start, primers[primer].length, primer, 0);
    }
    const stretch = {
      contig,
      from,
      to,
      limit,
      circle,
      spans: new TargetSpans(near.map(([start, end]) => [start, end])),
    };
    for (const [number, pool] of [...pools].sort((a, b) => a[0] - b[0])) {
      const [products, onTarget] = this.creditLeft(pool, stretch, 1);
      this.poolProducts[number] = (this.poolProducts[number] ?? 0) + products;
      this.allOnTarget += onTarget;
      this.creditRight(pool, stretch);
      if (this.experiment.list) this.list(pool, number, stretch, products);
      await this.job.yield();
    }
    // A product of one primer with itself has now been credited to it twice.
    for (const [primer, pool] of alone) this.creditLeft(pool, stretch, -poolsOf[primer].length);
    await this.hold(near, pools, stretch);
  }

  /** The targets that start in a range, on any lap, as [start, end, target]. */
  private targetsNear(contig: string, from: number, to: number, circle: number): [number, number, PcrTarget][] {
    const near: [number, number, PcrTarget][] = [];
    for (const lap of circle < Infinity ? [0, circle, 2 * circle] : [0]) {
      for (const target of this.experiment.targets.get(contig) ?? []) {
        if (target.start + lap > to) break;
        if (target.start + lap >= from) near.push([target.start + lap, target.end + lap, target]);
      }
    }
    return near;
  }

  /** Credits each product, `weight` times, to its left primer. Returns how many there are, and how many on target. */
  private creditLeft(
    { plus, minus }: PoolSites,
    { from, to, limit, spans }: Stretch,
    weight: number,
  ): [number, number] {
    let [all, held] = [0, 0];
    for (let [at, stop] = plus.starting(from, to); at < stop; at++) {
      const products = minus.countWithin(plus.end[at], plus.start[at] + limit);
      if (products === 0) continue;
      const onTarget = minus.countWithin(spans.after(plus.end[at]), plus.start[at] + limit);
      this.products[plus.primer[at]] += weight * products;
      this.onTarget[plus.primer[at]] += weight * onTarget;
      all += products;
      held += onTarget;
    }
    return [all, held];
  }

  private creditRight({ plus, minus }: PoolSites, { from, to, limit, spans }: Stretch): void {
    for (let [at, stop] = minus.starting(from, to); at < stop; at++) {
      this.products[minus.primer[at]] += plus.countWithin(minus.end[at] - limit, minus.start[at]);
      this.onTarget[minus.primer[at]] += plus.countWithin(minus.end[at] - limit, spans.before(minus.start[at]));
    }
  }

  private list(
    pool: PoolSites,
    number: number,
    { contig, from, to, limit, circle, spans }: Stretch,
    count: number,
  ): void {
    if (this.listed.length + count > MOST_LISTED) {
      throw new PrimercoverError(
        "LIMIT_EXCEEDED",
        `there are over ${formatCount(MOST_LISTED)} products, too many to list. ` +
          "Count them without --list-products, or list those of some contigs with --contig",
      );
    }
    const { plus, minus } = pool;
    for (let [left, stop] = plus.starting(from, to); left < stop; left++) {
      const beyondTarget = spans.after(plus.end[left]);
      for (const right of minus.within(plus.end[left], plus.start[left] + limit)) {
        const extras = { contig, pool: number, onTarget: minus.start[right] >= beyondTarget };
        this.listed.push(Object.assign(onFirstLap(pool.pairing(left, right), circle), extras));
      }
    }
  }

  private async hold(
    near: [number, number, PcrTarget][],
    pools: Map<number, PoolSites>,
    stretch: Stretch,
  ): Promise<void> {
    const size = ({ shortest }: Holding): number => (shortest ? shortest.end - shortest.start : Infinity);
    const numbers = [...pools.keys()].sort((a, b) => a - b);
    let last: PcrTarget | undefined;
    for (const [start, end, target] of near) {
      if (start < stretch.from || start >= stretch.to) continue;
      if (last?.start === target.start && last.end === target.end && last.pool === target.pool) {
        target.found = last.found;
        continue;
      }
      for (const pool of target.pool === undefined ? numbers : [target.pool]) {
        const found = pools.get(pool)?.holding(start, end, stretch.limit);
        if (!found || (target.found && size(found) >= size(target.found))) continue;
        target.found = { ...found, pool, shortest: found.shortest && onFirstLap(found.shortest, stretch.circle) };
      }
      last = target;
      await this.job.yield();
    }
  }
}
