// Scans of a table with one u32 for each of the 4^k words. They go in blocks of 16 counters, a cache line.
import { Shortlist } from "./shortlist";

export const BLOCK_COUNTERS = 16;

/** Bit i tells whether counter i of the block is at least `least`. */
export function blockAtLeast(blockPtr: usize, least: u32): u32 {
  if (ASC_FEATURE_SIMD) {
    const bar = i32x4.splat(least);
    const low = i16x8.narrow_i32x4_s(i32x4.ge_u(v128.load(blockPtr), bar), i32x4.ge_u(v128.load(blockPtr, 16), bar));
    const high = i16x8.narrow_i32x4_s(
      i32x4.ge_u(v128.load(blockPtr, 32), bar),
      i32x4.ge_u(v128.load(blockPtr, 48), bar),
    );
    return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
  }
  let bits: u32 = 0;
  for (let at: u32 = 0; at < 16; at++) bits |= u32(load<u32>(blockPtr + (at << 2)) >= least) << at;
  return bits;
}

/** Offers the words of some blocks to a shortlist. */
export function collectTable(tablePtr: usize, list: Shortlist, from: u32, to: u32, thread: u32): void {
  const least = max<u32>(list.leastGain, 1);
  for (let block = from; block < to; block++) {
    for (let bits = inline.always(blockAtLeast(tablePtr + (block << 6), least)); bits !== 0; bits &= bits - 1) {
      const word = (block << 4) + ctz(bits);
      list.offer(word, load<u32>(tablePtr + (word << 2)), thread);
    }
  }
  list.flush(thread);
}

/** Offers `count` words, spread evenly over a table whose size is a power of two. */
export function sampleTable(tablePtr: usize, size: u32, list: Shortlist, count: u32): void {
  for (let at: u32 = 0; at < count; at++) {
    const word = (at * 0x9e3779b1) & (size - 1);
    const gain = load<u32>(tablePtr + (word << 2));
    if (gain > 0) list.offer(word, gain, 0);
  }
  list.flush(0);
}

export function largestCounter(tablePtr: usize, blocks: u32): u32 {
  let largest: u32 = 0;
  for (let ptr = tablePtr, endPtr = tablePtr + (blocks << 6); ptr < endPtr; ptr += 64) {
    for (let bits = inline.always(blockAtLeast(ptr, largest + 1)); bits !== 0; bits &= bits - 1) {
      largest = max(largest, load<u32>(ptr + (ctz(bits) << 2)));
    }
  }
  return largest;
}

/** The largest counter of a word that is not on the list. It overwrites the list's gains. */
export function largestUnlisted(tablePtr: usize, blocks: u32, list: Shortlist): u32 {
  for (let at: u32 = 0; at < list.count; at++) {
    const counterPtr = tablePtr + (u32(list.word(at)) << 2);
    list.set(at, list.word(at), load<u32>(counterPtr));
    store<u32>(counterPtr, 0);
  }
  const largest = largestCounter(tablePtr, blocks);
  for (let at: u32 = 0; at < list.count; at++) store<u32>(tablePtr + (u32(list.word(at)) << 2), list.gain(at));
  return largest;
}

export function clearBlocks(tablePtr: usize, from: u32, to: u32, _thread: u32): void {
  memory.fill(tablePtr + (from << 6), 0, (to - from) << 6);
}
