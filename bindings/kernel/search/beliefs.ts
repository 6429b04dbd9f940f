// The host's side of assembly/search/beliefs.ts. The constants were tuned on generated and real targets.

import type { SiteTable } from "../../model/sites.js";
import { SIZE_OF } from "../generated/interface.js";
import type { Kernel } from "../runtime/kernel.js";
import { LoadedTable } from "./loaded-table.js";

const PRICE = 20;
/** The price rises by this much through the first share of the sweeps, and feedback rises through the rest. */
const PRICE_RISE = 8;
const WARM_UP = 0.15;
/** The last sweep's feedback, times the number of sweeps. */
const FEEDBACK = 8;
const NOISE = 0.3;
/** Sweeps before any candidate is given up, and between two looks for such. */
const GRACE = 6;
const THINNING = 3;

export interface BeliefPlan {
  /** More give a smaller set. */
  sweeps: number;
  /** Of a primer, in bits. A higher one aims at a smaller set, and needs more sweeps to get there. */
  price?: number;
  seed: number;
  stop: () => boolean;
  /** For each candidate, bits by which it is favoured. */
  favour?: Float32Array;
}

/** A small set that covers nearly every target, and a field for each candidate: the higher, the more promising. */
export function propagateBeliefs(
  kernel: Kernel,
  table: SiteTable,
  { sweeps, price = PRICE, seed, stop, favour }: BeliefPlan,
): Promise<{ chosen: number[]; fields: Int32Array }> {
  return kernel.scoped(async () => {
    const { ptr: sitesPtr, targets, sites, candidates } = new LoadedTable(kernel, table);
    let longest = 0;
    for (let at = 2; at < table.first.length; at += 2)
      longest = Math.max(longest, table.first[at] - table.first[at - 2]);
    const fieldsPtr = favour ? kernel.put(favour) : kernel.alloc(4 * candidates);
    const ptr = kernel.struct("Beliefs", {
      sites: sitesPtr,
      linksPtr: kernel.reserve(SIZE_OF.Link * (sites + 2 * targets)),
      countsPtr: kernel.reserve(8 * targets),
      fieldsPtr,
      scratchPtr: kernel.reserve(SIZE_OF.Chance * (longest + 4)),
    });
    const size = { count: targets, cost: 50 + (2 * sites) / (targets + 1), threads: 1 };
    await kernel.each("linkSites", [ptr], size);
    kernel.exports.seedBeliefs(ptr, seed, NOISE);

    for (let sweep = 0, charged = 0; sweep < sweeps && !stop(); sweep++) {
      const share = (sweep + 1) / sweeps;
      const rise = price - PRICE_RISE * Math.max(0, 1 - share / WARM_UP) - charged;
      const feedback = (FEEDBACK * Math.max(0, share - WARM_UP)) / (1 - WARM_UP) / sweeps;
      const age = sweep >= GRACE && sweep % THINNING === 0 ? Math.ceil(1000 * share) : 0;
      charged += rise;
      kernel.exports.settleBeliefs(ptr, rise, feedback, age);
      await kernel.each("sweepBeliefs", [ptr, age > 0], size);
    }
    const fields = kernel.i32(fieldsPtr, candidates).slice();
    const chosen: number[] = [];
    for (let candidate = 0; candidate < candidates; candidate++) if (fields[candidate] > 0) chosen.push(candidate);
    return { chosen, fields };
  });
}
