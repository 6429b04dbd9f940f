import type { SiteTable } from "../../model/sites.js";
import type { Flanks } from "../flanks/flanks.js";
import { HEAP_ENTRY_BYTES, HIT_BYTES, SIFT_BYTES } from "../generated/greedy.js";
import { createWordSet } from "../lib/word-set.js";
import type { Kernel } from "../runtime/kernel.js";
import type { Survey } from "./ranking.js";
import { Shortlist } from "./shortlist.js";

/** Primers that one call of the kernel may take. */
const PICKS = 512;

/** The host's handle on a band (assembly/greedy/band.ts) and on the greedy choice within it. */
export class Band {
  readonly ptr: number;
  private pickerPtr?: number;

  private constructor(
    private readonly kernel: Kernel,
    goalPtr: number,
    private readonly bar: Shortlist,
    readonly primerCount: number,
    fields: { primers: number; lanes: number; poolSize: number; blockSize?: number; siftedPtr?: number },
  ) {
    const laneBytes = 64 + 64 * Math.ceil(primerCount / 8);
    this.ptr = kernel.struct("Band", {
      ...fields,
      goal: goalPtr,
      primerCount,
      gainsPtr: kernel.alloc(4 * primerCount),
      lanesPtr: kernel.alloc(fields.lanes * laneBytes),
      laneBytes,
      poolPtr: kernel.reserve(HIT_BYTES * fields.poolSize),
    });
  }

  /** Indexes the listed primers' live sites, unless they make more than `mostHits` hits. */
  static async ofFlanks(
    flanks: Flanks,
    survey: Survey,
    list: Shortlist,
    mostHits: number,
    flanksPtr: number,
  ): Promise<Band | undefined> {
    const { kernel } = flanks;
    const { count } = list;
    const cost = 50 + survey.liveSites / (survey.open + 1);
    const lanes = Math.min(
      kernel.threadsFor(cost * survey.open),
      1 + Math.floor(kernel.spare / (64 * count + 2 ** 24)),
    );
    // A block wastes at most one row, so whether the hits fit does not depend on how threads share the work.
    const blockSize = 8 * (Math.min(2 * flanks.layout.stride, count) + 64);
    const poolSize = Math.ceil((mostHits * 8) / 7) + (lanes + 1) * blockSize;
    const primers = createWordSet(kernel, flanks.k, list.wordsPtr, count);
    const siftedPtr = kernel.reserve(SIFT_BYTES * flanks.layout.stride * lanes);
    const band = new Band(kernel, survey.goal, list, count, { primers, lanes, poolSize, blockSize, siftedPtr });
    await kernel.each("indexBand", [band.ptr, flanksPtr, survey.openPtr], {
      count: survey.open,
      cost,
      threads: lanes,
    });
    const { taken, hits } = kernel.read("Band", band.ptr);
    return taken > poolSize || hits > mostHits ? undefined : band;
  }

  /** Indexes every site of a table. A candidate's number stands in for its word. */
  static ofTable(kernel: Kernel, goalPtr: number, table: SiteTable): Band {
    const { candidateCount } = table;
    const numbers = new Uint32Array(2 * candidateCount);
    for (let candidate = 0; candidate < candidateCount; candidate++) numbers[2 * candidate] = candidate;
    const primers = kernel.struct("WordSet", { wordsPtr: kernel.put(numbers) });
    const poolSize = table.candidate.length + 1;
    const band = new Band(kernel, goalPtr, new Shortlist(kernel, 0), candidateCount, { primers, lanes: 1, poolSize });
    const mark = kernel.mark();
    const [first, candidate, reach] = [table.first, table.candidate, table.reach].map((array) => kernel.put(array));
    kernel.exports.indexSiteTable(band.ptr, table.budget.length, first, candidate, reach);
    kernel.release(mark);
    return band;
  }

  get hits(): number {
    return this.kernel.read("Band", this.ptr).hits;
  }

  /**
   * Takes the best primers while the shortlist admits their rank, and returns their places on it.
   * It stops early once targets have moved `mostMoves` times.
   */
  async pick(mostMoves: number = 2 ** 31): Promise<number[]> {
    const { kernel } = this;
    this.pickerPtr ??= this.createPicker();
    const { pickerPtr } = this;
    const { heap, pickedPtr } = kernel.read("Picker", pickerPtr);
    kernel.write("Heap", heap, { size: 0 });
    kernel.write("Picker", pickerPtr, { moves: 0 });
    const picks: number[] = [];
    for (let step = 8; ; step = Math.min(2 * step, PICKS)) {
      kernel.exports.pickFromBand(pickerPtr, step, mostMoves);
      const { picked } = kernel.read("Picker", pickerPtr);
      picks.push(...kernel.u32(pickedPtr, picked));
      if (picked < step) return picks;
      await kernel.job.yield();
    }
  }

  private createPicker(): number {
    const { kernel } = this;
    kernel.exports.sumBandGains(this.ptr);
    const capacity = this.primerCount + 4096;
    const heap = kernel.struct("Heap", { entriesPtr: kernel.reserve(HEAP_ENTRY_BYTES * capacity), capacity });
    return kernel.struct("Picker", { band: this.ptr, heap, bar: this.bar.ptr, pickedPtr: kernel.reserve(4 * PICKS) });
  }
}
