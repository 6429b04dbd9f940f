// Candidates that differ in length: where they are, in kernel memory beside the flanks (assembly/candidates/).
import type { SiteTable } from "../../model/sites.js";
import { type Conditions, entropyOffset, ZERO_CELSIUS } from "../../thermo/nearest-neighbour.js";
import { putMelting } from "../filters/thermo.js";
import type { Flanks } from "../flanks/flanks.js";

export interface ListedWords {
  /** Row r is the r-th of the targets that were asked for. */
  table: SiteTable;
  words: BigUint64Array;
  lengths: Uint8Array;
}

export class WordLengths {
  /** A `Lengths`. */
  readonly ptr: number;
  private readonly lengthsPtr: number;

  /** At first no site has a candidate. */
  constructor(private readonly flanks: Flanks) {
    this.lengthsPtr = flanks.kernel.alloc(2 * flanks.targetCount * flanks.layout.stride);
    this.ptr = flanks.kernel.struct("Lengths", { lengthsPtr: this.lengthsPtr });
  }

  /** For each site of a flank, the length of its candidate or 0. The view does not outlive the next allocation. */
  of(flank: number, flanks: number = 1): Uint8Array {
    const { kernel, layout } = this.flanks;
    return kernel.u8(this.lengthsPtr + flank * layout.stride, flanks * layout.stride);
  }

  /** Gives each site the shortest word that melts within `range`, in °C. */
  match(range: readonly [number, number], longest: number, conditions: Conditions): Promise<void> {
    const { flanks } = this;
    const { kernel } = flanks;
    return kernel.scoped(() => {
      const offsets = Float64Array.from({ length: 2 * longest + 2 }, (_, at) =>
        entropyOffset(conditions, at >> 1, at % 2 > 0),
      );
      const matching = kernel.struct("Matching", {
        least: ZERO_CELSIUS + range[0],
        most: ZERO_CELSIUS + range[1],
        longest,
        meltingPtr: putMelting(kernel),
        offsetsPtr: kernel.put(offsets),
      });
      const onShare = (share: number): void => kernel.job.report("filtering", share / 2);
      return kernel.each("matchFlanks", [matching, flanks.ptr, this.ptr], { ...flanks.pass(40), onShare });
    });
  }

  /** Every allowed site of these targets. */
  list(targets: Uint32Array): Promise<ListedWords> {
    const { flanks } = this;
    const { kernel } = flanks;
    return kernel.scoped(async () => {
      const flankCount = 2 * targets.length;
      const firstPtr = kernel.alloc(4 * flankCount + 4);
      const given = { flanks: flanks.ptr, lengths: this.ptr, targetsPtr: kernel.put(targets), firstPtr };
      const ptr = kernel.struct("WordListing", given);
      await kernel.each("countListed", [ptr], flanks.pass(0.02, targets.length));
      const counts = kernel.u32(firstPtr, flankCount + 1);
      for (let flank = 0; flank < flankCount; flank++) counts[flank + 1] += counts[flank];
      const most = counts[flankCount];
      const slotBits = Math.ceil(Math.log2(1.5 * most + 2));
      const out = {
        reachPtr: kernel.reserve(2 * most),
        candidatePtr: kernel.reserve(4 * most),
        wordsPtr: kernel.reserve(8 * most),
        wordLengthsPtr: kernel.reserve(most),
        slotsPtr: kernel.alloc(4 * 2 ** slotBits),
        slotBits,
        latestPtr: kernel.reserve(4 * most),
      };
      kernel.write("WordListing", ptr, out);
      await kernel.each("listWords", [ptr], flanks.pass(10, targets.length));
      const candidateCount = kernel.exports.numberWords(ptr, flankCount);
      const first = kernel.u32(firstPtr, flankCount + 1).slice();
      const budget = Uint16Array.from(targets, (target) => flanks.budgets[target]);
      const table = {
        candidateCount,
        budget,
        start: new Uint16Array(flankCount).map((_, flank) => budget[flank >> 1]),
        first,
        candidate: kernel.u32(out.candidatePtr, first[flankCount]).slice(),
        reach: kernel.u16(out.reachPtr, first[flankCount]).slice(),
      };
      const words = kernel.u64(out.wordsPtr, candidateCount).slice();
      return { table, words, lengths: kernel.u8(out.wordLengthsPtr, candidateCount).slice() };
    });
  }
}
