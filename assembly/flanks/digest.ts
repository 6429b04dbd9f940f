// Checksums of the flanks. Bases outside the clean sites do not enter them, so they do not depend on the file format.
import { Flanks } from "../lib/flanks";

function stir(state: u64, value: u64): u64 {
  const x = (state ^ value) * 0x9fb21c651e98df25;
  return x ^ (x >>> 29);
}

/**
 * Adds to two u64 for each thread, 64 bytes apart: one for the clean sites with their words, one for which sites are
 * allowed. The sums over threads do not depend on how they share the work.
 */
export function digestSites(flanks: Flanks, sumsPtr: usize, from: u32, to: u32, thread: u32): void {
  const stride = flanks.stride;
  const sumPtr = sumsPtr + (thread << 6);
  for (let flank = from << 1; flank < to << 1; flank++) {
    let state = u64(flank) + 1;
    let allowed = state;
    for (let at: u32 = 0; at < stride; at += 64) {
      let bits = load<u64>(flanks.clean(flank) + (at >>> 3));
      if (bits === 0) continue;
      allowed = stir(allowed + at, load<u64>(flanks.allowed(flank) + (at >>> 3)));
      state = stir(state + at, bits);
      if (bits === ~u64(0)) {
        const ptr = flanks.bases(flank) + (at >>> 2);
        state = stir(stir(state, load<u64>(ptr)), load<u64>(ptr, 8));
        bits = u64(1) << 63;
      }
      for (; bits !== 0; bits &= bits - 1) state = stir(state, flanks.word(flank, at + u32(ctz(bits))));
    }
    store<u64>(sumPtr, load<u64>(sumPtr) + state);
    store<u64>(sumPtr, load<u64>(sumPtr, 8) + allowed, 8);
  }
}
