// Cuts each target's two flanks out of the packed plus strand, 32 bases a step.
import { loadBases, loadBits, lowBits, reverseBases, reverseBits } from "../lib/bits";
import { Flanks } from "../lib/flanks";

/** The 64 mask bits that lie `distance` bases outward from a flank's edge. */
function outwardBits(bitsPtr: usize, edge: u32, right: bool, distance: u32): u64 {
  if (right) return loadBits(bitsPtr, edge + distance);
  const bits = loadBits(bitsPtr, edge - distance - 64);
  return bits === 0 ? 0 : reverseBits(bits);
}

/** Bit i of the result tells whether any of bits i to i + k - 1 of high:low is set. */
function spread(low: u64, high: u64, k: i32): u64 {
  if ((low | high) === 0) return 0;
  let any = low;
  for (let shift: u64 = 1; shift < u64(k); shift++) any |= (low >>> shift) | (high << (64 - shift));
  return any;
}

function cutFlank(flanks: Flanks, flank: u32, basesPtr: usize, unknownPtr: usize, edge: u32): void {
  const right = (flank & 1) !== 0;
  const k = flanks.k;
  const length = flanks.budget(flank >>> 1) - k;
  const outPtr = flanks.bases(flank);
  for (let at = 0; at < length; at += 32) {
    const word = right
      ? ~inline.always(loadBases(basesPtr, edge + at))
      : inline.always(reverseBases(inline.always(loadBases(basesPtr, edge - at - 32))));
    store<u64>(outPtr + (at >>> 2), word);
  }
  const sites = length - k + 1;
  const cleanPtr = flanks.clean(flank);
  let low = outwardBits(unknownPtr, edge, right, 0);
  for (let at = 0; at < sites; at += 64) {
    const high = inline.always(outwardBits(unknownPtr, edge, right, at + 64));
    store<u64>(cleanPtr + (at >>> 3), ~inline.always(spread(low, high, k)) & inline.always(lowBits(sites - at)));
    low = high;
  }
}

export function cutFlanks(flanks: Flanks, basesPtr: usize, unknownPtr: usize, from: u32, to: u32, _thread: u32): void {
  for (let flank = from << 1; flank < to << 1; flank++) {
    if (flanks.budget(flank >>> 1) > 0)
      cutFlank(flanks, flank, basesPtr, unknownPtr, load<u32>(flanks.edgesPtr + (flank << 2)));
  }
}

/** Writes a u16 a flank: the reach of its nearest site in `maskPtr`, or the budget where it has none. */
export function nearestSites(flanks: Flanks, maskPtr: usize, reachPtr: usize, from: u32, to: u32, _thread: u32): void {
  const stride = flanks.stride;
  for (let flank = from << 1; flank < to << 1; flank++) {
    let reach = flanks.budget(flank >>> 1);
    for (let at: u32 = 0; at < stride; at += 64) {
      const bits = load<u64>(maskPtr + flank * (stride >>> 3) + (at >>> 3));
      if (bits === 0) continue;
      reach = at + i32(ctz(bits)) + flanks.k;
      break;
    }
    store<u16>(reachPtr + (flank << 1), reach);
  }
}
