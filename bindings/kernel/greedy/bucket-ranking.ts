import type { Flanks } from "../flanks/flanks.js";
import { BLOCK_BYTES, CELL_BYTES, ENTRY_BYTES, MARK_BYTES } from "../generated/greedy.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";
import { type Ranking, SAMPLE_SIZE, type Survey } from "./ranking.js";
import { Shortlist } from "./shortlist.js";

/** A block's first entry links it to the next. */
const BLOCK_ENTRIES = BLOCK_BYTES / ENTRY_BYTES - 1;
/** A word's key is a byte. */
const KEYS = 256;
/** Entries of a bucket whose table stays in cache, and the most buckets that can be written to at speed. */
const BUCKET_ENTRIES = 4096;
const MOST_BUCKET_BITS = 12;
/** The most room for the entries of one pass. */
const MOST_BYTES = 2 ** 30;
/** Room for a range of keys that has more than its share of the sites. */
const MARGIN = 1.25;
/** Repeats of a few bases have the low keys, and would make a poor sample. */
const SAMPLE_KEY = 99;
/** A batch has the words of this many targets that share none. */
const BATCH_TARGETS = 3;
/** Nanoseconds for each entry, to write it or to tally it. */
const COST = 8;

type Output = { listPtr?: number; sharedPtr?: number };

/** See assembly/greedy/buckets.ts. It keeps no table between rounds. */
export class BucketRanking implements Ranking {
  readonly exact: boolean = true;
  flanksPtr: number;
  private readonly kernel: Kernel;
  private readonly tallyPtr: number;
  private survey!: Survey;
  /** Live sites that are allowed. */
  private sites: number = 0;
  private triedThinning: boolean = false;

  constructor(
    private readonly flanks: Flanks,
    goalPtr: number,
  ) {
    this.kernel = flanks.kernel;
    this.flanksPtr = flanks.ptr;
    this.tallyPtr = this.kernel.struct("Tally", { flanks: flanks.ptr, goal: goalPtr });
  }

  bandHits(liveSites: number): number {
    return 0.1 * this.sites + 0.003 * liveSites;
  }

  async update(survey: Survey): Promise<boolean> {
    const { kernel, tallyPtr } = this;
    this.survey = survey;
    kernel.write("Tally", tallyPtr, { flanks: this.flanksPtr, targetsPtr: survey.openPtr });
    this.sites = await kernel.scoped(async () => {
      const countPtr = kernel.alloc(4);
      await kernel.each("countAllowed", [tallyPtr, countPtr], this.flanks.pass(0.02, survey.open));
      return kernel.u32(countPtr, 1)[0];
    });
    return true;
  }

  /** Drops the words that lie in a single flank, but for the few that could be chosen. Most long words do. */
  async thin(): Promise<void> {
    const { kernel, flanks } = this;
    const maskBytes = (flanks.targetCount * flanks.layout.stride) / 4;
    if (this.triedThinning || maskBytes > Math.min(kernel.spare / 4, 2 ** 29)) return;
    this.triedThinning = true;
    const words = await kernel.scoped(async () => {
      const list = new Shortlist(kernel, 0);
      const share = await this.sample(list);
      return list.count / share;
    });
    // Where most words recur there is little to drop. An empty sample says nothing.
    if (words > 0 && words < this.sites / 3) return;
    const allowedPtr = kernel.reserve(maskBytes);
    const thinned = kernel.struct("Flanks", { ...flanks.layout, allowedPtr });
    await kernel.each("allowFirstWords", [this.tallyPtr, thinned], flanks.pass(1, this.survey.open));
    await this.tallyAll({ sharedPtr: allowedPtr });
    this.flanksPtr = thinned;
    await this.update(this.survey);
  }

  async sample(list: Shortlist): Promise<number> {
    const wanted = Math.min(1, (4 * SAMPLE_SIZE) / this.sites);
    const keys = Math.ceil(KEYS * wanted);
    const bits = this.bucketBits(keys);
    const buckets = Math.ceil(((wanted * KEYS) / keys) * 2 ** bits);
    await this.tally({ listPtr: list.ptr }, SAMPLE_KEY, keys, bits, buckets);
    return (keys / KEYS) * (buckets / 2 ** bits);
  }

  collect(list: Shortlist): Promise<void> {
    return this.tallyAll({ listPtr: list.ptr });
  }

