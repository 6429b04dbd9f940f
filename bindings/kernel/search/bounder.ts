import { tune } from "../tune.js";
import type { LoadedTable } from "./loaded-table.js";

export interface BoundPlan {
  /** Elements used of each target. */
  points: number;
  rounds: number;
  /** The most points that a primer which is not in the table can cover; 0 where the table has them all. */
  spread: number;
  /** The size of a known cover, which sets the scale to start from. */
  size: number;
}

/** The host's handle on the search for a lower bound (assembly/search/dual.ts). */
export class Bounder {
  readonly ptr: number;

  constructor(
    private readonly table: LoadedTable,
    private readonly plan: BoundPlan,
  ) {
    const { kernel, targets, sites, candidates } = table;
    const { points, spread, size } = plan;
    this.ptr = kernel.struct("Dual", {
      sites: table.ptr,
      points,
      cutsPtr: kernel.reserve(2 * sites),
      weightsPtr: kernel.reserve(4 * targets * points),
      meansPtr: kernel.alloc(4 * targets * points),
      primersPtr: kernel.alloc(16 * candidates),
      scratchPtr: kernel.reserve(8 * (points + 1)),
      cap: 1 / Math.max(1, spread),
      firstShare: (2 * targets) / (sites + 1),
      lastRound: plan.rounds,
      tau: tune("TAU", 1),
      sigma: tune("SIGMA", 1),
    });
    kernel.exports.startDual(this.ptr, (0.7 * Math.max(1, size)) / (targets * points));
  }

  get finished(): boolean {
    return this.table.kernel.read("Dual", this.ptr).rounds >= this.plan.rounds;
  }

  loads(): Float32Array {
    const { kernel, candidates } = this.table;
    const { meansPtr } = kernel.read("Dual", this.ptr);
    const [loadsPtr, sumsPtr] = [kernel.alloc(8 * candidates), kernel.reserve(8 * (this.plan.points + 1))];
    kernel.exports.certifyWeights(this.ptr, meansPtr, this.plan.spread, loadsPtr, sumsPtr);
    return Float32Array.from(kernel.u64(loadsPtr, candidates), (v) => Number(v) / 2 ** 28);
  }

  /** The bound that the weights so far prove. It ends the search. */
  certify(): number {
    const { kernel, candidates } = this.table;
    const { meansPtr, primersPtr } = kernel.read("Dual", this.ptr);
    const mark = kernel.mark();
    const prove = (): number => {
      kernel.release(mark);
      const [loadsPtr, sumsPtr] = [kernel.alloc(8 * candidates), kernel.reserve(8 * (this.plan.points + 1))];
      return kernel.exports.certifyWeights(this.ptr, meansPtr, this.plan.spread, loadsPtr, sumsPtr);
    };
    kernel.u8(primersPtr, 16 * candidates).fill(0);
    let best = prove();
    const raw = best;
    for (let pass = 0; pass < tune("LEVEL", 3); pass++) kernel.exports.levelWeights(this.ptr, meansPtr);
    best = Math.max(best, prove());
    if (tune("TRACE", 0)) console.error("bound", raw, best);
    kernel.release(mark);
    return Math.max(0, Math.ceil(best));
  }
}
