// Finds the positions of a strip at which a seed of near-index.ts fits, with its context. Words are looked up first and
// contexts tested afterwards, each in a loop of its own, so that cache misses overlap.
import { ANY_CONTEXT, CONTEXT, CONTEXT_MASK, NearIndex } from "./near-index";

/** The most positions in a strip. */
export const NEAR_STRIP: u32 = 1024;
/** A look-up is four u32: its position, and where its seeds start, where those of the right start, and where they end. */
const LOOKUP_BYTES: u32 = 16;
/** A fit is two u32: a seed and a position. This many are gathered before they are graded. */
const FITS: u32 = 256;
export const NEAR_SCAN_BYTES: u32 = 64 + LOOKUP_BYTES * (NEAR_STRIP + 4) + 8 * (FITS + 16);

/** By half a byte of differences, its bases that differ. Then masks for the low and the high halves of a context. */
const VECTORS = memory.data<u8>([
  0, 1, 1, 1, 1, 2, 2, 2, 1, 2, 2, 2, 1, 2, 2, 2, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 3,
  15, 3, 15, 3, 15, 3, 15, 3, 15, 3, 15, 3, 15, 3,
]);

/** Stands at the start of a thread's `NEAR_SCAN_BYTES`. */
@unmanaged
export class NearScan {
  /** The look-ups that are still to be tested. */
  nextPtr: usize;
  endPtr: usize;
  /** The seeds on each side that the next one has been tested with already. */
  done: u32;

  @inline get fitsPtr(): usize {
    return changetype<usize>(this) + 64 + LOOKUP_BYTES * (NEAR_STRIP + 4);
  }
}

function putLookup(firstPtr: usize, word: u32, position: u32, outPtr: usize): void {
  store<u32>(outPtr, position);
  store<u64>(outPtr, load<u64>(firstPtr + (word << 3)), 4);
  store<u32>(outPtr, load<u32>(firstPtr + (word << 3), 8), 12);
}

function isPresent(presentPtr: usize, word: u32): u32 {
  return (load<u32>(presentPtr + ((word >>> 5) << 2)) >>> word) & 1;
}

/** A bit for each of the four words that start in the byte at `ptr`. */
function fourPresent(presentPtr: usize, mask: u32, ptr: usize): u32 {
  const bases = load<u32>(ptr);
  return (
    inline.always(isPresent(presentPtr, bases & mask)) +
    2 * inline.always(isPresent(presentPtr, (bases >>> 2) & mask)) +
    4 * inline.always(isPresent(presentPtr, (bases >>> 4) & mask)) +
    8 * inline.always(isPresent(presentPtr, (bases >>> 6) & mask))
  );
}

/** Looks up the words that start from `from` to `to - 1`, which are multiples of 64. */
export function lookUpWords(index: NearIndex, scan: NearScan, basesPtr: usize, from: u32, to: u32): void {
  const mask = (u32(1) << (2 * index.window)) - 1;
  const firstPtr = index.firstPtr;
  const presentPtr = index.presentPtr;
  const startPtr = changetype<usize>(scan) + 64;
  let outPtr = startPtr;
  if (presentPtr === 0) {
    do {
      const bases = load<u32>(basesPtr + (from >>> 2));
      inline.always(putLookup(firstPtr, bases & mask, from, outPtr));
      inline.always(putLookup(firstPtr, (bases >>> 2) & mask, from + 1, outPtr + LOOKUP_BYTES));
      inline.always(putLookup(firstPtr, (bases >>> 4) & mask, from + 2, outPtr + 2 * LOOKUP_BYTES));
      inline.always(putLookup(firstPtr, (bases >>> 6) & mask, from + 3, outPtr + 3 * LOOKUP_BYTES));
      outPtr += 4 * LOOKUP_BYTES;
      from += 4;
    } while (from < to);
  } else {
    const bitsPtr = scan.fitsPtr;
    let ptr = basesPtr + (from >>> 2);
    let bytePtr = bitsPtr;
    do {
      const low = inline.always(fourPresent(presentPtr, mask, ptr));
      store<u8>(bytePtr++, low | (inline.always(fourPresent(presentPtr, mask, ptr + 1)) << 4));
      ptr += 2;
    } while (ptr < basesPtr + (to >>> 2));
    for (ptr = bitsPtr; ptr < bytePtr; ptr += 8, from += 64) {
      for (let bits = load<u64>(ptr); bits !== 0; bits &= bits - 1, outPtr += LOOKUP_BYTES)
        store<u32>(outPtr, from + u32(ctz(bits)));
    }
    for (ptr = startPtr; ptr < outPtr; ptr += LOOKUP_BYTES) {
      const position = load<u32>(ptr);
      const word = (load<u32>(basesPtr + (position >>> 2)) >>> (2 * (position & 3))) & mask;
      inline.always(putLookup(firstPtr, word, position, ptr));
    }
  }
  scan.nextPtr = startPtr;
  scan.endPtr = outPtr;
  scan.done = 0;
}

