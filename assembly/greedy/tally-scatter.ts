// Sums over sites, in one table of 4^k counters that is too large for the cache. A sum may count a primer more than
// once in a target, so it is an upper bound on its gain. Each thread sorts its additions into a buffer for each slice of
// the table, and empties a full buffer into its slice, under a lock, while that slice stays in cache.
// A lane holds its sums of sites, a count of its entries since it last looked for full buffers (64 bytes), room to
// stage RUN sites (8 bytes each), a cursor for each buffer, and the buffers.
// An entry is a u32: the word's place in its slice, then the i16 to add.
import { tryLock, unlock } from "../lib/atomics";
import { Tally } from "./profile";
import { firstSum, flankAt, sumSites, sumsBytes } from "./site-sums";

/** Sites that are added at once. */
const RUN = 512;
export const STAGE_BYTES = 64 + 8 * RUN;

@unmanaged
export class Scatter {
  tally!: Tally;
  tablePtr: usize;
  /** Bits of a word that are its place in a slice; at most 16. */
  placeBits: u32;
  slices: u32;
  bufferBytes: u32;
  /** A buffer is full once it lacks room for this many entries. At least RUN. */
  spare: u32;
  /** 64 bytes a slice. */
  locksPtr: usize;
}

function cursorsOf(scatter: Scatter, lane: u32): usize {
  return scatter.tally.lane(lane) + sumsBytes(scatter.tally.flanks) + STAGE_BYTES;
}

function bufferOf(scatter: Scatter, cursorsPtr: usize, slice: u32): usize {
  return cursorsPtr + (scatter.slices << 2) + slice * scatter.bufferBytes;
}

/** Points a lane's cursors at its empty buffers. */
export function prepareScatter(scatter: Scatter, lane: u32): void {
  const cursorsPtr = cursorsOf(scatter, lane);
  store<u32>(cursorsPtr - STAGE_BYTES, 0);
  for (let slice: u32 = 0; slice < scatter.slices; slice++) {
    store<usize>(cursorsPtr + (slice << 2), bufferOf(scatter, cursorsPtr, slice));
  }
}

function addEntry(slicePtr: usize, entryPtr: usize): i32 {
  const counterPtr = slicePtr + (u32(load<u16>(entryPtr)) << 2);
  const sum = load<i32>(counterPtr) + i32(load<i16>(entryPtr, 2));
  store<i32>(counterPtr, sum);
  return sum;
}

function emptyBuffer(scatter: Scatter, cursorsPtr: usize, slice: u32): void {
  const slicePtr = scatter.tablePtr + ((slice << scatter.placeBits) << 2);
  const startPtr = bufferOf(scatter, cursorsPtr, slice);
  const endPtr = load<usize>(cursorsPtr + (slice << 2));
  if (endPtr === startPtr) return;
  const lockPtr = scatter.locksPtr + (slice << 6);
  let seen = 0;
  while (!tryLock(lockPtr));
  // Reading the slice in order brings it into the cache far faster than the additions would.
  const sliceBytes = usize(4) << scatter.placeBits;
  if (endPtr - startPtr > sliceBytes >>> 5) {
    let ptr = slicePtr;
    do {
      seen |= load<i32>(ptr) | load<i32>(ptr, 64) | load<i32>(ptr, 128) | load<i32>(ptr, 192);
      ptr += 256;
    } while (ptr < slicePtr + sliceBytes);
  }
  // Entries that add nothing fill up the last four.
  store<u64>(endPtr, 0);
  store<u32>(endPtr, 0, 8);
  let ptr = startPtr;
  do {
    seen |= inline.always(addEntry(slicePtr, ptr));
    seen |= inline.always(addEntry(slicePtr, ptr + 4));
    seen |= inline.always(addEntry(slicePtr, ptr + 8));
    seen |= inline.always(addEntry(slicePtr, ptr + 12));
    ptr += 16;
  } while (ptr < endPtr);
  unlock(lockPtr);
  if (seen < 0) scatter.tally.overflowed = 1;
  store<usize>(cursorsPtr + (slice << 2), startPtr);
}

/**
 * Empties the full buffers, and reads ahead in all: loads that miss the cache overlap, as stores do not.
 * The result must be stored, or the compiler drops the loads.
 */
