import { ONE } from "../generated/search.js";
import type { TaskSize } from "../runtime/kernel.js";
import type { LoadedTable } from "./loaded-table.js";

const LEVELLING_PASSES = 3;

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
  private readonly ptr: number;
  private readonly halves: TaskSize;

  constructor(
    private readonly table: LoadedTable,
    private readonly plan: BoundPlan,
  ) {
    const { kernel, targets, sites, candidates } = table;
    const { points, spread, size } = plan;
    const halfBytes = 64 * Math.ceil((4 * candidates + 8 * (points + 1)) / 64 + 1);
    this.halves = { count: 2, cost: 2 * sites + 5 * points * targets + 1 };
    this.ptr = kernel.struct("Dual", {
      sites: table.ptr,
      points,
      cutsPtr: kernel.reserve(2 * sites),
      weightsPtr: kernel.reserve(4 * targets * points),
      meansPtr: kernel.alloc(4 * targets * points),
      sharesPtr: kernel.alloc(4 * candidates),
      aheadPtr: kernel.alloc(4 * candidates),
      halvesPtr: kernel.alloc(2 * halfBytes),
      halfBytes,
      cap: 1 / Math.max(1, spread),
      firstShare: (2 * targets) / (sites + 1),
    });
    kernel.exports.startDual(this.ptr, (0.7 * Math.max(1, size)) / (targets * points));
  }

  private get rounds(): number {
    return this.table.kernel.read("Dual", this.ptr).rounds;
  }

  get finished(): boolean {
    return this.rounds >= this.plan.rounds;
  }

  async step(): Promise<void> {
    const { kernel, candidates } = this.table;
    await kernel.each("stepWeights", [this.ptr], this.halves);
    await kernel.each("stepPrimers", [this.ptr], { count: candidates, cost: 3 });
    kernel.write("Dual", this.ptr, { rounds: this.rounds + 1 });
  }

  /**
   * Ends the search. Returns the bound that the weights so far prove, and each candidate's load: the weight that it
   * covers, which is near 1 for those that a small cover is likely to hold.
   */
  async certify(): Promise<{ lowerBound: number; loads: Float32Array }> {
    const { kernel, candidates } = this.table;
    const { meansPtr } = kernel.read("Dual", this.ptr);
    const mark = kernel.mark();
    const [loadsPtr, sumsPtr] = [kernel.reserve(8 * candidates), kernel.reserve(8 * (this.plan.points + 1))];
    const prove = (): number => {
      kernel.clear(loadsPtr, 8 * candidates);
      return kernel.exports.certifyWeights(this.ptr, meansPtr, this.plan.spread, loadsPtr, sumsPtr);
    };
    const raw = prove();
    const words = kernel.u32(loadsPtr, 2 * candidates);
    const loads = new Float32Array(candidates).map((_, at) => (words[2 * at] + 2 ** 32 * words[2 * at + 1]) / ONE);
    for (let pass = 0; pass < LEVELLING_PASSES; pass++) {
      await kernel.each("loadMeans", [this.ptr], this.halves);
      kernel.exports.holdLoads(this.ptr);
      await kernel.each("levelMeans", [this.ptr], this.halves);
    }
    const lowerBound = Math.ceil(Math.max(0, raw, prove()));
    kernel.release(mark);
    return { lowerBound, loads };
  }
}
