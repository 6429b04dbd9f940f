// Packs the common part of a FASTA file, lines of A, C, G and T, straight from its text and up to 64 letters a step.
import { lowercaseStep, packStep } from "./pack";

const NEWLINE: u32 = 10;
const RETURN: u32 = 13;

/** Writes 64 bits from bit `at` on. The bits before stay, and those after, up to the next byte, do not. */
function putBits(bitsPtr: usize, at: u32, bits: u64): void {
  const ptr = bitsPtr + (at >>> 3);
  const shift = u64(at & 7);
  store<u64>(ptr, (u64(load<u8>(ptr)) & ((u64(1) << shift) - 1)) | (bits << shift));
  store<u8>(ptr, (bits >>> 1) >>> (63 - shift), 8);
}

/**
 * Stops before anything but a base or a line end, or within 64 bytes of `endPtr`, and returns where. `tallyPtr` gets
 * two u32, the bases and the newlines passed, and has 16 bytes of scratch after them. `lowercasePtr` may be 0.
 */
export function packLines(textPtr: usize, endPtr: usize, basesPtr: usize, lowercasePtr: usize, tallyPtr: usize): usize {
  let count: u32 = 0;
  let newlines = 0;
  // A line is expected to be as long as the last. So the next step need not wait to learn where this one ends.
  let left: u32 = 64;
  let lineStart: u32 = 0;
  while (textPtr + 64 < endPtr) {
    const others = inline.always(packStep(textPtr, tallyPtr + 8));
    let step = min<u32>(left, 64);
    if (others << u64(64 - step) !== 0) left = step = u32(ctz(others));
    const ptr = basesPtr + (count >>> 2);
    const shift = u64((count & 3) << 1);
    const low = load<u64>(tallyPtr, 8);
    const high = load<u64>(tallyPtr, 16);
    if (shift === 0) {
      store<u64>(ptr, low);
      store<u64>(ptr, high, 8);
    } else {
      store<u64>(ptr, (u64(load<u8>(ptr)) & ((u64(1) << shift) - 1)) | (low << shift));
      store<u64>(ptr, (low >>> (64 - shift)) | (high << shift), 8);
      store<u8>(ptr, high >>> (64 - shift), 16);
    }
    if (lowercasePtr !== 0) inline.always(putBits(lowercasePtr, count, inline.always(lowercaseStep(textPtr))));
    count += step;
    textPtr += step;
    left -= step;
    if (left > 0) continue;
    if (load<u8>(textPtr) === RETURN) textPtr++;
    if (textPtr < endPtr && load<u8>(textPtr) === NEWLINE) {
      textPtr++;
      newlines++;
      left = max<u32>(count - lineStart, 1);
      lineStart = count;
    } else if (step === 0) break;
    else left = 64;
  }
  store<u32>(tallyPtr, count);
  store<u32>(tallyPtr, newlines, 4);
  return textPtr;
}
