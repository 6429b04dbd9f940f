// The index of near sites. A near site has its 3' base paired, at most 2 mismatches in its last 12 bases and 4 in its
// last 16, and melts within some degrees of the perfect duplex.
//
// A primer has two windows of the same length: a near one at its 3' end, and a far one next to that. A seed is a word
// that may lie under one of them at a site. It is filed under that word with the 7 bases that the primer has beside the
// window, on the side of the other one, and with how many of those may mismatch. So a scan looks up one word for each
// position, which serves both windows and both strands, and tests 8 seeds at once.
import { Member } from "./duplex";
import { PrimerSet } from "./primer-set";

export const CONTEXT: u32 = 7;
export const CONTEXT_MASK: u32 = 0x3fff;
/** A seed that allows this many mismatches in its context allows any number. */
export const ANY_CONTEXT: u32 = 4;
/** Under a limit on the drop, a primer also primes wherever this many bases at its 3' end match. */
export const SURE_ANCHOR: u32 = 15;
/** In the owner of a seed, whose other bits are its member << 2. */
export const ON_MINUS: u32 = 1;
export const FAR_WINDOW: u32 = 2;

@unmanaged
export class NearIndex {
  primers: PrimerSet;
  membersPtr: usize;
  termsPtr: usize;
  /** In tenths of a degree. A primer primes up to the first, or -1 for nowhere, and sites are listed up to the second. */
  primingDrop: i32;
  listedDrop: i32;
  /** Whether the sites under the rule of anchor and mismatches are found here too. */
  findsAnchors: u32;
  /** The bases of a window, 8 to 11. */
  window: u32;
  /**
   * u32: word w has the seeds whose context lies to its left from `first[2w]` on, and those whose context lies to its
   * right from `first[2w + 1]` to `first[2w + 2] - 1`. Words and contexts are as the plus strand has them.
   */
  firstPtr: usize;
  /** u16 for each seed: its context, plus the mismatches that it allows there, less one, << 14. Until it is set, seeds are counted. */
  contextsPtr: usize;
  /** u32 for each seed. */
  ownersPtr: usize;
  /** A bit for each word that has seeds, or 0 where most have. */
  presentPtr: usize;
  /** Each thread's room to work out the seeds of one member. */
  scratchPtr: usize;
  scratchBytes: u32;

  @inline member(index: u32): Member {
    return changetype<Member>(this.membersPtr + index * offsetof<Member>());
  }
}

/** Turns the size of each list of seeds into its end, from which it is then filled. Returns the sum. */
export function sumNearSeeds(index: NearIndex): f64 {
  const endPtr = index.firstPtr + (8 << (2 * index.window));
  let sum: u64 = 0;
  for (let ptr = index.firstPtr; ptr <= endPtr; ptr += 4) {
    sum += load<u32>(ptr);
    store<u32>(ptr, u32(sum));
  }
  return f64(sum);
}

export function markPresentWords(index: NearIndex): void {
  const firstPtr = index.firstPtr;
  for (let word: u32 = 0; word < u32(1) << (2 * index.window); word += 8) {
    let bits: u32 = 0;
    for (let bit: u32 = 0, ptr = firstPtr + (word << 3); bit < 8; bit++, ptr += 8)
      bits |= u32(load<u32>(ptr) !== load<u32>(ptr, 8)) << bit;
    store<u8>(index.presentPtr + (word >>> 3), bits);
  }
}

/** Takes out the seeds of the primers that are given up, and returns how many seeds are left. */
export function pruneNearSeeds(index: NearIndex): u32 {
  const endPtr = index.firstPtr + (8 << (2 * index.window));
  let kept: u32 = 0;
  let seed: u32 = 0;
  for (let ptr = index.firstPtr; ptr < endPtr; ptr += 4) {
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