  private get mostBytes(): number {
    return Math.min(MOST_BYTES, this.kernel.spare / 2);
  }

  private bucketBits(keys: number): number {
    const bits = Math.ceil(Math.log2((this.sites * keys) / KEYS / BUCKET_ENTRIES));
    return Math.max(1, Math.min(bits, MOST_BUCKET_BITS));
  }

  private async tallyAll(output: Output): Promise<void> {
    // Room that grows with the job keeps the passes to about 7 to 20, and so the time linear, up to MOST_BYTES.
    const { liveSites } = this.survey;
    const bytes = Math.min(3 * liveSites + 2 ** 20, liveSites + 2 ** 26, this.mostBytes);
    const passes = Math.ceil((MARGIN * this.sites * (BLOCK_BYTES / BLOCK_ENTRIES)) / bytes);
    const keys = Math.ceil(KEYS / Math.max(1, passes));
    for (let key = 0; key < KEYS; key += keys) {
      await this.tally(output, key, Math.min(keys, KEYS - key), this.bucketBits(keys));
    }
  }

  /** Tallies the first `count` buckets of the words in a range of keys. */
  private async tally(output: Output, firstKey: number, keys: number, bits: number, count = 2 ** bits): Promise<void> {
    const range = { firstKey, keys, bits };
    let entries = (MARGIN * this.sites * keys) / KEYS;
    while (!(await this.kernel.scoped(() => this.tryTally(output, range, count, entries)))) {
      entries *= 2;
      if (keys === 1 || entries * (BLOCK_BYTES / BLOCK_ENTRIES) < this.mostBytes) continue;
      await this.tally(output, firstKey, keys >> 1, bits, count);
      return this.tally(output, firstKey + (keys >> 1), keys - (keys >> 1), bits, count);
    }
  }

  /** Does nothing and returns false if there are too many more than `entries`. */
  private async tryTally(
    output: Output,
    range: Pick<Fields<"Buckets">, "firstKey" | "keys" | "bits">,
    count: number,
    entries: number,
  ): Promise<boolean> {
    const { kernel, tallyPtr: tally, survey } = this;
    const bucketCount = 2 ** range.bits;
    const slotBits = Math.ceil(Math.log2((3 * entries) / bucketCount + 1024));
    const scratchBytes = MARK_BYTES + 8 * 2 ** slotBits;
    const work = COST * entries + 0.2 * survey.liveSites;
    const { stride } = this.flanks.layout;
    const cells = Math.ceil((BATCH_TARGETS * 2 * stride * range.keys) / KEYS);
    const batchBits = Math.ceil(Math.log2(3 * cells + 3 * stride));
    const batch = kernel.struct("Batch", { tally, slotBits: batchBits, cells, sharedPtr: output.sharedPtr });
    const batchBytes = 2 * stride + 64 + 4 * 2 ** batchBits + CELL_BYTES * (cells + 2 * stride);
    const laneBytes = 64 * Math.ceil((8 * bucketCount + batchBytes) / 64);
    const room = Math.floor(kernel.spare / 8 / (laneBytes + scratchBytes + BLOCK_BYTES * bucketCount));
    const lanes = Math.max(1, Math.min(kernel.threadsFor(2 * work), room));
    kernel.write("Tally", tally, { lanesPtr: kernel.alloc(lanes * laneBytes), laneBytes });
    const scratchPtr = kernel.alloc(lanes * scratchBytes);
    const takenPtr = kernel.alloc(4);
    const blocks = Math.ceil(entries / BLOCK_ENTRIES) + lanes * bucketCount;
    const poolPtr = BLOCK_BYTES * Math.ceil(kernel.reserve(BLOCK_BYTES * (blocks + 2)) / BLOCK_BYTES);
    const buckets = kernel.struct("Buckets", { ...range, tally, batch, lanes, poolPtr, blocks, takenPtr });
    await kernel.each("fillBuckets", [buckets], { count: survey.open, cost: 20 + work / survey.open, threads: lanes });
    if (kernel.u32(takenPtr, 1)[0] > blocks) return false;
    const tablePtr = kernel.struct("BucketTable", { listPtr: output.listPtr, buckets, slotBits, scratchPtr });
    await kernel.each("tallyBuckets", [tablePtr], { count, cost: 1 + (COST * entries) / bucketCount, threads: lanes });
    return true;
  }
}
