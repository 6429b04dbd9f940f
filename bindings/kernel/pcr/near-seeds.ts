// Sizes and fills the index of near sites, which assembly/pcr/near-index.ts describes.
import { formatCount } from "../../model/text.js";
import { SIZE_OF } from "../generated/interface.js";
import { FOUND_NEAR, NEAR_WORK_BYTES, SURE_ANCHOR } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";
import { siteTerms } from "./site-terms.js";

/** Limits on how far a site melts below its primer's perfect duplex, in °C. */
export interface Drops {
  /** A primer also primes at near sites up to this, and wherever its last 15 bases match. */
  priming?: number;
  /** Near sites up to this are listed too, as weak ones. Without `priming`, only for primers of 15 bases or more. */
  listed?: number;
}

export interface NearSeeds {
  ptr: number;
  /** Nanoseconds for the search of one position. */
  cost: number;
  /** Takes out the primers that are given up. */
  renew(): void;
}

/** A degenerate primer is graded as each of the plain sequences that it stands for, up to this many. */
const MOST_MEMBERS = 1024;
/** The most members for which a window of 8, 9 and 10 bases is used. A longer one has fewer chance hits, but larger tables. */
const WINDOW_MEMBERS = [4, 16, 128];
const [SHORTEST_WINDOW, LONGEST_WINDOW] = [8, 11];
/** Members whose seeds are worked out between two reports. */
const SLICE = 2 ** 14;
/** More than the words that can lie under a window with four mismatches. */
const MOST_WORDS = 2 ** 15;
/** From this many seeds a word on, a bitmap of the words that have any spares too little. */
const CROWDED = 0.6;

/** Each primer's first member, and last their number. A primer that is not graded has none. */
function numberMembers(kernel: Kernel, primers: PrimerSet, { priming, listed }: Drops): Uint32Array {
  const first = new Uint32Array(primers.count + 1);
  const shortest = priming === undefined ? SURE_ANCHOR : 0;
  let tooDegenerate = 0;
  for (let primer = 0; primer < primers.count; primer++) {
    const wanted = primers.lengthOf(primer) >= shortest;
    const members = wanted ? kernel.exports.countMembers(primers.ptr, primer, MOST_MEMBERS) : 0;
    tooDegenerate += Number(wanted && members === 0);
    first[primer + 1] = first[primer] + members;
  }
  const warning =
    `Near sites were not looked for where a primer stands for over ${formatCount(MOST_MEMBERS)} sequences, ` +
    "so such a primer may prime at more places than were counted.";
  const { warnings } = kernel.job;
  if (tooDegenerate > 0 && (priming ?? listed) !== undefined && !warnings.includes(warning)) warnings.push(warning);
  return first;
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
  const termsPtr = kernel.put(siteTerms());
  const membersPtr = kernel.reserve(SIZE_OF.Member * count);
  await kernel.each("listMembers", [primers.ptr, termsPtr, kernel.put(first), membersPtr], {
    count: primers.count,
    cost: (200 * count) / primers.count,
  });

  let window = SHORTEST_WINDOW + WINDOW_MEMBERS.filter((most) => count > most).length;
  while (window > SHORTEST_WINDOW && 8 * 4 ** window > kernel.spare / 4) window--;
  const words = 4 ** window;
  const findsAnchors = primers.anchor >= LONGEST_WINDOW;
  const scratchBytes = NEAR_WORK_BYTES + 4 * MOST_WORDS;
  const threads = Math.min(kernel.threads, Math.ceil(kernel.spare / 8 / scratchBytes));
  const tenths = (drop: number = -1): number => Math.round(10 * drop);
  const ptr = kernel.struct("NearIndex", {
    primers: primers.ptr,
    primingDrop: tenths(drops.priming),
    listedDrop: Math.max(tenths(drops.priming), tenths(drops.listed)),
    findsAnchors: Number(findsAnchors),
    firstPtr: kernel.alloc(8 * words + 4),
    scratchPtr: kernel.reserve(threads * scratchBytes),
    ...{ membersPtr, termsPtr, window, scratchBytes },
  });
  const visit = async (round: number): Promise<void> => {
    for (let from = 0; from < count; from += SLICE) {
      if (from > 0) onShare((round + from / count) / 2);
      await kernel.each("visitNearSeeds", [ptr, from], { count: Math.min(SLICE, count - from), cost: 10_000, threads });
    }
  };
  await visit(0);
  const seeds = kernel.exports.sumNearSeeds(ptr);
  const presentPtr = kernel.reserve(words / 8);
  kernel.write("NearIndex", ptr, { contextsPtr: kernel.reserve(2 * seeds), ownersPtr: kernel.reserve(4 * seeds) });
  await visit(1);
  const markPresent = (left: number): void => {
    if (left >= CROWDED * words) return;
    kernel.write("NearIndex", ptr, { presentPtr });
    kernel.exports.markPresentWords(ptr);
  };
  markPresent(seeds);

  const { flags } = primers;
  for (let primer = 0; findsAnchors && primer < primers.count; primer++)
    if (first[primer + 1] > first[primer]) flags[primer] |= FOUND_NEAR;
  return {
    ptr,
    cost: 1 + Math.min(8, (10 * seeds) / words) + seeds / words,
    renew: () => markPresent(kernel.exports.pruneNearSeeds(ptr)),
  };
}
