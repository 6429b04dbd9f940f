// Sorts the words of live sites into buckets, so that each bucket can then be tallied in cache, for any k.
// Room for every site would be 40 times the flanks, so a pass takes only the words whose key lies in some range.
// Keys are tested 16 sites a step, which makes a site that is passed over cost a fiftieth of one that is taken.
// A few targets at a time first sum their exact gains in a batch, so words that close targets share go in once.
// A lane holds two pointers for each bucket, to its first block and past its last entry, then a batch.
// A block holds a pointer to the next one (16 bytes), then entries.
import { fetchAdd } from "../lib/atomics";
import { hashWord, listBits, lowBits } from "../lib/bits";
import { addSites, Batch, CELL_BYTES, Cell } from "./batch";
import { liveSites, Tally } from "./profile";

export const BLOCK_BYTES: usize = 1024;
/** An entry is the start of a `Cell`. */
export const ENTRY_BYTES: usize = 16;

@unmanaged
export class Buckets {
  tally!: Tally;
  batch!: Batch;
  lanes: u32;
  /** A word's bucket is this many top bits of its hash; at least 1. */
  bits: u32;
  /** The range of keys, which may wrap around 256. */
  firstKey: u32;
  keys: u32;
  /** A multiple of BLOCK_BYTES. */
  poolPtr: usize;
  blocks: u32;
  /** Counts the blocks handed out. Past `blocks`, the buckets are incomplete. */
  takenPtr: usize;

  @inline ends(lane: u32, bucket: u32): usize {
    return this.tally.lane(lane) + (bucket << 3);
  }
}

/** Which of the 16 sites at `basesPtr` have a key in range. A key is the xor of a word's first three whole bytes. */
function inRange(basesPtr: usize, k: i32, firstKey: u32, keys: u32): u64 {
  const bases = load<u64>(basesPtr);
  const mixed = bases ^ ((bases >>> 8) & -u64(k >= 8)) ^ ((bases >>> 16) & -u64(k >= 12));
  if (ASC_FEATURE_SIMD) {
    // A multiplication lifts each site's key to the top of its lane.
    const bytes = i64x2.splat(mixed);
    const lift = i16x8(256, 64, 16, 4, 256, 64, 16, 4);
    const start = i16x8.splat(i16((firstKey << 8) ^ 0x8000));
    const last = i16x8.splat(i16(((keys << 8) - 1) ^ 0x8000));
    const low = i16x8.mul(i8x16.shuffle(bytes, bytes, 0, 1, 0, 1, 0, 1, 0, 1, 1, 2, 1, 2, 1, 2, 1, 2), lift);
    const high = i16x8.mul(i8x16.shuffle(bytes, bytes, 2, 3, 2, 3, 2, 3, 2, 3, 3, 4, 3, 4, 3, 4, 3, 4), lift);
    const past = i8x16.narrow_i16x8_s(
      i16x8.gt_s(i16x8.sub(low, start), last),
      i16x8.gt_s(i16x8.sub(high, start), last),
    );
    return i8x16.bitmask(past) ^ 0xffff;
  }
  let bits: u64 = 0;
  for (let site: u64 = 0; site < 16; site++)
    bits |= u64(((u32(mixed >>> (site << 1)) - firstKey) & 255) < keys) << site;
  return bits;
}

/** Lists a flank's live sites whose keys are in range, as u16, and returns the end of the list. */
function listSites(buckets: Buckets, flank: u32, listPtr: usize): usize {
  const flanks = buckets.tally.flanks;
  const k = flanks.k;
  const sites = liveSites(buckets.tally.goal.state(flank >>> 1), flank, k);
  const allowedPtr = flanks.allowed(flank);
  const firstKey = buckets.firstKey;
  const keys = buckets.keys;
  let basesPtr = flanks.bases(flank);
  let endPtr = listPtr;
  let at = 0;
  do {
    const bits = load<u64>(allowedPtr + (at >>> 3)) & inline.always(lowBits(sites - at));
    const found =
      inline.always(inRange(basesPtr, k, firstKey, keys)) |
      (inline.always(inRange(basesPtr + 4, k, firstKey, keys)) << 16) |
      (inline.always(inRange(basesPtr + 8, k, firstKey, keys)) << 32) |
      (inline.always(inRange(basesPtr + 12, k, firstKey, keys)) << 48);
    endPtr = inline.always(listBits(bits & found, at, endPtr));
    basesPtr += 16;
    at += 64;
  } while (at < sites);
  return endPtr;
}

