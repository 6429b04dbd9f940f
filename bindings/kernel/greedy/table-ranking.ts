// The two rankings that keep a counter for each of the 4^k words.

import type { Flanks } from "../flanks/flanks.js";
import { BLOCK_COUNTERS, STAGE_BYTES } from "../generated/greedy.js";
import type { Kernel, TaskSize } from "../runtime/kernel.js";
import { type Ranking, SAMPLE_SIZE, type Survey } from "./ranking.js";
import type { Shortlist } from "./shortlist.js";

abstract class TableRanking implements Ranking {
  abstract readonly exact: boolean;
  readonly flanksPtr: number;
  protected readonly kernel: Kernel;
  protected readonly words: number;
  protected readonly tablePtr: number;
  protected readonly tallyPtr: number;
  private liveSites: number = 0;
  /** Whether the table holds every site's gain, so that it can be brought up to date by what has changed. */
  private whole: boolean = false;

  constructor(flanks: Flanks, goalPtr: number) {
    this.kernel = flanks.kernel;
    this.flanksPtr = flanks.ptr;
    this.words = 4 ** flanks.k;
    this.tablePtr = this.kernel.reserve(4 * this.words);
    this.tallyPtr = this.kernel.struct("Tally", { flanks: flanks.ptr, goal: goalPtr });
  }

  protected abstract clear(): Promise<void>;
  /** Runs the tally over `count` targets with `sites` sites in all. */
  protected abstract add(count: number, sites: number): Promise<void>;

  /** Hits cost more once a band has outgrown the cache, and a round costs more where the table is large. */
  bandHits(liveSites: number): number {
    return Math.min(0.02 * liveSites, 700_000 + 0.005 * liveSites) + Math.min(0.05 * liveSites, this.words / 256);
  }

  /** Adds what has changed, or counts afresh if that visits fewer sites. */
  async update(survey: Survey, leastGain: number = 0): Promise<boolean> {
    const incremental = this.whole && leastGain === 0 && survey.movedSites < survey.liveSites + this.words / 8;
    this.liveSites = survey.liveSites;
    this.whole = leastGain === 0;
    const targetsPtr = incremental ? survey.movedPtr : survey.openPtr;
    this.kernel.write("Tally", this.tallyPtr, { targetsPtr, leastGain, incremental: Number(incremental) });
    if (!incremental) await this.clear();
    await (incremental ? this.add(survey.moved, survey.movedSites) : this.add(survey.open, survey.liveSites));
    return this.kernel.read("Tally", this.tallyPtr).overflowed === 0;
  }

  async sample(list: Shortlist): Promise<number> {
    const wordsPerSite = Math.max(1, this.words / this.liveSites);
    const count = Math.min(this.words, Math.ceil(SAMPLE_SIZE * wordsPerSite));
    this.kernel.exports.sampleTable(this.tablePtr, this.words, list.ptr, count);
    return count / this.words;
  }

  collect(list: Shortlist): Promise<void> {
    return this.kernel.each("collectTable", [this.tablePtr, list.ptr], this.blocks);
  }

  get highestUnlisted(): Ranking["highestUnlisted"] {
    if (!this.whole || this.liveSites < 32 * this.words) return undefined;
    return (list) => this.kernel.exports.largestUnlisted(this.tablePtr, this.words / BLOCK_COUNTERS, list.ptr) >>> 0;
  }

  protected get blocks(): TaskSize {
    return { count: this.words / BLOCK_COUNTERS, cost: 8 };
  }

  protected clearTable(): Promise<void> {
    return this.kernel.each("clearBlocks", [this.tablePtr], this.blocks);
  }

  protected clearLanes(lanes: number): Promise<void> {
    const { lanesPtr, laneBytes } = this.kernel.read("Tally", this.tallyPtr);
    return this.kernel.each("clearBlocks", [lanesPtr], { count: (lanes * laneBytes) / (4 * BLOCK_COUNTERS), cost: 4 });
  }

