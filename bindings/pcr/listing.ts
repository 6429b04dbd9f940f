// Lists products one by one: all of them, or a sample that shows what each primer does.
import { edgeOf, fitOf, isMinus, primerOf, primes, SITE_WORDS, type Stretch } from "../kernel/pcr/stretch.js";
import { PrimercoverError } from "../model/errors.js";
import type { Product } from "../model/result.js";
import { lowerBound } from "../model/sorted.js";
import { formatCount } from "../model/text.js";
import type { Experiment, ListedProduct, Tally } from "./tally.js";
import type { TargetSpan } from "./targets.js";

const MOST_LISTED = 5_000_000;
/** The products that a result lists unasked. A sample has at least the first this many, both on and off target. */
const SHOWN = 1000;
/** Past those, it takes a few off-target products of each primer, up to a limit in all. */
const [OF_EACH_PRIMER, MOST_SAMPLED] = [8, 2 ** 12];

/** Gives the nearest position that has a whole target between a position and itself, to the right. */
function targetEnds(spans: readonly TargetSpan[]): (position: number) => number {
  const starts = Float64Array.from(spans, ({ start }) => start);
  const leastEnd = Float64Array.from(spans, ({ end }) => end);
  for (let at = spans.length - 2; at >= 0; at--) leastEnd[at] = Math.min(leastEnd[at], leastEnd[at + 1]);
  return (position) => leastEnd[lowerBound(starts, position)] ?? Infinity;
}

/** Is given two sites by their numbers, and returns whether it wants more. */
type Visit = (left: number, right: number, pool: number, onTarget: boolean) => boolean;

export class Listing {
  private readonly byContig: Map<string, ListedProduct[]> = new Map();
  /** What has been listed, off target and on. */
  private readonly counts: number[] = [0, 0];
  private readonly ofPrimer: Uint32Array;
  private readonly sampled: Set<string> = new Set();

  constructor(private readonly experiment: Experiment) {
    this.ofPrimer = new Uint32Array(experiment.primers.length);
  }

  /** `marks` says which sites are in any product, and `near` has the targets near the stretch. */
  add(stretch: Stretch, marks: Uint8Array, near: readonly TargetSpan[]): void {
    const all = this.experiment.list === "all";
    if (!all && this.counts[0] >= MOST_SAMPLED && this.counts[1] >= SHOWN) return;
    const after = targetEnds(near);
    if (all) {
      this.eachFromLeft(stretch, marks, after, () => this.countOne());
      this.eachFromLeft(stretch, marks, after, (...found) => this.keep(this.productOf(stretch, ...found)));
    } else this.sample(stretch, marks, after);
  }

  /** By contig and position. */
  listed(): ListedProduct[] {
    return [...this.byContig.values()].flatMap((products) =>
      products.sort((a, b) => a.start - b.start || a.end - b.end || a.pool - b.pool),
    );
  }

  private countOne(): boolean {
    if (++this.counts[0] <= MOST_LISTED) return true;
    throw new PrimercoverError(
      "LIMIT_EXCEEDED",
      `there are over ${formatCount(MOST_LISTED)} products, too many to list. ` +
        "Count them without --list-products, or list those of some contigs with --contig",
    );
  }

  private keep(product: ListedProduct): boolean {
    if (!this.byContig.get(product.contig)?.push(product)) this.byContig.set(product.contig, [product]);
    return true;
  }

  private eachFromLeft(stretch: Stretch, marks: Uint8Array, after: (position: number) => number, visit: Visit): void {
    for (let site = marks.indexOf(1); site >= 0; site = marks.indexOf(1, site + 1))
      if (!isMinus(stretch.sites[SITE_WORDS * site])) this.eachOfSite(stretch, site, after, visit);
  }

  private sample(stretch: Stretch, marks: Uint8Array, after: (position: number) => number): void {
    const { counts, ofPrimer, sampled, experiment } = this;
    let [primer, facesTarget] = [0, false];
    const wanted = (onTarget: boolean): boolean =>
      onTarget
        ? facesTarget && counts[1] < SHOWN
        : counts[0] < (ofPrimer[primer] < OF_EACH_PRIMER ? MOST_SAMPLED : SHOWN);
    const visit: Visit = (left, right, pool, onTarget) => {
      const product = wanted(onTarget) && this.productOf(stretch, left, right, pool, onTarget);
      if (product && !experiment.intended?.(product)) {
        const key = [product.contig, product.start, product.end, product.left, product.right, pool].join();
        if (sampled.size < sampled.add(key).size) {
          this.keep(product);
          counts[Number(onTarget)]++;
          if (!onTarget) for (const own of new Set([product.left, product.right])) ofPrimer[own]++;
        }
      }
      return wanted(false) || wanted(true);
    };
    for (let site = 0; site < marks.length; site++) {
      if (marks[site] === 0) continue;
      const [code, edge] = [stretch.sites[SITE_WORDS * site], edgeOf(stretch, site)];
      primer = primerOf(code);
      facesTarget = counts[1] < SHOWN && !isMinus(code) && after(edge) < edge + experiment.maxAmplicon;
      if (facesTarget || wanted(false)) this.eachOfSite(stretch, site, after, visit);
    }
  }

