import { hasBit, loadBases, lowBits } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { FilterWordSet, holds } from "./word-set";

/** The length of the shortest word of the set that starts at a base of a flank, or 64 where there is none. */
function shortestAt(set: FilterWordSet, bases: u64): i32 {
  for (let lengths = set.lengths; lengths !== 0; lengths &= lengths - 1) {
    const length = ctz(lengths) + 1;
    if (holds(set, bases & lowBits(2 * length), length)) return length;
  }
  return 64;
}

/** Disallows every site of the u32 targets of `listPtr` whose primer holds a word of the set. */
export function banStretches(
  flanks: Flanks,
  set: FilterWordSet,
  listPtr: usize,
  from: u32,
  to: u32,
  _thread: u32,
): void {
  for (let item = from << 1; item < to << 1; item++) {
    const target = load<u32>(listPtr + ((item >>> 1) << 2));
    const flank = (target << 1) | (item & 1);
    const allowedPtr = flanks.allowed(flank);
    // Walking inward, the nearest end of a banned word that starts here or further out.
    let end = i32.MAX_VALUE;
    for (let at = flanks.budget(target) - flanks.k - 1; at >= 0; at--) {
      end = min(end, at + shortestAt(set, loadBases(flanks.bases(flank), at)));
      if (end > at + flanks.k || !hasBit(allowedPtr, at)) continue;
      store<u8>(allowedPtr + (at >>> 3), u32(load<u8>(allowedPtr + (at >>> 3))) ^ (1 << (at & 7)));
    }
  }
}
