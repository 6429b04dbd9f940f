// Sizes and fills the index of near sites, which assembly/pcr/near-index.ts describes.
import { PrimercoverError } from "../../model/errors.js";
import { formatCount } from "../../model/text.js";
import { SIZE_OF } from "../generated/interface.js";
import { FOUND_NEAR, KELVINS, MOST_MEMBERS, SEED_WORK_BYTES, STEP_TABLE_BYTES, SURE_ANCHOR } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";
import { siteTerms } from "./site-terms.js";

/** Limits on how far a site melts below its primer's perfect duplex, in °C. */
export interface Drops {
  /** A primer also primes at near sites up to this, and wherever its last 15 bases match. */
  priming?: number;
  /** Near sites up to this are listed too, as weak ones. Without `priming`, only for primers of 15 bases or more. */
  listed?: number;
  /** Where this is given, weak sites past it are listed only as far as they turn up on the way, which costs far less. */
  sure?: number;
}

export interface NearSeeds {
  ptr: number;
  /** Nanoseconds for the search of one position. */
  cost: number;
  /** Takes out the primers that are given up. */
  renew(): Promise<void>;
}

/** A degenerate primer is graded as each of the plain sequences that it stands for, up to this many. */
const MOST_DEGENERATE = 1024;
/** Up to this many members, the short window is used. The long one has fewer chance hits, but takes 16 MB to set up. */
const FEW_MEMBERS = 12;
const [SHORT_WINDOW, LONG_WINDOW] = [9, 11];
/** Members whose seeds are worked out between two reports, and the most seeds that a thread then has room for. */
const [SLICE, ROOM] = [2 ** 12, 2 ** 20];
/** From this many seeds a word on, a bitmap of the words that have any spares too little. */
const CROWDED = 1.5;

/** Each primer's first member, and last their number. A primer that is not graded has none. */
function numberMembers(kernel: Kernel, primers: PrimerSet, { priming, listed }: Drops): Uint32Array {
  const first = new Uint32Array(primers.count + 1);
  const shortest = priming === undefined ? SURE_ANCHOR : 0;
  let tooDegenerate = 0;
  for (let primer = 0; primer < primers.count; primer++) {
    const wanted = primers.lengthOf(primer) >= shortest;
    const members = wanted ? kernel.exports.countMembers(primers.ptr, primer, MOST_DEGENERATE) : 0;
    tooDegenerate += Number(wanted && members === 0);
    first[primer + 1] = first[primer] + members;
  }
  const warning =
    `Near sites were not looked for where a primer stands for over ${formatCount(MOST_DEGENERATE)} sequences, ` +
    "so such a primer may prime at more places than were counted.";
  const { warnings } = kernel.job;
  if (tooDegenerate > 0 && (priming ?? listed) !== undefined && !warnings.includes(warning)) warnings.push(warning);
  return first;
}

/** Works out all seeds, which wait outside the kernel until the index can be sized, and counts them in their lists. */
async function listSeeds(
  kernel: Kernel,
  ptr: number,
  count: number,
  onShare: (share: number) => void,
): Promise<Uint8Array[]> {
  const lists: Uint8Array[] = [];
  const threads = Math.min(kernel.threads, Math.ceil(kernel.spare / 2 ** 26));
  let [slice, room] = [SLICE, Math.min(ROOM, Math.floor(kernel.spare / 64))];
  for (let from = 0; from < count; ) {
    if (from > 0) onShare(from / count);
    const mark = kernel.mark();
    const scratchBytes = SEED_WORK_BYTES + 8 * room;
    const scratchPtr = kernel.reserve(threads * scratchBytes);
    const works = Array.from({ length: threads }, (_, thread) => scratchPtr + thread * scratchBytes);
    for (const work of works) kernel.write("SeedWork", work, { index: ptr, seeds: 0, room });
    const size = { count: Math.min(slice, count - from), cost: 8000, threads };
    await kernel.each("listNearSeeds", [scratchPtr, scratchBytes, from], size);
    const counts = works.map((work) => kernel.read("SeedWork", work).seeds);
    if (counts.every((seeds) => seeds <= room)) {
      for (const [thread, work] of works.entries()) {
        const [seedsPtr, bytes] = [work + SEED_WORK_BYTES, 8 * counts[thread]];
        kernel.exports.countNearSeeds(ptr, seedsPtr, seedsPtr + bytes);
        lists.push(kernel.u8(seedsPtr, bytes).slice());
      }
      from += size.count;
    } else if (size.count > 1) slice = Math.ceil(size.count / 4);
    else room = Math.max(...counts);
    kernel.release(mark);
  }
  return lists;
}

