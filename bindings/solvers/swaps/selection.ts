// A set of candidates, with what adding or dropping each would do to the number of covered targets. These are kept up
// to date target by target, so a change costs the sites of the targets that its candidate binds. A candidate on both
// flanks of a target is counted as if it were two: that only misleads the search, as `covered` is exact.
import type { SiteTable } from "../../model/sites.js";

/** Counts that move by one, with their owners always in ascending order of count. */
class RankedCounts {
  readonly count: Int32Array;
  readonly order: Int32Array;
  /** Where in `order` the owners of each count start. */
  readonly first: Int32Array;
  private readonly place: Int32Array;

  constructor(owners: number, most: number) {
    this.count = new Int32Array(owners);
    this.order = new Int32Array(owners).map((_, owner) => owner);
    this.place = this.order.slice();
    this.first = new Int32Array(most + 2).fill(owners, 1);
  }

  add(owner: number, step: number): void {
    const { count, order, place, first } = this;
    const to = step > 0 ? --first[++count[owner]] : first[count[owner]--]++;
    const other = order[to];
    order[place[owner]] = other;
    place[other] = place[owner];
    order[to] = owner;
    place[owner] = to;
  }
}

export class Selection {
  covered: number = 0;
  /** Sites visited so far. */
  effort: number = 0;
  /** For each candidate, the uncovered targets that one more site of it would cover. */
  readonly gains: RankedCounts;
  /** For each chosen candidate, the covered targets that would be lost with it. */
  readonly losses: Int32Array;
  /** For each candidate, its sites. */
  readonly sitesOf: number[][];
  private readonly flankOf: Uint32Array;
  /** For each flank, its chosen sites, nearest first. */
  private readonly chosen: number[][];

  constructor(private readonly table: SiteTable) {
    const { candidateCount, candidate, first, start } = table;
    this.gains = new RankedCounts(candidateCount, start.length);
    this.losses = new Int32Array(candidateCount);
    this.sitesOf = Array.from({ length: candidateCount }, () => []);
    this.flankOf = new Uint32Array(candidate.length);
    this.chosen = Array.from(start, () => []);
    for (let flank = 0; flank < start.length; flank++) this.flankOf.fill(flank, first[flank], first[flank + 1]);
    for (let site = 0; site < candidate.length; site++) this.sitesOf[candidate[site]].push(site);
    for (let flank = 0; flank < start.length; flank += 2) this.account(flank, 1);
  }

  /** Adds a candidate, or drops it if it is chosen. */
  toggle(candidate: number): void {
    for (const site of this.sitesOf[candidate]) {
      const flank = this.flankOf[site];
      const chosen = this.chosen[flank];
      let at = 0;
      while (at < chosen.length && chosen[at] < site) at++;
      if (at < 2) this.account(flank, -1);
      if (chosen[at] === site) chosen.splice(at, 1);
      else chosen.splice(at, 0, site);
      if (at < 2) this.account(flank, 1);
      this.effort += 20;
    }
  }

  /** The reach of a flank's nearest chosen site, or with a `rank` of 1, of the next. */
  private reach(flank: number, rank: number): number {
    const chosen = this.chosen[flank];
    return rank < chosen.length ? this.table.reach[chosen[rank]] : this.table.start[flank];
  }

  /** Enters a flank's target into the gains and losses, or with a `sign` of -1 takes it out. */
  private account(either: number, sign: number): void {
    const { budget, first, candidate, reach } = this.table;
    const covered = this.reach(either, 0) + this.reach(either ^ 1, 0) <= budget[either >> 1];
    if (covered) this.covered += sign;
    for (let flank = either & ~1; flank <= (either | 1); flank++) {
      const room = budget[flank >> 1] - this.reach(flank ^ 1, 0);
      if (covered) {
        if (this.reach(flank, 1) > room) this.losses[candidate[this.chosen[flank][0]]] += sign;
        continue;
      }
      let site = first[flank];
      for (; site < first[flank + 1] && reach[site] <= room; site++) this.gains.add(candidate[site], sign);
      this.effort += site - first[flank];
    }
  }
}
