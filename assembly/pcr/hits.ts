// Finds the words of a strip of sequence that may be seeds.
//
// The words that start at a byte and at the three positions before it all hold that byte's bases and some more: the
// group's core. Each core is looked up in a small table, the words of a group that passes in a bitmap of seeds, and a
// hit among the seeds. Each step goes through a strip with no branch on what it loads, so its cache misses overlap.
import { lowBits } from "../lib/bits";
import { HASH, SeedIndex } from "./seeds";

/** The most groups in a strip, and the room that their lists take. */
export const STRIP: u32 = 1024;
export const STRIP_BYTES: u32 = 37 * STRIP + 64;

/** A bit for each of the four groups from `ptr` on. */
function fourCoreBytes(coresPtr: usize, mask: u32, ptr: usize): u32 {
  return (
    u32(load<u8>(coresPtr + (load<u32>(ptr) & mask))) +
    2 * u32(load<u8>(coresPtr + (load<u32>(ptr, 1) & mask))) +
    4 * u32(load<u8>(coresPtr + (load<u32>(ptr, 2) & mask))) +
    8 * u32(load<u8>(coresPtr + (load<u32>(ptr, 3) & mask)))
  );
}

function bitAt(bitsPtr: usize, cell: u32): u32 {
  return (load<u32>(bitsPtr + ((cell >>> 5) << 2)) >>> cell) & 1;
}

function fourCoreBits(coresPtr: usize, mask: u32, ptr: usize): u32 {
  return (
    inline.always(bitAt(coresPtr, load<u32>(ptr) & mask)) +
    2 * inline.always(bitAt(coresPtr, load<u32>(ptr, 1) & mask)) +
    4 * inline.always(bitAt(coresPtr, load<u32>(ptr, 2) & mask)) +
    8 * inline.always(bitAt(coresPtr, load<u32>(ptr, 3) & mask))
  );
}

/** Sets a bit for each of `count` groups, and up to 15 more, that says whether its core passes. */
function passCores(seeds: SeedIndex, ptr: usize, count: u32, outPtr: usize): void {
  const coresPtr = seeds.coresPtr;
  const mask = seeds.coreMask;
  const endPtr = ptr + count;
  if (seeds.coreBits) {
    for (; ptr < endPtr; ptr += 8, outPtr++) {
      const low = inline.always(fourCoreBits(coresPtr, mask, ptr));
      store<u8>(outPtr, low | (inline.always(fourCoreBits(coresPtr, mask, ptr + 4)) << 4));
    }
    return;
  }
  for (; ptr < endPtr; ptr += 16, outPtr += 2) {
    const passed =
      inline.always(fourCoreBytes(coresPtr, mask, ptr)) |
      (inline.always(fourCoreBytes(coresPtr, mask, ptr + 4)) << 4) |
      (inline.always(fourCoreBytes(coresPtr, mask, ptr + 8)) << 8) |
      (inline.always(fourCoreBytes(coresPtr, mask, ptr + 12)) << 12);
    store<u16>(outPtr, passed);
  }
}

/** Lists the groups that passed, as u32 from `group` on, and returns their number. */
function listGroups(passedPtr: usize, count: u32, group: u32, outPtr: usize): u32 {
  let listed: u32 = 0;
  for (let done: u32 = 0; done < count; done += 64) {
    for (let bits = load<u64>(passedPtr + (done >>> 3)) & lowBits(count - done); bits !== 0; bits &= bits - 1) {
      store<u32>(outPtr + (listed++ << 2), group + done + u32(ctz(bits)));
    }
  }
  return listed;
}

/** Writes a byte for each listed group, with a bit for each of its words that may be a seed. */
function passWords(seeds: SeedIndex, basesPtr: usize, groupsPtr: usize, count: u32, outPtr: usize): void {
  const mask = u32(lowBits(2 * seeds.seedLength));
  const bitsPtr = seeds.bitsPtr;
  const factor = seeds.bitFactor;
  const shift = seeds.bitShift;
  for (let at: u32 = 0; at < count; at++) {
    const bases = load<u64>(basesPtr + load<u32>(groupsPtr + (at << 2)) - 1);
    const passed =
      inline.always(bitAt(bitsPtr, ((u32(bases >>> 2) & mask) * factor) >>> shift)) +
      2 * inline.always(bitAt(bitsPtr, ((u32(bases >>> 4) & mask) * factor) >>> shift)) +
      4 * inline.always(bitAt(bitsPtr, ((u32(bases >>> 6) & mask) * factor) >>> shift)) +
      8 * inline.always(bitAt(bitsPtr, ((u32(bases >>> 8) & mask) * factor) >>> shift));
    store<u8>(outPtr + at, passed);
  }
  store<u64>(outPtr + count, 0);
}

/** Lists the words that passed. A hit is two u32, of which this fills in the second: its position. Returns their end. */
function listHits(passedPtr: usize, groupsPtr: usize, count: u32, outPtr: usize): usize {
  for (let done: u32 = 0; done < count; done += 8) {
    for (let bits = load<u64>(passedPtr + done); bits !== 0; bits &= bits - 1, outPtr += 8) {
      const bit = u32(ctz(bits));
      store<u32>(outPtr, 4 * load<u32>(groupsPtr + ((done + (bit >>> 3)) << 2)) - 3 + (bit & 3), 4);
    }
  }
  return outPtr;
}

export function wordAt(basesPtr: usize, position: u32, mask: u32): u32 {
  return u32(load<u64>(basesPtr + (position >>> 2)) >>> u64(2 * (position & 3))) & mask;
}

/** Gives each hit the address of the first seed that may be it, or 0. */
function findSeeds(seeds: SeedIndex, basesPtr: usize, hitsPtr: usize, endPtr: usize): void {
  const mask = u32(lowBits(2 * seeds.seedLength));
  const bucketsPtr = seeds.bucketsPtr;
  const shift = seeds.bucketShift;
  for (let ptr = hitsPtr; ptr < endPtr; ptr += 8) {
    const word = inline.always(wordAt(basesPtr, load<u32>(ptr, 4), mask));
    const seedPtr = load<u32>(bucketsPtr + (((word * HASH) >>> shift) << 2));
    store<u32>(ptr, select<u32>(seedPtr, load<u32>(seedPtr, 8), load<u32>(seedPtr) === word) & -u32(seedPtr !== 0));
  }
}

/** Lists the hits of `count` groups, each as the address of a seed to try or 0, and a position. Returns their end. */
export function findHits(seeds: SeedIndex, basesPtr: usize, group: u32, count: u32, hitsPtr: usize): usize {
  const groupsPtr = hitsPtr + 32 * STRIP;
  const passedPtr = groupsPtr + 4 * STRIP;
  passCores(seeds, basesPtr + group, count, passedPtr);
  const groups = listGroups(passedPtr, count, group, groupsPtr);
  passWords(seeds, basesPtr, groupsPtr, groups, passedPtr);
  const endPtr = listHits(passedPtr, groupsPtr, groups, hitsPtr);
  findSeeds(seeds, basesPtr, hitsPtr, endPtr);
  return endPtr;
}
