// Exact gains, a bucket at a time, in a hash table that fits the cache. The same walk finds the words that recur.
// A lane's scratch holds MARK_BYTES, a list of the slots in use (4 bytes a slot), then the slots: a pointer to the
// entry that last counted, and a u32 gain. Slots are zero between buckets.
import { setBits } from "../lib/atomics";
import { hashWord, loadBases, lowBits, setBit } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { BLOCK_BYTES, Buckets, ENTRY_BYTES, Entry } from "./buckets";
import { ABSENT } from "./goal";
import { liveSites, Tally } from "./profile";
import { Shortlist } from "./shortlist";

/** Room for pointers to two entries for each one of a block. */
const MARK_BYTES = 512;

@unmanaged
export class BucketTable {
  buckets!: Buckets;
  /** With the buckets' bits, at most 32. */
  slotBits: u32;
  scratchPtr: usize;
  /** If set, each word that has two sites has them allowed in these `Flanks`. */
  thinnedPtr: usize;
  /** Otherwise the words are offered to this `Shortlist`. */
  listPtr: usize;
}

/** What an entry adds to its word's gain, after `last`. */
function addedGain(tally: Tally, last: Entry, entry: Entry): u32 {
  if (last.flank >>> 1 !== entry.flank >>> 1) return entry.gain;
  const goal = tally.goal;
  const state = goal.state(entry.flank >>> 1);
  const l = last.site + tally.flanks.k;
  const r = entry.site + tally.flanks.k;
  return (
    goal.gain(state.left, state.right, state.budget, l, r) - goal.gain(state.left, state.right, state.budget, l, ABSENT)
  );
}

/** Allows the sites of a list of entries. The first loop has no branches, so its cache misses overlap. */
function allowSites(flanks: Flanks, listPtr: usize, endPtr: usize): void {
  let seen: u32 = 0;
  for (let ptr = listPtr; ptr < endPtr; ptr += 4) {
    const entry = changetype<Entry>(load<usize>(ptr));
    seen |= load<u8>(flanks.allowed(entry.flank) + (entry.site >>> 3));
  }
  store<u32>(endPtr, seen);
  for (let ptr = listPtr; ptr < endPtr; ptr += 4) {
    const entry = changetype<Entry>(load<usize>(ptr));
    const site = u32(entry.site);
    setBits(flanks.allowed(entry.flank) + ((site >>> 5) << 2), 1 << (site & 31));
  }
}

/** Enters some entries into the slots, and returns the new end of the list of slots in use. */
function addEntries(table: BucketTable, marksPtr: usize, startPtr: usize, endPtr: usize, usedPtr: usize): usize {
  const tally = table.buckets.tally;
  const slotBits = table.slotBits;
  const slotsPtr = marksPtr + MARK_BYTES + (4 << slotBits);
  const shift = 32 - table.buckets.bits - slotBits;
  const lastSlot = (u32(1) << slotBits) - 1;
  // Hashing spreads distinct words evenly over the buckets, and the host leaves a wide margin.
  if (usedPtr + BLOCK_BYTES > slotsPtr) unreachable();
  let nextPtr = usedPtr;
  let markPtr = marksPtr;
  let ptr = startPtr - ENTRY_BYTES;
  do {
    ptr += ENTRY_BYTES;
    const entry = changetype<Entry>(ptr);
    const word = entry.word;
    let slot = (hashWord(word) >>> shift) & lastSlot;
    let lastPtr = load<usize>(slotsPtr + (slot << 3));
    while (lastPtr !== 0 && changetype<Entry>(lastPtr).word !== word) {
      slot = (slot + 1) & lastSlot;
      lastPtr = load<usize>(slotsPtr + (slot << 3));
    }
    const slotPtr = slotsPtr + (slot << 3);
    if (lastPtr === 0) {
      store<usize>(nextPtr, slotPtr);
      nextPtr += 4;
      store<u32>(slotPtr, entry.gain, 4);
    } else {
      const last = changetype<Entry>(lastPtr);
      if (last.flank === entry.flank) continue;
      store<u32>(slotPtr, load<u32>(slotPtr, 4) + inline.always(addedGain(tally, last, entry)), 4);
      store<usize>(markPtr, lastPtr);
      store<usize>(markPtr, ptr, 4);
      markPtr += 8;
    }
    store<usize>(slotPtr, ptr);
  } while (ptr + ENTRY_BYTES < endPtr);
  if (table.thinnedPtr !== 0) allowSites(changetype<Flanks>(table.thinnedPtr), marksPtr, markPtr);
  return nextPtr;
}

/** Tallies some buckets. */
export function tallyBuckets(table: BucketTable, from: u32, to: u32, thread: u32): void {
  const buckets = table.buckets;
  const list = changetype<Shortlist>(table.listPtr);
  const offers = table.listPtr !== 0;
  const least = offers ? max<u32>(list.leastGain, 1) : u32.MAX_VALUE;
  const marksPtr = table.scratchPtr + thread * (MARK_BYTES + (12 << table.slotBits));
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
      if (load<u32>(slotPtr, 4) >= least) list.offer(load<Entry>(slotPtr).word, load<u32>(slotPtr, 4), thread);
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
