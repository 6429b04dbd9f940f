// Finds the positions at which a seed of near-index.ts fits, with its context. The index is far larger than the cache,
// so positions wait in buckets by the last four bases of their words, and each bucket is tested against its own part.
import { listBits, reverseBases } from "../lib/bits";
import { FIT_BYTES, gradeFits } from "./near-grade";
import { ANY_CONTEXT, CONTEXT, CONTEXT_MASK, keyOf, NearIndex } from "./near-index";
import { SiteList } from "./site";

export const NEAR_BUCKETS: u32 = 256;
/** The most positions in one scan. A waiting position is a u64: see `wait`. */
export const LONGEST_SCAN: u32 = 1 << 22;
/** The most positions that are looked up in the bitmap at a time. */
export const NEAR_STRIP: u32 = 2048;
/** A hit is four u32: the first of 8 left seeds and of 8 right ones, a bit for each that fits, and the position. */
const HIT_BYTES: u32 = 16;
const HITS: u32 = 256;
const SIZES: u32 = 64;
const BITS: u32 = SIZES + 4 * NEAR_BUCKETS;
const POSITIONS: u32 = BITS + NEAR_STRIP / 8;
/** A strip with 32 bases on either side, and then its reverse complement. */
const STRANDS: u32 = POSITIONS + 2 * NEAR_STRIP + 64;
const STRAND_BASES: u32 = NEAR_STRIP + 64;
const FIRST_HIT: u32 = STRANDS + STRAND_BASES / 2 + 32;
const FIRST_FIT: u32 = FIRST_HIT + HIT_BYTES * HITS;
/** A thread's `NearScan`, the bytes in each bucket, and its lists. The buckets follow. */
export const NEAR_SCAN_BYTES: u32 = FIRST_FIT + 16 * FIT_BYTES * HITS;

/** By half a byte of differences, its bases that differ. Then masks for the low and the high halves of a context. */
// biome-ignore format: a row for each vector
const VECTORS = memory.data<u8>([
  0, 1, 1, 1, 1, 2, 2, 2, 1, 2, 2, 2, 1, 2, 2, 2,
  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
  15, 3, 15, 3, 15, 3, 15, 3, 15, 3, 15, 3, 15, 3, 15, 3,
  // By the top two bits of a seed, the mismatches that it allows.
  1, 2, 3, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
]);

@unmanaged
export class NearScan {
  index: NearIndex;
  list: SiteList;
  /** The position from which those in the buckets are counted. */
  origin: u32;
  bucketBytes: u32;
  /** Where the test of a bucket has got to: the next position, and the seeds on each side that it has met already. */
  nextPtr: usize;
  done: u32;

  @inline bucketPtr(bucket: u32): usize {
    return changetype<usize>(this) + NEAR_SCAN_BYTES + bucket * this.bucketBytes;
  }
}

/** Where the entry of a waiting position lies in its bucket's part of `first`. */
function cellOf(waiting: u32): u32 {
  return (waiting >>> 11) & 0xfff8;
}

/** The mismatches of 8 seeds with a context. */
function mismatchesOf(seeds: v128, context: u32, counts: v128, low: v128, high: v128): v128 {
  const differences = v128.xor(seeds, i16x8.splat(i16(context)));
  const inBytes = i8x16.add(
    i8x16.swizzle(counts, v128.and(differences, low)),
    i8x16.swizzle(counts, v128.and(i16x8.shr_u(differences, 4), high)),
  );
  return i16x8.shr_u(i16x8.add(inBytes, i16x8.shl(inBytes, 8)), 8);
}

/** A bit for each of the 8 seeds at `ptr` that does not fit. */
function misfitsOneByOne(ptr: usize, context: u32): u32 {
  let bits: u32 = 0;
  for (let lane: u32 = 0; lane < 8; lane++) {
    const seed = u32(load<u16>(ptr + 2 * lane));
    const differences = (seed ^ context) & CONTEXT_MASK;
    const mismatches = min(popcnt((differences | (differences >>> 1)) & 0x5555), ANY_CONTEXT);
    bits |= u32(mismatches > (seed >>> (2 * CONTEXT)) + 1) << lane;
  }
  return bits;
}

