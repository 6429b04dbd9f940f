// A set of words of any lengths, by open addressing. A slot is a u64 word and a u32 length, which is 0 while empty.
import { hashWord } from "../lib/bits";

@unmanaged
export class FilterWordSet {
  /** There are 2^(32 - shift) slots of 16 bytes, at most half of them full. */
  shift: u32;
  slotsPtr: usize;
  /** Bit n - 1 is set if some word has n bases. */
  lengths: u32;
}

function slotOf(set: FilterWordSet, word: u64, length: u32): usize {
  let slot = hashWord(word + (u64(length) << 40)) >>> set.shift;
  let ptr = set.slotsPtr + (slot << 4);
  while (load<u32>(ptr, 8) !== 0 && (load<u64>(ptr) !== word || load<u32>(ptr, 8) !== length)) {
    slot = (slot + 1) & (u32.MAX_VALUE >>> set.shift);
    ptr = set.slotsPtr + (slot << 4);
  }
  return ptr;
}

export function holds(set: FilterWordSet, word: u64, length: u32): bool {
  return set.lengths !== 0 && load<u32>(slotOf(set, word, length), 8) !== 0;
}

/** Adds `count` u64 words, each with a u8 length. */
export function addWords(set: FilterWordSet, wordsPtr: usize, lengthsPtr: usize, count: u32): void {
  for (let at: u32 = 0; at < count; at++) {
    const word = load<u64>(wordsPtr + (at << 3));
    const length = u32(load<u8>(lengthsPtr + at));
    const ptr = slotOf(set, word, length);
    store<u64>(ptr, word);
    store<u32>(ptr, length, 8);
    set.lengths |= 1 << (length - 1);
  }
}
