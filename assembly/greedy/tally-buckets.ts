// Sums the entries of each word, a bucket at a time, in a hash table that fits the cache.
// A thread's scratch holds MARK_BYTES, a list of the slots in use (4 bytes a slot), then the slots. A slot points to
// its word's first entry, which takes the sum, and is zero between buckets.
import { setBits } from "../lib/atomics";
import { hashWord, loadBases, lowBits, setBit } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { Cell } from "./batch";
import { BLOCK_BYTES, Buckets, ENTRY_BYTES } from "./buckets";
import { liveSites, Tally } from "./profile";
import { Shortlist } from "./shortlist";

/** Room for two u32 for each entry of a block, and one more. */
export const MARK_BYTES = 512;

@unmanaged
export class BucketTable {
  buckets!: Buckets;
  /** With the buckets' bits, at most 32. */
  slotBits: u32;
  scratchPtr: usize;
  /** If set, the `Shortlist` to which the words are offered. */
  listPtr: usize;
}

/** Sets a list of bits in a mask. The first loop has no branches, so its cache misses overlap. */
function markSites(maskPtr: usize, listPtr: usize, endPtr: usize): void {
  let seen: u32 = 0;
  for (let ptr = listPtr; ptr < endPtr; ptr += 4) seen |= load<u8>(maskPtr + (load<u32>(ptr) >>> 3));
  store<u32>(endPtr, seen);
  for (let ptr = listPtr; ptr < endPtr; ptr += 4) {
    const bit = load<u32>(ptr);
    setBits(maskPtr + ((bit >>> 5) << 2), 1 << (bit & 31));
  }
}

/** Enters some entries into the slots, and returns the new end of the list of slots in use. */
function addEntries(table: BucketTable, marksPtr: usize, startPtr: usize, endPtr: usize, usedPtr: usize): usize {
  const slotBits = table.slotBits;
  const slotsPtr = marksPtr + MARK_BYTES + (4 << slotBits);
  const shift = 32 - table.buckets.bits - slotBits;
  const lastSlot = (u32(1) << slotBits) - 1;
  // Hashing spreads distinct words evenly over the buckets, and the host leaves a wide margin.
  if (usedPtr + BLOCK_BYTES > slotsPtr) unreachable();
  let nextPtr = usedPtr;
  let markPtr = marksPtr;
  let ptr = startPtr;
  do {
    const entry = changetype<Cell>(ptr);
    const word = entry.word;
    let slot = (hashWord(word) >>> shift) & lastSlot;
    let firstPtr = load<usize>(slotsPtr + (slot << 2));
    while (firstPtr !== 0 && changetype<Cell>(firstPtr).word !== word) {
      slot = (slot + 1) & lastSlot;
      firstPtr = load<usize>(slotsPtr + (slot << 2));
    }
    if (firstPtr === 0) {
      store<usize>(slotsPtr + (slot << 2), ptr);
      store<usize>(nextPtr, slotsPtr + (slot << 2));
      nextPtr += 4;
    } else {
      const first = changetype<Cell>(firstPtr);
      first.gain += entry.gain;
      store<u32>(markPtr, first.bit);
      store<u32>(markPtr, entry.bit, 4);
      markPtr += 8;
    }
    ptr += ENTRY_BYTES;
  } while (ptr < endPtr);
  const sharedPtr = table.buckets.batch.sharedPtr;
  if (sharedPtr !== 0) markSites(sharedPtr, marksPtr, markPtr);
  return nextPtr;
}

export function tallyBuckets(table: BucketTable, from: u32, to: u32, thread: u32): void {
  const buckets = table.buckets;
  const list = changetype<Shortlist>(table.listPtr);
  const offers = table.listPtr !== 0;
  const least = offers ? max<u32>(list.leastGain, 1) : 0;
  const marksPtr = table.scratchPtr + thread * (MARK_BYTES + (8 << table.slotBits));
  for (let bucket = from; bucket < to; bucket++) {
    let usedPtr = marksPtr + MARK_BYTES;
    for (let lane: u32 = 0; lane < buckets.lanes; lane++) {
      const endPtr = load<usize>(buckets.ends(lane, bucket), 4);
      for (let blockPtr = load<usize>(buckets.ends(lane, bucket)); blockPtr !== 0; ) {
        const isLast = endPtr - blockPtr - 1 < BLOCK_BYTES;
        const nextPtr: usize = isLast ? 0 : load<usize>(blockPtr);
        if (!isLast) store<u32>(marksPtr, fetchBlock(nextPtr));
        usedPtr = addEntries(
          table,
          marksPtr,
          blockPtr + ENTRY_BYTES,
          isLast ? endPtr : blockPtr + BLOCK_BYTES,
          usedPtr,
        );
        blockPtr = nextPtr;
      }
    }
    for (let ptr = marksPtr + MARK_BYTES; ptr < usedPtr; ptr += 4) {
      const slotPtr = load<usize>(ptr);
      const entry = changetype<Cell>(load<usize>(slotPtr));
      if (offers && entry.gain >= least) list.offer(entry.word, entry.gain, thread);
      store<usize>(slotPtr, 0);
    }
  }
  if (offers) list.flush(thread);
}

/** Brings a block into the cache. The result must be stored, or the compiler drops the loads. */
function fetchBlock(blockPtr: usize): u32 {
  let seen: u32 = 0;
  for (let ptr = blockPtr; ptr < blockPtr + BLOCK_BYTES; ptr += 64) seen |= load<u8>(ptr);
  return seen;
}

/**
 * Allows in `thinned` just the live sites whose words sort before those of all nearer ones. Any other word that lies
 * in one flank only is never the best: a nearer one gains at least as much, and wins a tie.
 */
export function allowFirstWords(tally: Tally, thinned: Flanks, from: u32, to: u32, _thread: u32): void {
  const flanks = tally.flanks;
  const mask = lowBits(2 * flanks.k);
  for (let at = 2 * from; at < 2 * to; at++) {
    const flank = 2 * tally.target(at >>> 1) + (at & 1);
    const sites = liveSites(tally.goal.state(flank >>> 1), flank, flanks.k);
    const basesPtr = flanks.bases(flank);
    const outPtr = thinned.allowed(flank);
    let first = mask;
    for (let start = 0; start < sites; start += 64) {
      store<u64>(outPtr + (start >>> 3), 0);
      let bits = load<u64>(flanks.allowed(flank) + (start >>> 3)) & inline.always(lowBits(sites - start));
      for (; bits !== 0; bits &= bits - 1) {
        const site = start + i32(ctz(bits));
        const word = inline.always(loadBases(basesPtr, site)) & mask;
        if (word > first) continue;
        first = word;
        setBit(outPtr, site);
      }
    }
  }
}
