import { PrimercoverError } from "../../model/errors.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";
import { Packer } from "../sequence/packer.js";
import type { Patterns } from "./seeds.js";

/** Positions that are searched at a time. */
const BATCH = 2 ** 22;
/** Positions that are kept from one batch to the next: more than the longest primer. */
const OVERLAP = 256;
const CAPACITY = 2 ** 19;
const HASH = 0x9e3779b1;

/** Takes sites in order of position: two u32 each, `pattern << 2 | mismatches` and then the start, less `origin`. */
export type TakeSites = (sites: Uint32Array, origin: number, searchedTo: number) => Promise<void>;

/** Allocates the three tables that lead from a word to its seeds. */
function putSeeds(kernel: Kernel, patterns: Patterns): Partial<Fields<"SiteSearch">> {
  const { seedLength, seedCount } = patterns;
  const bucketShift = Math.min(31, Math.clz32(seedCount));
  // 128 bits or more a seed, in at most 8 MB.
  const seedShift = Math.max(6, bucketShift - 7);
  const [coreCount, bitBytes, bucketCount] = [
    4 ** Math.max(0, seedLength - 4),
    2 ** (29 - seedShift),
    2 ** (32 - bucketShift),
  ];
  const [coresPtr, seedBitsPtr, bucketsPtr] = [coreCount, bitBytes, 4 * bucketCount].map((bytes) =>
    kernel.alloc(bytes),
  );
  const seedsPtr = kernel.reserve(12 * seedCount);
  const cores = kernel.u8(coresPtr, coreCount);
  const bits = kernel.u8(seedBitsPtr, bitBytes);
  const buckets = kernel.u32(bucketsPtr, bucketCount);
  const seeds = kernel.u32(seedsPtr, 3 * seedCount);
  let top = 0;
  patterns.eachSeed((word, pattern) => {
    for (let shift = 2; shift <= 8; shift += 2) cores[(word >>> shift) & (coreCount - 1)] = 1;
    const hash = Math.imul(word, HASH);
    bits[hash >>> (seedShift + 3)] |= 1 << ((hash >>> seedShift) & 7);
    seeds[top] = word;
    seeds[top + 1] = pattern;
    seeds[top + 2] = buckets[hash >>> bucketShift];
    buckets[hash >>> bucketShift] = seedsPtr + 4 * top;
    top += 3;
  });
  return { seedLength, coresPtr, seedBitsPtr, seedShift, bucketsPtr, bucketShift };
}

/** Searches an endless sequence, a batch at a time. assembly/pcr/find.ts gives the layout. */
export class SiteSearch {
  /** Positions that have been appended. */
  length: number = 0;
  /** The position at which the batch starts. */
  private origin: number = 0;
  private readonly packer: Packer;
  private readonly ptr: number;
  private readonly sitesPtr: number;
  /** Nanoseconds for 64 positions. */
  private readonly cost: number;

  constructor(
    private readonly kernel: Kernel,
    patterns: Patterns,
    private readonly take: TakeSites,
  ) {
    const { seedLength, seedCount, mismatches, first } = patterns;
    const columnsPtr = kernel.put(patterns.columns);
    const records = new Uint32Array(3 * patterns.count);
    for (let at = 0; at < patterns.count; at++) {
      records.set([columnsPtr + first[at], first[at + 1] - first[at], patterns.windowAt[at]], 3 * at);
    }
    const density = seedCount / 4 ** seedLength;
    this.cost = 64 * (0.15 + Math.min(1, 1024 * density) + 50 * density);
    this.packer = new Packer(kernel, BATCH + 2 * OVERLAP);
    this.sitesPtr = kernel.reserve(8 * CAPACITY);
    const { basesPtr, unknownPtr } = this.packer.sequence;
    this.ptr = kernel.struct("SiteSearch", {
      ...putSeeds(kernel, patterns),
      patternsPtr: kernel.put(records),
      mismatches,
      basesPtr,
      unknownPtr,
      sitesPtr: this.sitesPtr,
      capacity: CAPACITY,
    });
  }

  /** Forgets the sequence so far. */
  reset(): void {
    if (this.length > 0) this.packer.clear(0, BATCH + OVERLAP);
    this.length = this.origin = 0;
  }

  /** Returns a promise only where a batch has filled. Without `lettersPtr`, the positions are unknown. */
  append(lettersPtr: number | undefined, count: number): void | Promise<void> {
    const at = this.length - this.origin;
    const taken = Math.min(count, BATCH + OVERLAP - at);
    if (lettersPtr) this.packer.pack(lettersPtr, taken, at);
    else this.packer.markUnknown(at, at + taken);
    this.length += taken;
    if (taken < count) return this.nextBatch().then(() => this.append(lettersPtr && lettersPtr + taken, count - taken));
  }

  /** Searches what is left. The last position must be unknown. */
  finish(): Promise<void> {
    return this.search(0, this.length - this.origin);
  }

  private async nextBatch(): Promise<void> {
    const { kernel, packer } = this;
    await this.search(0, BATCH);
    const { basesPtr, unknownPtr } = packer.sequence;
    kernel.u8(basesPtr, (BATCH + OVERLAP) / 4).copyWithin(0, BATCH / 4);
    kernel.u8(unknownPtr, (BATCH + OVERLAP) / 8).copyWithin(0, BATCH / 8);
    packer.clear(OVERLAP, BATCH + OVERLAP);
    this.origin += BATCH;
  }

  /** Hands over the sites that start from `from` to `to - 1`, in shorter stretches where they are too many for one. */
  private async search(from: number, to: number): Promise<void> {
    const { kernel, ptr, sitesPtr } = this;
    for (let size = to - from; from < to; ) {
      const end = Math.min(to, from + size);
      kernel.write("SiteSearch", ptr, { first: from, last: end - 1, found: 0 });
      const count = Math.ceil((end + OVERLAP) / 64) - Math.floor(from / 64);
      await kernel.each("findSites", [ptr], { count, cost: this.cost });
      const { found } = kernel.read("SiteSearch", ptr);
      if (found > CAPACITY) {
        if (size === 1) throw new PrimercoverError("LIMIT_EXCEEDED", "over 500,000 primers bind at one position");
        size = Math.ceil(size / 4);
        continue;
      }
      const sites = kernel.u64(sitesPtr, found).slice().sort();
      await this.take(new Uint32Array(sites.buffer), this.origin, this.origin + end);
      from = end;
    }
  }
}
