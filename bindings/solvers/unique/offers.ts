// The shared primers that a search may try in each flank. Most bind only one or two other targets, which already have
// their pair, so an offer carries those targets with it and is turned down without a look at the candidate's sites.
import type { Tube } from "./tube.js";

/** The most other targets that an offer names. One that binds more is always looked at. */
const MOST_NAMED = 6;
const TOO_MANY = 7;

export class Offers {
  /**
   * For each flank, nearest first: a candidate, its reach times 8 plus the number of targets named, and those targets.
   * Listed when first needed.
   */
  private readonly lists: (Uint32Array | undefined)[] = [];

  constructor(
    private readonly tube: Tube,
    /** Whether a candidate is worth trying for a target. */
    private readonly usable: (candidate: number, target: number) => boolean,
  ) {}

  forget(): void {
    this.lists.length = 0;
  }

  /**
   * The candidates with a reach above `floor` and up to `ceiling` that may do better than a private primer: those that
   * bind another flank whose target lacks a primer, or all of them where no private primer will do.
   */
  within(flank: number, floor: number, ceiling: number): number[] {
    const { tube } = this;
    const { cost } = tube;
    this.lists[flank] ??= this.list(flank);
    const list = this.lists[flank];
    const all = tube.fails(flank >> 1);
    const found: number[] = [];
    let at = 0;
    while (at < list.length && list[at + 1] >> 3 <= ceiling) {
      const start = at;
      const named = list[start + 1] & 7;
      let lacking = 0;
      at += 2;
      if (named !== TOO_MANY) for (const end = at + named; at < end; at++) lacking += cost[list[at]];
      if ((all || lacking > 0 || named === TOO_MANY) && list[start + 1] >> 3 > floor) found.push(list[start]);
    }
    tube.work += at >> 4;
    return found;
  }

  private list(flank: number): Uint32Array {
    const { sites, privates, entries } = this.tube;
    const list: number[] = [];
    for (let site = sites.first[flank]; site < sites.first[flank + 1]; site++) {
      const candidate = sites.candidate[site];
      const mark = sites.mark[site];
      if (mark & 1 || privates.isPrivate[candidate] || !this.usable(candidate, flank >> 1)) continue;
      const [from, to] = [entries.first[candidate], entries.first[candidate + 1]];
      const header = list.push(candidate, (mark >> 1) << 3) - 1;
      if (to - from > MOST_NAMED + 1) list[header] += TOO_MANY;
      else {
        for (let at = from; at < to; at++) if (entries.flank[at] !== flank) list.push(entries.flank[at] >> 1);
        list[header] += list.length - 1 - header;
      }
    }
    this.tube.work += sites.first[flank + 1] - sites.first[flank];
    return Uint32Array.from(list);
  }
}