/** Sets the lanes of the 8 seeds that have more mismatches with a context than they allow. */
function misfits(seeds: v128, context: v128, counts: v128, low: v128, high: v128, most: v128, one: v128): v128 {
  const differences = v128.xor(seeds, context);
  const inBytes = i8x16.add(
    i8x16.swizzle(counts, v128.and(differences, low)),
    i8x16.swizzle(counts, v128.and(i16x8.shr_u(differences, 4), high)),
  );
  const mismatches = i16x8.min_s(i16x8.extadd_pairwise_i8x16_u(inBytes), most);
  return i16x8.gt_s(mismatches, i16x8.add(i16x8.shr_u(seeds, 2 * CONTEXT), one));
}

/** A bit for each of the 8 seeds at `ptr` that fits. */
function fitsOneByOne(ptr: usize, context: u32): u32 {
  let bits: u32 = 0;
  for (let lane: u32 = 0; lane < 8; lane++) {
    const seed = u32(load<u16>(ptr + 2 * lane));
    const differences = (seed ^ context) & CONTEXT_MASK;
    const mismatches = min(popcnt((differences | (differences >>> 1)) & 0x5555), ANY_CONTEXT);
    bits |= u32(mismatches <= (seed >>> (2 * CONTEXT)) + 1) << lane;
  }
  return bits;
}

/** Tests look-ups until none is left or the list of fits is full. Returns the end of that list. */
export function testContexts(index: NearIndex, scan: NearScan, basesPtr: usize): usize {
  const contextsPtr = index.contextsPtr;
  const shift = u64(2 * (CONTEXT + index.window));
  const endPtr = scan.endPtr;
  let ptr = scan.nextPtr;
  let outPtr = scan.fitsPtr;
  let done = scan.done;
  const fullPtr = outPtr + 8 * FITS;
  if (ASC_FEATURE_SIMD) {
    // biome-ignore lint: only `var` outlives this block, which the scalar binary must not compile.
    var counts = v128.load(VECTORS),
      low = v128.load(VECTORS, 16),
      high = v128.load(VECTORS, 32),
      most = i16x8.splat(<i16>ANY_CONTEXT),
      one = i16x8.splat(1);
  }
  do {
    const position = load<u32>(ptr);
    const left = load<u32>(ptr, 4);
    const right = load<u32>(ptr, 8);
    const lefts = right - left;
    const rights = load<u32>(ptr, 12) - right;
    const bases = load<u64>(basesPtr + ((position - CONTEXT) >>> 2)) >>> u64(2 * ((position - CONTEXT) & 3));
    const longer = max(lefts, rights);
    do {
      const leftPtr = contextsPtr + ((left + done) << 1);
      const rightPtr = contextsPtr + ((right + done) << 1);
      let bits: u32 = 0;
      if (ASC_FEATURE_SIMD) {
        const onLeft = inline.always(
          misfits(v128.load(leftPtr), i16x8.splat(i16(bases)), counts, low, high, most, one),
        );
        const onRight = inline.always(
          misfits(v128.load(rightPtr), i16x8.splat(i16(bases >>> shift)), counts, low, high, most, one),
        );
        bits = i8x16.bitmask(i8x16.narrow_i16x8_s(onLeft, onRight)) ^ 0xffff;
      } else bits = fitsOneByOne(leftPtr, u32(bases)) | (fitsOneByOne(rightPtr, u32(bases >>> shift)) << 8);
      for (; bits !== 0; bits &= bits - 1) {
        const lane = ctz(bits);
        const seed = done + (lane & 7);
        store<u32>(outPtr, select<u32>(left, right, lane < 8) + seed);
        store<u32>(outPtr, position, 4);
        outPtr += u32(seed < select<u32>(lefts, rights, lane < 8)) << 3;
      }
      done += 8;
    } while (done < longer && outPtr < fullPtr);
    if (done < longer) break;
    done = 0;
    ptr += LOOKUP_BYTES;
  } while (ptr < endPtr && outPtr < fullPtr);
  scan.done = done;
  scan.nextPtr = ptr;
  return outPtr;
}
