// Counts each primer's sites and lists none: by a search, or for a crowd of short primers from a count of all words.
import type { PackedSequence } from "../../model/loci.js";
import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";
import { indexSeeds, weighSeeds } from "./seeds.js";
import { SiteSearch } from "./site-search.js";

const LONGEST_WORD = 12;
/** From this many sites a position on, counting all words is the quicker way. */
const CROWDED = 0.04;
/** Each takes a byte for every word. */
const MOST_THREADS = 8;

interface SiteCounter {
  /** Adds a batch. Its first position is a multiple of 16. */
  add(first: number, stop: number): Promise<void>;
  finish(): Promise<Uint32Array>;
}

/** Fills in the counts of the primers whose anchors have up to `length` bases. */
function wordCounter(
  kernel: Kernel,
  primers: PrimerSet,
  { basesPtr, unknownPtr }: PackedSequence,
  length: number,
  countsPtr: number,
): { add: SiteCounter["add"]; finish(): Promise<void> } {
  const words = 4 ** length;
  const threads = Math.min(kernel.threads, MOST_THREADS);
  const [bytesPtr, tablesPtr] = [kernel.alloc(threads * words), kernel.alloc(8 * words)];
  const ptr = kernel.struct("WordCounts", { basesPtr, unknownPtr, length, bytesPtr, tablesPtr });
  return {
    add: (first, stop) =>
      kernel.each("countWords", [ptr, first / 16], { count: Math.ceil((stop - first) / 16), cost: 30, threads }),
    async finish() {
      await kernel.each("gatherWords", [ptr, threads], { count: words, cost: threads });
      for (let shorter = length - 1; shorter >= Math.min(primers.shortest, primers.anchor); shorter--) {
        await kernel.each("foldWords", [ptr, shorter], { count: 4 ** shorter, cost: 3 });
      }
      await kernel.each("readWords", [ptr, primers.ptr, countsPtr], { count: primers.count, cost: 100 });
    },
  };
}

export async function siteCounter(kernel: Kernel, primers: PrimerSet, batch: PackedSequence): Promise<SiteCounter> {
  const countsPtr = kernel.alloc(4 * primers.count);
  const length = Math.min(primers.anchor, LONGEST_WORD);
  const crowded = (await weighSeeds(kernel, primers, 0, length)).totals[length] > CROWDED * 4 ** length;
  const words = crowded ? wordCounter(kernel, primers, batch, length, countsPtr) : undefined;
  const seeds =
    !crowded || primers.anchor > length ? await indexSeeds(kernel, primers, crowded ? length : 0) : undefined;
  const search = seeds && new SiteSearch(kernel, seeds, batch, countsPtr);
  return {
    async add(first, stop) {
      await words?.add(first, stop);
      await search?.count(first, stop);
    },
    async finish() {
      await words?.finish();
      return kernel.u32(countsPtr, primers.count).slice();
    },
  };
}
