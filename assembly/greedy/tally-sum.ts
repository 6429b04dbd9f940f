// Sums over sites, in a table of 4^k counters for each thread. Right where such a table is small enough to stay in
// the outer cache. A sum may count a primer more than once in a target, so it is an upper bound on its gain.
// A lane holds a flag that a counter has left its range (64 bytes), a profile (2 bytes a site), then an i32 a word.
import { fillProfile, markTallied, muteRepeats, Tally } from "./profile";

/** A lane's counters stay within this of 0, so that those of 16 lanes can be summed. */
const RANGE = 1 << 27;

function countersOf(tally: Tally, lane: u32): usize {
  return tally.lane(lane) + 64 + 2 * tally.flanks.stride;
}

function add(counterPtr: usize, gain: i32): i32 {
  const sum = load<i32>(counterPtr) + gain;
  store<i32>(counterPtr, sum);
  return sum + RANGE;
}

export function tallySum(tally: Tally, from: u32, to: u32, thread: u32): void {
  const flanks = tally.flanks;
  const profilePtr = tally.lane(thread) + 64;
  const countersPtr = countersOf(tally, thread);
  const mask = ((u32(1) << (2 * flanks.k)) - 1) << 2;
  let seen = 0;
  for (let at = from; at < to; at++) {
    const target = tally.target(at);
    for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
      const sites = max(fillProfile(tally, flank, profilePtr), 0);
      muteRepeats(flanks, flank, profilePtr, sites);
      let basesPtr = flanks.bases(flank);
      for (let ptr = profilePtr, endPtr = profilePtr + (sites << 1); ptr < endPtr; ptr += 8, basesPtr++) {
        const bases = load<u32>(basesPtr);
        seen |=
          inline.always(add(countersPtr + ((bases << 2) & mask), load<i16>(ptr))) |
          inline.always(add(countersPtr + (bases & mask), load<i16>(ptr, 2))) |
          inline.always(add(countersPtr + ((bases >>> 2) & mask), load<i16>(ptr, 4))) |
          inline.always(add(countersPtr + ((bases >>> 4) & mask), load<i16>(ptr, 6)));
      }
    }
    markTallied(tally.goal.standing(target));
  }
  if (u32(seen) >= u32(2 * RANGE)) store<u32>(tally.lane(thread), 1);
}

/** Sums the counters of the first `lanes` threads, for some blocks of 16 words. */
export function mergeSums(tally: Tally, lanes: u32, tablePtr: usize, from: u32, to: u32, _thread: u32): void {
  memory.copy(tablePtr + (from << 6), countersOf(tally, 0) + (from << 6), (to - from) << 6);
  for (let lane: u32 = 1; lane < lanes; lane++) {
    const countersPtr = countersOf(tally, lane);
    for (let at = from << 6; at < to << 6; at += ASC_FEATURE_SIMD ? 16 : 4) {
      if (ASC_FEATURE_SIMD) v128.store(tablePtr + at, i32x4.add(v128.load(tablePtr + at), v128.load(countersPtr + at)));
      else store<i32>(tablePtr + at, load<i32>(tablePtr + at) + load<i32>(countersPtr + at));
    }
  }
}
