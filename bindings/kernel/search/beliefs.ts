// The host's side of assembly/search/beliefs.ts. The constants were tuned on generated and real targets.
import type { SiteTable } from "../../model/sites.js";
import type { Kernel } from "../runtime/kernel.js";
import { LoadedTable } from "./loaded-table.js";

/** The price of a primer, in bits. It rises through the first share of the sweeps, and feedback through the rest. */
const FIRST_PRICE = 12;
const LAST_PRICE = 20;
const WARM_UP = 0.15;
/** The last sweep's feedback, times the number of sweeps. */
const FEEDBACK = 8;
const NOISE = 0.3;
/** Sweeps before any candidate is given up, and between two looks for such. */
const GRACE = 6;
const THINNING = 3;
/** Targets are split into a block for each so many sites, whatever the threads. */
const BLOCK_SITES = 100_000;
const MOST_BLOCKS = 2;

export interface BeliefPlan {
  /** More give a smaller set. */
  sweeps: number;
  seed: number;
  stop: () => boolean;
}

/** The first target of each block, and then the number of targets. */
function blockBounds({ budget, first, candidate }: SiteTable): Uint32Array {
  const blocks = Math.min(MOST_BLOCKS, 1 + Math.floor(candidate.length / BLOCK_SITES));
  const bounds = new Uint32Array(blocks + 1).fill(budget.length);
  for (let block = 0, target = 0; block < blocks; block++) {
    while (first[2 * target] * blocks < candidate.length * block) target++;
    bounds[block] = target;
  }
  return bounds;
}

/** A small set that covers nearly every target, and a field for each candidate: the higher, the more promising. */
export function propagateBeliefs(
  kernel: Kernel,
  table: SiteTable,
  { sweeps, seed, stop }: BeliefPlan,
): Promise<{ chosen: number[]; fields: Int32Array }> {
  return kernel.scoped(async () => {
    const { ptr: sitesPtr, targets, sites, candidates } = new LoadedTable(kernel, table);
    const bounds = blockBounds(table);
    const blocks = bounds.length - 1;
    let longest = 0;
    for (let at = 2; at < table.first.length; at += 2)
      longest = Math.max(longest, table.first[at] - table.first[at - 2]);
    const copyBytes = 64 * Math.ceil((4 * candidates + 20 * (longest + 4)) / 64);
    const fieldsPtr = kernel.reserve(4 * candidates);
    const ptr = kernel.struct("Beliefs", {
      sites: sitesPtr,
      linksPtr: kernel.reserve(12 * (sites + 2 * targets)),
      countsPtr: kernel.reserve(8 * targets),
      blocks,
      boundsPtr: kernel.put(bounds),
      fieldsPtr,
      copiesPtr: kernel.reserve(blocks * copyBytes),
      copyBytes,
    });
    await kernel.each("linkSites", [ptr], { count: targets, cost: 20 + (5 * sites) / (targets + 1) });
    kernel.exports.seedBeliefs(ptr, seed, NOISE);

    for (let sweep = 0, price = 0; sweep < sweeps && !stop(); sweep++) {
      const share = (sweep + 1) / sweeps;
      const rise = FIRST_PRICE + (LAST_PRICE - FIRST_PRICE) * Math.min(1, share / WARM_UP) - price;
      const feedback = (FEEDBACK * Math.max(0, share - WARM_UP)) / (1 - WARM_UP) / sweeps;
      const age = sweep >= GRACE && sweep % THINNING === 0 ? Math.ceil(1000 * share) : 0;
      price += rise;
      await kernel.each("settleBeliefs", [ptr, rise, feedback, age], { count: candidates, cost: 2 });
      await kernel.each("sweepBeliefs", [ptr, age > 0], {
        count: blocks,
        cost: (4 * sites + 50 * targets + 1) / blocks,
      });
    }
    await kernel.each("settleBeliefs", [ptr, 0, 0, 0], { count: candidates, cost: 2 });
    const fields = kernel.i32(fieldsPtr, candidates).slice();
    const chosen: number[] = [];
    for (let candidate = 0; candidate < candidates; candidate++) if (fields[candidate] > 0) chosen.push(candidate);
    return { chosen, fields };
  });
}
