// Finds where primers bind in packed sequence, at a cost that follows the bases and the hits but not the primers.
// Primers that are graded are found through near-index.ts, and the others through seeds.ts.
import { fetchAdd } from "../lib/atomics";
import { loadBits, lowBits } from "../lib/bits";
import { LONGEST_DUPLEX } from "./duplex";
import { findHits, STRIP, STRIP_BYTES, wordAt } from "./hits";
import { NearIndex } from "./near-index";
import { beginScan, finishScan, NEAR_BUCKETS, NEAR_SCAN_BYTES, NEAR_STRIP, NearScan, scanStrip } from "./near-scan";
import { compare } from "./primer-set";
import { PARTIAL, SeedIndex } from "./seeds";
import { MINUS, mergeSites, NO_DROP, primerOf, SITE_BYTES, SiteList, spreadSites, UNLIKE } from "./site";

/** Each thread has its `SiteList`, the room of both scans, any buckets, and then its room for `capacity` sites. */
export const SEARCH_BYTES: u32 = 64 + STRIP_BYTES + NEAR_SCAN_BYTES;

@unmanaged
export class SiteSearch {
  /** Either may be 0. */
  seedsPtr: usize;
  nearPtr: usize;
  basesPtr: usize;
  unknownPtr: usize;
  /** Sites are wanted whose 3' edges lie from `first` to `stop - 1`, in segments of this many positions. */
  first: u32;
  stop: u32;
  segment: u32;
  scratchPtr: usize;
  scratchBytes: u32;
  bucketBytes: u32;
  /** Unless the seeds count them, each segment's sites go here in order, with `origin` added to their positions. */
  sitesPtr: usize;
  origin: u32;
  capacity: u32;
  /** Above `capacity` where sites were dropped. */
  found: u32;
  /** Two u32 for each segment: the first of its sites, and their number. */
  segmentsPtr: usize;
}

/** Counts the sites that some hits stand for, or adds them to the list. */
function trySeeds(seeds: SeedIndex, list: SiteList, hitsPtr: usize, endPtr: usize): void {
  const set = seeds.primers;
  const length = seeds.seedLength;
  const mask = u32(lowBits(2 * length));
  const basesPtr = list.basesPtr;
  for (let ptr = hitsPtr; ptr < endPtr && list.count <= list.capacity; ptr += 8) {
    const position = load<u32>(ptr, 4);
    const word = inline.always(wordAt(basesPtr, position, mask));
    const known = (load<u32>(list.unknownPtr + (position >>> 3)) >>> (position & 7)) << (32 - length) === 0;
    for (let seedPtr = load<u32>(ptr); seedPtr !== 0; seedPtr = load<u32>(seedPtr, 8)) {
      if (load<u32>(seedPtr) !== word) continue;
      let code = load<u32>(seedPtr, 4);
      // A seed that counts its own hits has their number in place of a code, which makes it neither partial nor minus.
      const partial = (code & PARTIAL) !== 0;
      const skip = partial ? u32(load<u8>(seeds.skipsPtr + primerOf(code))) : 0;
      const edge = select<u32>(position - skip, position + length + skip, (code & MINUS) !== 0);
      if (edge - list.first >= list.stop - list.first) continue;
      if (partial) {
        const mismatches = compare(set, code, basesPtr, list.unknownPtr, edge);
        if (mismatches < 0) continue;
        code = (code & ~(PARTIAL | 7)) | mismatches;
      } else if (!known) continue;
      const primer = primerOf(code);
      if (seeds.countsPtr !== 0) fetchAdd(partial ? seeds.countsPtr + (primer << 2) : seedPtr + 4, 1);
      else if (!set.givenUp(primer)) {
        const perfect = (code & 7) === 0 && set.length(primer) <= set.anchor;
        list.add(code, edge, perfect ? 0 : UNLIKE | (NO_DROP << 8) | (code & 7));
      }
    }
  }
}

/** Whether all positions from `from` to `to - 1`, and a few more, are unknown. */
function allUnknown(unknownPtr: usize, from: u32, to: u32): bool {
  for (; from < to; from += 64) if (~loadBits(unknownPtr, from) !== 0) return false;
  return true;
}

function findAnchored(seeds: SeedIndex, list: SiteList, hitsPtr: usize): void {
  const lastGroup = ((list.stop + seeds.mostSkipped) >>> 2) + 1;
  for (let group = (list.first - seeds.mostSkipped - seeds.seedLength) >>> 2; group <= lastGroup; group += STRIP) {
    const end = min(lastGroup + 1, group + STRIP);
    if (allUnknown(list.unknownPtr, 4 * group - 3, 4 * end + 16)) continue;
    trySeeds(seeds, list, hitsPtr, findHits(seeds, list.basesPtr, group, end - group, hitsPtr));
  }
}

function findNear(index: NearIndex, list: SiteList, scan: NearScan, bucketBytes: u32): void {
  const first = (list.first - LONGEST_DUPLEX) & ~63;
  const stop = (list.stop + LONGEST_DUPLEX + 63) & ~63;
  beginScan(scan, index, list, first, bucketBytes);
  for (let from = first; from < stop && list.count <= list.capacity; from += NEAR_STRIP) {
    const to = min(stop, from + NEAR_STRIP);
    if (!allUnknown(list.unknownPtr, from, to + 16)) scanStrip(scan, from, to);
  }
  finishScan(scan);
}

/** An item is a segment. The sequence can be read for 256 positions on either side of those that are wanted. */
export function findSites(search: SiteSearch, from: u32, to: u32, thread: u32): void {
  const scratchPtr = search.scratchPtr + thread * search.scratchBytes;
  const foundPtr = changetype<usize>(search) + offsetof<SiteSearch>("found");
  const list = changetype<SiteList>(scratchPtr);
  list.basesPtr = search.basesPtr;
  list.unknownPtr = search.unknownPtr;
  const bucketsBytes = NEAR_BUCKETS * search.bucketBytes;
  list.sitesPtr = scratchPtr + SEARCH_BYTES + bucketsBytes;
  list.capacity = search.capacity;
  for (let segment = from; segment < to && search.found <= search.capacity; segment++) {
    list.first = search.first + segment * search.segment;
    list.stop = min(search.stop, list.first + search.segment);
    list.count = 0;
    if (search.seedsPtr !== 0) findAnchored(changetype<SeedIndex>(search.seedsPtr), list, scratchPtr + 64);
    if (search.nearPtr !== 0)
      findNear(
        changetype<NearIndex>(search.nearPtr),
        list,
        changetype<NearScan>(scratchPtr + 64 + STRIP_BYTES),
        search.bucketBytes,
      );
    const at = fetchAdd(foundPtr, list.count);
    if (at + list.count > search.capacity) return;
    const outPtr = search.sitesPtr + SITE_BYTES * at;
    if (search.nearPtr !== 0) spreadSites(list, scratchPtr + SEARCH_BYTES, bucketsBytes / 4, outPtr);
    else memory.copy(outPtr, list.sitesPtr, SITE_BYTES * list.count);
    store<u32>(search.segmentsPtr + (segment << 3), at);
    store<u32>(search.segmentsPtr + (segment << 3), mergeSites(outPtr, list.count, search.origin), 4);
  }
}
