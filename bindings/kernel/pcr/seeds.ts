// Sizes and fills the tables that lead from a word to its seeds. assembly/pcr/seeds.ts says what a seed is.
import { HASH, LONGEST_SEED } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";
import type { PrimerSet } from "./primer-set.js";

const MOST_SEEDS = 2 ** 23;
/** At most, in all the tables. */
const SEED_BYTES = 64;
/** The size of reference for which the time to enter seeds is weighed against that of their chance hits. */
const POSITIONS = 2 ** 28;
/** Cores of up to this length have a byte each, and longer ones a bit. */
const BYTE_CORE = 9;
const CACHED_CORE = 11;
const LONGEST_CORE = 12;

export interface Seeds {
  ptr: number;
  counting: boolean;
  /** Nanoseconds for the search of one position. */
  cost: number;
  /** Starts afresh without the primers that are given up. Any counts must have been collected. */
  renew(): Promise<void>;
}

/** Returns the index, with its windows placed, and how many seeds each length of window would give. */
export async function weighSeeds(
  kernel: Kernel,
  { ptr: primers, count }: PrimerSet,
  longerThan: number,
  longest: number,
): Promise<{ ptr: number; totals: Float64Array }> {
  const ptr = kernel.struct("SeedIndex", { primers, skipsPtr: kernel.reserve(count), longerThan });
  const totalsPtr = kernel.alloc(8 * (LONGEST_SEED + 1));
  await kernel.each("weighSeeds", [ptr, longest, totalsPtr], { count, cost: 50, threads: 1 });
  return { ptr, totals: kernel.f64(totalsPtr, LONGEST_SEED + 1).slice() };
}

/** A longer seed has fewer chance hits, but mismatches, IUPAC codes and short primers multiply the seeds. */
function bestLength(totals: Float64Array, mostSeeds: number): number {
  const cost = (length: number): number => totals[length] * (1 + POSITIONS / 4 ** length);
  let best = 1;
  for (let length = 2; length <= LONGEST_SEED; length++) {
    if (totals[length] <= Math.max(mostSeeds, totals[1]) && cost(length) < cost(best)) best = length;
  }
  return best;
}

/**
 * Indexes the primers whose anchors have more than `longerThan` bases. With `countsPtr`, a search only counts their
 * sites, and `collectCounts` completes the u32 there.
 */
export async function indexSeeds(
  kernel: Kernel,
  primers: PrimerSet,
  longerThan: number = 0,
  countsPtr: number = 0,
): Promise<Seeds> {
  const { ptr, totals } = await weighSeeds(kernel, primers, longerThan, primers.anchor);
  const seedLength = bestLength(totals, Math.min(MOST_SEEDS, kernel.spare / 2 / SEED_BYTES));
  const count = totals[seedLength];
  const countBits = Math.max(1, 32 - Math.clz32(count));
  // A seed has four cores. One group in about 32 should pass by chance, or in 8 if that keeps the table in the cache.
  const longest = 32 * count <= 4 ** CACHED_CORE ? CACHED_CORE : LONGEST_CORE;
  const core = Math.min(Math.max(0, seedLength - 3), longest, Math.max(8, Math.ceil((countBits + 6) / 2)));
  const coreBits = Number(core > BYTE_CORE);
  // 64 bits or more a seed, in at most 8 MB; or a bit for every word, where that is no more.
  const bits = Math.min(2 * seedLength, 26, countBits + 6);
  const sizes = [4 ** core / (coreBits ? 8 : 1), 2 ** bits / 8, 4 * 2 ** countBits];
  const tables = sizes.map((bytes) => kernel.alloc(bytes));
  const seedsPtr = kernel.reserve(12 * count);
  kernel.write("SeedIndex", ptr, {
    seedLength,
    coresPtr: tables[0],
    coreMask: 4 ** core - 1,
    coreBits,
    bitsPtr: tables[1],
    bitFactor: bits === 2 * seedLength ? 2 ** (32 - bits) : HASH,
    bitShift: 32 - bits,
    bucketsPtr: tables[2],
    bucketShift: 32 - countBits,
    countsPtr,
  });
  const cost = 20 + (30 * count) / (primers.count + 1);
  const enter = (): Promise<void> => {
    kernel.write("SeedIndex", ptr, { seedsPtr });
    return kernel.each("visitSeeds", [ptr, 0], { count: primers.count, cost, threads: 1 });
  };
  await enter();
  return {
    ptr,
    renew() {
      for (const [at, table] of tables.entries()) kernel.clear(table, Math.ceil(sizes[at]));
      return enter();
    },
    counting: countsPtr > 0,
    cost: 0.15 + Math.min(1, (4 * count) / 4 ** core) + (20 * count) / 4 ** seedLength,
  };
}

export function collectCounts(kernel: Kernel, { ptr }: Seeds, { count }: PrimerSet): Promise<void> {
  return kernel.each("visitSeeds", [ptr, 1], { count, cost: 100 });
}