  /** Visits the products of one site, nearest first. */
  private eachOfSite(stretch: Stretch, site: number, after: (position: number) => number, visit: Visit): void {
    const { primers, poolsOf, maxAmplicon, offTargetLength = 0 } = this.experiment;
    const { sites, circle } = stretch;
    const reach = Math.min(circle, Math.max(maxAmplicon, offTargetLength));
    const [code, edge] = [sites[SITE_WORDS * site], edgeOf(stretch, site)];
    const step = isMinus(code) ? -1 : 1;
    const room = reach - primers[primerOf(code)].length;
    for (let other = site + step; other >= 0 && other < sites.length / SITE_WORDS; other += step) {
      const [partner, gap] = [sites[SITE_WORDS * other], step * (edgeOf(stretch, other) - edge)];
      if (gap >= room) return;
      if (isMinus(partner) === isMinus(code) || !primes(stretch, other)) continue;
      const spare = room - gap - primers[primerOf(partner)].length;
      for (const pool of spare >= 0 ? poolsOf[primerOf(partner)] : []) {
        if (!poolsOf[primerOf(code)].includes(pool)) continue;
        const [left, right] = step > 0 ? [site, other] : [other, site];
        const onTarget = edgeOf(stretch, right) >= after(edgeOf(stretch, left));
        if ((!onTarget || reach - spare <= maxAmplicon) && !visit(left, right, pool, onTarget)) return;
      }
    }
  }

  private productOf(stretch: Stretch, ...[leftSite, rightSite, pool, onTarget]: Parameters<Visit>): ListedProduct {
    const { primers } = this.experiment;
    const { contig, circle, sites } = stretch;
    const [left, right] = [primerOf(sites[SITE_WORDS * leftSite]), primerOf(sites[SITE_WORDS * rightSite])];
    const from = edgeOf(stretch, leftSite) - primers[left].length;
    const laps = from - (from % circle);
    const [start, end] = [from - laps, edgeOf(stretch, rightSite) + primers[right].length - laps];
    const [leftFit, rightFit] = [fitOf(stretch, leftSite), fitOf(stretch, rightSite)];
    return { contig, start, end, left, right, pool, onTarget, leftFit, rightFit };
  }
}

/** What a result says of a product's two sites, where either is imperfect. */
export function imperfections({ leftFit, rightFit }: ListedProduct): Pick<Product, "mismatches" | "drop"> {
  if (leftFit.mismatches + rightFit.mismatches === 0) return {};
  const [left, right] = [leftFit.drop, rightFit.drop];
  return {
    mismatches: { left: leftFit.mismatches, right: rightFit.mismatches },
    ...(left !== undefined && right !== undefined && { drop: { left, right } }),
  };
}

/**
 * The products that a result lists unasked, from the reference's tally and then any background's. Off-target ones come
 * first, by how many their worse primer makes. Where some must be left out, as many primers as possible keep one.
 */
export function worstProducts(tallies: readonly Tally[]): { product: ListedProduct; background: boolean }[] {
  const harm = (primer: number): number => tallies.reduce((sum, { offTarget }) => sum + offTarget[primer], 0);
  const seen = new Uint32Array(tallies[0].offTarget.length);
  const ranked = tallies.flatMap(({ listed }, at) =>
    listed.map((product, order) => {
      const { left, right, onTarget } = product;
      const worse = harm(left) >= harm(right) ? left : right;
      const rank = onTarget ? MOST_LISTED : Math.min(seen[left]++, seen[right]++);
      const place = at * MOST_LISTED + order;
      return {
        product,
        background: at > 0,
        rank,
        harm: onTarget ? 0 : harm(worse),
        worse: onTarget ? 0 : worse,
        place,
      };
    }),
  );
  const shown = ranked.sort((a, b) => a.rank - b.rank || b.harm - a.harm).slice(0, SHOWN);
  return shown.sort((a, b) => b.harm - a.harm || a.worse - b.worse || a.place - b.place);
}
