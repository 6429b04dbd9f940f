import type { SiteTable } from "../../model/sites.js";
import { byCandidate, type CandidateSites } from "./by-candidate.js";

/** A set of a table's candidates, with the reach that it gives each flank. */
export class Selection {
  readonly sites: CandidateSites;
  readonly has: Uint8Array;
  readonly reach: Uint16Array;
  /** In the order added. */
  readonly chosen: Set<number> = new Set();
  /** Targets that are not covered. */
  missing: number = 0;

  constructor(readonly table: SiteTable) {
    this.sites = byCandidate(table);
    this.has = new Uint8Array(table.candidateCount);
    this.reach = table.start.slice();
    for (let target = 0; target < table.budget.length; target++) if (!this.covers(target)) this.missing++;
  }

  covers(target: number): boolean {
    return this.reach[2 * target] + this.reach[2 * target + 1] <= this.table.budget[target];
  }

  add(candidate: number): void {
    const { first, flank, reach } = this.sites;
    this.has[candidate] = 1;
    this.chosen.add(candidate);
    for (let at = first[candidate]; at < first[candidate + 1]; at++) {
      if (reach[at] < this.reach[flank[at]]) this.move(flank[at], reach[at]);
    }
  }

  remove(candidate: number): void {
    const { first, flank, reach } = this.sites;
    this.has[candidate] = 0;
    this.chosen.delete(candidate);
    for (let at = first[candidate]; at < first[candidate + 1]; at++) {
      if (reach[at] === this.reach[flank[at]]) this.move(flank[at], this.nearest(flank[at]));
    }
  }

  private nearest(flank: number): number {
    const { first, candidate, reach, start } = this.table;
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      if (this.has[candidate[site]]) return Math.min(reach[site], start[flank]);
    }
    return start[flank];
  }

  private move(flank: number, reach: number): void {
    const before = this.covers(flank >> 1);
    this.reach[flank] = reach;
    this.missing += Number(before) - Number(this.covers(flank >> 1));
  }
}
