// Sums over sites, where a table of 4^k counters for each thread is small enough to stay in the outer cache.
// A sum may count a primer more than once in a target, so it is an upper bound on its gain.
// A thread's counters are 16 bits wide and carry into the common table: wider ones push each other out of a shared cache.
// A lane holds a flag that a sum has grown too large (64 bytes), its sums of sites, then an i16 a word.
import { fetchAdd } from "../lib/atomics";
import { Tally } from "./profile";
import { firstSum, flankAt, sumSites, sumsBytes } from "./site-sums";

/** Below this, a sum has room for what all lanes still hold. */
const LARGEST_SUM = 1 << 30;

function countersOf(tally: Tally, lane: u32): usize {
  return tally.lane(lane) + 64 + sumsBytes(tally.flanks);
}

/** `offset` is twice the word. */
function add(countersPtr: usize, offset: u32, gain: i32, tablePtr: usize, flagPtr: usize): void {
  const sum = i32(load<i16>(countersPtr + offset)) + gain;
  store<i16>(countersPtr + offset, sum);
  if (sum !== i32(i16(sum))) {
    const before = i32(inline.always(fetchAdd(tablePtr + (offset << 1), sum - i32(i16(sum)))));
    if (before >= LARGEST_SUM) store<u32>(flagPtr, 1);
  }
}

export function tallySum(tally: Tally, tablePtr: usize, from: u32, to: u32, thread: u32): void {
  const flanks = tally.flanks;
  const flagPtr = tally.lane(thread);
  const sumsPtr = flagPtr + 64;
  const countersPtr = countersOf(tally, thread);
  const mask = ((u32(1) << (2 * flanks.k)) - 1) << 1;
  for (let step: u32 = 0; step < 2 * (to - from); step++) {
    const endPtr = firstSum(sumsPtr) + (sumSites(tally, sumsPtr, from, to, step) << 1);
    let basesPtr = flanks.bases(flankAt(tally, from, to, step));
    for (let ptr = firstSum(sumsPtr); ptr < endPtr; ptr += 16, basesPtr += 2) {
      const bases = load<u64>(basesPtr);
      inline.always(add(countersPtr, u32(bases << 1) & mask, load<i16>(ptr), tablePtr, flagPtr));
      inline.always(add(countersPtr, u32(bases >>> 1) & mask, load<i16>(ptr, 2), tablePtr, flagPtr));
      inline.always(add(countersPtr, u32(bases >>> 3) & mask, load<i16>(ptr, 4), tablePtr, flagPtr));
      inline.always(add(countersPtr, u32(bases >>> 5) & mask, load<i16>(ptr, 6), tablePtr, flagPtr));
      inline.always(add(countersPtr, u32(bases >>> 7) & mask, load<i16>(ptr, 8), tablePtr, flagPtr));
      inline.always(add(countersPtr, u32(bases >>> 9) & mask, load<i16>(ptr, 10), tablePtr, flagPtr));
      inline.always(add(countersPtr, u32(bases >>> 11) & mask, load<i16>(ptr, 12), tablePtr, flagPtr));
      inline.always(add(countersPtr, u32(bases >>> 13) & mask, load<i16>(ptr, 14), tablePtr, flagPtr));
    }
  }
}

/** Moves what the first `lanes` threads' counters hold into the table, for some blocks of 16 words. */
export function mergeSums(tally: Tally, lanes: u32, tablePtr: usize, from: u32, to: u32, _thread: u32): void {
  for (let lane: u32 = 0; lane < lanes; lane++) {
    const countersPtr = countersOf(tally, lane);
    for (let word = from << 4; word < to << 4; word += ASC_FEATURE_SIMD ? 4 : 1) {
      const sumPtr = tablePtr + (word << 2);
      const counterPtr = countersPtr + (word << 1);
      if (ASC_FEATURE_SIMD) v128.store(sumPtr, i32x4.add(v128.load(sumPtr), v128.load16x4_s(counterPtr)));
      else store<i32>(sumPtr, load<i32>(sumPtr) + load<i16>(counterPtr));
    }
    memory.fill(countersPtr + (from << 5), 0, (to - from) << 5);
  }
}
