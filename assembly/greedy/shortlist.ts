// The primers whose gains, or bounds on them, are highest. Primers rank by gain, and among equals alphabetically.
import { fetchAdd } from "../lib/atomics";

/** Entries that a thread gathers before it takes room on the shared list. */
const BATCH = 255;
export const BATCH_BYTES = 4096;

export function outranks(gain: u32, word: u64, otherGain: u32, otherWord: u64): bool {
  return gain > otherGain || (gain === otherGain && word < otherWord);
}

@unmanaged
export class Shortlist {
  /** The lowest rank that is admitted: a gain and the two halves of a word. */
  leastGain: u32;
  lastWordLow: u32;
  lastWordHigh: u32;
  /** Entries offered, which may be more than fit. */
  count: u32;
  capacity: u32;
  /** u64 an entry. */
  wordsPtr: usize;
  /** u32 an entry. */
  gainsPtr: usize;
  /** BATCH_BYTES for each thread: a count, then entries of 16 bytes. */
  batchesPtr: usize;

  @inline word(at: u32): u64 {
    return load<u64>(this.wordsPtr + (at << 3));
  }

  @inline gain(at: u32): u32 {
    return load<u32>(this.gainsPtr + (at << 2));
  }

  @inline set(at: u32, word: u64, gain: u32): void {
    if (!ASC_NO_ASSERT) assert(at < this.capacity);
    store<u64>(this.wordsPtr + (at << 3), word);
    store<u32>(this.gainsPtr + (at << 2), gain);
  }

  @inline admits(gain: u32, word: u64): bool {
    return !outranks(this.leastGain, (u64(this.lastWordHigh) << 32) | u64(this.lastWordLow), gain, word);
  }

  offer(word: u64, gain: u32, thread: u32): void {
    if (!this.admits(gain, word)) return;
    const batchPtr = this.batchesPtr + thread * BATCH_BYTES;
    const count = load<u32>(batchPtr) + 1;
    store<u64>(batchPtr + (count << 4), word);
    store<u32>(batchPtr + (count << 4), gain, 8);
    store<u32>(batchPtr, count);
    if (count === BATCH) this.flush(thread);
  }

  flush(thread: u32): void {
    const batchPtr = this.batchesPtr + thread * BATCH_BYTES;
    const count = load<u32>(batchPtr);
    const first = fetchAdd(changetype<usize>(this) + offsetof<Shortlist>("count"), count);
    for (let at: u32 = 0; at < count && first + at < this.capacity; at++) {
      this.set(first + at, load<u64>(batchPtr + (at << 4), 16), load<u32>(batchPtr + (at << 4), 24));
    }
    store<u32>(batchPtr, 0);
  }
}

function swap(list: Shortlist, a: u32, b: u32): void {
  const word = list.word(a);
  const gain = list.gain(a);
  list.set(a, list.word(b), list.gain(b));
  list.set(b, word, gain);
}

/**
 * Keeps the longest run of top-ranked entries, but at least one, that has at most `most` entries and gains that sum
 * to at most `mass`, and admits no lower rank from then on. No gain counts for more than `cap`.
 * A quickselect: linear time on average.
 */
export function trimShortlist(list: Shortlist, most: u32, mass: f64, cap: u32): void {
  const count = min(list.count, list.capacity);
  let total: u64 = 0;
  for (let at: u32 = 0; at < count; at++) total += min(list.gain(at), cap);
  if (count === 0 || (list.count <= most && f64(total) <= mass)) return;

  // Entries before `low` are kept, and those from `high` on are not.
  let low: u32 = 0;
  let high = count;
  let kept: u64 = 0;
  let random: u32 = 1;
  while (low < high) {
    random = random * 1664525 + 1013904223;
    swap(list, low + u32((u64(random) * u64(high - low)) >>> 32), high - 1);
    const word = list.word(high - 1);
    const gain = list.gain(high - 1);
    let above = low;
    let sum = kept + min(gain, cap);
    for (let at = low; at < high - 1; at++) {
      const higher = u32(list.gain(at) > gain) | (u32(list.gain(at) === gain) & u32(list.word(at) < word));
      sum += min(list.gain(at), cap) * higher;
      inline.always(swap(list, at, above));
      above += higher;
    }
    swap(list, above, high - 1);
    if (above === 0 || (above < most && f64(sum) <= mass)) {
      low = above + 1;
      kept = sum;
    } else {
      high = above;
    }
  }
  list.count = low;
  list.leastGain = list.gain(low - 1);
  list.lastWordLow = u32(list.word(low - 1));
  list.lastWordHigh = u32(list.word(low - 1) >>> 32);
}
