// Turns primers into patterns on the plus strand, and patterns into seeds. Each pattern has one window of the same
// length, and its seeds are all the words that can lie under that window when it binds, so no site is missed or
// found twice. The window is made shorter where mismatches or IUPAC codes would give too many seeds.
import { baseSet, reverseComplement, SET_SIZE } from "../../model/dna.js";
import type { Settings } from "../../model/settings.js";

export type BindingRules = Pick<Settings, "mismatches" | "exactEnd">;

/** A column is the set of bases that match, plus this where no other may. */
const EXACT = 16;
const ANY = 15;
const LONGEST_SEED = 12;
const MOST_SEEDS = 2 ** 23;

/** Pattern 2p is primer p, and 2p + 1 its reverse complement. */
export class Patterns {
  readonly columns: Uint8Array;
  /** Pattern i has columns `first[i]` to `first[i + 1] - 1`. */
  readonly first: Uint32Array;
  /** Where in each pattern its window starts. */
  readonly windowAt: Uint32Array;
  readonly count: number;
  readonly mismatches: number;
  seedLength: number = LONGEST_SEED;
  seedCount: number;

  constructor(primers: readonly string[], { mismatches, exactEnd }: BindingRules) {
    this.count = 2 * primers.length;
    this.mismatches = mismatches;
    this.columns = new Uint8Array(primers.reduce((sum, { length }) => sum + 2 * length, 0));
    this.first = new Uint32Array(this.count + 1);
    this.windowAt = new Uint32Array(this.count);
    for (let pattern = 0, top = 0; pattern < this.count; pattern++) {
      const minus = pattern & 1;
      const codes = minus ? reverseComplement(primers[pattern >> 1]) : primers[pattern >> 1];
      for (let at = 0; at < codes.length; at++) {
        const exact = mismatches === 0 || (minus ? at : codes.length - 1 - at) < exactEnd;
        this.columns[top++] = baseSet(codes[at]) | (exact ? EXACT : 0);
      }
      this.first[pattern + 1] = top;
    }
    let seeds = this.placeWindows(this.seedLength);
    while (this.seedLength > 1) {
      const shorter = this.placeWindows(this.seedLength - 1);
      // Where a short primer makes nearly all the seeds, a longer window would only multiply them.
      if (seeds <= MOST_SEEDS && shorter > 0.26 * seeds) break;
      seeds = shorter;
      this.seedLength--;
    }
    this.seedCount = this.placeWindows(this.seedLength);
  }

  /** Calls `visit` with each seed: two bits a base, the first lowest. */
  eachSeed(visit: (word: number, pattern: number) => void): void {
    const extend = (pattern: number, at: number, word: number, spare: number): void => {
      const column = this.column(pattern, this.windowAt[pattern] + at);
      for (let base = 0; base < 4; base++) {
        const cost = (column >> base) & 1 ? 0 : column & EXACT ? Infinity : 1;
        if (cost > spare) continue;
        const longer = word | (base << (2 * at));
        if (at + 1 === this.seedLength) visit(longer, pattern);
        else extend(pattern, at + 1, longer, spare - cost);
      }
    };
    for (let pattern = 0; pattern < this.count; pattern++) extend(pattern, 0, 0, this.mismatches);
  }

  /** A window may overhang a short pattern. */
  private column(pattern: number, at: number): number {
    const index = this.first[pattern] + at;
    return index < this.first[pattern + 1] ? this.columns[index] : ANY;
  }

  private seedsUnder(pattern: number, from: number, length: number): number {
    // Words so far with no mismatch, one, and two.
    let none = 1;
    let one = 0;
    let two = 0;
    for (let at = from; at < from + length; at++) {
      const column = this.column(pattern, at);
      const right = SET_SIZE[column & ANY];
      const wrong = column & EXACT ? 0 : 4 - right;
      two = two * right + one * wrong;
      one = one * right + none * wrong;
      none *= right;
    }
    return none + one + (this.mismatches > 1 ? two : 0);
  }

  /** Gives each pattern the window with the fewest seeds, and returns their total. */
  private placeWindows(length: number): number {
    let total = 0;
    for (let pattern = 0; pattern < this.count; pattern++) {
      const last = Math.max(0, this.first[pattern + 1] - this.first[pattern] - length);
      let fewest = Infinity;
      for (let from = 0; from <= last && fewest > 1; from++) {
        const seeds = this.seedsUnder(pattern, from, length);
        if (seeds >= fewest) continue;
        fewest = seeds;
        this.windowAt[pattern] = from;
      }
      total += fewest;
    }
    return total;
  }
}
