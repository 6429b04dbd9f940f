// Moves packed sequence about, and turns it back into letters.
import { loadBits, lowBits } from "../lib/bits";

const LETTERS = memory.data<u8>([65, 67, 71, 84]);

function addBits(fromPtr: usize, from: u32, toPtr: usize, to: u32, count: u32): void {
  const ptr = toPtr + ((to >>> 6) << 3);
  store<u64>(ptr, load<u64>(ptr) | ((loadBits(fromPtr, from) & lowBits(count)) << u64(to)));
}

/** Copies `count` bits to where all bits are zero. */
export function copyBits(fromPtr: usize, from: u32, toPtr: usize, to: u32, count: u32): void {
  const head = min(count, -to & 63);
  addBits(fromPtr, from, toPtr, to, head);
  from += head;
  to += head;
  count -= head;
  if (ASC_FEATURE_SIMD) {
    const shift = from & 7;
    const whole = count & ~127;
    let outPtr = toPtr + (to >>> 3);
    for (let ptr = fromPtr + (from >>> 3), endPtr = ptr + (whole >>> 3); ptr < endPtr; ptr += 16, outPtr += 16) {
      v128.store(outPtr, v128.or(i64x2.shr_u(v128.load(ptr), shift), i64x2.shl(v128.load(ptr, 1), 8 - shift)));
    }
    from += whole;
    to += whole;
    count -= whole;
  }
  for (let done: u32 = 0; done < count; done += 64) addBits(fromPtr, from + done, toPtr, to + done, count - done);
}

/** Writes the four letters of each of some bytes of bases. */
export function unpackBases(basesPtr: usize, bytes: u32, lettersPtr: usize): void {
  const letters = load<u32>(LETTERS);
  for (const endPtr = basesPtr + bytes; basesPtr < endPtr; basesPtr++, lettersPtr += 4) {
    const four = u32(load<u8>(basesPtr));
    store<u8>(lettersPtr, letters >>> (four << 3));
    store<u8>(lettersPtr, letters >>> ((four << 1) & 24), 1);
    store<u8>(lettersPtr, letters >>> ((four >>> 1) & 24), 2);
    store<u8>(lettersPtr, letters >>> ((four >>> 3) & 24), 3);
  }
}

export function lowerLetters(ptr: usize, count: u32): void {
  for (const endPtr = ptr + count; ptr < endPtr; ptr++) store<u8>(ptr, load<u8>(ptr) | 32);
}

/** Lists, as u32, the start and the end of each run of set bits in `words` u64. Returns the length of the list. */
export function listRuns(bitsPtr: usize, words: u32, outPtr: usize): u32 {
  let count: u32 = 0;
  let before: u64 = 0;
  for (let word: u32 = 0; word < words; word++) {
    const bits = load<u64>(bitsPtr + (word << 3));
    for (let edges = bits ^ ((bits << 1) | before); edges !== 0; edges &= edges - 1) {
      store<u32>(outPtr + (count++ << 2), (word << 6) + u32(ctz(edges)));
    }
    before = bits >>> 63;
  }
  if (before !== 0) store<u32>(outPtr + (count++ << 2), words << 6);
  return count;
}

/**
 * Of `count` letters that were packed to position `at`, lists those that are no base and no N, as u32:
 * the position << 8 | the letter. Returns how many there are.
 */
export function listAmbiguous(lettersPtr: usize, count: u32, unknownPtr: usize, at: u32, outPtr: usize): u32 {
  let found: u32 = 0;
  for (let done: u32 = 0; done < count; done += 64) {
    for (let bits = loadBits(unknownPtr, at + done) & lowBits(count - done); bits !== 0; bits &= bits - 1) {
      const offset = done + u32(ctz(bits));
      const letter = u32(load<u8>(lettersPtr + offset));
      if ((letter | 32) !== 110) store<u32>(outPtr + (found++ << 2), ((at + offset) << 8) | letter);
    }
  }
  return found;
}
