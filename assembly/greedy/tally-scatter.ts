// Sums over sites, in one table of 4^k counters that is too large for the cache. A sum may count a primer more than
// once in a target, so it is an upper bound on its gain. Each thread sorts its additions into a buffer for each slice of
// the table, and empties a full buffer into its slice, under a lock, while that slice stays in cache.
// A lane holds its sums of sites, a cursor and an end for each buffer (8 bytes), the buffers, and room to
// stage one flank (8 bytes a site).
// An entry is a u32: the word's place in its slice, then the i16 to add.
import { tryLock, unlock } from "../lib/atomics";
import { Tally } from "./profile";
import { firstSum, flankAt, sumSites, sumsBytes } from "./site-sums";

@unmanaged
export class Scatter {
  tally!: Tally;
  tablePtr: usize;
  /** Bits of a word that are its place in a slice; at most 16. */
  placeBits: u32;
  bufferBytes: u32;
  /** 64 bytes a slice. */
  locksPtr: usize;
  /** Set once a counter has reached 2^31, after which the table is not to be trusted. */
  overflowed: u32;
}

function cursorsOf(scatter: Scatter, lane: u32): usize {
  return scatter.tally.lane(lane) + sumsBytes(scatter.tally.flanks);
}

/** Points a lane's cursors at its empty buffers. */
export function prepareScatter(scatter: Scatter, lane: u32): void {
  const slices = u32(1) << (2 * scatter.tally.flanks.k - scatter.placeBits);
  const cursorsPtr = cursorsOf(scatter, lane);
  for (let slice: u32 = 0; slice < slices; slice++) {
    const bufferPtr = cursorsPtr + (slices << 3) + slice * scatter.bufferBytes;
    store<usize>(cursorsPtr + (slice << 3), bufferPtr);
    store<usize>(cursorsPtr + (slice << 3), bufferPtr + scatter.bufferBytes, 4);
  }
}

function emptyBuffer(scatter: Scatter, cursorPtr: usize, slice: u32): void {
  const slicePtr = scatter.tablePtr + ((slice << scatter.placeBits) << 2);
  const startPtr = load<usize>(cursorPtr, 4) - scatter.bufferBytes;
  const endPtr = load<usize>(cursorPtr);
  const lockPtr = scatter.locksPtr + (slice << 6);
  let seen = 0;
  while (!tryLock(lockPtr));
  // Reading the slice in order brings it into the cache far faster than the additions would.
  const sliceBytes = usize(4) << scatter.placeBits;
  if (endPtr - startPtr > sliceBytes >>> 5) {
    for (let ptr = slicePtr; ptr < slicePtr + sliceBytes; ptr += 64) seen |= load<i32>(ptr);
  }
  for (let ptr = startPtr; ptr < endPtr; ptr += 4) {
    const counterPtr = slicePtr + (u32(load<u16>(ptr)) << 2);
    const sum = load<i32>(counterPtr) + i32(load<i16>(ptr, 2));
    store<i32>(counterPtr, sum);
    seen |= sum;
  }
  unlock(lockPtr);
  if (seen < 0) scatter.overflowed = 1;
  store<usize>(cursorPtr, startPtr);
}

/** Turns a flank's profile into entries, and the offsets of their cursors, 4 sites a step. */
function makeEntries(scatter: Scatter, basesPtr: usize, profilePtr: usize, sites: i32, outPtr: usize): void {
  const wordBits = 2 * scatter.tally.flanks.k;
  const placeBits = scatter.placeBits;
  const placeMask = (u32(1) << placeBits) - 1;
  if (ASC_FEATURE_SIMD) {
    // There is no shift by lane, but a multiplication lifts each site's word to the top of its lane.
    const lift = i32x4.shl(i32x4(64, 16, 4, 1), 26 - wordBits);
    const places = i32x4.splat(placeMask);
    for (let site = 0; site < sites; site += 4) {
      const words = i32x4.shr_u(i32x4.mul(v128.load32_splat(basesPtr + (site >>> 2)), lift), 32 - wordBits);
      const gains = i32x4.shl(v128.load16x4_u(profilePtr + (site << 1)), 16);
      v128.store(outPtr + (site << 3), v128.or(v128.and(words, places), gains));
      v128.store(outPtr + (site << 3), i32x4.shl(i32x4.shr_u(words, placeBits), 3), 16);
    }
  } else {
    for (let site = 0; site < ((sites + 3) & ~3); site++) {
      const word = (load<u32>(basesPtr + (site >>> 2)) >>> ((site & 3) << 1)) & ((u32(1) << wordBits) - 1);
      const ptr = outPtr + ((site & ~3) << 3) + ((site & 3) << 2);
      store<u32>(ptr, (word & placeMask) | (u32(load<u16>(profilePtr + (site << 1))) << 16));
      store<u32>(ptr, (word >>> placeBits) << 3, 16);
    }
  }
}

function addEntry(scatter: Scatter, cursorsPtr: usize, entry: u32, offset: u32): void {
  const cursorPtr = cursorsPtr + offset;
  const ptr = load<usize>(cursorPtr);
  store<u32>(ptr, entry);
  store<usize>(cursorPtr, ptr + 4);
  if (ptr + 4 === load<usize>(cursorPtr, 4)) emptyBuffer(scatter, cursorPtr, offset >>> 3);
}

export function tallyScatter(scatter: Scatter, from: u32, to: u32, thread: u32): void {
  const tally = scatter.tally;
  const sumsPtr = tally.lane(thread);
  const entriesPtr = tally.lane(thread + 1) - 8 * tally.flanks.stride;
  const cursorsPtr = cursorsOf(scatter, thread);
  for (let step: u32 = 0; step < 2 * (to - from); step++) {
    const sites = sumSites(tally, sumsPtr, from, to, step);
    makeEntries(scatter, tally.flanks.bases(flankAt(tally, from, to, step)), firstSum(sumsPtr), sites, entriesPtr);
    for (let ptr = entriesPtr, endPtr = entriesPtr + (sites << 3); ptr < endPtr; ptr += 32) {
      inline.always(addEntry(scatter, cursorsPtr, load<u32>(ptr), load<u32>(ptr, 16)));
      inline.always(addEntry(scatter, cursorsPtr, load<u32>(ptr, 4), load<u32>(ptr, 20)));
      inline.always(addEntry(scatter, cursorsPtr, load<u32>(ptr, 8), load<u32>(ptr, 24)));
      inline.always(addEntry(scatter, cursorsPtr, load<u32>(ptr, 12), load<u32>(ptr, 28)));
    }
  }
}

/** Empties the first `lanes` threads' buffers into some slices. */
export function drainScatter(scatter: Scatter, lanes: u32, from: u32, to: u32, _thread: u32): void {
  for (let slice = from; slice < to; slice++) {
    for (let lane: u32 = 0; lane < lanes; lane++) emptyBuffer(scatter, cursorsOf(scatter, lane) + (slice << 3), slice);
  }
}
