// Finds each target's shortest product. It takes sites that meet the rule of anchor and mismatches: a near site may
// amplify something, but is not trusted to cover a target.
import { UNANCHORED } from "../kernel/generated/pcr.js";
import {
  edgeOf,
  isMinus,
  mismatchesOf,
  primerOf,
  primes,
  SITE_WORDS,
  type Stretch,
  siteAt,
} from "../kernel/pcr/stretch.js";
import type { Job } from "../model/job.js";
import { lowerBound } from "../model/sorted.js";
import type { Experiment, Holding, PcrTarget } from "./tally.js";
import type { TargetSpan } from "./targets.js";

type Near = readonly (TargetSpan & { target: PcrTarget })[];

/** The sites of one pool on one strand, by ascending start. */
class Sites {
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

  /** Of some sites, the anchored one with the least `distance`; then with the fewest mismatches; then of the first primer. */
  best(sites: readonly number[], distance: (site: number) => number): number | undefined {
    const { mismatches, primer } = this;
    let best: number | undefined;
    for (const site of sites) {
      if (mismatches[site] === UNANCHORED) continue;
      best ??= site;
      if ((distance(site) - distance(best) || mismatches[site] - mismatches[best] || primer[site] - primer[best]) < 0)
        best = site;
    }
    return best;
  }
}

type PoolSites = [plus: Sites, minus: Sites];

/** The products of at most `limit` that have a span between their primers. */
function holding([plus, minus]: PoolSites, { start, end }: TargetSpan, limit: number, circle: number): Holding {
  const lefts = plus.within(end - limit, start);
  const products = lefts.reduce((sum, left) => sum + minus.countWithin(end, plus.start[left] + limit), 0);
  const left = plus.best(lefts, (site) => -plus.start[site]);
  const right = minus.best(minus.within(end, start + limit), (site) => minus.end[site]);
  const found = { products, left: left !== undefined, right: right !== undefined };
  if (left === undefined || right === undefined || minus.end[right] - plus.start[left] > limit) return found;
  const laps = plus.start[left] - (plus.start[left] % circle);
  const shortest = {
    start: plus.start[left] - laps,
    end: minus.end[right] - laps,
    left: plus.primer[left],
    right: minus.primer[right],
    mismatches: { left: plus.mismatches[left], right: minus.mismatches[right] },
  };
  return { ...found, shortest };
}

/** The sites that prime within a product's length of a target. */
function sitesByPool(
  { primers, poolsOf, maxAmplicon }: Experiment,
  stretch: Stretch,
  near: Near,
): Map<number, PoolSites> {
  const pools = new Map<number, PoolSites>();
  let site = 0;
  for (const { start } of near) {
    const stop = siteAt(stretch, start + maxAmplicon + 1);
    for (site = Math.max(site, siteAt(stretch, start - maxAmplicon)); site < stop; site++) {
      if (!primes(stretch, site)) continue;
      const code = stretch.sites[SITE_WORDS * site];
      const { length } = primers[primerOf(code)];
      const from = edgeOf(stretch, site) - (isMinus(code) ? 0 : length);
      for (const number of poolsOf[primerOf(code)]) {
        const pool = pools.get(number) ?? [new Sites(), new Sites()];
        pools.set(number, pool);
        pool[Number(isMinus(code))].add(from, length, primerOf(code), mismatchesOf(code));
      }
    }
  }
  return new Map([...pools].sort((a, b) => a[0] - b[0]));
}

/** Fills in what was found for the targets that a stretch answers for. */
export async function holdTargets(experiment: Experiment, stretch: Stretch, near: Near, job: Job): Promise<void> {
  const { from, to, circle } = stretch;
  const pools = sitesByPool(experiment, stretch, near);
  // A pool that covers nothing has more to tell the nearer it comes.
  const size = ({ shortest, products, left, right }: Holding): number =>
    shortest
      ? shortest.end - shortest.start
      : Number.MAX_SAFE_INTEGER - 3 * Number(products > 0) - Number(left) - Number(right);
  const limit = Math.min(circle, experiment.maxAmplicon);
  let last: PcrTarget | undefined;
  for (const span of near) {
    const { start, target } = span;
    if (start < from || start >= to) continue;
    if (last?.start === target.start && last.end === target.end && last.pool === target.pool) {
      target.found = last.found;
      continue;
    }
    for (const pool of target.pool === undefined ? pools.keys() : [target.pool]) {
      const sites = pools.get(pool);
      const found = sites && holding(sites, span, limit, circle);
      if (found && (!target.found || size(found) < size(target.found))) target.found = { ...found, pool };
    }
    last = target;
    await job.yield();
  }
}
