import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";

/** The counts that assembly/pcr/tally.ts keeps for each primer and pool. */
const COUNTS = 5;
const MOST_SCRATCH = 2 ** 27;

export interface ProductLimits {
  maxAmplicon: number;
  offTargetLength: number;
}

/** Each has an entry for every primer, and then one for every pool. */
interface ProductCounts {
  sites: Float64Array;
  products: Float64Array;
  onTarget: Float64Array;
  offTarget: Float64Array;
}

/** Sums the products of stretch after stretch. */
export class ProductCounter {
  private readonly ptr: number;
  private readonly groups: number;
  private readonly threads: number;
  private readonly scratchPtr: number;
  private readonly scratchBytes: number;
  /** Nanoseconds for a site. */
  private readonly cost: number;
  private used: boolean = false;

  constructor(
    private readonly kernel: Kernel,
    primers: PrimerSet,
    poolsOf: readonly (readonly number[])[],
    private readonly limits: ProductLimits,
  ) {
    const { count } = primers;
    const pools = Uint32Array.from(poolsOf.flat(), (pool) => count + pool);
    const addresses = new Uint32Array(count + 1).fill(kernel.put(pools));
    for (let primer = 0; primer < count; primer++)
      addresses[primer + 1] = addresses[primer] + 4 * poolsOf[primer].length;
    this.groups = 1 + pools.reduce((last, pool) => Math.max(last, pool), count);
    this.cost = 20 + (20 * pools.length) / (count + 1);
    this.scratchBytes = 64 * Math.ceil(((8 * COUNTS + 4) * this.groups) / 64);
    this.threads = Math.min(kernel.threads, Math.ceil(Math.min(MOST_SCRATCH, kernel.spare / 8) / this.scratchBytes));
    this.scratchPtr = kernel.alloc(this.threads * this.scratchBytes);
    const { groups, scratchPtr, scratchBytes } = this;
    this.ptr = kernel.struct("ProductTally", {
      primers: primers.ptr,
      shortestPrimer: primers.shortest,
      longestPrimer: primers.longest,
      poolsPtr: this.groups === count + 1 && pools.length === count ? 0 : kernel.put(addresses),
      ...{ groups, scratchPtr, scratchBytes },
      ...limits,
    });
  }

  reset(): void {
    if (this.used) this.kernel.clear(this.scratchPtr, this.threads * this.scratchBytes);
  }

  /** `count` is the number of sites that the stretch answers for. */
  add(stretchPtr: number, count: number): Promise<void> {
    this.used = true;
    return this.kernel.each("tallyProducts", [this.ptr, stretchPtr], { count, cost: this.cost, threads: this.threads });
  }

  read(): ProductCounts {
    const { kernel, groups, limits } = this;
    const [sites, products, onTarget, offTarget] = [0, 1, 2, 3].map(() => new Float64Array(groups));
    const within = limits.offTargetLength === limits.maxAmplicon ? 1 : 3;
    for (let thread = 0; thread < this.threads; thread++) {
      const counts = kernel.f64(this.scratchPtr + thread * this.scratchBytes, COUNTS * groups);
      for (let group = 0, at = 0; group < groups; group++, at += COUNTS) {
        sites[group] += counts[at];
        products[group] += counts[at + 1];
        onTarget[group] += counts[at + 2];
        offTarget[group] += counts[at + within] - counts[at + within + 1];
      }
    }
    return { sites, products, onTarget, offTarget };
  }
}
