// Counts each primer's sites and lists none: by a search, or for a crowd of short primers from a count of all words.
import type { PackedSequence } from "../../model/loci.js";
import { ALL_BUCKETS_BYTES } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";
import { BATCH } from "./batches.js";
import type { PrimerSet } from "./primer-set.js";
import { collectCounts, indexSeeds, weighSeeds } from "./seeds.js";
import { SiteSearch } from "./site-search.js";

const LONGEST_WORD = 12;
/** From this many sites a position on, counting all words is the quicker way. */
const CROWDED = 0.04;
/** Each takes a byte for every word. */
const MOST_THREADS = 8;

/** After each of these numbers of batches, the primers that have `enough` sites are counted no further. */
export interface Shortcut {
  batches: readonly number[];
  enough: number;
}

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
  const threads = Math.min(kernel.threads, MOST_THREADS, Math.floor(kernel.spare / 4 / (ALL_BUCKETS_BYTES + words)));
  const scratchBytes = ALL_BUCKETS_BYTES + words;
  const [scratchPtr, tablesPtr] = [kernel.alloc(threads * scratchBytes), kernel.alloc(8 * words)];
  const ptr = kernel.struct("WordCounts", { basesPtr, unknownPtr, length, scratchPtr, scratchBytes, tablesPtr });
  return {
    add: (first, stop) =>
      kernel.each("countWords", [ptr, first / 16], { count: Math.ceil((stop - first) / 16), cost: 30, threads }),
    async finish() {
      await kernel.each("gatherWords", [ptr, threads], { count: Math.ceil(words / 2 ** 16), cost: threads * 2 ** 16 });
      for (let shorter = length - 1; shorter >= Math.min(primers.shortest, primers.anchor); shorter--) {
        await kernel.each("foldWords", [ptr, shorter], { count: 4 ** shorter, cost: 3 });
      }
      await kernel.each("readWords", [ptr, primers.ptr, countsPtr], { count: primers.count, cost: 100 });
    },
  };
}

/** Most hits are those of a few repeats. By the shortcut, their sites in the rest of the sequence are estimated. */
export async function siteCounter(
  kernel: Kernel,
  primers: PrimerSet,
  batch: PackedSequence,
  { batches, enough }: Shortcut,
): Promise<SiteCounter> {
  const countsPtr = kernel.alloc(4 * primers.count);
  const length = Math.min(primers.anchor, LONGEST_WORD);
  const roomy = kernel.spare > 4 * ALL_BUCKETS_BYTES + 16 * 4 ** length;
  const crowded = roomy && (await weighSeeds(kernel, primers, 0, length)).totals[length] > CROWDED * 4 ** length;
  const words = crowded ? wordCounter(kernel, primers, batch, length, countsPtr) : undefined;
  const seeds =
    !crowded || primers.anchor > length
      ? await indexSeeds(kernel, primers, crowded ? length : 0, countsPtr)
      : undefined;
  const search = seeds && new SiteSearch(kernel, { seeds }, batch);
  /** For each primer that was given up, the positions in which it was counted. */
  const countedIn = new Map<number, number>();
  let positions = 0;
  return {
    async add(first, stop) {
      await words?.add(first, stop);
      await search?.count(first, stop);
      positions += stop - first;
      if (!seeds || !batches.includes(positions / BATCH)) return;
      await collectCounts(kernel, seeds, primers);
      for (const [primer, sites] of kernel.u32(countsPtr, primers.count).entries()) {
        if (sites < enough || countedIn.has(primer)) continue;
        countedIn.set(primer, positions);
        primers.giveUp(primer);
      }
      await seeds.renew();
    },
    async finish() {
      await words?.finish();
      if (seeds) await collectCounts(kernel, seeds, primers);
      const counts = kernel.u32(countsPtr, primers.count).slice();
      for (const [primer, part] of countedIn)
        counts[primer] = Math.min(2 ** 32 - 1, counts[primer] * (positions / part));
      return counts;
    },
  };
}
