import type { Loci } from "../../model/loci.js";
import type { Settings } from "../../model/settings.js";
import { allowanceOf } from "../../model/targets.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel, TaskSize } from "../runtime/kernel.js";

/** The host's handle on the packed flanks. assembly/lib/flanks.ts gives the layout. */
export class Flanks {
  readonly ptr: number;
  readonly layout: Fields<"Flanks">;

  /** Makes room for the flanks of targets with these budgets; every site starts out unclean. */
  constructor(
    readonly kernel: Kernel,
    readonly k: number,
    /** B for each target; 0 where it has no sequence or no room for two primers. */
    readonly budgets: Uint16Array,
    edges?: Uint32Array,
  ) {
    const longest = budgets.reduce((most, budget) => Math.max(most, budget), 0) - k;
    const stride = 64 * Math.max(1, Math.ceil(longest / 64));
    const cleanPtr = kernel.alloc((2 * budgets.length * stride) / 8);
    const basesPtr = kernel.alloc((2 * budgets.length * stride) / 4);
    const edgesPtr = edges ? kernel.put(edges) : 0;
    this.layout = { k, stride, basesPtr, cleanPtr, allowedPtr: cleanPtr, budgetsPtr: kernel.put(budgets), edgesPtr };
    this.ptr = kernel.struct("Flanks", this.layout);
  }

  static async cut(kernel: Kernel, loci: Loci, settings: Settings): Promise<Flanks> {
    const { targets, sequence, offset } = loci;
    const budgets = new Uint16Array(targets.count);
    const edges = new Uint32Array(2 * targets.count);
    for (let target = 0; target < targets.count; target++) {
      if (loci.unplaced[target] !== undefined) continue;
      const length = targets.end[target] - targets.start[target];
      // No product goes round a circle more than once.
      const circle = settings.circular ? loci.contigs[targets.contig[target]]?.length : undefined;
      const budget =
        Math.min(settings.maxAmplicon - allowanceOf(targets, target, settings), circle ?? Infinity) - length;
      if (budget >= 2 * settings.primerLength) budgets[target] = budget;
      edges[2 * target] = offset[target];
      edges[2 * target + 1] = offset[target] + length;
    }
    const flanks = new Flanks(kernel, settings.primerLength, budgets, edges);
    await kernel.each("cutFlanks", [flanks.ptr, sequence.basesPtr, sequence.unknownPtr], flanks.pass(0.2));
    return flanks;
  }

  get targetCount(): number {
    return this.budgets.length;
  }

  /** The size of a task over `count` targets that takes about `cost` nanoseconds a site. */
  pass(cost: number, count: number = this.targetCount): TaskSize {
    return { count, cost: 2 * this.layout.stride * cost };
  }

  /** 64-bit checksums of the clean sites, and of which of them are allowed. */
  digest(): Promise<{ clean: bigint; allowed: bigint }> {
    const { kernel } = this;
    return kernel.scoped(async () => {
      const sumsPtr = kernel.alloc(64 * kernel.threads);
      await kernel.each("digestSites", [this.ptr, sumsPtr], this.pass(0.1));
      const sums = kernel.u64(sumsPtr, 8 * kernel.threads);
      for (let at = 8; at < sums.length; at++) sums[at % 8] += sums[at];
      return { clean: sums[0], allowed: sums[1] };
    });
  }

  /** For each flank, the reach of its nearest clean or allowed site, or the budget where it has none. */
  nearest(sites: "clean" | "allowed"): Promise<Uint16Array> {
    const { kernel, targetCount } = this;
    return kernel.scoped(async () => {
      const reachPtr = kernel.reserve(4 * targetCount);
      await kernel.each("nearestSites", [this.ptr, this.layout[`${sites}Ptr`], reachPtr], this.pass(0.01));
      return kernel.u16(reachPtr, 2 * targetCount).slice();
    });
  }
}