/**
 * Flags the primers whose anchored sites it finds too. Returns nothing where no primer is graded. Long work is reported
 * to `onShare`, which may throw.
 */
export async function indexNearSeeds(
  kernel: Kernel,
  primers: PrimerSet,
  drops: Drops,
  onShare: (share: number) => void,
): Promise<NearSeeds | undefined> {
  const first = numberMembers(kernel, primers, drops);
  const count = first[primers.count];
  if (count === 0) return undefined;
  if (count > MOST_MEMBERS) {
    const problem = `the primers stand for over ${formatCount(MOST_MEMBERS)} sequences, too many to find near sites for`;
    throw new PrimercoverError("LIMIT_EXCEEDED", problem);
  }
  const termsPtr = kernel.put(siteTerms());
  const stepsPtr = kernel.reserve(KELVINS * STEP_TABLE_BYTES);
  kernel.exports.tableSteps(termsPtr, stepsPtr);
  const membersPtr = kernel.reserve(SIZE_OF.Member * count);
  await kernel.each("listMembers", [primers.ptr, termsPtr, kernel.put(first), membersPtr], {
    count: primers.count,
    cost: (200 * count) / primers.count,
  });

  const window = count > FEW_MEMBERS && 16 * 4 ** LONG_WINDOW < kernel.spare ? LONG_WINDOW : SHORT_WINDOW;
  const keys = 4 ** window / 2;
  const findsAnchors = primers.anchor >= LONG_WINDOW;
  const tenths = (drop: number = -1): number => Math.round(10 * drop);
  const ptr = kernel.struct("NearIndex", {
    primers: primers.ptr,
    primingDrop: tenths(drops.priming),
    listedDrop: Math.max(tenths(drops.priming), tenths(drops.listed)),
    seededDrop: Math.max(tenths(drops.priming), tenths(drops.sure ?? drops.listed)),
    stepsPtr,
    findsAnchors: Number(findsAnchors),
    firstPtr: kernel.alloc(8 * keys + 4),
    ...{ membersPtr, termsPtr, window },
  });
  const lists = await listSeeds(kernel, ptr, count, onShare);
  const seeds = lists.reduce((sum, { length }) => sum + length / 8, 0);
  await kernel.each("sumNearSeeds", [ptr], { count: 2 * keys, cost: 2, threads: 1 });
  const presentPtr = kernel.reserve(keys / 4);
  kernel.write("NearIndex", ptr, { contextsPtr: kernel.reserve(2 * seeds), ownersPtr: kernel.reserve(4 * seeds) });
  for (let list = lists.pop(); list; list = lists.pop()) {
    const mark = kernel.mark();
    const seedsPtr = kernel.put(list);
    kernel.exports.fileNearSeeds(ptr, seedsPtr, seedsPtr + list.length);
    kernel.release(mark);
    if (count > SLICE) onShare(1);
    await kernel.job.yield();
  }
  const markPresent = async (left: number): Promise<void> => {
    if (left >= CROWDED * keys) return;
    kernel.write("NearIndex", ptr, { presentPtr });
    kernel.clear(presentPtr, keys / 4);
    await kernel.each("markPresentWords", [ptr], { count: keys / 8, cost: 20, threads: 1 });
  };
  await markPresent(seeds);

  const { flags } = primers;
  for (let primer = 0; findsAnchors && primer < primers.count; primer++)
    if (first[primer + 1] > first[primer]) flags[primer] |= FOUND_NEAR;
  return {
    ptr,
    cost: 1 + Math.min(8, (10 * seeds) / keys) + seeds / keys,
    renew: () => markPresent(kernel.exports.pruneNearSeeds(ptr)),
  };
}
