import type { Flanks } from "../flanks/flanks.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";
import { type Ranking, SAMPLE_SIZE, type Survey } from "./ranking.js";
import type { Shortlist } from "./shortlist.js";

// As in assembly/greedy/buckets.ts and tally-buckets.ts.
const BLOCK_BYTES = 1024;
const BLOCK_ENTRIES = 63;
const MARK_BYTES = 512;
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
/** Nanoseconds for each entry, to write it or to tally it. */
const COST = 6;

type Output = Partial<Pick<Fields<"BucketTable">, "listPtr" | "thinnedPtr">>;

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
    if (this.triedThinning || maskBytes > kernel.spare / 4) return;
    this.triedThinning = true;
    const thinned = kernel.struct("Flanks", { ...flanks.layout, allowedPtr: kernel.reserve(maskBytes) });
    await kernel.each("allowFirstWords", [this.tallyPtr, thinned], flanks.pass(1, this.survey.open));
    await this.tallyAll({ thinnedPtr: thinned });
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
    // Room that grows with the job keeps the passes to between 7 and 20, and so the time linear.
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
    const slotBits = Math.ceil(Math.log2((2 * entries) / bucketCount + 1024));
    const scratchBytes = MARK_BYTES + 12 * 2 ** slotBits;
    const work = COST * entries + 0.2 * survey.liveSites;
    const room = Math.floor(kernel.spare / 8 / (scratchBytes + BLOCK_BYTES * bucketCount));
    const lanes = Math.max(1, Math.min(kernel.threadsFor(2 * work), room));
    const laneBytes = 64 * Math.ceil(bucketCount / 4) + 2 * this.flanks.layout.stride + 64;
    kernel.write("Tally", tally, { lanesPtr: kernel.alloc(lanes * laneBytes), laneBytes });
    const scratchPtr = kernel.alloc(lanes * scratchBytes);
    const takenPtr = kernel.alloc(4);
    const blocks = Math.ceil(entries / BLOCK_ENTRIES) + lanes * bucketCount;
    const poolPtr = BLOCK_BYTES * Math.ceil(kernel.reserve(BLOCK_BYTES * (blocks + 2)) / BLOCK_BYTES);
    const buckets = kernel.struct("Buckets", { ...range, tally, lanes, poolPtr, blocks, takenPtr });
    await kernel.each("fillBuckets", [buckets], { count: survey.open, cost: 20 + work / survey.open, threads: lanes });
    if (kernel.u32(takenPtr, 1)[0] > blocks) return false;
    const tablePtr = kernel.struct("BucketTable", { ...output, buckets, slotBits, scratchPtr });
    await kernel.each("tallyBuckets", [tablePtr], { count, cost: 1 + (COST * entries) / bucketCount, threads: lanes });
    return true;
  }
}
