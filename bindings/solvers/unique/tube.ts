// The primers in a tube, and where each target stands with them. With a ≤ a' the reaches of a target's two nearest
// left sites and b ≤ b' those on the right, it has exactly one product when a + b ≤ B, a' + b > B and a + b' > B.
// Adding a primer never takes a product away, so a target with two is spoiled until a primer leaves.
//
// Private primers are implied, not listed: a target that one or two of them would finish counts as unique, at that
// price. This lets a search see at once what a shared primer saves.
import type { CleanSites } from "../../kernel/search/clean-sites.js";
import { byCandidate, type CandidateSites } from "../table/by-candidate.js";
import { FAR, PrivateSites } from "./private-sites.js";

/** What a target costs the search, in primers, when nothing private can finish it: with no site to build on, or spoiled. */
const FAILING = 7;
const SPOILED = 7.5;
/** What a first site takes off that, before the second is priced: enough that the first of two shared primers pays for itself. */
const HALF_WAY = 2.8;
/** What a target that lacks one primer costs where that primer may lie anywhere in its flank, and so is easy to share. */
const ROOMY = 0.7;
/** A cost above this is a failing target's. A target that needs two private primers costs exactly this. */
const MOST_PRIVATE = 2;

/** A site that is in the tube. */
export interface Bound {
  candidate: number;
  /** As in `CleanSites`. */
  mark: number;
}

/** Whether a pair of primers is known to make a product elsewhere. */
export type PairTest = (left: number, right: number) => boolean;

export class Tube {
  readonly entries: CandidateSites;
  readonly privates: PrivateSites;
  readonly has: Uint8Array;
  /** The new primers that are listed. */
  readonly chosen: Set<number> = new Set();
  /** For each flank, its sites in the tube, nearest first. */
  readonly bound: Bound[][];
  readonly cost: Float64Array;
  /** Listed primers plus the costs of all targets. */
  energy: number = 0;
  /** Targets that are not unique. */
  failing: number = 0;
  /** Private primers that the others need. */
  implied: number = 0;
  /** Sites that have been looked at: the clock of a search. */
  work: number = 0;
  /** What is added to `ROOMY` as the room for the missing primer shrinks to nothing. Call `reprice` after a change. */
  crowding: number = 0;
  /** For each flank: the marks of its two nearest sites, and the candidate of the nearest. */
  private readonly front: Int32Array;

  constructor(
    readonly sites: CleanSites,
    private readonly strays?: PairTest,
  ) {
    const flankCount = 2 * sites.budget.length;
    this.entries = byCandidate({ ...sites, reach: sites.mark, candidateCount: sites.words.length });
    this.privates = new PrivateSites(sites, this.entries);
    this.has = new Uint8Array(sites.words.length);
    this.bound = Array.from({ length: flankCount }, () => []);
    this.cost = new Float64Array(sites.budget.length);
    this.front = new Int32Array(3 * flankCount).fill(2 * FAR);
    for (let kept = 0; kept < sites.keptCount; kept++) this.add(kept);
    this.chosen.clear();
    this.energy -= sites.keptCount;
    this.reprice();
  }

  /** New primers, implied ones included. */
  get size(): number {
    return this.chosen.size + this.implied;
  }

  /** Lower is better: first the failing targets, then the primers. */
  get score(): number {
    return this.failing * 2 ** 26 + this.size;
  }

  fails(target: number): boolean {
    return this.cost[target] > MOST_PRIVATE;
  }

  /** The private primers that a target needs, if it does not fail. */
  needs(target: number): number {
    return this.cost[target] < MOST_PRIVATE ? Math.sign(this.cost[target]) : MOST_PRIVATE;
  }

  /** The targets that do not fail. */
  standing(): number[] {
    return [...this.cost.keys()].filter((target) => !this.fails(target));
  }

  failures(): number[] {
    return [...this.cost.keys()].filter((target) => this.fails(target));
  }

  /** Up to `most` of the products that the listed primers give a target, each as its left and right site. */
  productsOf(target: number, most: number): [Bound, Bound][] {
    const [lefts, rights] = [0, 1].map((side) => this.bound[2 * target + side].slice(0, most));
    const pairs = lefts.flatMap((left) => rights.map((right): [Bound, Bound] => [left, right]));
    return pairs.filter(([a, b]) => (a.mark >> 1) + (b.mark >> 1) <= this.sites.budget[target]).slice(0, most);
  }

  /** The reach of a flank's nearest site (rank 0) or second nearest (rank 1), or FAR. */
  reach(flank: number, rank: 0 | 1): number {
    return this.front[3 * flank + rank] >> 1;
  }

  bindsBothSides(candidate: number, target: number): boolean {
    const { first, flank } = this.entries;
    const own = flank.subarray(first[candidate], first[candidate + 1]);
    return own.includes(2 * target) && own.includes(2 * target + 1);
  }

  add(candidate: number): void {
    this.has[candidate] = 1;
    this.chosen.add(candidate);
    this.energy++;
    const { first, flank, reach: mark } = this.entries;
    for (let at = first[candidate]; at < first[candidate + 1]; at++) {
      const list = this.bound[flank[at]];
      let place = list.length;
      for (; place > 0 && list[place - 1].mark > mark[at]; place--) list[place] = list[place - 1];
      list[place] = { candidate, mark: mark[at] };
      this.refresh(flank[at]);
    }
  }