/** Tests a bucket's positions until none is left or the list of hits is full. Returns the end of that list. */
function testContexts(scan: NearScan, firstPtr: usize, endPtr: usize): usize {
  const contextsPtr = scan.index.contextsPtr;
  let ptr = scan.nextPtr;
  let done = scan.done;
  let outPtr = changetype<usize>(scan) + FIRST_HIT;
  const fullPtr = outPtr + HIT_BYTES * HITS;
  do {
    const waiting = load<u64>(ptr);
    const cellPtr = firstPtr + cellOf(u32(waiting));
    const left = load<u32>(cellPtr) + done;
    const right = load<u32>(cellPtr, 4) + done;
    const lefts = i32(load<u32>(cellPtr, 4) - left);
    const rights = i32(load<u32>(cellPtr, 8) - right);
    // Past the end of its list, a side reads whatever follows, and its lanes are then ignored.
    const leftPtr = contextsPtr + (left << 1);
    const rightPtr = contextsPtr + (right << 1);
    const onLeft = u32(waiting);
    const onRight = u32(waiting >>> 28);
    let misfits: u32 = 0;
    if (ASC_FEATURE_SIMD) {
      const counts = v128.load(VECTORS);
      const low = v128.load(VECTORS, 16);
      const high = v128.load(VECTORS, 32);
      const leftSeeds = v128.load(leftPtr);
      const rightSeeds = v128.load(rightPtr);
      const mismatches = i8x16.narrow_i16x8_u(
        inline.always(mismatchesOf(leftSeeds, onLeft, counts, low, high)),
        inline.always(mismatchesOf(rightSeeds, onRight, counts, low, high)),
      );
      const limits = i8x16.narrow_i16x8_u(i16x8.shr_u(leftSeeds, 2 * CONTEXT), i16x8.shr_u(rightSeeds, 2 * CONTEXT));
      misfits = i8x16.bitmask(i8x16.gt_s(mismatches, i8x16.swizzle(v128.load(VECTORS, 48), limits)));
    } else misfits = misfitsOneByOne(leftPtr, onLeft) | (misfitsOneByOne(rightPtr, onRight) << 8);
    const lanes = (1 << min(max(lefts, 0), 8)) - 1 + (256 << min(max(rights, 0), 8)) - 256;
    const bits = lanes & ~misfits;
    store<u32>(outPtr, left);
    store<u32>(outPtr, right, 4);
    store<u32>(outPtr, bits, 8);
    store<u32>(outPtr, u32(waiting >>> 42), 12);
    outPtr += u32(bits !== 0) * HIT_BYTES;
    if (max(lefts, rights) > 8) done += 8;
    else {
      done = 0;
      ptr += 8;
    }
  } while (ptr < endPtr && outPtr < fullPtr);
  scan.nextPtr = ptr;
  scan.done = done;
  return outPtr;
}

/** Turns hits into fits, and returns their end. */
function listFits(scan: NearScan, endPtr: usize): usize {
  const origin = scan.origin;
  let outPtr = changetype<usize>(scan) + FIRST_FIT;
  for (let ptr = changetype<usize>(scan) + FIRST_HIT; ptr < endPtr; ptr += HIT_BYTES) {
    let bits = load<u32>(ptr, 8);
    do {
      const lane = ctz(bits);
      store<u32>(outPtr, load<u32>(ptr + ((lane >>> 3) << 2)) + (lane & 7));
      store<u32>(outPtr, origin + load<u32>(ptr, 12), 4);
      outPtr += FIT_BYTES;
      bits &= bits - 1;
    } while (bits !== 0);
  }
  return outPtr;
}

/** Brings the entries of `first` for a bucket's positions into the cache, and then their contexts, many misses at a time. */
function warm(index: NearIndex, firstPtr: usize, partBytes: u32, startPtr: usize, endPtr: usize): void {
  const contextsPtr = index.contextsPtr;
  const fromPtr = contextsPtr + (load<u32>(firstPtr) << 1);
  const toPtr = contextsPtr + (load<u32>(firstPtr + partBytes) << 1);
  // Where much of a table will be needed, reading all of it in order is quicker.
  const wanted = u32(endPtr - startPtr) << 4;
  if (partBytes < wanted) for (let ptr = firstPtr; ptr < firstPtr + partBytes; ptr += 64) load<u8>(ptr);
  else for (let ptr = startPtr; ptr < endPtr; ptr += 8) load<u32>(firstPtr + cellOf(load<u32>(ptr)), 4);
  if (toPtr - fromPtr < wanted) for (let ptr = fromPtr; ptr < toPtr; ptr += 64) load<u8>(ptr);
  else
    for (let ptr = startPtr; ptr < endPtr; ptr += 8)
      load<u8>(contextsPtr + (load<u32>(firstPtr + cellOf(load<u32>(ptr)), 4) << 1));
}

