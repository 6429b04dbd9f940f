import { SIZE_OF } from "../generated/interface.js";
import { GRADE_STEP, GRADES, SITE_BYTES, TALLY_COUNTS } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";
import { edgeOf, SITE_WORDS, type Stretch, siteAt } from "./stretch.js";

const MOST_SCRATCH = 2 ** 27;
/** The most entries in the lists at a time, unless the sites within reach of one place need more. */
const MOST_ENTRIES = 2 ** 22;
/** The drops, in °C, by which off-target products are graded. */
export const GRADE_DROPS: readonly number[] = Array.from({ length: GRADES }, (_, grade) => (grade * GRADE_STEP) / 10);

export interface ProductLimits {
  maxAmplicon: number;
  offTargetLength: number;
}

export interface ProductCounts {
  sites: Float64Array;
  products: Float64Array;
  onTarget: Float64Array;
  offTarget: Float64Array;
}

/** Sums the products of stretch after stretch. assembly/pcr/tally.ts says how. */
export class ProductCounter {
  private readonly ptr: number;
  private readonly listsPerPool: number;
  private readonly pools: number;
  private readonly threads: number;
  private readonly scratchPtr: number;
  private readonly scratchBytes: number;
  private used: boolean = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly primers: PrimerSet,
    poolsOf: readonly (readonly number[])[],
    private readonly limits: ProductLimits,
    graded: boolean,
  ) {
    const { count } = primers;
    const pools = Uint32Array.from(poolsOf.flat());
    const addresses = new Uint32Array(count + 1).fill(kernel.put(pools));
    for (let primer = 0; primer < count; primer++)
      addresses[primer + 1] = addresses[primer] + 4 * poolsOf[primer].length;
    this.pools = 1 + pools.reduce((last, pool) => Math.max(last, pool), 0);
    this.listsPerPool = graded ? 1 + GRADES : 1;
    const lists = this.pools * this.listsPerPool;
    this.scratchBytes = 64 * Math.ceil((8 * TALLY_COUNTS * (count + lists) + 4 * count + SIZE_OF.SiteStretch) / 64);
    this.threads = Math.min(kernel.threads, Math.ceil(Math.min(MOST_SCRATCH, kernel.spare / 8) / this.scratchBytes));
    this.scratchPtr = kernel.alloc(this.threads * this.scratchBytes);
    const { listsPerPool, scratchPtr, scratchBytes } = this;
    this.ptr = kernel.struct("ProductTally", {
      primers: primers.ptr,
      primerCount: count,
      shortestPrimer: primers.shortest,
      longestPrimer: primers.longest,
      poolsPtr: kernel.put(addresses),
      firstPtr: kernel.reserve(4 * (lists + 2)),
      ...{ listsPerPool, lists, scratchPtr, scratchBytes },
      ...limits,
    });
  }

  reset(): void {
    if (this.used) this.kernel.clear(this.scratchPtr, this.threads * this.scratchBytes);
  }

  /** Returns a byte for each site, which is 1 for those that the stretch answers for and that are in a product. */
  async add(stretch: Stretch, stretchPtr: number): Promise<Uint8Array> {
    const { kernel, ptr, threads, limits } = this;
    const reach = Math.max(limits.maxAmplicon, limits.offTargetLength);
    const sites = stretch.sites.length / SITE_WORDS;
    const marksPtr = kernel.alloc(sites);
    const room = Math.min(MOST_ENTRIES, kernel.spare / 2 / SITE_BYTES);
    this.used = true;
    const tally = async (first: number, stop: number): Promise<void> => {
      const from = siteAt(stretch, edgeOf(stretch, first) - reach);
      const to = siteAt(stretch, edgeOf(stretch, stop - 1) + reach);
      const count = kernel.exports.dealSites(ptr, stretchPtr, from, to, false);
      if (count > room && 2 * (stop - first) > Math.max(2, to - from)) {
        await tally(first, (first + stop) >>> 1);
        return tally((first + stop) >>> 1, stop);
      }
      await kernel.scoped(() => {
        const entriesPtr = kernel.reserve(SITE_BYTES * count);
        kernel.write("ProductTally", ptr, { entriesPtr, marksPtr, firstAnswered: first, answered: stop - first });
        kernel.exports.dealSites(ptr, stretchPtr, from, to, true);
        return kernel.each("tallyProducts", [ptr, stretchPtr], { count, cost: 20, threads });
      });
    };
    if (stretch.stop > stretch.first) await tally(stretch.first, stretch.stop);
    return kernel.u8(marksPtr, sites).slice();
  }

  /** `graded` has the off-target products of all pools within each of `GRADE_DROPS`. */
  read(): { primers: ProductCounts; pools: ProductCounts; graded: number[] } {
    const { primers, pools, listsPerPool } = this;
    const graded = Array.from({ length: listsPerPool - 1 }, (_, grade) =>
      this.counts(primers.count + 1 + grade, pools, listsPerPool).offTarget.reduce((sum, count) => sum + count, 0),
    );
    return {
      primers: this.counts(0, primers.count, 1),
      pools: this.counts(primers.count, pools, listsPerPool),
      graded,
    };
  }

  /** Sums the threads' counts of `count` primers or lists, which lie `step` apart. */
  private counts(first: number, count: number, step: number): ProductCounts {
    const { kernel, limits } = this;
    const [sites, products, onTarget, offTarget] = [0, 1, 2, 3].map(() => new Float64Array(count));
    const within = limits.offTargetLength === limits.maxAmplicon ? 1 : 3;
    for (let thread = 0; thread < this.threads; thread++) {
      const counts = kernel.f64(this.scratchPtr + thread * this.scratchBytes, this.scratchBytes / 8);
      for (let group = 0, at = TALLY_COUNTS * first; group < count; group++, at += TALLY_COUNTS * step) {
        sites[group] += counts[at];
        products[group] += counts[at + 1];
        onTarget[group] += counts[at + 2];
        offTarget[group] += counts[at + within] - counts[at + within + 1];
      }
    }
    return { sites, products, onTarget, offTarget };
  }
}