  remove(candidate: number): void {
    this.has[candidate] = 0;
    this.chosen.delete(candidate);
    this.energy--;
    const { first, flank } = this.entries;
    for (let at = first[candidate]; at < first[candidate + 1]; at++) {
      this.bound[flank[at]] = this.bound[flank[at]].filter((site) => site.candidate !== candidate);
      this.refresh(flank[at]);
    }
  }

  /** Makes these the new primers. Private ones are left to be implied. */
  load(candidates: Iterable<number>): void {
    const wanted = new Set(candidates);
    for (const candidate of [...this.chosen]) if (!wanted.has(candidate)) this.remove(candidate);
    for (const candidate of wanted)
      if (!this.has[candidate] && !this.privates.isPrivate[candidate]) this.add(candidate);
  }

  /** Works out every cost again, after private sites were released or more pairs became known. */
  reprice(): void {
    for (let target = 0; target < this.cost.length; target++) this.refresh(2 * target);
  }

  /** How much the energy would fall if the candidate were added. An answer of at most `least` may be too high. */
  gain(candidate: number, least: number = 0): number {
    const hoped = this.gainWith(candidate, undefined);
    return this.strays && hoped > least ? this.gainWith(candidate, this.strays) : hoped;
  }

  private gainWith(candidate: number, strays: PairTest | undefined): number {
    const { front } = this;
    const { first, flank, reach: mark } = this.entries;
    const end = first[candidate + 1];
    let gain = -1;
    this.work += end - first[candidate];
    for (let at = first[candidate]; at < end; ) {
      const target = flank[at] >> 1;
      let a = front[6 * target];
      let a2 = front[6 * target + 1];
      let left = front[6 * target + 2];
      let b = front[6 * target + 3];
      let b2 = front[6 * target + 4];
      let right = front[6 * target + 5];
      for (; at < end && flank[at] === 2 * target; at++) {
        a2 = Math.min(a2, Math.max(a, mark[at]));
        if (mark[at] < a) left = candidate;
        a = Math.min(a, mark[at]);
      }
      for (; at < end && flank[at] === 2 * target + 1; at++) {
        b2 = Math.min(b2, Math.max(b, mark[at]));
        if (mark[at] < b) right = candidate;
        b = Math.min(b, mark[at]);
      }
      const price = this.price(target, a, a2, b, b2);
      gain += this.cost[target] - (price === 0 && strays?.(left, right) ? SPOILED : price);
    }
    return gain;
  }

  /** The left and right primer of a target that does not fail, private ones included. */
  pairOf(target: number): [number, number] {
    const { privates, front } = this;
    const budget = this.sites.budget[target];
    const pair: [number, number] = [front[6 * target + 2], front[6 * target + 5]];
    const needed = this.needs(target);
    for (let side = 0; side < 2 && needed > 0; side++) {
      const flank = 2 * target + side;
      const facing = flank ^ 1;
      const reach = privates.above(flank, budget - this.reach(facing, needed === 1 ? 1 : 0));
      if (needed === 1 && (front[3 * facing] & 1 || reach + this.reach(facing, 0) > budget)) continue;
      pair[side] = privates.candidateAt(flank, reach);
      if (needed === 1) break;
    }
    return pair;
  }

  /** The cost of a target whose nearest sites have these marks, whatever their primers are. */
  private price(target: number, markA: number, markA2: number, markB: number, markB2: number): number {
    const { privates } = this;
    const budget = this.sites.budget[target];
    const a = markA >> 1;
    const b = markB >> 1;
    const a2 = markA2 >> 1;
    const b2 = markB2 >> 1;
    if (a + b <= budget) return a2 + b <= budget || a + b2 <= budget || (markA | markB) & 1 ? SPOILED : 0;
    // The stretch of the other flank in which a partner of the nearest site would make the only product.
    const leftRoom = markA & 1 ? 0 : Math.min(a2, budget) - a;
    const rightRoom = markB & 1 ? 0 : Math.min(b2, budget) - b;
    const shut = 1 - Math.max(leftRoom, rightRoom, 0) / budget;
    const one = ROOMY + this.crowding * shut * shut;
    if (leftRoom > 0 && a + privates.above(2 * target + 1, budget - a2) <= budget) return one;
    if (rightRoom > 0 && b + privates.above(2 * target, budget - b2) <= budget) return one;
    if (privates.above(2 * target, budget - b) + privates.above(2 * target + 1, budget - a) <= budget) return 2;
    return shut < 1 ? FAILING - HALF_WAY + one : FAILING;
  }

  private refresh(flank: number): void {
    const { front, cost } = this;
    const list = this.bound[flank];
    front[3 * flank] = list.length > 0 ? list[0].mark : 2 * FAR;
    front[3 * flank + 1] = list.length > 1 ? list[1].mark : 2 * FAR;
    front[3 * flank + 2] = list.length > 0 ? list[0].candidate : -1;
    const target = flank >> 1;
    const at = 6 * target;
    const price = this.price(target, front[at], front[at + 1], front[at + 3], front[at + 4]);
    this.tally(target, -1);
    cost[target] = price === 0 && this.strays?.(front[at + 2], front[at + 5]) ? SPOILED : price;
    this.tally(target, 1);
    this.work += 4;
  }

  private tally(target: number, sign: number): void {
    this.energy += sign * this.cost[target];
    if (this.fails(target)) this.failing += sign;
    else this.implied += sign * this.needs(target);
  }
}
