import { type Candidate, flankOf, reachOf } from "../../kernel/patterns/candidate.js";
import { CoverState } from "../table/cover-state.js";

/** A target's remaining cost. assembly/patterns/gain.ts has the same two. */
function cost(deficit: number, budget: number, shaped: boolean): number {
  if (deficit <= 0) return 0;
  if (!shaped) return deficit;
  const share = deficit / budget;
  return deficit === budget ? 1 : 0.36 + 0.525 * share * share;
}

/** A set of primers that are not in a table, with the reach that it gives each flank. */
export class PatternCover extends CoverState<Candidate> {
  /** How much a primer would lower the sum of deficits, or the shaped cost. */
  gain({ keys }: Candidate, shaped: boolean = false): number {
    const { reach, budget } = this;
    let gain = 0;
    for (let at = 0; at < keys.length; ) {
      const target = flankOf(keys[at]) >> 1;
      let nearer = 0;
      for (; at < keys.length && flankOf(keys[at]) >> 1 === target; at++) {
        nearer += Math.max(0, reach[flankOf(keys[at])] - reachOf(keys[at]));
      }
      const deficit = this.deficitOf(target);
      gain += cost(deficit, budget[target], shaped) - cost(deficit - nearer, budget[target], shaped);
    }
    return gain;
  }

  protected visitSites({ keys }: Candidate, visit: (flank: number, reach: number) => void): void {
    for (const key of keys) visit(flankOf(key), reachOf(key));
  }
}
