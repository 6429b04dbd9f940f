// Finds the words of up to 12 bases that a sample of the reference holds too often, on either strand.
//
// A table of 4^12 counters would miss the cache at every base and cost a small genome 16 MB. So each piece of the
// sample sorts its words into 256 buckets by their low byte, and each bucket is then counted in a table that stays
// in cache. A word stands for itself and its reverse complement by the lesser of the two. Two bytes a base in all.
import { fetchAdd } from "../lib/atomics";
import { loadBases, loadBits, lowBits } from "../lib/bits";
import { mateOf } from "./thermo";
import { hasStretch } from "./windows";

const BUCKETS = 256;
const ROW_BYTES = 4 * (BUCKETS + 1);
const TABLE_BYTES = 4 << 16;

@unmanaged
export class RepeatCount {
  basesPtr: usize;
  unknownPtr: usize;
  /** Places in the sample where a word starts. */
  words: u32;
  length: i32;
  /** Words in a piece: a multiple of 64, and no more than a thread's scratch holds as u32. */
  pieceWords: u32;
  pieces: u32;
  /** u16 a word, piece by piece: its high bits, in order of bucket. */
  sortedPtr: usize;
  /** For each piece, 257 u32: where each bucket starts in it, and where the last one ends. */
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

/** Writes a u32 for each of the `count` words from `first` on that hold no unknown base, and returns the end. */
function listWords(job: RepeatCount, first: u32, count: i32, keysPtr: usize): usize {
  const length = job.length;
  const unknown = hasStretch(loadBits(job.unknownPtr, first), loadBits(job.unknownPtr, first + 64), 1, length);
  const mask = (u32(1) << (2 * length)) - 1;
  if (ASC_FEATURE_SIMD && unknown === 0 && count >= 64) {
    listAll(job.basesPtr + (first >>> 2), length, i32x4.splat(mask), keysPtr);
    return keysPtr + 256;
  }
  let ptr = keysPtr;
  for (let rest = ~unknown & lowBits(count); rest !== 0; rest &= rest - 1, ptr += 4) {
    const minus = ~u32(loadBases(job.basesPtr, first + u32(ctz(rest)))) & mask;
    store<u32>(ptr, min(minus, u32(mateOf(minus, length))));
  }
  return ptr;
}

/** The same for 64 words, in any order. A lane holds 16 bases, and so four words. */
function listAll(basesPtr: usize, length: i32, mask: v128, keysPtr: usize): void {
  const turnedLow = i8x16(0, 64, -128, -64, 16, 80, -112, -48, 32, 96, -96, -32, 48, 112, -80, -16);
  const turnedHigh = i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
  const nibble = i8x16.splat(15);
  for (let byte = 0; byte < 4; byte++) {
    const bases = v128.load(basesPtr + byte);
    const low = i8x16.swizzle(turnedLow, v128.and(bases, nibble));
    const turned = v128.or(low, i8x16.swizzle(turnedHigh, v128.and(i32x4.shr_u(bases, 4), nibble)));
    const reversed = i8x16.shuffle(turned, turned, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    let plus = i32x4.shr_u(reversed, 26 - 2 * length);
    let minus = v128.not(bases);
    for (let at = 0; at < 4; at++) {
      const forward = v128.and(i32x4.shr_u(plus, 6), mask);
      v128.store(keysPtr + (byte << 6) + (at << 4), i32x4.min_u(forward, v128.and(minus, mask)));
      plus = i32x4.shl(plus, 2);
      minus = i32x4.shr_u(minus, 2);
    }
  }
}

export function sortSample(job: RepeatCount, from: u32, to: u32, thread: u32): void {
  const keysPtr = job.scratchPtr + thread * TABLE_BYTES;
  for (let piece = from; piece < to; piece++) {
    const first = piece * job.pieceWords;
    const count = min(job.pieceWords, job.words - first);
    let endPtr = keysPtr;
    for (let at: u32 = 0; at < count; at += 64) endPtr = listWords(job, first + at, count - at, endPtr);
    // Counting into the next bucket's slot and then filling through it leaves each bucket's start behind.
    const nextPtr = job.startsPtr + piece * ROW_BYTES + 4;
    for (let ptr = keysPtr; ptr < endPtr; ptr += 4) inline.always(bump(nextPtr + (u32(load<u8>(ptr)) << 2)));
    for (let bucket = 0, start: u32 = 0; bucket < BUCKETS; bucket++) {
      const size = load<u32>(nextPtr + (bucket << 2));
      store<u32>(nextPtr + (bucket << 2), start);
      start += size;
    }
    const sortedPtr = job.sortedPtr + (first << 1);
    for (let ptr = keysPtr; ptr < endPtr; ptr += 4) {
      const word = load<u32>(ptr);
      store<u16>(sortedPtr + (inline.always(bump(nextPtr + ((word & 255) << 2))) << 1), word >>> 8);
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
