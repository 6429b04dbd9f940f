// Finds the words of up to 12 bases that a sample of the reference holds too often, on either strand.
//
// A table of 4^12 counters would miss the cache at every base and cost a small genome 16 MB. So each piece of the
// sample sorts its words into 256 buckets by their low byte, and each bucket is then counted in a table that stays
// in cache. A word stands for itself and its reverse complement by the lesser of the two. Two bytes a base in all.
import { fetchAdd } from "../lib/atomics";
import { loadBases, loadBits } from "../lib/bits";
import { mateOf } from "./thermo";
import { hasStretch } from "./windows";

const BUCKETS = 256;
/** A bucket of its own for the words that hold an unknown base. */
const UNKNOWN = BUCKETS;
const ROW_BYTES = 4 * (BUCKETS + 2);
const TABLE_BYTES = 4 << 16;

@unmanaged
export class RepeatCount {
  basesPtr: usize;
  unknownPtr: usize;
  /** Places in the sample where a word starts. */
  words: u32;
  length: i32;
  /** Words in a piece: a multiple of 32, and no more than a thread's scratch holds as u32. */
  pieceWords: u32;
  pieces: u32;
  /** u16 a word, piece by piece: its high bits, in order of bucket. */
  sortedPtr: usize;
  /** For each piece, 258 u32: where each bucket starts in it. */
  startsPtr: usize;
  /** 256 kB for each thread. */
  scratchPtr: usize;
  /** The count from which a word is a repeat. */
  threshold: u32;
  /** Results: one bit a word, and how many words were marked. */
  repeatsPtr: usize;
  marked: u32;
}

function bump(ptr: usize): u32 {
  const before = load<u32>(ptr);
  store<u32>(ptr, before + 1);
  return before;
}

export function sortSample(job: RepeatCount, from: u32, to: u32, thread: u32): void {
  const length = job.length;
  const mask = (u32(1) << (2 * length)) - 1;
  const keysPtr = job.scratchPtr + thread * TABLE_BYTES;
  for (let piece = from; piece < to; piece++) {
    const first = piece * job.pieceWords;
    const count = min(job.pieceWords, job.words - first);
    // Counting into the next bucket's slot and then filling through it leaves each bucket's start behind.
    const nextPtr = job.startsPtr + piece * ROW_BYTES + 4;
    for (let at: u32 = 0; at < count; at += 16) {
      const bases = loadBases(job.basesPtr, first + at);
      let unknown = u32(hasStretch(loadBits(job.unknownPtr, first + at), 0, 1, length));
      let minus = ~bases;
      let plus = mateOf(minus, 32);
      for (let i = at; i < min(at + 16, count); i++, minus >>>= 2, plus <<= 2, unknown >>>= 1) {
        const word = min(u32(minus) & mask, u32(plus >>> u64(64 - 2 * length)));
        const key = unknown & 1 ? UNKNOWN << 16 : ((word & 255) << 16) | (word >>> 8);
        store<u32>(keysPtr + (i << 2), key);
        inline.always(bump(nextPtr + ((key >>> 16) << 2)));
      }
    }
    for (let bucket = 0, start: u32 = 0; bucket <= UNKNOWN; bucket++) {
      const size = load<u32>(nextPtr + (bucket << 2));
      store<u32>(nextPtr + (bucket << 2), start);
      start += size;
    }
    const sortedPtr = job.sortedPtr + (first << 1);
    for (let i: u32 = 0; i < count; i++) {
      const key = load<u32>(keysPtr + (i << 2));
      store<u16>(sortedPtr + (inline.always(bump(nextPtr + ((key >>> 16) << 2))) << 1), key);
    }
  }
}

function mark(job: RepeatCount, word: u32): void {
  // Each bit is set once, so adding it sets it.
  fetchAdd(job.repeatsPtr + ((word >>> 5) << 2), 1 << word);
  fetchAdd(changetype<usize>(job) + offsetof<RepeatCount>("marked"), 1);
}

/** A task over the buckets. */
export function markRepeats(job: RepeatCount, from: u32, to: u32, thread: u32): void {
  const tablePtr = job.scratchPtr + thread * TABLE_BYTES;
  const below = job.threshold - 1;
  for (let bucket = from; bucket < to; bucket++) {
    memory.fill(tablePtr, 0, 4 << (2 * job.length - 8));
    for (let piece: u32 = 0; piece < job.pieces; piece++) {
      const startPtr = job.startsPtr + piece * ROW_BYTES + (bucket << 2);
      const sortedPtr = job.sortedPtr + ((piece * job.pieceWords) << 1);
      const endPtr = sortedPtr + (load<u32>(startPtr, 4) << 1);
      for (let ptr = sortedPtr + (load<u32>(startPtr) << 1); ptr < endPtr; ptr += 2) {
        const high = u32(load<u16>(ptr));
        if (inline.always(bump(tablePtr + (high << 2))) !== below) continue;
        const word = (high << 8) | bucket;
        const mate = u32(mateOf(word, job.length));
        mark(job, word);
        if (mate !== word) mark(job, mate);
      }
    }
  }
}
