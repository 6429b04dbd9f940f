// Counts the sites of some words in plus-strand sequence.
import { fetchAdd } from "../lib/atomics";
import { loadBases, loadBits, lowBits, reverseBases } from "../lib/bits";
import { sift, WordSet } from "../lib/word-set";

/** Writes, for each primer's word, how its sites read in packed sequence: on the plus strand, then on the minus. */
export function spellSites(wordsPtr: usize, count: u32, k: i32, outPtr: usize): void {
  for (let at: u32 = 0; at < count; at++) {
    const word = load<u64>(wordsPtr + (at << 3));
    store<u64>(outPtr + (at << 4), reverseBases(word) >>> u64(64 - 2 * k));
    store<u64>(outPtr + (at << 4), ~word & lowBits(2 * k), 8);
  }
}

/** A task over blocks of 64 positions. It adds to a u32 for each word of the set; a repeated word counts at its first. */
export function countSites(
  set: WordSet,
  k: i32,
  basesPtr: usize,
  unknownPtr: usize,
  positions: u32,
  countsPtr: usize,
  from: u32,
  to: u32,
  _thread: u32,
): void {
  for (let block = from; block < to; block++) {
    let bits = sift(set, basesPtr + (block << 4), 64) & lowBits(positions - (block << 6));
    for (; bits !== 0; bits &= bits - 1) {
      const at = (block << 6) + u32(ctz(bits));
      if ((loadBits(unknownPtr, at) & lowBits(k)) !== 0) continue;
      const index = set.find(loadBases(basesPtr, at) & lowBits(2 * k));
      if (index >= 0) fetchAdd(countsPtr + (index << 2), 1);
    }
  }
}

/** The count of the word at `index` of the set. */
export function countOf(set: WordSet, countsPtr: usize, index: u32): u32 {
  return load<u32>(countsPtr + (set.find(set.word(index)) << 2));
}
