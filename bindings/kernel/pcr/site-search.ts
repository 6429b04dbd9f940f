import { PrimercoverError } from "../../model/errors.js";
import type { PackedSequence } from "../../model/loci.js";
import { formatCount } from "../../model/text.js";
import { LONGEST_SCAN, NEAR_BUCKETS, SEARCH_BYTES, SITE_BYTES } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";
import { BATCH } from "./batches.js";
import type { SiteIndex } from "./site-index.js";
import { SITE_WORDS } from "./stretch.js";

/** The most sites in one list, where memory allows. */
const CAPACITY = 2 ** 19;
/** Positions that one thread searches at a time, and the fewest where sites are dense. */
const SEGMENT = 2 ** 15;
const SHORTEST_SEGMENT = 2 ** 10;
/** The most positions that wait in one bucket of a search for near sites. More would outgrow the cache. */
const BUCKET = 4096;
/** More threads than this would only wait for the one that reads. */
const MOST_THREADS = 16;

/** Finds the sites in batches of sequence, and either lists them or has the seeds count them. */
export class SiteSearch {
  private readonly ptr: number;
  private readonly sitesPtr: number;
  private readonly segmentsPtr: number;
  private readonly threads: number;
  private readonly capacity: number;
  private readonly segment: number;
  /** Nanoseconds for one position. */
  private readonly cost: number;
  /** Positions whose sites are likely to fit in one list. */
  private stride: number = BATCH;

  constructor(
    private readonly kernel: Kernel,
    { seeds, near }: SiteIndex,
    { basesPtr, unknownPtr }: PackedSequence,
  ) {
    this.threads = Math.min(kernel.threads, MOST_THREADS, Math.ceil(kernel.spare / 2 ** 22));
    const room = Math.floor(kernel.spare / 4 / (this.threads + 1) / SITE_BYTES / 16);
    const capacity = seeds?.counting ? 0 : Math.min(CAPACITY, 16 * room);
    // An odd number of cache lines keeps the buckets' ends from competing for the same places in the cache.
    const bucketBytes = near
      ? 64 * (Math.min(BUCKET / 8, Math.floor((SITE_BYTES * capacity) / NEAR_BUCKETS / 32)) | 1)
      : 0;
    const scratchBytes = SEARCH_BYTES + NEAR_BUCKETS * bucketBytes + SITE_BYTES * capacity;
    // Buckets pay where many positions fill them, so there each thread has just two segments of a batch.
    this.segment = near ? Math.min(LONGEST_SCAN / 4, BATCH / 2 / this.threads) : SEGMENT;
    this.capacity = capacity;
    this.cost = (seeds?.cost ?? 0.01) + (near?.cost ?? 0);
    this.sitesPtr = kernel.reserve(SITE_BYTES * capacity);
    this.segmentsPtr = kernel.reserve((8 * BATCH) / SHORTEST_SEGMENT + 8);
    const { sitesPtr, segmentsPtr } = this;
    const scratchPtr = kernel.reserve(this.threads * scratchBytes);
    const places = { basesPtr, unknownPtr, scratchPtr, sitesPtr, segmentsPtr };
    this.ptr = kernel.struct("SiteSearch", {
      ...places,
      seedsPtr: seeds?.ptr,
      nearPtr: near?.ptr,
      scratchBytes,
      bucketBytes,
      capacity,
    });
  }

  async count(first: number, stop: number): Promise<void> {
    await this.search(first, stop, 0);
  }

  /**
   * Gives `take` the sites whose 3' edges lie from `first` to `stop - 1`, in order, in as many lists as they need.
   * Each has `origin` added to its position, which wraps round.
   */
  async list(
    first: number,
    stop: number,
    origin: number,
    take: (sites: Uint32Array, searchedTo: number) => Promise<void>,
  ): Promise<void> {
    const { kernel } = this;
    while (first < stop) {
      const end = Math.min(stop, first + this.stride);
      const segments = await this.search(first, end, origin);
      const { found } = kernel.read("SiteSearch", this.ptr);
      if (found > this.capacity) {
        if (end - first === 1)
          throw new PrimercoverError(
            "LIMIT_EXCEEDED",
            `over ${formatCount(this.capacity)} primers bind at one position`,
          );
        this.stride = Math.ceil((end - first) / 4);
        continue;
      }
      if (found < this.capacity / 4) this.stride = Math.min(BATCH, 2 * this.stride);
      await take(this.inOrder(segments, found), origin + end);
      first = end;
    }
  }

  private async search(first: number, stop: number, origin: number): Promise<number> {
    const { kernel, ptr, threads } = this;
    const segment = Math.max(SHORTEST_SEGMENT, Math.ceil((this.segment * (stop - first)) / BATCH));
    const count = Math.ceil((stop - first) / segment);
    kernel.write("SiteSearch", ptr, { first, stop, segment, origin: origin >>> 0, found: 0 });
    await kernel.each("findSites", [ptr], { count, cost: segment * this.cost, threads });
    return count;
  }

  private inOrder(segments: number, found: number): Uint32Array {
    const places = this.kernel.u32(this.segmentsPtr, 2 * segments);
    const sites = this.kernel.u32(this.sitesPtr, SITE_WORDS * found);
    const ordered = new Uint32Array(sites.length);
    let filled = 0;
    for (let at = 0; at < places.length; filled += SITE_WORDS * places[at + 1], at += 2) {
      if (places[at + 1] > 0)
        ordered.set(sites.subarray(SITE_WORDS * places[at], SITE_WORDS * (places[at] + places[at + 1])), filled);
    }
    return ordered.subarray(0, filled);
  }
}
