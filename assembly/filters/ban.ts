import { hasBit, loadBases } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { WordSet } from "../lib/word-set";

/** The length of the shortest stretch of the set that `bases` start with, or 64 where there is none. */
function shortestAt(set: WordSet, lengths: u32, bases: u64): i32 {
  for (let rest = lengths; rest !== 0; rest &= rest - 1) {
    const above = u64(1) << u64(2 * ctz(rest));
    if (set.find((bases & (above - 1)) | above) >= 0) return ctz(rest);
  }
  return 64;
}

/**
 * Disallows every site of the u32 targets of `listPtr` whose primer holds a stretch of the set. A stretch's word has
 * a set bit above it, which tells its length, and `lengths` has bit n set if some stretch has n bases.
 */
export function banStretches(
  flanks: Flanks,
  set: WordSet,
  lengths: u32,
  listPtr: usize,
  from: u32,
  to: u32,
  _thread: u32,
): void {
  for (let item = from << 1; item < to << 1; item++) {
    const target = load<u32>(listPtr + ((item >>> 1) << 2));
    const flank = (target << 1) | (item & 1);
    const allowedPtr = flanks.allowed(flank);
    // Walking inward, the nearest end of a banned stretch that starts here or further out.
    let end = i32.MAX_VALUE;
    for (let at = flanks.budget(target) - flanks.k - 1; at >= 0; at--) {
      end = min(end, at + shortestAt(set, lengths, loadBases(flanks.bases(flank), at)));
      if (end > at + flanks.k || !hasBit(allowedPtr, at)) continue;
      store<u8>(allowedPtr + (at >>> 3), u32(load<u8>(allowedPtr + (at >>> 3))) ^ (1 << (at & 7)));
    }
  }
}
