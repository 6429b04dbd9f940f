// Lists the allowed sites of candidates that differ in length: count them, write them, then number their words.
import { Lengths } from "../filters/lengths";
import { hashWord, loadBases, lowBits } from "../lib/bits";
import { Flanks } from "../lib/flanks";

@unmanaged
export class WordListing {
  flanks!: Flanks;
  lengths!: Lengths;
  /** u32 a row: its target. */
  targetsPtr: usize;
  /** u32 a flank of the rows, and one more: its first site. */
  firstPtr: usize;
  /** For each site, nearest first: a u16 reach and a u32 candidate. */
  reachPtr: usize;
  candidatePtr: usize;
  /** A u64 word and a u8 length: for each site, and once they are numbered, for each candidate. */
  wordsPtr: usize;
  wordLengthsPtr: usize;
  /** u32 a slot, zeroed: a candidate plus one. */
  slotsPtr: usize;
  slotBits: u32;
  /** u32 a candidate: the last flank that it was seen in. */
  latestPtr: usize;
}

function flankOf(listing: WordListing, own: u32): u32 {
  return (load<u32>(listing.targetsPtr + ((own >>> 1) << 2)) << 1) | (own & 1);
}

/** Writes each flank's number of sites one place after its own. A task over the rows. */
export function countListed(listing: WordListing, from: u32, to: u32, _thread: u32): void {
  const flanks = listing.flanks;
  for (let own = from << 1; own < to << 1; own++) {
    const allowedPtr = flanks.allowed(flankOf(listing, own));
    let count: u64 = 0;
    for (let at: u32 = 0; at < flanks.stride >>> 3; at += 8) count += popcnt(load<u64>(allowedPtr + at));
    store<u32>(listing.firstPtr + (own << 2), u32(count), 4);
  }
}

/** Puts a site among those from `first` up to `end`, which ascend by reach. */
function insert(listing: WordListing, first: u32, end: u32, reach: u32, word: u64, length: u32): void {
  let at = end;
  for (; at > first && load<u16>(listing.reachPtr + ((at - 1) << 1)) > reach; at--) {
    store<u16>(listing.reachPtr + (at << 1), load<u16>(listing.reachPtr + ((at - 1) << 1)));
    store<u64>(listing.wordsPtr + (at << 3), load<u64>(listing.wordsPtr + ((at - 1) << 3)));
    store<u8>(listing.wordLengthsPtr + at, load<u8>(listing.wordLengthsPtr + at - 1));
  }
  store<u16>(listing.reachPtr + (at << 1), reach);
  store<u64>(listing.wordsPtr + (at << 3), word);
  store<u8>(listing.wordLengthsPtr + at, length);
}

/** A task over the rows. */
export function listWords(listing: WordListing, from: u32, to: u32, _thread: u32): void {
  const flanks = listing.flanks;
  for (let own = from << 1; own < to << 1; own++) {
    const flank = flankOf(listing, own);
    const first = load<u32>(listing.firstPtr + (own << 2));
    for (let at: u32 = 0, end = first; at < flanks.stride; at += 64) {
      for (let rest = load<u64>(flanks.allowed(flank) + (at >>> 3)); rest !== 0; rest &= rest - 1) {
        const site = at + u32(ctz(rest));
        const length = u32(load<u8>(listing.lengths.of(flanks, flank) + site));
        insert(
          listing,
          first,
          end++,
          site + length,
          loadBases(flanks.bases(flank), site) & lowBits(2 * length),
          length,
        );
      }
    }
  }
}

/** Numbers the words in order of arrival, and keeps only the nearest site of each in a flank. Returns how many there are. */
export function numberWords(listing: WordListing, flanks: u32): u32 {
  const last = (u32(1) << listing.slotBits) - 1;
  let words: u32 = 0;
  for (let flank: u32 = 0, site: u32 = 0, kept: u32 = 0; flank < flanks; flank++) {
    for (const end = load<u32>(listing.firstPtr + (flank << 2), 4); site < end; site++) {
      const word = load<u64>(listing.wordsPtr + (site << 3));
      const length = load<u8>(listing.wordLengthsPtr + site);
      let slot = hashWord(word) >>> (32 - listing.slotBits);
      let number = load<i32>(listing.slotsPtr + (slot << 2)) - 1;
      while (
        number >= 0 &&
        (load<u64>(listing.wordsPtr + (number << 3)) !== word || load<u8>(listing.wordLengthsPtr + number) !== length)
      ) {
        slot = (slot + 1) & last;
        number = load<i32>(listing.slotsPtr + (slot << 2)) - 1;
      }
      if (number < 0) {
        number = words++;
        store<u32>(listing.slotsPtr + (slot << 2), words);
        store<u64>(listing.wordsPtr + (number << 3), word);
        store<u8>(listing.wordLengthsPtr + number, length);
      } else if (load<u32>(listing.latestPtr + (number << 2)) === flank) continue;
      store<u32>(listing.latestPtr + (number << 2), flank);
      store<u32>(listing.candidatePtr + (kept << 2), number);
      store<u16>(listing.reachPtr + (kept++ << 1), load<u16>(listing.reachPtr + (site << 1)));
    }
    store<u32>(listing.firstPtr + (flank << 2), kept, 4);
  }
  return words;
}
