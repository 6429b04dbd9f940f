import { hashWord } from "./bits";

/**
 * A fixed list of distinct words, with a lookup from word to index. In front of the hash table stands a bitmap
 * over the words' low bits, small enough to stay in cache, which turns away nearly every site of a scan.
 */
@unmanaged
export class WordSet {
  /** u64 a word. */
  wordsPtr: usize;
  /** u32 a slot: a word's index plus one, or 0. At most half are in use. */
  slotsPtr: usize;
  slotBits: u32;
  sievePtr: usize;
  /** At most 26 bits, so that four sites come from one 32-bit load. */
  sieveMask: u32;

  @inline word(index: u32): u64 {
    return load<u64>(this.wordsPtr + (index << 3));
  }

  /** The index that `find` tries first, or 0. */
  @inline guess(word: u64): u32 {
    return max(load<i32>(this.slotsPtr + ((hashWord(word) >>> (32 - this.slotBits)) << 2)) - 1, 0);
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
    const cell = u32(word) & set.sieveMask;
    const ptr = set.sievePtr + ((cell >>> 5) << 2);
    store<u32>(ptr, load<u32>(ptr) | (1 << cell));
  }
}

function sieved(sievePtr: usize, cell: u32): u32 {
  return (load<u32>(sievePtr + ((cell >>> 5) << 2)) >>> cell) & 1;
}

/**
 * Which of the first `count` sites at `basesPtr`, at most 64, may be in the set. No branch depends on the data.
 * Up to three bits past `count` may be set.
 */
export function sift(set: WordSet, basesPtr: usize, count: i32): u64 {
  const sievePtr = set.sievePtr;
  const mask = set.sieveMask;
  let found: u64 = 0;
  for (let group = (min(count, 64) - 1) >> 2; group >= 0; group--) {
    const bases = load<u32>(basesPtr + group);
    const four =
      inline.always(sieved(sievePtr, bases & mask)) +
      2 * inline.always(sieved(sievePtr, (bases >>> 2) & mask)) +
      4 * inline.always(sieved(sievePtr, (bases >>> 4) & mask)) +
      8 * inline.always(sieved(sievePtr, (bases >>> 6) & mask));
    found = (found << 4) | u64(four);
  }
  return found;
}