/** Gives a bucket one more block, and returns its first entry. Once the pool is used up, all get the one past it. */
function addBlock(buckets: Buckets, endsPtr: usize): usize {
  const block = min(fetchAdd(buckets.takenPtr, 1), buckets.blocks);
  const blockPtr = buckets.poolPtr + usize(block) * BLOCK_BYTES;
  const lastPtr = load<usize>(endsPtr, 4);
  store<usize>(lastPtr === 0 ? endsPtr : lastPtr - BLOCK_BYTES, blockPtr);
  return blockPtr + ENTRY_BYTES;
}

/** Moves the cells of a batch into the buckets. */
function emptyBatch(buckets: Buckets, lane: u32, cellsPtr: usize, endPtr: usize): void {
  const firstPtr = buckets.ends(lane, 0);
  const shift = 32 - buckets.bits;
  let ptr = cellsPtr;
  do {
    const endsPtr = firstPtr + ((hashWord(load<u64>(ptr)) >>> shift) << 3);
    let entryPtr = load<usize>(endsPtr, 4);
    if ((entryPtr & (BLOCK_BYTES - 1)) === 0) entryPtr = addBlock(buckets, endsPtr);
    if (ASC_FEATURE_SIMD) {
      v128.store(entryPtr, v128.load(ptr));
    } else {
      store<u64>(entryPtr, load<u64>(ptr));
      store<u64>(entryPtr, load<u64>(ptr, 8), 8);
    }
    store<usize>(endsPtr, entryPtr + ENTRY_BYTES, 4);
    store<usize>(changetype<Cell>(ptr).slotPtr, 0);
    ptr += CELL_BYTES;
  } while (ptr < endPtr);
}

export function fillBuckets(buckets: Buckets, from: u32, to: u32, thread: u32): void {
  if (load<u32>(buckets.takenPtr) > buckets.blocks) return;
  const batch = buckets.batch;
  const listPtr = buckets.ends(thread, 1 << buckets.bits);
  const slotsPtr = listPtr + 2 * buckets.tally.flanks.stride + 64;
  const cellsPtr = slotsPtr + (4 << batch.slotBits);
  let endPtr = cellsPtr;
  for (let at = from; at < to; at++) {
    const target = buckets.tally.target(at);
    for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
      const lastPtr = listSites(buckets, flank, listPtr);
      if (lastPtr > listPtr) endPtr = addSites(batch, flank, listPtr, lastPtr, slotsPtr, endPtr);
    }
    if (u32(endPtr - cellsPtr) > (at + 1 < to ? batch.cells * CELL_BYTES : 0)) {
      emptyBatch(buckets, thread, cellsPtr, endPtr);
      endPtr = cellsPtr;
    }
  }
}

/** Adds the number of live sites that are allowed to a u32. */
export function countAllowed(tally: Tally, countPtr: usize, from: u32, to: u32, _thread: u32): void {
  const flanks = tally.flanks;
  let count: u64 = 0;
  for (let at = 2 * from; at < 2 * to; at++) {
    const flank = 2 * tally.target(at >>> 1) + (at & 1);
    const sites = liveSites(tally.goal.state(flank >>> 1), flank, flanks.k);
    for (let site = 0; site < sites; site += 64) {
      count += popcnt(load<u64>(flanks.allowed(flank) + (site >>> 3)) & inline.always(lowBits(sites - site)));
    }
  }
  fetchAdd(countPtr, u32(count));
}
