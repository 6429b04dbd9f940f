import type { SiteTable } from "../../model/sites.js";
import { byCandidate, type CandidateSites } from "./by-candidate.js";

/** A changing set of candidates, and how far it has come towards covering the targets. */
export abstract class CoverState<Member> {
  /** In the order added. */
  readonly chosen: Set<Member> = new Set();
  readonly budget: Uint16Array;
  /** For each flank, the reach of its nearest site. */
  readonly reach: Uint16Array;
  /** Targets that are not covered. */
  missing: number = 0;
  /** The sum of all targets' deficits. */
  deficit: number = 0;
  /** For each flank, the reach that it starts with, and those of all its sites. */
  private readonly reaches: number[][];

  constructor({ budget, start }: Pick<SiteTable, "budget" | "start">) {
    this.budget = budget;
    this.reach = start.slice();
    this.reaches = Array.from(start, (reach) => [reach]);
    for (let target = 0; target < budget.length; target++) this.count(target, 1);
  }

  /** By how many bases a target's shortest product is too long. */
  deficitOf(target: number): number {
    return Math.max(0, this.reach[2 * target] + this.reach[2 * target + 1] - this.budget[target]);
  }

  covers(target: number): boolean {
    return this.deficitOf(target) === 0;
  }

  add(member: Member): void {
    if (this.chosen.has(member)) return;
    this.chosen.add(member);
    this.visitSites(member, (flank, reach) => {
      this.reaches[flank].push(reach);
      if (reach < this.reach[flank]) this.move(flank, reach);
    });
  }

  remove(member: Member): void {
    if (!this.chosen.delete(member)) return;
    this.visitSites(member, (flank, reach) => {
      const reaches = this.reaches[flank];
      reaches[reaches.lastIndexOf(reach)] = reaches[reaches.length - 1];
      reaches.pop();
      if (reach === this.reach[flank]) this.move(flank, Math.min(...reaches));
    });
  }

  protected abstract visitSites(member: Member, visit: (flank: number, reach: number) => void): void;

  private move(flank: number, reach: number): void {
    this.count(flank >> 1, -1);
    this.reach[flank] = reach;
    this.count(flank >> 1, 1);
  }

  private count(target: number, sign: number): void {
    this.deficit += sign * this.deficitOf(target);
    if (!this.covers(target)) this.missing += sign;
  }
}

/** A set of a table's candidates. */
export class Selection extends CoverState<number> {
  readonly sites: CandidateSites;

  constructor(readonly table: SiteTable) {
    super(table);
    this.sites = byCandidate(table);
  }

  protected visitSites(candidate: number, visit: (flank: number, reach: number) => void): void {
    const { first, flank, reach } = this.sites;
    for (let at = first[candidate]; at < first[candidate + 1]; at++) visit(flank[at], reach[at]);
  }
}
