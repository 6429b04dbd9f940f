// Finds where primers bind in packed sequence, at a cost that follows the bases and the hits but not the primers.
//
// The four words that end their first three bases or fewer before a byte all hold the bases that start at that byte:
// the group's core. Each core is looked up in a small table, the words of a group that passes in a bitmap of seeds,
// and a hit among the seeds. Each step makes a list for the next with no branch, so that its cache misses overlap.
import { fetchAdd } from "../lib/atomics";
import { loadBits, lowBits } from "../lib/bits";
import { compare, MINUS, primerOf } from "./primer-set";
import { HASH, PARTIAL, SeedIndex } from "./seeds";

/** Groups that go through the steps together. A thread's lists take 36 bytes for each. */
const STRIP: u32 = 512;

@unmanaged
export class SiteSearch {
  seeds: SeedIndex;
  basesPtr: usize;
  unknownPtr: usize;
  /** Sites are wanted whose 3' edges lie from `first` to `stop - 1`, in segments of this many positions. */
  first: u32;
  stop: u32;
  segment: u32;
  /** Each thread's lists, and then its room for `capacity` sites. */
  scratchPtr: usize;
  scratchBytes: u32;
  /** u32 for each primer, where sites are only counted. */
  countsPtr: usize;
  /** Otherwise each segment's sites go here in order, with `origin` added to their positions. */
  sitesPtr: usize;
  origin: u32;
  capacity: u32;
  /** Above `capacity` where sites were dropped. */
  found: u32;
  /** Two u32 for each segment: the first of its sites, and their number. */
  segmentsPtr: usize;
}

function coreByte(coresPtr: usize, mask: u32, bases: u32): usize {
  return usize(load<u8>(coresPtr + (bases & mask))) << 2;
}

function coreBit(coresPtr: usize, mask: u32, bases: u32): usize {
  return ((load<u32>(coresPtr + (((bases & mask) >>> 5) << 2)) >>> bases) & 1) << 2;
}

/** Lists the addresses of the groups whose cores pass. Returns where the list ends. */
function passCores(seeds: SeedIndex, ptr: usize, endPtr: usize, outPtr: usize): usize {
  const coresPtr = seeds.coresPtr;
  const mask = seeds.coreMask;
  if (seeds.coreBits) {
    for (; ptr < endPtr; ptr += 2) {
      store<u32>(outPtr, ptr);
      outPtr += inline.always(coreBit(coresPtr, mask, load<u32>(ptr)));
      store<u32>(outPtr, ptr + 1);
      outPtr += inline.always(coreBit(coresPtr, mask, load<u32>(ptr, 1)));
    }
    return outPtr;
  }
  for (; ptr < endPtr; ptr += 4) {
    const a = inline.always(coreByte(coresPtr, mask, load<u32>(ptr)));
    const b = inline.always(coreByte(coresPtr, mask, load<u32>(ptr, 1)));
    const c = inline.always(coreByte(coresPtr, mask, load<u32>(ptr, 2)));
    const d = inline.always(coreByte(coresPtr, mask, load<u32>(ptr, 3)));
    store<u32>(outPtr, ptr);
    store<u32>(outPtr + a, ptr + 1);
    outPtr += a + b;
    store<u32>(outPtr, ptr + 2);
    store<u32>(outPtr + c, ptr + 3);
    outPtr += c + d;
  }
  return outPtr;
}

/** Appends a word and its position, and keeps them if the word's bit is set. */
function passWord(bitsPtr: usize, factor: u32, shift: u32, word: u32, position: u32, outPtr: usize): usize {
  const cell = (word * factor) >>> shift;
  store<u32>(outPtr, word);
  store<u32>(outPtr, position, 4);
  return outPtr + (((load<u32>(bitsPtr + ((cell >>> 5) << 2)) >>> cell) & 1) << 3);
}

function passWords(seeds: SeedIndex, basesPtr: usize, groupPtr: usize, endPtr: usize, outPtr: usize): usize {
  const mask = u32(lowBits(2 * seeds.seedLength));
  const bitsPtr = seeds.bitsPtr;
  const factor = seeds.bitFactor;
  const shift = seeds.bitShift;
  for (; groupPtr < endPtr; groupPtr += 4) {
    const ptr = usize(load<u32>(groupPtr));
    const bases = load<u64>(ptr - 1);
    const position = u32(ptr - basesPtr) << 2;
    outPtr = inline.always(passWord(bitsPtr, factor, shift, u32(bases >>> 2) & mask, position - 3, outPtr));
    outPtr = inline.always(passWord(bitsPtr, factor, shift, u32(bases >>> 4) & mask, position - 2, outPtr));
    outPtr = inline.always(passWord(bitsPtr, factor, shift, u32(bases >>> 6) & mask, position - 1, outPtr));
    outPtr = inline.always(passWord(bitsPtr, factor, shift, u32(bases >>> 8) & mask, position, outPtr));
  }
  return outPtr;
}

