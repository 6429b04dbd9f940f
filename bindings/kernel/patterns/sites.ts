import type { Flanks } from "../flanks/flanks.js";
import { REACH_BITS } from "../generated/patterns.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";
import { readWord } from "./codec.js";

/** Which sites of a packed flank to list, and the flank that they count for. */
export interface Stretch {
  from: number;
  flank: number;
  /** The greatest reach to take. */
  limit: number;
}

/** A bucket holds this many sites, to four times as many. */
const BUCKET_SITES = 6;
const MOST_DEPTH = 10;

function depthFor(count: number, k: number): number {
  let depth = 1;
  while (depth < Math.min(k, MOST_DEPTH) && BUCKET_SITES * 4 ** (depth + 1) <= count) depth++;
  return depth;
}

/** The host's handle on a list of sites. assembly/patterns/sites.ts gives the layout. */
export class SiteList {
  readonly ptr: number;
  layout: Fields<"PatternSites">;

  constructor(
    readonly kernel: Kernel,
    readonly k: number,
    capacity: number,
  ) {
    const depth = depthFor(capacity, k);
    const [wordsPtr, keysPtr, bucketsPtr] = [8 * capacity, 4 * capacity, 4 * 4 ** depth + 4].map((bytes) =>
      kernel.reserve(bytes),
    );
    this.layout = { count: 0, wordsPtr, keysPtr, depth, bucketsPtr };
    this.ptr = kernel.struct("PatternSites", this.layout);
  }

  /** The most sites that these stretches can hold. */
  static capacity(stretches: readonly Stretch[], k: number): number {
    return stretches.reduce((sum, { limit }) => sum + Math.max(0, limit - k + 1), 0);
  }

  /**
   * Lists the allowed sites of stretches, which must ascend by `flank`. Without `withReach` every reach is 0.
   * Also returns, by flank, the primer of the first site.
   */
  static async collect(
    flanks: Flanks,
    stretches: readonly Stretch[],
    withReach: boolean,
  ): Promise<{ list: SiteList; nearest: Map<number, string> }> {
    const { kernel, k } = flanks;
    const list = new SiteList(kernel, k, SiteList.capacity(stretches, k));
    const nearest = new Map<number, string>();
    for (const { from, flank, limit } of stretches) {
      const before = list.count;
      kernel.exports.collectPatternSites(flanks.ptr, from, limit, flank << REACH_BITS, withReach, list.ptr);
      list.layout = kernel.read("PatternSites", list.ptr);
      if (list.count > before && !nearest.has(flank)) nearest.set(flank, list.primer(before));
      await kernel.job.yield();
    }
    return { list, nearest };
  }

  get count(): number {
    return this.layout.count;
  }

  keys(): Uint32Array {
    return this.kernel.u32(this.layout.keysPtr, this.count);
  }

  key(site: number): number {
    return this.kernel.u32(this.layout.keysPtr + 4 * site, 1)[0];
  }

  primer(site: number): string {
    return readWord(this.kernel.u32(this.layout.wordsPtr + 8 * site, 2), 0, this.k);
  }

  /** Of a list in key order: each flank's nearest primer, and those that could win a tie with it. */
  leadingPrimers(): Promise<string[]> {
    const { kernel } = this;
    return kernel.scoped(async () => {
      const outPtr = kernel.reserve(4 * this.count);
      const sites = kernel.u32(outPtr, kernel.exports.listLeadingSites(this.ptr, outPtr));
      return Array.from(sites, (site) => this.primer(site));
    });
  }

  /** Sorts by word and indexes. Returns the list that holds the result, and a spare one of the same size. */
  async sort(): Promise<[sorted: SiteList, spare: SiteList]> {
    const { kernel, k, count } = this;
    let [from, to]: SiteList[] = [this, new SiteList(kernel, k, count)];
    const bits = 2 * Math.min(6, to.layout.depth);
    for (let shift = 64 - 2 * k; shift < 64; shift += bits) {
      kernel.exports.sortSitesByDigit(from.ptr, to.ptr, shift, bits, to.layout.bucketsPtr);
      [from, to] = [to, from];
      await kernel.job.yield();
    }
    from.index();
    return [from, to];
  }

  /** Becomes the index of those sites of a sorted list that can still help. `statePtr` is a CoverState. */
  keepLive(sorted: SiteList, statePtr: number): void {
    this.kernel.exports.keepLiveSites(sorted.ptr, this.ptr, statePtr);
    this.index();
  }

  private index(): void {
    const { kernel, ptr } = this;
    this.layout = kernel.read("PatternSites", ptr);
    this.layout.depth = depthFor(this.count, this.k);
    kernel.write("PatternSites", ptr, this.layout);
    kernel.exports.fillSiteBuckets(ptr);
  }
}
