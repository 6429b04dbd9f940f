// Keeps the sites of a shortlist, and works out what each pair would make. assembly/pcr/pairs.ts gives the layout.
import { KEPT_BYTES } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";
import type { ProductLimits } from "./product-counter.js";
import { edgeOf, SITE_WORDS, type Stretch } from "./stretch.js";

/** Positions between two stretches: more than any product. */
const GAP = 2 ** 16;
/** Entries that are filled at a time. */
const BLOCK = 2 ** 21;
/** At 28 bytes each, this is as many as a design has room for. */
const MOST_KEPT = 2 ** 25;
const MOST = 2 ** 32 - 1;
/** A primer's weak sites are kept up to this many for each site that it may have, and a few more. */
const [WEAK_PER_SITE, FEW_WEAK] = [16, 64];
/** A primer that has passed its cap is counted up to here, since an estimate from fewer sites says little. */
const SAMPLE = 40;

/**
 * Primer p's partners are `other[first[p]]` to `other[first[p + 1] - 1]`, ascending. A pair stands in both rows, and
 * a primer with itself once in its own. Counts are of both orientations, and stop at 65,535.
 */
export interface PairRows {
  first: Uint32Array;
  other: Uint32Array;
  /** In the reference and the background. */
  offTarget: Uint16Array;
  /** All within `maxAmplicon`, in the reference alone. */
  products: Uint16Array;
  /** Those that would be off target if weak sites primed. All are 0 where they would make the pairs too many. */
  weak: Uint16Array;
  /** Those of `products` that hold a target. */
  onTarget: Uint16Array;
}

export interface SiteCounts {
  /** For each primer, its own included. For one that was given up part of the way, they are estimates for the whole. */
  sites: Uint32Array;
  weakSites: Uint32Array;
  /** 1 where a primer has more sites than it may. It is then in no pair. */
  capped: Uint8Array;
}

const COLUMNS = ["offTarget", "products", "weak", "onTarget"] as const;

