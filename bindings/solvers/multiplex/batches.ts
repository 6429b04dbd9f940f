// Where primers are not shared, pools are independent. So a large job is cut into parts of a few pools, which are searched
// side by side, and the parts are taken a batch at a time, so that one pass over the genome serves many and memory is
// bounded. The cut depends only on the job, never on the number of threads.
import type { Part } from "../../model/multiplex.js";
import type { Problem } from "../../problem/problem.js";

/** The targets that a part should have. Smaller parts spread better over threads, and larger ones have more ways out of a clash. */
const PART_TARGETS = 400;
/** The most pools that a part takes so that neighbours can be parted. */
const MOST_NEIGHBOURS = 8;
/** The words that a batch may shortlist. */
const BATCH_WORDS = 200_000;

export interface Batch {
  /** By position. */
  targets: Uint32Array;
  /** Their rows and pools count from the batch's first. */
  parts: Part[];
}

export function wholeBatch(targets: Uint32Array, pools: number): Batch {
  return { targets, parts: [{ firstRow: 0, endRow: targets.length, firstPool: 0, pools }] };
}

/** The most targets whose amplicons might overlap that of one target on its right, itself included. */
function mostNeighbours({ loci, settings }: Problem, targets: Uint32Array): number {
  let most = 1;
  for (let from = 0, to = 0; from < targets.length; from++) {
    while (to < targets.length && loci.offset[targets[to]] - loci.offset[targets[from]] < 2 * settings.maxAmplicon)
      to++;
    most = Math.max(most, to - from);
  }
  return most;
}

/** `targets` are by position, and each gets about `wordsEach` words on each side. */
export function batchesOf(problem: Problem, targets: Uint32Array, pools: number, wordsEach: number): Batch[] {
  const neighbours = Math.min(MOST_NEIGHBOURS, mostNeighbours(problem, targets));
  const least = Math.max(2, neighbours, Math.round((PART_TARGETS * pools) / targets.length));
  const most = Math.max(1, Math.floor(pools / least));
  // Even numbers keep two threads busy to the end.
  const partCount = most > 2 ? most & ~1 : most;
  const batchCount = Math.min(Math.ceil(partCount / 2), Math.ceil((2 * wordsEach * targets.length) / BATCH_WORDS));
  const poolAt = (part: number): number => Math.round((part * pools) / partCount);
  const rowAt = (part: number): number => Math.round((poolAt(part) * targets.length) / pools);
  const partAt = (batch: number): number => Math.min(partCount, 2 * Math.ceil((batch * partCount) / batchCount / 2));
  return Array.from({ length: batchCount }, (_, batch) => {
    const [from, to] = [partAt(batch), partAt(batch + 1)];
    const parts = Array.from({ length: to - from }, (_, at) => ({
      firstRow: rowAt(from + at) - rowAt(from),
      endRow: rowAt(from + at + 1) - rowAt(from),
      firstPool: poolAt(from + at) - poolAt(from),
      pools: poolAt(from + at + 1) - poolAt(from + at),
    }));
    return { targets: targets.subarray(rowAt(from), rowAt(to)), parts };
  });
}
