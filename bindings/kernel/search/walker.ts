import { LOCUS_BYTES, LOSS_BYTES } from "../generated/search.js";
import type { Kernel } from "../runtime/kernel.js";
import type { LoadedTable } from "./loaded-table.js";

// These were tuned on generated targets and on random places of a chromosome.
/** What any deficit costs, in budgets. Where not all targets can be covered, part of a cover is worth much less. */
const STEP = 0.5;
const PARTIAL_STEP = 4;
/** Weights rise by 1 a step, so a high start keeps the first steps greedy. */
const FIRST_WEIGHT = 1000;

export interface WalkPlan {
  seed: number;
  /** No cover is smaller than this. */
  floor: number;
  /** Keep the size of the start, and look for a set that leaves fewer targets uncovered, rather than complete it. */
  partial: boolean;
}

/** The host's handle on one local search (assembly/search/walk.ts). */
export class Walker {
  readonly ptr: number;
  private readonly coverPtr: number;

  constructor(
    private readonly table: LoadedTable,
    start: readonly number[],
    { seed, floor, partial }: WalkPlan,
  ) {
    const { kernel, targets, sites, candidates, largestBudget } = table.withColumns();
    const coarseness = Math.max(0, Math.ceil(Math.log2(largestBudget / 128)));
    const heap = {
      entriesPtr: kernel.reserve(LOSS_BYTES * (candidates + 2)),
      placesPtr: kernel.reserve(4 * candidates),
    };
    this.coverPtr = kernel.struct("Cover", {
      sites: table.ptr,
      chosen: kernel.struct("LossHeap", heap),
      lociPtr: kernel.alloc(LOCUS_BYTES * targets),
      takenPtr: kernel.alloc(sites / 8),
      gainsPtr: kernel.alloc(8 * candidates),
      openPtr: kernel.reserve(4 * targets),
      step: Math.ceil((partial ? PARTIAL_STEP : STEP) * (largestBudget >> coarseness)),
      coarseness,
    });
    kernel.exports.startCover(
      this.coverPtr,
      kernel.put(Uint32Array.from(start)),
      start.length,
      partial ? 1 : FIRST_WEIGHT,
    );
    this.ptr = kernel.struct("Walk", {
      cover: this.coverPtr,
      droppedPtr: kernel.alloc(4 * candidates),
      steps: 1000,
      floor,
      random: seed | 1,
      lastAdded: -1,
      growth: partial ? 0 : 1,
      bestPtr: kernel.reserve(4 * candidates),
    });
    kernel.exports.beginWalk(this.ptr, !partial);
  }

  /** Advances each by `work` units of effort, about a nanosecond each, on as many threads as there are. */
  static advance(kernel: Kernel, walkers: readonly Walker[], work: number): Promise<void> {
    const pointers = Uint32Array.from(walkers, ({ ptr }) => ptr);
    const size = { count: walkers.length, cost: work };
    return kernel.scoped(() => kernel.each("advanceWalks", [kernel.put(pointers), work], size));
  }

  /** The kernel memory that one walk takes, at most. */
  static bytesFor({ targets, sites, candidates }: LoadedTable): number {
    return (LOCUS_BYTES + 4) * targets + sites / 8 + (LOSS_BYTES + 20) * candidates + 2048;
  }

  /** Better walks sort first. */
  static compare({ standing: a }: Walker, { standing: b }: Walker): number {
    return a.open - b.open || a.size - b.size;
  }

  /** The size of the best set so far, and how many targets it leaves uncovered. */
  get standing(): { size: number; open: number } {
    const { bestSize, bestOpen } = this.table.kernel.read("Walk", this.ptr);
    return { size: bestSize, open: bestOpen };
  }

  get best(): number[] {
    const { kernel } = this.table;
    const { bestPtr, bestSize } = kernel.read("Walk", this.ptr);
    return Array.from(kernel.u32(bestPtr, bestSize));
  }
}
