// Counts every short word of a sequence. Where a large share of all words are primers, that is quicker than a search.
// Words wait in buckets by their last bases, so that each bucket is counted in a part of the table that fits the cache.
import { fetchAdd } from "../lib/atomics";
import { loadBits } from "../lib/bits";
import { PrimerSet } from "./primer-set";

const BUCKETS: u32 = 256;
/** A little over a power of two, or the buckets' ends would all compete for the same cache lines. */
const BUCKET_BYTES: u32 = 16_384 + 64;
export const ALL_BUCKETS_BYTES: u32 = BUCKETS * (4 + BUCKET_BYTES);

@unmanaged
export class WordCounts {
  basesPtr: usize;
  unknownPtr: usize;
  /** At most 12. */
  length: u32;
  /** Each thread has a u32 for the bytes in each bucket; the buckets, of u16; and a byte for each word, which carries. */
  scratchPtr: usize;
  scratchBytes: u32;
  /** u32 for each word of each length up to `length`. Those of length n start at entry 4^n. */
  tablesPtr: usize;
}

function entry(counts: WordCounts, length: u32, word: u32): usize {
  return counts.tablesPtr + (((1 << (2 * length)) + word) << 2);
}

function bytesOf(scratchPtr: usize): usize {
  return scratchPtr + ALL_BUCKETS_BYTES;
}

function empty(counts: WordCounts, scratchPtr: usize, bucket: u32): void {
  const bytesPtr = bytesOf(scratchPtr) + (bucket << 16);
  const bucketPtr = scratchPtr + 4 * BUCKETS + bucket * BUCKET_BYTES;
  const endPtr = bucketPtr + load<u32>(scratchPtr + (bucket << 2));
  // Reading its part of the table in order is the quickest way to bring that into the cache.
  if (counts.length > 8) for (let ptr = bytesPtr; ptr < bytesPtr + 65_536; ptr += 64) load<u8>(ptr);
  for (let ptr = bucketPtr; ptr < endPtr; ptr += 2) {
    const low = u32(load<u16>(ptr));
    const count = u32(load<u8>(bytesPtr + low)) + 1;
    store<u8>(bytesPtr + low, count);
    if (count === 256) fetchAdd(entry(counts, counts.length, (bucket << 16) | low), 256);
  }
  store<u32>(scratchPtr + (bucket << 2), 0);
}

/** Puts the four words at the low end of `bases` in their buckets. */
function addWords(counts: WordCounts, scratchPtr: usize, bases: u32, mask: u32): void {
  for (let at = 0; at < 4; at++, bases >>>= 2) {
    const bucket = (bases & mask) >>> 16;
    const filled = load<u32>(scratchPtr + (bucket << 2)) + 2;
    store<u32>(scratchPtr + (bucket << 2), filled);
    store<u16>(scratchPtr + bucket * BUCKET_BYTES + filled, bases & mask, 4 * BUCKETS - 2);
    if (filled === BUCKET_BYTES) empty(counts, scratchPtr, bucket);
  }
}

/** An item is the words that start at 16 positions. One that an unknown base cuts short counts as a shorter word. */
export function countWords(counts: WordCounts, firstItem: u32, from: u32, to: u32, thread: u32): void {
  const length = counts.length;
  const mask = (u32(1) << (2 * length)) - 1;
  const scratchPtr = counts.scratchPtr + thread * counts.scratchBytes;
  for (let item = firstItem + from; item < firstItem + to; item++) {
    let bases = load<u64>(counts.basesPtr + (item << 2));
    let unknown = u32(loadBits(counts.unknownPtr, item << 4));
    if (unknown === 0) {
      for (let at = 0; at < 4; at++, bases >>>= 8) addWords(counts, scratchPtr, u32(bases), mask);
    } else if (~unknown !== 0) {
      for (let at = 0; at < 16; at++, bases >>>= 2, unknown >>>= 1) {
        const known = min(ctz(unknown), length);
        if (known > 0) fetchAdd(entry(counts, known, u32(bases) & ((1 << (2 * known)) - 1)), 1);
      }
    }
  }
}

/** Adds what the threads hold to the table. An item is a bucket. */
export function gatherWords(counts: WordCounts, threads: u32, from: u32, to: u32, _thread: u32): void {
  const stop = min(to << 16, u32(1) << (2 * counts.length));
  for (let thread: u32 = 0; thread < threads; thread++) {
    const scratchPtr = counts.scratchPtr + thread * counts.scratchBytes;
    for (let bucket = from; bucket < to; bucket++) empty(counts, scratchPtr, bucket);
    const bytesPtr = bytesOf(scratchPtr);
    let ptr = entry(counts, counts.length, from << 16);
    for (let word = from << 16; word < stop; word++, ptr += 4)
      store<u32>(ptr, load<u32>(ptr) + load<u8>(bytesPtr + word));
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
