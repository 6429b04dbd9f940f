// Packs letters into 2-bit bases and 1-bit masks, 64 a step. bindings/model/loci.ts gives the layout.
// The destination must be zero. A mask word is written only where it has a bit set, so the pages of
// a mask that stays empty are never touched.
import { lowBits } from "../lib/bits";
import { LOW_NIBBLE, UPPER_CASE } from "./sift";

/** By a letter's low four bits, the base that it could be, and that base's code. */
const LETTERS = memory.data<u8>([255, 65, 255, 67, 84, 255, 255, 71, 255, 255, 255, 255, 255, 255, 255, 255]);
const CODES = memory.data<u8>([0, 0, 0, 1, 3, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0]);
const LOW_BYTE = memory.data<u32>([0x00ff00ff, 0x00ff00ff, 0x00ff00ff, 0x00ff00ff]);

function addBits(ptr: usize, bits: u64): void {
  if (bits !== 0) store<u64>(ptr, load<u64>(ptr) | bits);
}

function topBits(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

/** Joins each pair of bytes of a and b into one, the second moved down by `shift` bits. */
function joinPairs(a: v128, b: v128, shift: i32, lowByte: v128): v128 {
  return i8x16.narrow_i16x8_u(
    v128.and(v128.or(a, i16x8.shr_u(a, shift)), lowByte),
    v128.and(v128.or(b, i16x8.shr_u(b, shift)), lowByte),
  );
}

/** Writes the 16 bytes of 64 letters' codes, and returns which of the letters are not A, C, G or T. */
export function packStep(lettersPtr: usize, outPtr: usize): u64 {
  if (ASC_FEATURE_SIMD) {
    const lowNibble = v128.load(LOW_NIBBLE);
    const a = v128.and(v128.load(lettersPtr), lowNibble);
    const b = v128.and(v128.load(lettersPtr, 16), lowNibble);
    const c = v128.and(v128.load(lettersPtr, 32), lowNibble);
    const d = v128.and(v128.load(lettersPtr, 48), lowNibble);
    const letters = v128.load(LETTERS);
    const upperCase = v128.load(UPPER_CASE);
    const known = inline.always(
      topBits(
        i8x16.eq(i8x16.swizzle(letters, a), v128.and(v128.load(lettersPtr), upperCase)),
        i8x16.eq(i8x16.swizzle(letters, b), v128.and(v128.load(lettersPtr, 16), upperCase)),
        i8x16.eq(i8x16.swizzle(letters, c), v128.and(v128.load(lettersPtr, 32), upperCase)),
        i8x16.eq(i8x16.swizzle(letters, d), v128.and(v128.load(lettersPtr, 48), upperCase)),
      ),
    );
    const codes = v128.load(CODES);
    const lowByte = v128.load(LOW_BYTE);
    const first = inline.always(joinPairs(i8x16.swizzle(codes, a), i8x16.swizzle(codes, b), 6, lowByte));
    const second = inline.always(joinPairs(i8x16.swizzle(codes, c), i8x16.swizzle(codes, d), 6, lowByte));
    v128.store(outPtr, inline.always(joinPairs(first, second, 4, lowByte)));
    return ~known;
  }
  let unknown: u64 = 0;
  let word: u64 = 0;
  for (let at: u32 = 0; at < 64; at++) {
    const letter = u32(load<u8>(lettersPtr + at));
    word = (word >>> 2) | (u64(load<u8>(CODES + (letter & 15))) << 62);
    unknown |= u64(u32(load<u8>(LETTERS + (letter & 15))) !== (letter & 0xdf)) << u64(at);
    if ((at & 31) === 31) store<u64>(outPtr + ((at >>> 5) << 3), word);
  }
  return unknown;
}

export function lowercaseStep(lettersPtr: usize): u64 {
  let bits: u64 = 0;
  if (ASC_FEATURE_SIMD) {
    for (let at: u32 = 0; at < 64; at += 16)
      bits |= u64(i8x16.bitmask(i16x8.shl(v128.load(lettersPtr + at), 2))) << u64(at);
  } else {
    for (let at: u32 = 0; at < 64; at++) bits |= u64((load<u8>(lettersPtr + at) >>> 5) & 1) << u64(at);
  }
  return bits;
}

/** Bits `from` to `to - 1` of a word; either may lie outside it. */
function bitRange(from: i32, to: i32): u64 {
  return lowBits(to) & ~lowBits(from);
}

/** Packs `count` letters to position `at`. Reads up to 63 bytes on either side of them. `lowercasePtr` may be 0. */
export function packLetters(
  lettersPtr: usize,
  count: i32,
  basesPtr: usize,
  unknownPtr: usize,
  lowercasePtr: usize,
  at: u32,
): void {
  // Steps are aligned in the destination; `done` is where a step starts among the letters.
  for (let done = -i32(at & 63), step = at >>> 6; done < count; done += 64, step++) {
    const outPtr = basesPtr + (step << 4);
    let wanted = ~u64(0);
    let unknown: u64;
    if (done >= 0 && done + 64 <= count) {
      unknown = inline.always(packStep(lettersPtr + done, outPtr));
    } else {
      const low = load<u64>(outPtr);
      const high = load<u64>(outPtr, 8);
      wanted = bitRange(-done, count - done);
      unknown = packStep(lettersPtr + done, outPtr) & wanted;
      store<u64>(outPtr, low | (load<u64>(outPtr) & bitRange(-2 * done, 2 * (count - done))));
      store<u64>(outPtr, high | (load<u64>(outPtr, 8) & bitRange(-2 * done - 64, 2 * (count - done) - 64)), 8);
    }
    inline.always(addBits(unknownPtr + (step << 3), unknown));
    if (lowercasePtr !== 0) addBits(lowercasePtr + (step << 3), lowercaseStep(lettersPtr + done) & wanted);
  }
}

export function markUnknown(unknownPtr: usize, at: u32, count: u32): void {
  for (let skipped = at & 63, step = at >>> 6; count > 0; skipped = 0, step++) {
    const taken = min<u32>(count, 64 - skipped);
    addBits(unknownPtr + (step << 3), lowBits(taken) << u64(skipped));
    count -= taken;
  }
}