function emptyBucket(scan: NearScan, bucket: u32): void {
  const index = scan.index;
  const list = scan.list;
  const sizePtr = changetype<usize>(scan) + SIZES + (bucket << 2);
  const size = load<u32>(sizePtr);
  store<u32>(sizePtr, 0);
  const partBytes = (4 << (2 * index.window)) / NEAR_BUCKETS;
  const firstPtr = index.firstPtr + bucket * partBytes;
  scan.nextPtr = scan.bucketPtr(bucket);
  warm(index, firstPtr, partBytes, scan.nextPtr, scan.nextPtr + size);
  scan.done = 0;
  for (const endPtr = scan.nextPtr + size; scan.nextPtr < endPtr && list.count <= list.capacity; )
    gradeFits(index, list, changetype<usize>(scan) + FIRST_FIT, listFits(scan, testContexts(scan, firstPtr, endPtr)));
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

/** Writes a bit for each word that starts in the bytes from `ptr` to before `endPtr`, which says whether it has seeds. */
function markPresent(index: NearIndex, ptr: usize, endPtr: usize, outPtr: usize): void {
  const presentPtr = index.presentPtr;
  const mask = (u32(1) << (2 * index.window)) - 1;
  do {
    const low = inline.always(fourPresent(presentPtr, mask, ptr));
    store<u8>(outPtr++, low | (inline.always(fourPresent(presentPtr, mask, ptr + 1)) << 4));
    ptr += 2;
  } while (ptr < endPtr);
}

/**
 * Puts listed positions, which are u16 counted from `start`, in their buckets, until one is full. Returns where it got to.
 * One that waits has its left context, the low bits of its key << 14, its right context << 28, and its position << 42.
 */
function wait(scan: NearScan, start: u32, ptr: usize, endPtr: usize, window: u32): usize {
  const scanPtr = changetype<usize>(scan);
  const bucketBytes = scan.bucketBytes;
  let size: u32;
  let bucket: u32;
  do {
    const offset = u32(load<u16>(ptr));
    const plus = offset + 32 - CONTEXT;
    const middle = 2 * (offset + 32) + window;
    const flips = (u32(load<u8>(scanPtr + (middle >>> 3), STRANDS)) >>> (middle & 7)) & 1;
    const at = plus + (-flips & (2 * STRAND_BASES - window - 2 * CONTEXT - 2 * plus));
    const bases = load<u64>(scanPtr + (at >>> 2), STRANDS) >>> u64(2 * (at & 3));
    bucket = u32(bases >>> u64(2 * (CONTEXT + window) - 8)) & 255;
    const key = inline.always(keyOf(u32(bases) >>> (2 * CONTEXT), window)) & ((1 << (2 * window - 9)) - 1);
    const right = (bases >>> u64(2 * (CONTEXT + window))) & CONTEXT_MASK;
    const waiting = u64((u32(bases) & CONTEXT_MASK) | (key << 14)) | (right << 28) | (u64(start + offset) << 42);
    size = load<u32>(scanPtr + (bucket << 2), SIZES) + 8;
    store<u32>(scanPtr + (bucket << 2), size, SIZES);
    store<u64>(scanPtr + bucket * bucketBytes + size, waiting, NEAR_SCAN_BYTES - 8);
    ptr += 2;
  } while (size !== bucketBytes && ptr < endPtr);
  if (size === bucketBytes) emptyBucket(scan, bucket);
  return ptr;
}

export function beginScan(scan: NearScan, index: NearIndex, list: SiteList, origin: u32, bucketBytes: u32): void {
  scan.index = index;
  scan.list = list;
  scan.origin = origin;
  scan.bucketBytes = bucketBytes;
  memory.fill(changetype<usize>(scan) + SIZES, 0, 4 * NEAR_BUCKETS);
}

/** Takes in the words that start from `from` to `to - 1`, which are multiples of 64. */
export function scanStrip(scan: NearScan, from: u32, to: u32): void {
  const index = scan.index;
  const basesPtr = scan.list.basesPtr;
  const bitsPtr = changetype<usize>(scan) + BITS;
  const positionsPtr = changetype<usize>(scan) + POSITIONS;
  if (index.presentPtr !== 0) markPresent(index, basesPtr + (from >>> 2), basesPtr + (to >>> 2), bitsPtr);
  let endPtr = positionsPtr;
  for (let done: u32 = 0; done < to - from; done += 64)
    endPtr = listBits(index.presentPtr === 0 ? ~u64(0) : load<u64>(bitsPtr + (done >>> 3)), done, endPtr);
  if (endPtr === positionsPtr) return;
  const strandsPtr = changetype<usize>(scan) + STRANDS;
  for (let done: u32 = 0; done < (to - from + 64) >>> 2; done += 8) {
    const bases = load<u64>(basesPtr + ((from - 32) >>> 2) + done);
    store<u64>(strandsPtr + done, bases);
    store<u64>(strandsPtr + STRAND_BASES / 2 - 8 - done, inline.always(reverseBases(~bases)));
  }
  const start = from - scan.origin;
  // With a constant window, the shifts and masks are constants too.
  for (let ptr = positionsPtr; ptr < endPtr; )
    ptr =
      index.window === 11
        ? inline.always(wait(scan, start, ptr, endPtr, 11))
        : wait(scan, start, ptr, endPtr, index.window);
}

export function finishScan(scan: NearScan): void {
  for (let bucket: u32 = 0; bucket < NEAR_BUCKETS; bucket++) emptyBucket(scan, bucket);
}
