// Keeps every site of a shortlist, and works out what each pair would make. assembly/pcr/pairs.ts gives the layout.
import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";
import type { ProductLimits } from "./product-counter.js";
import { edgeOf, type Stretch } from "./stretch.js";

const KEPT_BYTES = 12;
/** Positions between two stretches: more than any product. */
const GAP = 2 ** 16;
/** Entries that are filled at a time. */
const BLOCK = 2 ** 21;

/**
 * Primer p's partners are `other[first[p]]` to `other[first[p + 1] - 1]`, ascending. A pair stands in both rows, and
 * a primer with itself once in its own. Counts are of both orientations, and stop at 65,535.
 */
export interface PairProducts {
  first: Uint32Array;
  other: Uint32Array;
  /** In the reference and the background. */
  offTarget: Uint16Array;
  /** All within `maxAmplicon`, in the reference alone. */
  products: Uint16Array;
}

export class KeptSites {
  count: number = 0;
  /** They wait outside the kernel, whose memory is a stack that each pass frees. */
  private readonly lists: Uint8Array[] = [];
  /** Where the next stretch goes. */
  private position: number = 0;

  constructor(private readonly kernel: Kernel) {}

  add(stretch: Stretch, stretchPtr: number, background: boolean): void {
    const { kernel } = this;
    const count = stretch.sites.length / 2;
    const [start, end] = [edgeOf(stretch, 0), edgeOf(stretch, count - 1)];
    const outPtr = kernel.reserve(KEPT_BYTES * count);
    const shift = (this.position + stretch.origin - start) >>> 0;
    kernel.exports.keepSites(stretchPtr, stretch.stop - stretch.first, shift, background, outPtr);
    this.lists.push(kernel.u8(outPtr, KEPT_BYTES * count).slice());
    this.position = (this.position + end - start + GAP) >>> 0;
    this.count += count;
  }

  /** Returns nothing where there are more than `mostPairs`. */
  async pairs(primers: PrimerSet, limits: ProductLimits, mostPairs: number): Promise<PairProducts | undefined> {
    const { kernel } = this;
    const { count } = primers;
    const threads = Math.min(kernel.threads, 16);
    const scratchBytes = 64 * Math.ceil((4.2 * count + 64) / 64);
    const rowsPtr = kernel.alloc(4 * count);
    const ptr = kernel.struct("PairRows", {
      ...limits,
      ...this.moveToKernel(),
      primers: primers.ptr,
      shortestPrimer: primers.shortest,
      firstPtr: kernel.alloc(4 * (count + 2)),
      addressesPtr: kernel.reserve(4 * this.count),
      scratchPtr: kernel.alloc(threads * scratchBytes),
      ...{ count, scratchBytes, rowsPtr },
    });
    kernel.exports.sortSitesByPrimer(ptr);
    const cost = 100 + (200 * this.count) / (count + 1);
    const fill = (from: number, to: number): Promise<void> =>
      kernel.each("fillPairRows", [ptr, from], { count: to - from, cost, threads });

    const first = new Uint32Array(count + 1);
    for (let from = 0, step = Math.ceil(count / 32); from < count; from += step) {
      const to = Math.min(count, from + step);
      await fill(from, to);
      const sizes = kernel.u32(rowsPtr, count);
      for (let primer = from; primer < to; primer++) {
        if (first[primer] + sizes[primer] > Math.min(2 * mostPairs, 2 ** 30)) return undefined;
        first[primer + 1] = first[primer] + sizes[primer];
      }
    }
    const size = first[count];
    const rows = {
      first,
      other: new Uint32Array(size),
      offTarget: new Uint16Array(size),
      products: new Uint16Array(size),
    };
    const room = Math.min(size, Math.max(BLOCK, count));
    const [otherPtr, offTargetPtr, productsPtr] = [4, 2, 2].map((bytes) => kernel.reserve(bytes * room));
    kernel.write("PairRows", ptr, { otherPtr, offTargetPtr, productsPtr });
    for (let from = 0, to = 0; from < count; from = to) {
      const starts = kernel.u32(rowsPtr, count);
      for (; to < count && first[to + 1] - first[from] <= room; to++) starts[to] = first[to] - first[from];
      await fill(from, to);
      const filled = first[to] - first[from];
      rows.other.set(kernel.u32(otherPtr, filled), first[from]);
      rows.offTarget.set(kernel.u16(offTargetPtr, filled), first[from]);
      rows.products.set(kernel.u16(productsPtr, filled), first[from]);
    }
    return rows;
  }

  private moveToKernel(): { keptPtr: number; keptEndPtr: number } {
    const keptPtr = this.kernel.reserve(KEPT_BYTES * this.count);
    let keptEndPtr = keptPtr;
    for (const list of this.lists.splice(0)) {
      this.kernel.u8(keptEndPtr, list.length).set(list);
      keptEndPtr += list.length;
    }
    return { keptPtr, keptEndPtr };
  }
}