function makeRoom(scatter: Scatter, cursorsPtr: usize): u32 {
  const slices = scatter.slices;
  const bufferBytes = scatter.bufferBytes;
  let fullPtr = bufferOf(scatter, cursorsPtr, 1) - 4 * scatter.spare - 128;
  let seen: u32 = 0;
  let slice: u32 = 0;
  do {
    const ptr = load<usize>(cursorsPtr + (slice << 2));
    seen |= load<u32>(ptr, 64);
    if (ptr > fullPtr) emptyBuffer(scatter, cursorsPtr, slice);
    fullPtr += bufferBytes;
  } while (++slice < slices);
  return seen;
}

/** Turns gains into entries, and pointers to their cursors, 4 sites a step. */
function stage(scatter: Scatter, cursorsPtr: usize, firstPtr: usize, gainsPtr: usize, sites: i32): void {
  const wordBits = 2 * scatter.tally.flanks.k;
  const placeBits = scatter.placeBits;
  const placeMask = (u32(1) << placeBits) - 1;
  const endPtr = firstPtr + (sites >>> 2);
  let basesPtr = firstPtr;
  let gainPtr = gainsPtr;
  let outPtr = cursorsPtr - 8 * RUN;
  do {
    if (ASC_FEATURE_SIMD) {
      // There is no shift by lane, but a multiplication lines up the words of four sites.
      const words = i32x4.shr_u(i32x4.mul(v128.load32_splat(basesPtr), i32x4(64, 16, 4, 1)), 6);
      const gains = i32x4.shl(v128.load16x4_u(gainPtr), 16);
      const slices = v128.and(words, i32x4.splat((1 << wordBits) - 1 - placeMask));
      v128.store(outPtr, v128.or(v128.and(words, i32x4.splat(placeMask)), gains));
      v128.store(outPtr, i32x4.add(i32x4.shr_u(slices, placeBits - 2), i32x4.splat(i32(cursorsPtr))), 16);
    } else {
      for (let site = 0; site < 4; site++) {
        const word = (load<u32>(basesPtr) >>> (site << 1)) & ((u32(1) << wordBits) - 1);
        store<u32>(outPtr + (site << 2), (word & placeMask) | (u32(load<u16>(gainPtr + (site << 1))) << 16));
        store<usize>(outPtr + (site << 2), cursorsPtr + ((word >>> placeBits) << 2), 16);
      }
    }
    gainPtr += 8;
    outPtr += 32;
  } while (++basesPtr < endPtr);
}

function append(entry: u32, cursorPtr: usize): void {
  const ptr = load<usize>(cursorPtr);
  store<u32>(ptr, entry);
  store<usize>(cursorPtr, ptr + 4);
}

function appendAll(stagedPtr: usize, sites: i32): void {
  const endPtr = stagedPtr + (sites << 3);
  let ptr = stagedPtr;
  do {
    append(load<u32>(ptr), load<usize>(ptr, 16));
    append(load<u32>(ptr, 4), load<usize>(ptr, 20));
    append(load<u32>(ptr, 8), load<usize>(ptr, 24));
    append(load<u32>(ptr, 12), load<usize>(ptr, 28));
    ptr += 32;
  } while (ptr < endPtr);
}

export function tallyScatter(scatter: Scatter, from: u32, to: u32, thread: u32): void {
  const tally = scatter.tally;
  const sumsPtr = tally.lane(thread);
  const cursorsPtr = cursorsOf(scatter, thread);
  const countPtr = cursorsPtr - STAGE_BYTES;
  for (let step: u32 = 0; step < 2 * (to - from); step++) {
    const sites = sumSites(tally, sumsPtr, from, to, step);
    const basesPtr = tally.flanks.bases(flankAt(tally, from, to, step));
    for (let at = 0; at < sites; at += RUN) {
      const run = min(RUN, sites - at);
      if (load<u32>(countPtr) + run > scatter.spare) store<u64>(countPtr, u64(makeRoom(scatter, cursorsPtr)) << 32);
      store<u32>(countPtr, load<u32>(countPtr) + run);
      stage(scatter, cursorsPtr, basesPtr + (at >>> 2), firstSum(sumsPtr) + (at << 1), run);
      appendAll(cursorsPtr - 8 * RUN, run);
    }
  }
}

/** Empties the first `lanes` threads' buffers into some slices. */
export function drainScatter(scatter: Scatter, lanes: u32, from: u32, to: u32, _thread: u32): void {
  for (let slice = from; slice < to; slice++) {
    for (let lane: u32 = 0; lane < lanes; lane++) emptyBuffer(scatter, cursorsOf(scatter, lane), slice);
  }
}