export class KeptSites {
  /** They wait outside the kernel, whose memory is a stack that each pass frees. */
  private readonly lists: Uint8Array[] = [];
  /** Where the next stretch goes. */
  private position: number = 0;
  /** Two u32 for each primer, of which the second is for its weak sites. */
  private readonly countsPtr: number;
  private readonly limitsPtr: number;
  /** For each primer that was given up, the positions in which it was counted. */
  private readonly countedIn: Float64Array;
  private searched: number = 0;
  /** Whether the sites that prime have become too many to keep. */
  overflowed: boolean = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly primers: PrimerSet,
    mostSites?: Uint32Array,
  ) {
    const limits = new Uint32Array(2 * primers.count).fill(MOST);
    mostSites?.forEach((most, primer) => {
      limits[2 * primer] = most;
      limits[2 * primer + 1] = Math.min(MOST, WEAK_PER_SITE * most + FEW_WEAK);
    });
    this.limitsPtr = kernel.put(limits);
    this.countsPtr = kernel.alloc(limits.byteLength);
    this.countedIn = new Float64Array(primers.count);
  }

  add(stretch: Stretch, stretchPtr: number, background: boolean): void {
    const { kernel, countsPtr, limitsPtr } = this;
    const count = stretch.sites.length / SITE_WORDS;
    const [start, end] = [edgeOf(stretch, 0), edgeOf(stretch, count - 1)];
    const ptr = kernel.reserve(KEPT_BYTES * count);
    const shift = (this.position + stretch.origin - start) >>> 0;
    const answered = stretch.stop - stretch.first;
    const endPtr = kernel.exports.keepSites(stretchPtr, answered, shift, background, countsPtr, limitsPtr, ptr) >>> 0;
    this.lists.push(kernel.u8(ptr, endPtr - ptr).slice());
    this.position = (this.position + end - start + GAP) >>> 0;
  }

  /** Gives up the primers that are far enough past their caps, after `searched` positions in all. */
  checkpoint(searched: number): void {
    const { primers, countedIn } = this;
    const [counts, limits] = this.views();
    let [strong, weak] = [0, 0];
    for (let primer = 0, at = 0; primer < primers.count; primer++, at += 2) {
      strong += Math.min(counts[at], limits[at]);
      weak += Math.min(counts[at + 1], limits[at + 1]);
      if (counts[at] <= limits[at] || counts[at] < SAMPLE || countedIn[primer] > 0) continue;
      countedIn[primer] = searched;
      primers.giveUp(primer);
    }
    if (strong + weak > MOST_KEPT) this.forgetWeak();
    this.overflowed = strong > MOST_KEPT;
    this.searched = searched;
  }

  counts(): SiteCounts {
    const { countedIn, searched } = this;
    const [counts, limits] = this.views();
    const whole = (column: number): Uint32Array =>
      new Uint32Array(countedIn.length).map((_, primer) =>
        Math.min(MOST, counts[2 * primer + column] * (countedIn[primer] > 0 ? searched / countedIn[primer] : 1)),
      );
    const capped = new Uint8Array(countedIn.length).map((_, primer) => Number(counts[2 * primer] > limits[2 * primer]));
    return { sites: whole(0), weakSites: whole(1), capped };
  }

  /** Returns nothing where there are more than `mostPairs`, or once `stopped` says so. */
  async pairs(limits: ProductLimits, mostPairs: number, stopped: () => boolean): Promise<PairRows | undefined> {
    const { kernel, countsPtr, limitsPtr } = this;
    const keptPtr = kernel.reserve(this.lists.reduce((sum, { length }) => sum + length, 0));
    let endPtr = keptPtr;
    for (const list of this.lists.splice(0)) {
      kernel.u8(endPtr, list.length).set(list);
      endPtr += list.length;
    }
    const wanted = (): number => kernel.exports.dropUnwanted(keptPtr, endPtr, countsPtr, limitsPtr) >>> 0;
    const rows = (): Promise<PairRows | undefined> =>
      kernel.scoped(() => this.rows(keptPtr, endPtr, limits, mostPairs, stopped));
    endPtr = wanted();
    const [all, withWeakPtr] = [await rows(), endPtr];
    if (all) return all;
    this.forgetWeak();
    endPtr = wanted();
    return endPtr < withWeakPtr ? rows() : undefined;
  }

  private views(): Uint32Array[] {
    return [this.countsPtr, this.limitsPtr].map((ptr) => this.kernel.u32(ptr, 2 * this.primers.count));
  }

  private forgetWeak(): void {
    const [, limits] = this.views();
    for (let at = 1; at < limits.length; at += 2) limits[at] = 0;
  }

  private async rows(
    keptPtr: number,
    keptEndPtr: number,
    limits: ProductLimits,
    mostPairs: number,
    stopped: () => boolean,
  ): Promise<PairRows | undefined> {
    const { kernel, primers } = this;
    const { count } = primers;
    const kept = (keptEndPtr - keptPtr) / KEPT_BYTES;
    const threads = Math.min(kernel.threads, 16);
    const scratchBytes = 64 * Math.ceil((8.2 * count + 64) / 64);
    const rowsPtr = kernel.alloc(4 * count);
    const ptr = kernel.struct("PairRows", {
      ...limits,
      primers: primers.ptr,
      shortestPrimer: primers.shortest,
      firstPtr: kernel.alloc(4 * (count + 2)),
      addressesPtr: kernel.reserve(4 * kept),
      scratchPtr: kernel.alloc(threads * scratchBytes),
      ...{ count, scratchBytes, rowsPtr, keptPtr, keptEndPtr },
    });
    kernel.exports.sortSitesByPrimer(ptr);
    const cost = 100 + (200 * kept) / (count + 1);
    const fill = (from: number, to: number): Promise<void> =>
      kernel.each("fillPairRows", [ptr, from], { count: to - from, cost, threads });

    const first = new Uint32Array(count + 1);
    for (let from = 0, step = Math.ceil(count / 32); from < count; from += step) {
      const to = Math.min(count, from + step);
      if (stopped()) return undefined;
      await fill(from, to);
      const sizes = kernel.u32(rowsPtr, count);
      for (let primer = from; primer < to; primer++) {
        if (first[primer] + sizes[primer] > Math.min(2 * mostPairs, 2 ** 30)) return undefined;
        first[primer + 1] = first[primer] + sizes[primer];
      }
    }
    const size = first[count];
    const [offTarget, products, weak, onTarget] = COLUMNS.map(() => new Uint16Array(size));
    const rows = { first, other: new Uint32Array(size), offTarget, products, weak, onTarget };
    const room = Math.min(size, Math.max(BLOCK, count));
    const [otherPtr, columnsPtr] = [4, 2 * COLUMNS.length].map((bytes) => kernel.reserve(bytes * room));
    kernel.write("PairRows", ptr, { otherPtr, columnsPtr, columnBytes: 2 * room });
    for (let from = 0, to = 0; from < count; from = to) {
      const starts = kernel.u32(rowsPtr, count);
      for (; to < count && first[to + 1] - first[from] <= room; to++) starts[to] = first[to] - first[from];
      if (stopped()) return undefined;
      await fill(from, to);
      const filled = first[to] - first[from];
      rows.other.set(kernel.u32(otherPtr, filled), first[from]);
      for (const [at, name] of COLUMNS.entries())
        rows[name].set(kernel.u16(columnsPtr + 2 * room * at, filled), first[from]);
    }
    return rows;
  }
}
