// Runs local searches side by side on one table. Their number depends on the threads only under a time limit.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { LoadedTable } from "../../kernel/search/loaded-table.js";
import { Walker } from "../../kernel/search/walker.js";
import type { SiteTable } from "../../model/sites.js";
import type { Effort } from "./effort.js";

/** Work between two looks at the clock and the abort signal. */
const SLICE = 1e7;
const FIXED_WALKS = 2;

export interface WalkOptions {
  /** For each walk. */
  work: number;
  /** Primers of the whole set that are not in the table. */
  others?: number;
  /** Keep the size of the start, and cover as many targets as that allows. */
  partial?: boolean;
  /** The work that is done for each unit that counts against the effort. */
  workFactor?: number;
}

/** Returns the best set that any walk finds from `start`. Unless `partial`, that is first made a cover. */
export function walk(
  kernel: Kernel,
  table: SiteTable,
  start: readonly number[],
  effort: Effort,
  { work, others = 0, partial = false, workFactor = 1 }: WalkOptions,
): Promise<number[]> {
  return kernel.scoped(async () => {
    const loaded = new LoadedTable(kernel, table).withColumns();
    const room = Math.floor(kernel.spare / Walker.bytesFor(loaded));
    const count = Math.max(1, Math.min(room, effort.timed ? kernel.threads : FIXED_WALKS));
    const floor = Math.max(0, effort.lowerBound - others);
    const walkers = Array.from(
      { length: count },
      () => new Walker(loaded, start, { seed: 2 ** 32 * effort.random(), floor, partial }),
    );
    const slice = Math.ceil(Math.min(SLICE / workFactor, work / 4));
    for (let done = 0; ; done += slice) {
      const [leader] = walkers.sort(Walker.compare);
      const { size, open } = leader.standing;
      effort.best = Math.min(effort.best ?? Infinity, size + others);
      if (done >= work || effort.cut || (open === 0 && size <= Math.max(1, floor))) {
        effort.spend(Math.max(0, work - done));
        return leader.best;
      }
      await Walker.advance(kernel, walkers, Math.ceil(workFactor * slice));
      effort.spend(slice);
    }
  });
}
