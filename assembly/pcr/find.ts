// Finds where patterns bind in packed sequence, at a cost that follows the bases and the hits but not the patterns.
//
// The words at a byte's four positions all hold the up to eight bases that start at the next byte: the group's core.
// Each core is looked up in 64 kB, the words of a group that passes in a bitmap of seeds, and a hit is compared in full.
import { fetchAdd } from "../lib/atomics";
import { hasBit, loadBases } from "../lib/bits";

@unmanaged
export class SiteSearch {
  basesPtr: usize;
  unknownPtr: usize;
  /** Bases in a seed, at most 12. */
  seedLength: u32;
  /** One bit for each value of `(word * HASH) >>> seedShift`: a seed has it. */
  seedBitsPtr: usize;
  seedShift: u32;
  /** A byte for each word that is four bases shorter: 1 where it is the core of a group with a seed. */
  coresPtr: usize;
  /** u32 for each value of `(word * HASH) >>> bucketShift`: the address of its first seed, or 0. */
  bucketsPtr: usize;
  bucketShift: u32;
  /** Three u32 a pattern: the address of its columns, its length, and where in it its seeds start. */
  patternsPtr: usize;
  mismatches: u32;
  /** Only sites that start from `first` to `last` are wanted. */
  first: u32;
  last: u32;
  /** u64 a site, in no order: its start << 32 | its pattern << 2 | its mismatches. */
  sitesPtr: usize;
  capacity: u32;
  /** Above `capacity` where sites were dropped. */
  found: u32;
}

const HASH: u32 = 0x9e3779b1;
/** A column is a byte: the set of bases that match in its low four bits, and this bit where no other may. */
const EXACT: u32 = 16;

/** The mismatches of a pattern at `start`, or -1 where it does not bind. */
function compare(search: SiteSearch, columnsPtr: usize, length: u32, start: u32): i32 {
  let mismatches: u32 = 0;
  for (let at: u32 = 0; at < length; at++) {
    const position = start + at;
    const column = u32(load<u8>(columnsPtr + at));
    const base = (u32(load<u8>(search.basesPtr + (position >>> 2))) >>> (2 * (position & 3))) & 3;
    if (hasBit(search.unknownPtr, position)) return -1;
    if (((column >>> base) & 1) === 0 && (column & EXACT || ++mismatches > search.mismatches)) return -1;
  }
  return mismatches;
}

/** A seed is three u32: its word, its pattern, and the address of the next seed in its bucket. */
function trySeeds(search: SiteSearch, word: u32, position: u32): void {
  let seedPtr = load<u32>(search.bucketsPtr + (((word * HASH) >>> search.bucketShift) << 2));
  for (; seedPtr !== 0 && search.found <= search.capacity; seedPtr = load<u32>(seedPtr, 8)) {
    if (load<u32>(seedPtr) !== word) continue;
    const pattern = load<u32>(seedPtr, 4);
    const patternPtr = search.patternsPtr + 12 * pattern;
    const start = position - load<u32>(patternPtr, 8);
    if (start < search.first || start > search.last) continue;
    const mismatches = compare(search, load<u32>(patternPtr), load<u32>(patternPtr, 4), start);
    if (mismatches < 0) continue;
    const site = fetchAdd(changetype<usize>(search) + offsetof<SiteSearch>("found"), 1);
    if (site >= search.capacity) return;
    store<u64>(search.sitesPtr + (site << 3), (u64(start) << 32) | u64((pattern << 2) | mismatches));
  }
}

/** A bit for each of the four groups from `ptr` on. */
function fourCores(coresPtr: usize, ptr: usize, mask: u32): u32 {
  return (
    u32(load<u8>(coresPtr + (u32(load<u16>(ptr, 1)) & mask))) +
    2 * u32(load<u8>(coresPtr + (u32(load<u16>(ptr, 2)) & mask))) +
    4 * u32(load<u8>(coresPtr + (u32(load<u16>(ptr, 3)) & mask))) +
    8 * u32(load<u8>(coresPtr + (u32(load<u16>(ptr, 4)) & mask)))
  );
}

function seedBit(bitsPtr: usize, shift: u32, word: u32): u32 {
  const cell = (word * HASH) >>> shift;
  return (load<u32>(bitsPtr + ((cell >>> 5) << 2)) >>> cell) & 1;
}

/** The seed bits of the four words at the low end of `bases`. */
function fourSeeds(bitsPtr: usize, shift: u32, bases: u32, mask: u32): u32 {
  return (
    inline.always(seedBit(bitsPtr, shift, bases & mask)) +
    2 * inline.always(seedBit(bitsPtr, shift, (bases >>> 2) & mask)) +
    4 * inline.always(seedBit(bitsPtr, shift, (bases >>> 4) & mask)) +
    8 * inline.always(seedBit(bitsPtr, shift, (bases >>> 6) & mask))
  );
}

/** An item is 64 positions for a seed to start at, counted from the multiple of 64 at or before `first`. */
export function findSites(search: SiteSearch, from: u32, to: u32, _thread: u32): void {
  const mask = (u32(1) << (2 * search.seedLength)) - 1;
  const seedBitsPtr = search.seedBitsPtr;
  const seedShift = search.seedShift;
  const coresPtr = search.coresPtr;
  const coreMask = mask >>> 8;
  const basesPtr = search.basesPtr;
  const origin = search.first >>> 6;
  for (let item = origin + from; item < origin + to; item++) {
    const ptr = basesPtr + (item << 4);
    let groups =
      inline.always(fourCores(coresPtr, ptr, coreMask)) |
      (inline.always(fourCores(coresPtr, ptr + 4, coreMask)) << 4) |
      (inline.always(fourCores(coresPtr, ptr + 8, coreMask)) << 8) |
      (inline.always(fourCores(coresPtr, ptr + 12, coreMask)) << 12);
    let hits: u64 = 0;
    for (; groups !== 0; groups &= groups - 1) {
      const four = inline.always(fourSeeds(seedBitsPtr, seedShift, load<u32>(ptr + ctz(groups)), mask));
      hits |= u64(four) << u64(4 * ctz(groups));
    }
    for (; hits !== 0; hits &= hits - 1) {
      const position = (item << 6) + u32(ctz(hits));
      trySeeds(search, u32(loadBases(basesPtr, position)) & mask, position);
    }
  }
}