/** Puts in place of each hit's word the address of the first seed that may be it, or 0. */
function findSeeds(seeds: SeedIndex, hitsPtr: usize, endPtr: usize): void {
  const bucketsPtr = seeds.bucketsPtr;
  const shift = seeds.bucketShift;
  for (let ptr = hitsPtr; ptr < endPtr; ptr += 8) {
    const word = load<u32>(ptr);
    const seedPtr = load<u32>(bucketsPtr + (((word * HASH) >>> shift) << 2));
    store<u32>(ptr, select<u32>(seedPtr, load<u32>(seedPtr, 8), load<u32>(seedPtr) === word) & -u32(seedPtr !== 0));
  }
}

/** Counts the sites from `first` to `stop - 1` that some hits stand for, or adds them to a list of `count`, in order. */
function trySeeds(
  search: SiteSearch,
  hitsPtr: usize,
  endPtr: usize,
  first: u32,
  stop: u32,
  listPtr: usize,
  count: u32,
): u32 {
  const seeds = search.seeds;
  const length = seeds.seedLength;
  const mask = u32(lowBits(2 * length));
  const basesPtr = search.basesPtr;
  for (let ptr = hitsPtr; ptr < endPtr; ptr += 8) {
    const position = load<u32>(ptr, 4);
    const word = u32(load<u64>(basesPtr + (position >>> 2)) >>> u64(2 * (position & 3))) & mask;
    const known = (load<u32>(search.unknownPtr + (position >>> 3)) >>> (position & 7)) << (32 - length) === 0;
    for (let seedPtr = load<u32>(ptr); seedPtr !== 0; seedPtr = load<u32>(seedPtr, 8)) {
      if (load<u32>(seedPtr) !== word) continue;
      let code = load<u32>(seedPtr, 4);
      const skip = code & PARTIAL ? u32(load<u8>(seeds.skipsPtr + primerOf(code))) : 0;
      const edge = select<u32>(position - skip, position + length + skip, (code & MINUS) !== 0);
      if (edge - first >= stop - first) continue;
      if (code & PARTIAL) {
        const mismatches = compare(seeds.primers, code, basesPtr, search.unknownPtr, edge);
        if (mismatches < 0) continue;
        code = (code & ~(PARTIAL | 3)) | mismatches;
      } else if (!known) continue;
      if (search.countsPtr !== 0) {
        fetchAdd(search.countsPtr + (primerOf(code) << 2), 1);
        continue;
      }
      if (count >= search.capacity) return count + 1;
      const site = (u64(edge) << 32) | u64(code);
      let at = listPtr + (count++ << 3);
      for (; at > listPtr && load<u64>(at - 8) > site; at -= 8) store<u64>(at, load<u64>(at - 8));
      store<u64>(at, site);
    }
  }
  return count;
}

/** Whether all positions from `from` to `to - 1`, and a few more, are unknown. */
function allUnknown(unknownPtr: usize, from: u32, to: u32): bool {
  for (; from < to; from += 64) if (~loadBits(unknownPtr, from) !== 0) return false;
  return true;
}

/** An item is a segment. The sequence can be read for 256 positions on either side of those that are wanted. */
export function findSites(search: SiteSearch, from: u32, to: u32, thread: u32): void {
  const seeds = search.seeds;
  const basesPtr = search.basesPtr;
  const groupsPtr = search.scratchPtr + thread * search.scratchBytes;
  const hitsPtr = groupsPtr + 4 * STRIP;
  const listPtr = hitsPtr + 32 * STRIP + 64;
  const foundPtr = changetype<usize>(search) + offsetof<SiteSearch>("found");
  for (let segment = from; segment < to && search.found <= search.capacity; segment++) {
    const first = search.first + segment * search.segment;
    const stop = min(search.stop, first + search.segment);
    const lastGroup = ((stop + seeds.mostSkipped) >>> 2) + 1;
    let count: u32 = 0;
    for (let group = (first - seeds.mostSkipped - seeds.seedLength) >>> 2; group <= lastGroup; group += STRIP) {
      const end = min(lastGroup + 1, group + STRIP);
      if (allUnknown(search.unknownPtr, 4 * group - 3, 4 * end + 16)) continue;
      const groupsEnd = passCores(seeds, basesPtr + group, basesPtr + end, groupsPtr);
      const hitsEnd = passWords(seeds, basesPtr, groupsPtr, groupsEnd, hitsPtr);
      findSeeds(seeds, hitsPtr, hitsEnd);
      count = trySeeds(search, hitsPtr, hitsEnd, first, stop, listPtr, count);
    }
    if (search.countsPtr !== 0) continue;
    const at = fetchAdd(foundPtr, count);
    if (at + count > search.capacity) return;
    const origin = u64(search.origin) << 32;
    for (let site: u32 = 0; site < count; site++) {
      store<u64>(search.sitesPtr + ((at + site) << 3), load<u64>(listPtr + (site << 3)) + origin);
    }
    store<u32>(search.segmentsPtr + (segment << 3), at);
    store<u32>(search.segmentsPtr + (segment << 3), count, 4);
  }
}
