import { hashWord, listBits, loadBases, lowBits, setBit } from "./bits";

/**
 * A fixed list of distinct words, with a lookup from word to index. In front of the hash table stands a sieve
 * over the words' first bases, small enough to stay in cache, which turns away nearly every site of a scan.
 */
@unmanaged
export class WordSet {
  /** u64 a word. */
  wordsPtr: usize;
  /** u32 a slot: a word's index plus one, or 0. At most half are in use. */
  slotsPtr: usize;
  slotBits: u32;
  /**
   * Two neighbouring sites share all but one of their first `sieveLength` bases, so one byte for each such middle
   * answers for both: its low four bits say which bases may stand before it, and its high four which may follow.
   */
  pairsPtr: usize;
  /** At most 13. */
  sieveLength: i32;
  /** One less than the number of middles. */
  sieveMask: u32;

  @inline word(index: u32): u64 {
    return load<u64>(this.wordsPtr + (index << 3));
  }

  /** The index that `find` tries first, or -1. */
  @inline guess(word: u64): i32 {
    return load<i32>(this.slotsPtr + ((hashWord(word) >>> (32 - this.slotBits)) << 2)) - 1;
  }

  /** The index of a word, or -1. */
  @inline find(word: u64): i32 {
    const last = (u32(1) << this.slotBits) - 1;
    let slot = hashWord(word) >>> (32 - this.slotBits);
    let index = load<i32>(this.slotsPtr + (slot << 2)) - 1;
    while (index >= 0 && this.word(index) !== word) {
      slot = (slot + 1) & last;
      index = load<i32>(this.slotsPtr + (slot << 2)) - 1;
    }
    return index;
  }
}

/** Enters the first `count` words into a set whose slots and sieve are zero. */
export function fillWordSet(set: WordSet, count: u32): void {
  const last = (u32(1) << set.slotBits) - 1;
  for (let index: u32 = 0; index < count; index++) {
    const word = set.word(index);
    let slot = hashWord(word) >>> (32 - set.slotBits);
    while (load<u32>(set.slotsPtr + (slot << 2)) !== 0) slot = (slot + 1) & last;
    store<u32>(set.slotsPtr + (slot << 2), index + 1);
    const bits = 2 * set.sieveLength - 2;
    const start = u32(word) & ((4 << bits) - 1);
    setBit(set.pairsPtr, ((start >>> 2) << 3) + (start & 3));
    setBit(set.pairsPtr, ((start & ((1 << bits) - 1)) << 3) + 4 + (start >>> bits));
  }
}

/** Spreads the 16 half-bytes of a word over the lanes. Each holds two bases, and the first is its low bits. */
function halves(bases: u64): v128 {
  const bytes = i64x2.splat(bases);
  const spread = i8x16.shuffle(bytes, i16x8.shr_u(bytes, 4), 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  return v128.and(spread, i8x16.splat(3));
}

/** `sift` for 32 sites: 16 look-ups, and some 20 vector operations. */
function siftHalf(pairsPtr: usize, length: i32, mask: u32, basesPtr: usize): u32 {
  const near = load<u64>(basesPtr);
  const far = load<u64>(basesPtr, 4);
  let pairs = v128.load8_splat(pairsPtr + (u32(near >>> 2) & mask));
  pairs = v128.load8_lane(pairsPtr + (u32(near >>> 6) & mask), pairs, 1);
  pairs = v128.load8_lane(pairsPtr + (u32(near >>> 10) & mask), pairs, 2);
  pairs = v128.load8_lane(pairsPtr + (u32(near >>> 14) & mask), pairs, 3);
  pairs = v128.load8_lane(pairsPtr + (u32(near >>> 18) & mask), pairs, 4);
  pairs = v128.load8_lane(pairsPtr + (u32(near >>> 22) & mask), pairs, 5);
  pairs = v128.load8_lane(pairsPtr + (u32(near >>> 26) & mask), pairs, 6);
  pairs = v128.load8_lane(pairsPtr + (u32(near >>> 30) & mask), pairs, 7);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 2) & mask), pairs, 8);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 6) & mask), pairs, 9);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 10) & mask), pairs, 10);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 14) & mask), pairs, 11);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 18) & mask), pairs, 12);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 22) & mask), pairs, 13);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 26) & mask), pairs, 14);
  pairs = v128.load8_lane(pairsPtr + (u32(far >>> 30) & mask), pairs, 15);
  const bits = i32x4.splat(0x08040201);
  const before = i8x16.swizzle(bits, inline.always(halves(near)));
  const after = i16x8.shl(i8x16.swizzle(bits, inline.always(halves(inline.always(loadBases(basesPtr, length))))), 4);
  const even = i8x16.eq(v128.and(pairs, before), before);
  const odd = i8x16.eq(v128.and(pairs, after), after);
  const low = i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const high = i8x16.shuffle(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}

function siftBlock(pairsPtr: usize, length: i32, mask: u32, basesPtr: usize): u64 {
  if (ASC_FEATURE_SIMD) {
    const near = inline.always(siftHalf(pairsPtr, length, mask, basesPtr));
    return u64(near) | (u64(inline.always(siftHalf(pairsPtr, length, mask, basesPtr + 8))) << 32);
  }
  let found: u64 = 0;
  for (let site = 0; site < 64; site += 2) {
    const bases = load<u32>(basesPtr + (site >>> 2)) >>> ((site & 2) << 1);
    const pair = u32(load<u8>(pairsPtr + ((bases >>> 2) & mask)));
    const both = ((pair >>> (bases & 3)) & 1) | ((pair >>> (3 + ((bases >>> (2 * length)) & 3))) & 2);
    found |= u64(both) << u64(site);
  }
  return found;
}

/**
 * Which of the first `count` sites at `basesPtr`, at most 64, may be in the set. No branch depends on the data.
 * Bits past `count` may be set.
 */
export function sift(set: WordSet, basesPtr: usize, count: i32): u64 {
  if (ASC_FEATURE_SIMD && count <= 32) return siftHalf(set.pairsPtr, set.sieveLength, set.sieveMask, basesPtr);
  return siftBlock(set.pairsPtr, set.sieveLength, set.sieveMask, basesPtr);
}

/**
 * Lists as u16 those of the first `sites` sites that are in a mask and may be in the set. Returns the end of the list,
 * past which it may have written 8 bytes.
 */
export function siftSites(set: WordSet, basesPtr: usize, maskPtr: usize, sites: i32, listPtr: usize): usize {
  const pairsPtr = set.pairsPtr;
  const length = set.sieveLength;
  const mask = set.sieveMask;
  let endPtr = listPtr;
  for (let at = 0; at < sites; at += 64) {
    const bits = load<u64>(maskPtr + (at >>> 3)) & inline.always(lowBits(sites - at));
    if (bits === 0) continue;
    const found = inline.always(siftBlock(pairsPtr, length, mask, basesPtr + (at >>> 2)));
    endPtr = inline.always(listBits(bits & found, at, endPtr));
  }
  return endPtr;
}
