// The products that are named and not just counted: each target's shortest, and on request all of them.
import { edgeOf, isMinus, mismatchesOf, primerOf, SITE_WORDS, type Stretch } from "../kernel/pcr/stretch.js";
import { PrimercoverError } from "../model/errors.js";
import type { Job } from "../model/job.js";
import { formatCount } from "../model/text.js";
import { type Holding, type Pairing, PoolSites, TargetSpans } from "./products.js";
import type { Experiment, ListedProduct, PcrTarget } from "./tally.js";
import type { TargetSpan } from "./targets.js";

const MOST_LISTED = 5_000_000;

type Near = readonly (TargetSpan & { target: PcrTarget })[];

function onFirstLap<Found extends Pairing>(pairing: Found, circle: number): Found {
  const laps = pairing.start - (pairing.start % circle);
  return laps === 0 ? pairing : { ...pairing, start: pairing.start - laps, end: pairing.end - laps };
}

export class Details {
  private readonly byContig: Map<string, ListedProduct[]> = new Map();
  private count: number = 0;

  constructor(
    private readonly experiment: Experiment,
    private readonly job: Job,
  ) {}

  reset(): void {
    this.byContig.clear();
    this.count = 0;
    for (const targets of this.experiment.targets.values()) for (const target of targets) target.found = undefined;
  }

  async add(stretch: Stretch, near: Near): Promise<void> {
    const { list } = this.experiment;
    if (!list && near.length === 0) return;
    const pools = this.sitesByPool(stretch, near);
    if (list) {
      const spans = new TargetSpans(near);
      for (const [number, pool] of pools) {
        this.list(pool, number, stretch, spans);
        await this.job.yield();
      }
    }
    await this.hold(near, pools, stretch);
  }

  listed(): ListedProduct[] {
    return [...this.byContig.values()].flatMap((products) =>
      products.sort((a, b) => a.start - b.start || a.end - b.end),
    );
  }

  /** The sites that may be in a product to name. Most of a specific set's are far from any other and from any target. */
  private sitesByPool(stretch: Stretch, near: Near): Map<number, PoolSites> {
    const { primers, poolsOf, maxAmplicon, offTargetLength = 0, list } = this.experiment;
    const reach = Math.max(maxAmplicon, offTargetLength);
    const pools = new Map<number, PoolSites>();
    const count = stretch.sites.length / SITE_WORDS;
    for (let site = 0, target = 0; site < count; site++) {
      const edge = edgeOf(stretch, site);
      while (target < near.length && near[target].start < edge - maxAmplicon) target++;
      const before = list && site > 0 && edge - edgeOf(stretch, site - 1) < reach;
      const after = list && site + 1 < count && edgeOf(stretch, site + 1) - edge < reach;
      if (!before && !after && (target === near.length || near[target].start > edge + maxAmplicon)) continue;
      const code = stretch.sites[SITE_WORDS * site];
      const primer = primerOf(code);
      const { length } = primers[primer];
      for (const number of poolsOf[primer]) {
        const pool = pools.get(number) ?? new PoolSites();
        pools.set(number, pool);
        if (isMinus(code)) pool.minus.add(edge, length, primer, mismatchesOf(code));
        else pool.plus.add(edge - length, length, primer, mismatchesOf(code));
      }
    }
    return new Map([...pools].sort((a, b) => a[0] - b[0]));
  }

  private list(pool: PoolSites, number: number, { contig, from, to, circle }: Stretch, spans: TargetSpans): void {
    const { maxAmplicon, offTargetLength = 0 } = this.experiment;
    const [onLimit, offLimit] = [
      Math.min(circle, maxAmplicon),
      Math.min(circle, Math.max(maxAmplicon, offTargetLength)),
    ];
    const { plus, minus } = pool;
    const lefts = [...plus.end.keys()].filter((left) => plus.end[left] >= from && plus.end[left] < to);
    for (const left of lefts) this.count += minus.countWithin(plus.end[left], plus.start[left] + offLimit);
    if (this.count > MOST_LISTED) {
      throw new PrimercoverError(
        "LIMIT_EXCEEDED",
        `there are over ${formatCount(MOST_LISTED)} products, too many to list. ` +
          "Count them without --list-products, or list those of some contigs with --contig",
      );
    }
    const listed = this.byContig.get(contig) ?? [];
    for (const left of lefts) {
      const beyondTarget = spans.after(plus.end[left]);
      for (const right of minus.within(plus.end[left], plus.start[left] + offLimit)) {
        const onTarget = minus.start[right] >= beyondTarget;
        if (onTarget && minus.end[right] - plus.start[left] > onLimit) continue;
        listed.push(Object.assign(onFirstLap(pool.pairing(left, right), circle), { contig, pool: number, onTarget }));
      }
    }
    if (listed.length > 0) this.byContig.set(contig, listed);
  }

  private async hold(near: Near, pools: Map<number, PoolSites>, { from, to, circle }: Stretch): Promise<void> {
    const size = ({ shortest }: Holding): number => (shortest ? shortest.end - shortest.start : Infinity);
    const limit = Math.min(circle, this.experiment.maxAmplicon);
    let last: PcrTarget | undefined;
    for (const { start, end, target } of near) {
      if (start < from || start >= to) continue;
      if (last?.start === target.start && last.end === target.end && last.pool === target.pool) {
        target.found = last.found;
        continue;
      }
      for (const pool of target.pool === undefined ? pools.keys() : [target.pool]) {
        const found = pools.get(pool)?.holding(start, end, limit);
        if (!found || (target.found && size(found) >= size(target.found))) continue;
        target.found = { ...found, pool, shortest: found.shortest && onFirstLap(found.shortest, circle) };
      }
      last = target;
      await this.job.yield();
    }
  }
}