  /** Gives the tally a lane of `laneBytes` for as many threads as pay and fit, and returns how many that is. */
  protected addLanes(laneBytes: number, sites: number): number {
    const { kernel } = this;
    const lanes = Math.max(1, Math.min(kernel.threadsFor(10 * sites), Math.floor(kernel.spare / 4 / laneBytes)));
    kernel.write("Tally", this.tallyPtr, { lanesPtr: kernel.reserve(lanes * laneBytes), laneBytes });
    return lanes;
  }
}

/** See assembly/greedy/tally-direct.ts. */
export class DirectRanking extends TableRanking {
  readonly exact: boolean = true;
  private readonly lanes: number;

  constructor(flanks: Flanks, goalPtr: number, sites: number) {
    super(flanks, goalPtr);
    this.lanes = this.addLanes(64 + 2 * flanks.layout.stride + 8 * this.words, sites);
  }

  protected clear(): Promise<void> {
    return this.clearLanes(this.lanes);
  }

  protected async add(count: number, sites: number): Promise<void> {
    const { kernel, lanes } = this;
    await kernel.each("tallyDirect", [this.tallyPtr], { count, cost: 50 + sites / (count + 1), threads: lanes });
    await kernel.each("mergeDirect", [this.tallyPtr, lanes, this.tablePtr], { count: this.words, cost: lanes });
  }
}

/** See assembly/greedy/tally-sum.ts. */
export class SumRanking extends TableRanking {
  readonly exact: boolean = false;
  private readonly lanes: number;

  constructor(flanks: Flanks, goalPtr: number, sites: number) {
    super(flanks, goalPtr);
    this.lanes = this.addLanes(
      this.kernel.exports.sumsBytes(flanks.ptr) + 4 * flanks.layout.stride + 4 * this.words,
      sites,
    );
  }

  protected async clear(): Promise<void> {
    await this.clearTable();
    await this.clearLanes(this.lanes);
  }

  protected async add(count: number, sites: number): Promise<void> {
    const { kernel, lanes } = this;
    const size = { count, cost: 50 + sites / (count + 1), threads: lanes };
    await kernel.each("tallySum", [this.tallyPtr], size);
    await kernel.each("mergeSums", [this.tallyPtr, lanes, this.tablePtr], this.blocks);
  }
}

/** See assembly/greedy/tally-scatter.ts. */
export class ScatterRanking extends TableRanking {
  readonly exact: boolean = false;
  private readonly lanes: number;
  private readonly slices: number;
  private readonly scatterPtr: number;

  constructor(flanks: Flanks, goalPtr: number, sites: number) {
    super(flanks, goalPtr);
    const { kernel } = this;
    const placeBits = Math.min(16, 2 * flanks.k - 6);
    const slices = this.words / 2 ** placeBits;
    const spare = 8 * slices;
    const entries = spare + Math.min(2 ** placeBits / 2, Math.min(sites / 12, kernel.spare / 32) / slices);
    // An odd number of cache lines, so that the cursors do not all fall into one cache set.
    const bufferBytes = 64 * (2 * Math.ceil(entries / 32) + 3);
    this.slices = slices;
    this.lanes = this.addLanes(
      this.kernel.exports.sumsBytes(flanks.ptr) + STAGE_BYTES + slices * (4 + bufferBytes),
      sites,
    );
    const { tallyPtr: tally, tablePtr } = this;
    const locksPtr = kernel.alloc(64 * slices);
    this.scatterPtr = kernel.struct("Scatter", { tally, tablePtr, placeBits, slices, bufferBytes, spare, locksPtr });
    for (let lane = 0; lane < this.lanes; lane++) kernel.exports.prepareScatter(this.scatterPtr, lane);
  }

  protected clear(): Promise<void> {
    return this.clearTable();
  }

  protected async add(count: number, sites: number): Promise<void> {
    const { kernel, lanes, slices, scatterPtr } = this;
    await kernel.each("tallyScatter", [scatterPtr], { count, cost: 50 + (2 * sites) / (count + 1), threads: lanes });
    await kernel.each("drainScatter", [scatterPtr, lanes], { count: slices, cost: this.words / slices });
  }
}
