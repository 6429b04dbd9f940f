// Finds where primers bind in packed sequence, at a cost that follows the bases and the hits but not the primers.
import { fetchAdd } from "../lib/atomics";
import { loadBits, lowBits } from "../lib/bits";
import { findHits, STRIP, STRIP_BYTES, wordAt } from "./hits";
import { compare, MINUS, primerOf } from "./primer-set";
import { PARTIAL, SeedIndex } from "./seeds";

@unmanaged
export class SiteSearch {
  seeds: SeedIndex;
  basesPtr: usize;
  unknownPtr: usize;
  /** Sites are wanted whose 3' edges lie from `first` to `stop - 1`, in segments of this many positions. */
  first: u32;
  stop: u32;
  segment: u32;
  /** Each thread's `STRIP_BYTES`, and then its room for `capacity` sites. */
  scratchPtr: usize;
  scratchBytes: u32;
  /** Unless the seeds count them, each segment's sites go here in order, with `origin` added to their positions. */
  sitesPtr: usize;
  origin: u32;
  capacity: u32;
  /** Above `capacity` where sites were dropped. */
  found: u32;
  /** Two u32 for each segment: the first of its sites, and their number. */
  segmentsPtr: usize;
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
    const word = inline.always(wordAt(basesPtr, position, mask));
    const known = (load<u32>(search.unknownPtr + (position >>> 3)) >>> (position & 7)) << (32 - length) === 0;
    for (let seedPtr = load<u32>(ptr); seedPtr !== 0; seedPtr = load<u32>(seedPtr, 8)) {
      if (load<u32>(seedPtr) !== word) continue;
      let code = load<u32>(seedPtr, 4);
      const partial = (code & PARTIAL) !== 0;
      const skip = partial ? u32(load<u8>(seeds.skipsPtr + primerOf(code))) : 0;
      const edge = select<u32>(position - skip, position + length + skip, (code & MINUS) !== 0);
      if (edge - first >= stop - first) continue;
      if (partial) {
        const mismatches = compare(seeds.primers, code, basesPtr, search.unknownPtr, edge);
        if (mismatches < 0) continue;
        code = (code & ~(PARTIAL | 3)) | mismatches;
      } else if (!known) continue;
      if (seeds.countsPtr !== 0) {
        fetchAdd(partial ? seeds.countsPtr + (primerOf(code) << 2) : seedPtr + 4, 1);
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
  const hitsPtr = search.scratchPtr + thread * search.scratchBytes;
  const listPtr = hitsPtr + STRIP_BYTES;
  const foundPtr = changetype<usize>(search) + offsetof<SiteSearch>("found");
  for (let segment = from; segment < to && search.found <= search.capacity; segment++) {
    const first = search.first + segment * search.segment;
    const stop = min(search.stop, first + search.segment);
    const lastGroup = ((stop + seeds.mostSkipped) >>> 2) + 1;
    let count: u32 = 0;
    for (let group = (first - seeds.mostSkipped - seeds.seedLength) >>> 2; group <= lastGroup; group += STRIP) {
      const end = min(lastGroup + 1, group + STRIP);
      if (allUnknown(search.unknownPtr, 4 * group - 3, 4 * end + 16)) continue;
      const hitsEnd = findHits(seeds, basesPtr, group, end - group, hitsPtr);
      count = trySeeds(search, hitsPtr, hitsEnd, first, stop, listPtr, count);
    }
    if (seeds.countsPtr !== 0) continue;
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
