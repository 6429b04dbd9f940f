// Sums over sites, where a table of 4^k counters for each thread is small enough to stay in the outer cache.
// A sum may count a primer more than once in a target, so it is an upper bound on its gain.
// A lane holds its sums of sites, a pointer to the counter of each site of one flank, then an i32 a word.
import { Tally } from "./profile";
import { firstSum, flankAt, sumSites, sumsBytes } from "./site-sums";

function countersOf(tally: Tally, lane: u32): usize {
  return tally.lane(lane) + sumsBytes(tally.flanks) + 4 * tally.flanks.stride;
}

/** Writes the pointers apart from the additions: the fewer steps those take, the more cache misses overlap. */
function findCounters(countersPtr: usize, k: i32, firstPtr: usize, sites: i32, outPtr: usize): void {
  const mask = ((u32(1) << (2 * k)) - 1) << 2;
  const endPtr = outPtr + (sites << 2);
  let basesPtr = firstPtr;
  let ptr = outPtr;
  do {
    if (ASC_FEATURE_SIMD) {
      // There is no shift by lane, but a multiplication lines up the words of four sites.
      const lift = i32x4(64, 16, 4, 1);
      const near = i32x4.shr_u(i32x4.mul(v128.load32_splat(basesPtr), lift), 4);
      const far = i32x4.shr_u(i32x4.mul(v128.load32_splat(basesPtr, 1), lift), 4);
      v128.store(ptr, i32x4.add(v128.and(near, i32x4.splat(mask)), i32x4.splat(i32(countersPtr))));
      v128.store(ptr, i32x4.add(v128.and(far, i32x4.splat(mask)), i32x4.splat(i32(countersPtr))), 16);
    } else {
      for (let site = 0; site < 8; site++) {
        store<usize>(ptr + (site << 2), countersPtr + (u32((load<u64>(basesPtr) >>> u64(site << 1)) << 2) & mask));
      }
    }
    basesPtr += 2;
    ptr += 32;
  } while (ptr < endPtr);
}

function add(counterPtr: usize, gain: i32): i32 {
  const sum = load<i32>(counterPtr) + gain;
  store<i32>(counterPtr, sum);
  return sum;
}

/** Returns a negative number if any sum is. */
function addAll(firstPtr: usize, gainsPtr: usize, sites: i32): i32 {
  const endPtr = firstPtr + (sites << 2);
  let ptr = firstPtr;
  let gainPtr = gainsPtr;
  let seen = 0;
  do {
    seen |= add(load<usize>(ptr), load<i16>(gainPtr));
    seen |= add(load<usize>(ptr, 4), load<i16>(gainPtr, 2));
    seen |= add(load<usize>(ptr, 8), load<i16>(gainPtr, 4));
    seen |= add(load<usize>(ptr, 12), load<i16>(gainPtr, 6));
    seen |= add(load<usize>(ptr, 16), load<i16>(gainPtr, 8));
    seen |= add(load<usize>(ptr, 20), load<i16>(gainPtr, 10));
    seen |= add(load<usize>(ptr, 24), load<i16>(gainPtr, 12));
    seen |= add(load<usize>(ptr, 28), load<i16>(gainPtr, 14));
    ptr += 32;
    gainPtr += 16;
  } while (ptr < endPtr);
  return seen;
}

export function tallySum(tally: Tally, from: u32, to: u32, thread: u32): void {
  const flanks = tally.flanks;
  const sumsPtr = tally.lane(thread);
  const stagePtr = sumsPtr + sumsBytes(flanks);
  for (let step: u32 = 0; step < 2 * (to - from); step++) {
    const sites = sumSites(tally, sumsPtr, from, to, step);
    if (sites === 0) continue;
    findCounters(countersOf(tally, thread), flanks.k, flanks.bases(flankAt(tally, from, to, step)), sites, stagePtr);
    // A change may well be negative, and the merge checks the sum that it leads to.
    if (addAll(stagePtr, firstSum(sumsPtr), sites) < 0 && !tally.incremental) tally.overflowed = 1;
  }
}

/** Moves what the first `lanes` threads' counters hold into the table, for some blocks of 16 words. */
export function mergeSums(tally: Tally, lanes: u32, tablePtr: usize, from: u32, to: u32, _thread: u32): void {
  for (let lane: u32 = 0; lane < lanes; lane++) {
    const countersPtr = countersOf(tally, lane);
    let negative = 0;
    for (let at = from << 6; at < to << 6; at += ASC_FEATURE_SIMD ? 16 : 4) {
      if (ASC_FEATURE_SIMD) {
        const sums = i32x4.add(v128.load(tablePtr + at), v128.load(countersPtr + at));
        v128.store(tablePtr + at, sums);
        negative |= i32x4.bitmask(sums);
      } else {
        negative |= add(tablePtr + at, load<i32>(countersPtr + at)) >>> 31;
      }
    }
    if (negative && (!tally.incremental || lane + 1 === lanes)) tally.overflowed = 1;
    memory.fill(countersPtr + (from << 6), 0, (to - from) << 6);
  }
}
