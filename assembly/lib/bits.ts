// Reading 2-bit bases and 1-bit masks. Both are little-endian: base i is bits 2i and 2i + 1, with A, C, G, T as 0 to 3.
// Reads may run up to 16 bytes past the last item; the host pads every allocation for that.

/** The 32 bases from `at` on, the first in the lowest bits. */
export function loadBases(basesPtr: usize, at: u32): u64 {
  const ptr = basesPtr + (at >>> 2);
  const shift = u64((at & 3) << 1);
  return (load<u64>(ptr) >>> shift) | ((u64(load<u8>(ptr, 8)) << 1) << (63 - shift));
}

/** The 64 mask bits from `at` on. */
export function loadBits(bitsPtr: usize, at: u32): u64 {
  const ptr = bitsPtr + (at >>> 3);
  const shift = u64(at & 7);
  return (load<u64>(ptr) >>> shift) | ((u64(load<u8>(ptr, 8)) << 1) << (63 - shift));
}

export function hasBit(bitsPtr: usize, at: u32): bool {
  return ((u32(load<u8>(bitsPtr + (at >>> 3))) >>> (at & 7)) & 1) !== 0;
}

export function setBit(bitsPtr: usize, at: u32): void {
  const ptr = bitsPtr + (at >>> 3);
  store<u8>(ptr, u32(load<u8>(ptr)) | (1 << (at & 7)));
}

/** A word with its lowest `count` bits set; any count is allowed. */
export function lowBits(count: i32): u64 {
  return count >= 64 ? ~u64(0) : (u64(1) << u64(max(count, 0))) - 1;
}

/**
 * Writes `first` plus the place of each set bit as a u16, and returns the end of the list. It goes four at a time,
 * which spares most mispredicted branches, and so writes up to four more.
 */
export function listBits(word: u64, first: i32, listPtr: usize): usize {
  let bits = word;
  let ptr = listPtr;
  do {
    store<u16>(ptr, first + i32(ctz(bits)));
    bits &= bits - 1;
    store<u16>(ptr, first + i32(ctz(bits)), 2);
    bits &= bits - 1;
    store<u16>(ptr, first + i32(ctz(bits)), 4);
    bits &= bits - 1;
    store<u16>(ptr, first + i32(ctz(bits)), 6);
    bits &= bits - 1;
    ptr += 8;
  } while (bits !== 0);
  return listPtr + (usize(popcnt(word)) << 1);
}

/** Reverses the order of the 32 bases of a word. */
export function reverseBases(word: u64): u64 {
  let x = rotl<u64>(word, 32);
  x = ((x >>> 16) & 0x0000ffff0000ffff) | ((x & 0x0000ffff0000ffff) << 16);
  x = ((x >>> 8) & 0x00ff00ff00ff00ff) | ((x & 0x00ff00ff00ff00ff) << 8);
  x = ((x >>> 4) & 0x0f0f0f0f0f0f0f0f) | ((x & 0x0f0f0f0f0f0f0f0f) << 4);
  return ((x >>> 2) & 0x3333333333333333) | ((x & 0x3333333333333333) << 2);
}

export function reverseBits(word: u64): u64 {
  const x = reverseBases(word);
  return ((x >>> 1) & 0x5555555555555555) | ((x & 0x5555555555555555) << 1);
}

/** Fibonacci hashing: the top bits of the result are the well-mixed ones. */
export function hashWord(word: u64): u32 {
  return u32((word * 0x9e3779b97f4a7c15) >>> 32);
}
