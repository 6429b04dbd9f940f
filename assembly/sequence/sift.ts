// Copies the bases of FASTA text and drops its white space, 16 bytes a step. Lines may have any length.

// V8 rebuilds a vector constant at each use, but keeps a loaded one in a register.
/** By a byte's low four bits, the one of A, C, G, T and N that it could be. */
const COMMON = memory.data<u8>([255, 65, 255, 67, 84, 255, 255, 71, 255, 255, 255, 255, 255, 255, 78, 255]);
export const LOW_NIBBLE = memory.data<u32>([0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f]);
export const UPPER_CASE = memory.data<u32>([0xdfdfdfdf, 0xdfdfdfdf, 0xdfdfdfdf, 0xdfdfdfdf]);
/** Bit i is set where letter i of the alphabet is an IUPAC code, or the X of a masked base. */
const CODES: u32 = 0b01111011100011010011001111;
const U: u32 = 20;
const NEWLINE: u32 = 10;

/**
 * Stops at the first byte that is neither a base nor white space, or at `endPtr`, and returns its address.
 * U is copied as T, and a gap as -. `tallyPtr` gets two u32: the letters written and the newlines passed.
 * The byte at `endPtr` is borrowed meanwhile, and up to 16 after the last letter are overwritten.
 */
export function siftLetters(textPtr: usize, endPtr: usize, lettersPtr: usize, tallyPtr: usize): usize {
  const borrowed = load<u8>(endPtr);
  store<u8>(endPtr, 0);
  let outPtr = lettersPtr;
  let newlines = 0;
  for (; ; textPtr++) {
    if (ASC_FEATURE_SIMD) {
      const common = v128.load(COMMON);
      const lowNibble = v128.load(LOW_NIBBLE);
      const upperCase = v128.load(UPPER_CASE);
      for (;;) {
        const text = v128.load(textPtr);
        v128.store(outPtr, text);
        const same = i8x16.eq(i8x16.swizzle(common, v128.and(text, lowNibble)), v128.and(text, upperCase));
        const others = i8x16.bitmask(same) ^ 0xffff;
        if (others === 0) {
          textPtr += 16;
          outPtr += 16;
          continue;
        }
        textPtr += ctz(others);
        outPtr += ctz(others);
        if (load<u8>(textPtr) !== NEWLINE) break;
        textPtr++;
        newlines++;
      }
    }
    const byte = u32(load<u8>(textPtr));
    const letter = (byte | 32) - 97;
    if (letter < 26 && (CODES >>> letter) & 1) store<u8>(outPtr++, byte);
    else if (byte === NEWLINE) newlines++;
    else if (letter === U) store<u8>(outPtr++, byte - 1);
    else if (byte === 45 || byte === 46) store<u8>(outPtr++, 45);
    else if (byte !== 32 && byte - 9 > 4) break;
  }
  store<u8>(endPtr, borrowed);
  store<u32>(tallyPtr, outPtr - lettersPtr);
  store<u32>(tallyPtr, newlines, 4);
  return textPtr;
}
