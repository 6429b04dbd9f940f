import { BATCH_BYTES } from "../generated/greedy.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";

type Rank = Pick<Fields<"Shortlist">, "leastGain" | "lastWordLow" | "lastWordHigh">;

const LOWEST_RANK: Rank = { leastGain: 0, lastWordLow: -1, lastWordHigh: -1 };

/** The host's handle on a list of the top-ranked primers. */
export class Shortlist {
  readonly ptr: number;
  readonly wordsPtr: number;
  private gainsPtr: number;

  constructor(
    private readonly kernel: Kernel,
    readonly capacity: number,
  ) {
    const batchesPtr = kernel.alloc(BATCH_BYTES * kernel.threads);
    this.ptr = kernel.struct("Shortlist", { ...LOWEST_RANK, capacity, batchesPtr });
    this.wordsPtr = kernel.reserve(8 * capacity);
    this.gainsPtr = kernel.reserve(4 * capacity);
    kernel.write("Shortlist", this.ptr, { wordsPtr: this.wordsPtr, gainsPtr: this.gainsPtr });
  }

  /** Entries offered, which may be more than the capacity. */
  get count(): number {
    return this.kernel.read("Shortlist", this.ptr).count;
  }

  /**
   * Gives back the unused room of a list that is the last allocation and takes no more entries. What is allocated next
   * then falls on the same pages round after round, and those have been paid for.
   */
  shrink(): void {
    const { kernel, count, gainsPtr } = this;
    kernel.release(this.wordsPtr);
    kernel.reserve(8 * count);
    this.gainsPtr = kernel.reserve(4 * count);
    kernel.u32(this.gainsPtr, count).set(kernel.u32(gainsPtr, count));
    kernel.write("Shortlist", this.ptr, { capacity: count, gainsPtr: this.gainsPtr });
  }

  /** Empties the list. It goes on admitting the same ranks. */
  clear(): void {
    this.kernel.write("Shortlist", this.ptr, { count: 0 });
  }

  /** From now on admits only gains of at least this. */
  admitFrom(leastGain: number): void {
    this.kernel.write("Shortlist", this.ptr, { ...LOWEST_RANK, leastGain });
  }

  /**
   * Keeps the top entries, at most `most` of them and with gains that sum to at most `mass`, but at least one.
   * No gain counts for more than `cap`.
   */
  trim(most: number, mass: number, cap: number = Infinity): void {
    this.kernel.exports.trimShortlist(this.ptr, most, mass, Math.min(Math.ceil(cap), 2 ** 32 - 1));
  }
}
