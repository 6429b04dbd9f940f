import type { SiteTable } from "../../model/sites.js";

/** How far some sites have come towards covering the targets. Sites can be added and taken out. */
export class CoverState {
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

  protected addSite(flank: number, reach: number): void {
    this.reaches[flank].push(reach);
    if (reach < this.reach[flank]) this.move(flank, reach);
  }

  protected removeSite(flank: number, reach: number): void {
    const reaches = this.reaches[flank];
    reaches[reaches.lastIndexOf(reach)] = reaches[reaches.length - 1];
    reaches.pop();
    if (reach === this.reach[flank]) this.move(flank, Math.min(...reaches));
  }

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
