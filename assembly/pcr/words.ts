// Counts every short word of a sequence. Where a large share of all words are primers, that is quicker than a search.
import { fetchAdd } from "../lib/atomics";
import { loadBits } from "../lib/bits";
import { PrimerSet } from "./primer-set";

@unmanaged
export class WordCounts {
  basesPtr: usize;
  unknownPtr: usize;
  /** At most 12. */
  length: u32;
  /** A byte for each word and thread, which is small enough for the cache. It carries into the tables. */
  bytesPtr: usize;
  /** u32 for each word of each length up to `length`. Those of length n start at entry 4^n. */
  tablesPtr: usize;
}

function entry(counts: WordCounts, length: u32, word: u32): usize {
  return counts.tablesPtr + (((1 << (2 * length)) + word) << 2);
}

function countWord(counts: WordCounts, bytesPtr: usize, word: u32): void {
  const count = u32(load<u8>(bytesPtr + word)) + 1;
  store<u8>(bytesPtr + word, count);
  if (count === 256) fetchAdd(entry(counts, counts.length, word), 256);
}

/** An item is the words that start at 16 positions. One that an unknown base cuts short counts as a shorter word. */
export function countWords(counts: WordCounts, firstItem: u32, from: u32, to: u32, thread: u32): void {
  const length = counts.length;
  const mask = (u32(1) << (2 * length)) - 1;
  const bytesPtr = counts.bytesPtr + (thread << (2 * length));
  for (let item = firstItem + from; item < firstItem + to; item++) {
    let bases = load<u64>(counts.basesPtr + (item << 2));
    let unknown = u32(loadBits(counts.unknownPtr, item << 4));
    if (unknown === 0) {
      for (let at = 0; at < 4; at++, bases >>>= 8) {
        inline.always(countWord(counts, bytesPtr, u32(bases) & mask));
        inline.always(countWord(counts, bytesPtr, u32(bases >>> 2) & mask));
        inline.always(countWord(counts, bytesPtr, u32(bases >>> 4) & mask));
        inline.always(countWord(counts, bytesPtr, u32(bases >>> 6) & mask));
      }
    } else if (~unknown !== 0) {
      for (let at = 0; at < 16; at++, bases >>>= 2, unknown >>>= 1) {
        const known = min(ctz(unknown), length);
        if (known > 0) fetchAdd(entry(counts, known, u32(bases) & ((1 << (2 * known)) - 1)), 1);
      }
    }
  }
}

/** Adds the threads' bytes to their table. An item is a word. */
export function gatherWords(counts: WordCounts, threads: u32, from: u32, to: u32, _thread: u32): void {
  for (let thread: u32 = 0; thread < threads; thread++) {
    const bytesPtr = counts.bytesPtr + (thread << (2 * counts.length));
    let ptr = entry(counts, counts.length, from);
    for (let word = from; word < to; word++, ptr += 4) store<u32>(ptr, load<u32>(ptr) + load<u8>(bytesPtr + word));
  }
}

/** Adds to each word of `length` bases the four that are one base longer. */
export function foldWords(counts: WordCounts, length: u32, from: u32, to: u32, _thread: u32): void {
  for (let word = from; word < to; word++) {
    let sum = load<u32>(entry(counts, length, word));
    for (let base: u32 = 0; base < 4; base++)
      sum += load<u32>(entry(counts, length + 1, word | (base << (2 * length))));
    store<u32>(entry(counts, length, word), sum);
  }
}

/** The sites of the words that a primer binds and that start, from its 3' end, with `done` given bases. */
function sitesOf(counts: WordCounts, set: PrimerSet, primer: u32, spare: u32, done: u32, plus: u32, minus: u32): u32 {
  if (done === set.anchorLength(primer))
    return load<u32>(entry(counts, done, plus)) + load<u32>(entry(counts, done, minus));
  const column = set.column(primer, done);
  let sites: u32 = 0;
  for (let bases = spare > 0 && done >= set.exactEnd ? 15 : column; bases !== 0; bases &= bases - 1) {
    const base = ctz(bases);
    const left = spare - (~(column >>> base) & 1);
    sites += sitesOf(counts, set, primer, left, done + 1, (plus << 2) | base, minus | ((3 - base) << (2 * done)));
  }
  return sites;
}

/** Writes the sites of each primer whose anchor is no longer than the words. */
export function readWords(counts: WordCounts, set: PrimerSet, outPtr: usize, from: u32, to: u32, _thread: u32): void {
  for (let primer = from; primer < to; primer++) {
    if (set.anchorLength(primer) > counts.length) continue;
    store<u32>(outPtr + (primer << 2), sitesOf(counts, set, primer, set.mismatches, 0, 0, 0));
  }
}
