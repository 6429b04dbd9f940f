import type { SiteTable } from "../../model/sites.js";
import { byCandidate, type CandidateSites } from "./by-candidate.js";
import { CoverState } from "./cover-state.js";

/** A set of a table's candidates, with the reach that it gives each flank. */
export class Selection extends CoverState {
  readonly sites: CandidateSites;
  readonly has: Uint8Array;
  /** In the order added. */
  readonly chosen: Set<number> = new Set();

  constructor(readonly table: SiteTable) {
    super(table);
    this.sites = byCandidate(table);
    this.has = new Uint8Array(table.candidateCount);
  }

  add(candidate: number): void {
    if (this.has[candidate]) return;
    const { first, flank, reach } = this.sites;
    this.has[candidate] = 1;
    this.chosen.add(candidate);
    for (let at = first[candidate]; at < first[candidate + 1]; at++) this.addSite(flank[at], reach[at]);
  }

  remove(candidate: number): void {
    if (!this.chosen.delete(candidate)) return;
    const { first, flank, reach } = this.sites;
    this.has[candidate] = 0;
    for (let at = first[candidate]; at < first[candidate + 1]; at++) this.removeSite(flank[at], reach[at]);
  }
}
