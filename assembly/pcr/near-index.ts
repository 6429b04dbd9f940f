// The index of near sites. A near site has its 3' base paired, at most 2 mismatches in its last 12 bases and 4 in its
// last 16, and melts within some degrees of the perfect duplex.
//
// A primer has two windows of the same length: a near one at its 3' end, and a far one next to that. A seed is a word
// that may lie under one of them at a site. It is filed under that word with the 7 bases that the primer has beside the
// window, on the side of the other one, and with how many of those may mismatch. A word is always read on the strand on
// which its middle base is A or C. So a scan looks up one word for each position, which serves both windows and both
// strands, and tests 16 seeds at once.
import { reverseBases, setBit } from "../lib/bits";
import { Member } from "./duplex";
import { PrimerSet } from "./primer-set";

export const CONTEXT: u32 = 7;
export const CONTEXT_MASK: u32 = 0x3fff;
/** A seed that allows this many mismatches in its context allows any number. */
export const ANY_CONTEXT: u32 = 4;
/** Under a limit on the drop, a primer also primes wherever this many bases at its 3' end match. */
export const SURE_ANCHOR: u32 = 15;
/** In the owner of a seed, whose other bits are its member << 2. The first is for the strand that the word is read on. */
export const ON_MINUS: u32 = 1;
export const FAR_WINDOW: u32 = 2;
/** Until it is filed, a seed is a u64: its list, its context << 22, and its owner << 38. That leaves room for so many members. */
export const MOST_MEMBERS: u32 = 1 << 24;

@unmanaged
export class NearIndex {
  primers: PrimerSet;
  membersPtr: usize;
  /** The terms of duplex.ts, and its tables of steps. */
  termsPtr: usize;
  stepsPtr: usize;
  /** In tenths of a degree. A primer primes up to the first, and sites are listed up to the second. Below 0, nowhere. */
  primingDrop: i32;
  listedDrop: i32;
  /** Every site up to this has a seed. Weaker ones are listed where they happen to be found. */
  seededDrop: i32;
  /** Whether the sites under the rule of anchor and mismatches are found here too. */
  findsAnchors: u32;
  /** The bases of a window, 9 or 11. */
  window: u32;
  /**
   * u32: the word of key k has the seeds whose context lies to its left from `first[2k]` on, and those whose context lies
   * to its right from `first[2k + 1]` to `first[2k + 2] - 1`.
   */
  firstPtr: usize;
  /** u16 for each seed: its context, plus the mismatches that it allows there, less one, << 14. */
  contextsPtr: usize;
  /** u32 for each seed. */
  ownersPtr: usize;
  /** A bit for each word that has seeds, on either strand, or 0 where most have. */
  presentPtr: usize;

  @inline member(index: u32): Member {
    return changetype<Member>(this.membersPtr + index * offsetof<Member>());
  }

  /** The entry of `first` after the last word's. */
  @inline get lastPtr(): usize {
    return this.firstPtr + (4 << (2 * this.window));
  }
}

/** A word without the high bit of its middle base, which is 0. */
export function keyOf(word: u32, window: u32): u32 {
  return ((word >>> (window + 1)) << window) | (word & ((1 << window) - 1));
}

/** Adds some unfiled seeds to the sizes of their lists. */
export function countNearSeeds(index: NearIndex, ptr: usize, endPtr: usize): void {
  for (const firstPtr = index.firstPtr; ptr < endPtr; ptr += 8) {
    const cellPtr = firstPtr + ((load<u32>(ptr) & 0x3fffff) << 2);
    store<u32>(cellPtr, load<u32>(cellPtr) + 1);
  }
}

/** An item is a list. Its size becomes its end, from which it is then filled. Items must come in order. */
export function sumNearSeeds(index: NearIndex, from: u32, to: u32, _thread: u32): void {
  const endPtr = index.firstPtr + (to << 2);
  let ptr = index.firstPtr + (from << 2);
  for (let sum = load<u32>(ptr); ptr < endPtr; ptr += 4) {
    sum += load<u32>(ptr, 4);
    store<u32>(ptr, sum, 4);
  }
}

/** Files some seeds, once the lists are summed. */
export function fileNearSeeds(index: NearIndex, seedsPtr: usize, endPtr: usize): void {
  for (let ptr = seedsPtr, firstPtr = index.firstPtr; ptr < endPtr; ptr += 8) {
    const seed = load<u64>(ptr);
    const cellPtr = firstPtr + ((u32(seed) & 0x3fffff) << 2);
    const at = load<u32>(cellPtr) - 1;
    store<u32>(cellPtr, at);
    store<u16>(index.contextsPtr + (at << 1), u32(seed >>> 22));
    store<u32>(index.ownersPtr + (at << 2), u32(seed >>> 38));
  }
}

/** An item is 8 keys. The bitmap is not shared safely between threads. */
export function markPresentWords(index: NearIndex, from: u32, to: u32, _thread: u32): void {
  const window = index.window;
  for (let key = 8 * from; key < 8 * to; key += 8) {
    const ptr = index.firstPtr + (key << 3);
    if (load<u32>(ptr) === load<u32>(ptr, 64)) continue;
    let bits: u32 = 0;
    for (let bit: u32 = 0; bit < 8; bit++) bits |= u32(load<u32>(ptr + 8 * bit) !== load<u32>(ptr + 8 * bit, 8)) << bit;
    const word = ((key >>> window) << (window + 1)) | (key & ((1 << window) - 1));
    store<u8>(index.presentPtr + (word >>> 3), bits);
    for (; bits !== 0; bits &= bits - 1)
      setBit(index.presentPtr, u32(reverseBases(u64(~(word + ctz(bits)))) >>> u64(64 - 2 * window)));
  }
}

/** Takes out the seeds of the primers that are given up, and returns how many seeds are left. */
export function pruneNearSeeds(index: NearIndex): u32 {
  let kept: u32 = 0;
  let seed: u32 = 0;
  for (let ptr = index.firstPtr; ptr < index.lastPtr; ptr += 4) {
    for (const stop = load<u32>(ptr, 4); seed < stop; seed++) {
      const owner = load<u32>(index.ownersPtr + (seed << 2));
      store<u32>(index.ownersPtr + (kept << 2), owner);
      store<u16>(index.contextsPtr + (kept << 1), load<u16>(index.contextsPtr + (seed << 1)));
      kept += u32(!index.primers.givenUp(index.member(owner >>> 2).primer));
    }
    store<u32>(ptr, kept, 4);
  }
  return kept;
}
