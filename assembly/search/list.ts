// Lists sites of the packed flanks as a site table. All threads mark the wanted sites of a batch of rows, and then one
// numbers their words in order of appearance, so the table does not depend on the threads.
import { hasBit, hashWord, lowBits, setBit } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { sift, WordSet } from "../lib/word-set";
import { Sites } from "./sites";

@unmanaged
export class Listing {
  flanks!: Flanks;
  /** Its budgets and starts are given. */
  sites!: Sites;
  /** u32 a row of the table: its target. */
  targetsPtr: usize;
  /** If not 0, a WordSet: only its words are wanted. */
  onlyPtr: usize;
  /** If not 0, only words that recur are wanted. Two bits a hash of a word: it has been seen, and seen again. */
  seenPtr: usize;
  seenBits: u32;
  /** Sites of words that have been seen again. */
  recurring: u32;
  /** If not 0, each flank's nearest site is wanted too. */
  withNearest: u32;
  /** The wanted sites of a batch, laid out as the flanks' masks are. */
  masksPtr: usize;
  /** A hash table with a u32 a slot: a candidate plus one, or 0. */
  slotsPtr: usize;
  slotBits: u32;
  /** For each candidate, its u64 word, and as a u32 the place after its latest site. */
  wordsPtr: usize;
  latestPtr: usize;
  /** Sites that there is room for. Once the table has that many, it is incomplete. */
  capacity: u32;

  @inline flank(row: u32): u32 {
    return 2 * load<u32>(this.targetsPtr + ((row >>> 1) << 2)) + (row & 1);
  }

  @inline seenAt(word: u64): u32 {
    return (2 * this.flanks.k <= i32(this.seenBits) ? u32(word) : hashWord(word) >>> (32 - this.seenBits)) << 1;
  }
}

/** How many of a flank's nearest sites can bring its target nearer. */
function liveSites(listing: Listing, row: u32): i32 {
  const sites = listing.sites;
  const budget = sites.budget(row >>> 1);
  if (sites.start(row) + sites.start(row ^ 1) <= budget) return 0;
  return min(sites.start(row), budget - listing.flanks.k + 1) - listing.flanks.k;
}

/** Notes a sighting of a word. */
export function seeWord(listing: Listing, word: u64): void {
  const at = listing.seenAt(word);
  const ptr = listing.seenPtr + (at >>> 3);
  const byte = u32(load<u8>(ptr));
  const seen = (byte >>> (at & 7)) & 3;
  store<u8>(ptr, byte | ((2 * (seen & 1) + 1) << (at & 7)));
  // The second sighting counts the first too.
  listing.recurring += 2 * (seen & 1) - (seen >>> 1);
}

/** For one thread only. */
export function seeRows(listing: Listing, from: u32, to: u32, _thread: u32): void {
  const flanks = listing.flanks;
  for (let row = 2 * from; row < 2 * to; row++) {
    const flank = listing.flank(row);
    for (let at = 0, count = liveSites(listing, row); at < count; at += 64) {
      let bits = load<u64>(flanks.allowed(flank) + (at >>> 3)) & lowBits(count - at);
      for (; bits !== 0; bits &= bits - 1) inline.always(seeWord(listing, flanks.word(flank, at + i32(ctz(bits)))));
    }
  }
}

/** Which of the `live` among 64 sites from `at` on are wanted. */
function wanted(listing: Listing, flank: u32, at: i32, live: u64): u64 {
  const flanks = listing.flanks;
  let found: u64 = 0;
  if (listing.onlyPtr) {
    const only = changetype<WordSet>(listing.onlyPtr);
    let bits = live & sift(only, flanks.bases(flank) + (at >>> 2), 64 - i32(clz(live)));
    if (only.sieveLength === flanks.k) return bits;
    for (; bits !== 0; bits &= bits - 1) {
      found |= u64(only.find(flanks.word(flank, at + i32(ctz(bits)))) >= 0) << ctz(bits);
    }
    return found;
  }
  if (!listing.seenPtr) return live;
  for (let bits = live; bits !== 0; bits &= bits - 1) {
    found |= u64(hasBit(listing.seenPtr, listing.seenAt(flanks.word(flank, at + i32(ctz(bits)))) + 1)) << ctz(bits);
  }
  return found;
}

/** Marks the wanted sites of some targets of the batch that begins at `first`. */
export function markRows(listing: Listing, first: u32, from: u32, to: u32, _thread: u32): void {
  const flanks = listing.flanks;
  for (let place = 2 * from; place < 2 * to; place++) {
    const flank = listing.flank(2 * first + place);
    const maskPtr = listing.masksPtr + place * (flanks.stride >>> 3);
    let needsNearest = listing.withNearest !== 0;
    for (let at = 0, count = liveSites(listing, 2 * first + place); at < count; at += 64) {
      const live = load<u64>(flanks.allowed(flank) + (at >>> 3)) & lowBits(count - at);
      store<u64>(maskPtr + (at >>> 3), inline.always(wanted(listing, flank, at, live)));
      if (!needsNearest || live === 0) continue;
      setBit(maskPtr, at + i32(ctz(live)));
      needsNearest = false;
    }
  }
}

function candidateOf(listing: Listing, word: u64): u32 {
  const last = (u32(1) << listing.slotBits) - 1;
  let slot = hashWord(word) >>> (32 - listing.slotBits);
  for (; load<u32>(listing.slotsPtr + (slot << 2)) !== 0; slot = (slot + 1) & last) {
    const known = load<u32>(listing.slotsPtr + (slot << 2)) - 1;
    if (load<u64>(listing.wordsPtr + (known << 3)) === word) return known;
  }
  const candidate = listing.sites.candidates++;
  store<u32>(listing.slotsPtr + (slot << 2), candidate + 1);
  store<u64>(listing.wordsPtr + (candidate << 3), word);
  store<u32>(listing.latestPtr + (candidate << 2), 0);
  return candidate;
}

/** Lists the marked sites of some targets of the batch that begins at `first`. Must be run on them in order. */
export function listRows(listing: Listing, first: u32, from: u32, to: u32, _thread: u32): void {
  const flanks = listing.flanks;
  const sites = listing.sites;
  for (let place = 2 * from; place < 2 * to; place++) {
    const row = 2 * first + place;
    const flank = listing.flank(row);
    const maskPtr = listing.masksPtr + place * (flanks.stride >>> 3);
    const begin = sites.first(row);
    let end = begin;
    for (let at = 0, count = liveSites(listing, row); at < count; at += 64) {
      for (let bits = load<u64>(maskPtr + (at >>> 3)); bits !== 0 && end < listing.capacity; bits &= bits - 1) {
        const site = at + i32(ctz(bits));
        const candidate = inline.always(candidateOf(listing, flanks.word(flank, site)));
        if (load<u32>(listing.latestPtr + (candidate << 2)) > begin) continue;
        store<u32>(sites.candidatePtr + (end << 2), candidate);
        store<u16>(sites.reachPtr + (end << 1), site + flanks.k);
        store<u32>(listing.latestPtr + (candidate << 2), ++end);
      }
    }
    store<u32>(sites.firstPtr + (row << 2), end, 4);
  }
}
