import type { PackedSequence, ReferenceSample } from "../../model/loci.js";
import type { Kernel } from "../runtime/kernel.js";
import { sampleTable } from "../sequence/sample-tables.js";

/** The most bases of a primer's 3' end that are counted. */
export const REPEAT_LENGTH = 12;
/** A word with fewer copies is never a repeat, however rare the mean word is: a few copies come by chance. */
const FEWEST_COPIES = 5;
const BUCKETS = 256;
const PIECE_WORDS = 65_536;

/**
 * Marks the words of `length` bases that `sample` holds, on either strand, more than `maxRepeat` times as often as
 * the mean word. Returns a pointer to one bit a word, or 0 where there is no such word.
 */
export function findRepeats(
  kernel: Kernel,
  sample: ReferenceSample,
  length: number,
  maxRepeat: number,
): Promise<number> {
  const count = () => countRepeats(kernel, sample.sequence, length, maxRepeat);
  return sampleTable(kernel, sample, `repeats ${length} ${maxRepeat}`, 4 ** length / 8, count);
}

async function countRepeats(
  kernel: Kernel,
  sample: PackedSequence,
  length: number,
  maxRepeat: number,
): Promise<number> {
  const words = sample.length - length + 1;
  if (words < FEWEST_COPIES) return 0;
  const repeatsPtr = kernel.alloc(4 ** length / 8);
  const marked = await kernel.scoped(async () => {
    const pieces = Math.ceil(words / PIECE_WORDS);
    const threads = kernel.threadsFor(5 * words);
    const startsPtr = kernel.alloc(4 * (BUCKETS + 1) * pieces);
    const job = kernel.struct("RepeatCount", {
      basesPtr: sample.basesPtr,
      unknownPtr: sample.unknownPtr,
      words,
      length,
      pieceWords: PIECE_WORDS,
      pieces,
      sortedPtr: kernel.reserve(2 * words),
      startsPtr,
      scratchPtr: kernel.reserve(4 * PIECE_WORDS * threads),
      repeatsPtr,
    });
    await kernel.each("sortSample", [job], { count: pieces, cost: 3 * PIECE_WORDS, threads });
    const starts = kernel.u32(startsPtr, (BUCKETS + 1) * pieces);
    let known = 0;
    for (let piece = 0; piece < pieces; piece++) known += starts[piece * (BUCKETS + 1) + BUCKETS];
    const threshold = Math.max(FEWEST_COPIES, Math.floor((maxRepeat * 2 * known) / 4 ** length) + 1);
    if (threshold > known) return 0;
    kernel.write("RepeatCount", job, { threshold });
    await kernel.each("markRepeats", [job], { count: BUCKETS, cost: 5000 + words / BUCKETS, threads });
    return kernel.read("RepeatCount", job).marked;
  });
  if (marked > 0) return repeatsPtr;
  kernel.release(repeatsPtr);
  return 0;
}
