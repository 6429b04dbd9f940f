// Finds the sites within a number of mismatches of a pattern. It walks the tree of 3' ends down to the buckets,
// leaving a branch once it has too many mismatches, and tests the words of each bucket with one popcount.
import { endLanes, lanesMissed, Pattern } from "./pattern";
import { PatternSites } from "./sites";

@unmanaged
export class NearQuery {
  sites: PatternSites;
  pattern: Pattern;
  /** Most mismatches in all. */
  radius: i32;
  exactEnd: i32;
  /** Most mismatches within `exactEnd` bases of the 3' end. */
  endRadius: i32;
  /** Most mismatches among the bases that choose the bucket. Below `radius` it saves time and misses sites. */
  bucketRadius: i32;
  /** u32 a site found: its index. Sites past `capacity` are dropped. */
  foundPtr: usize;
  capacity: u32;
  found: u32;
  /** Goes up by about the nanoseconds taken. */
  work: u32;
}

function scan(query: NearQuery, from: u32, to: u32): void {
  const pattern = query.pattern;
  const a = pattern.a;
  const ac = a ^ pattern.c;
  const g = pattern.g;
  const gt = g ^ pattern.t;
  const wordsPtr = query.sites.wordsPtr;
  const radius = query.radius;
  for (let site = from; site < to; site++) {
    const missed = inline.always(lanesMissed(load<u64>(wordsPtr + (site << 3)), a, ac, g, gt));
    if (i32(popcnt(missed)) > radius) continue;
    if (i32(popcnt(missed & endLanes(query.exactEnd))) > query.endRadius || query.found === query.capacity) continue;
    store<u32>(query.foundPtr + (query.found++ << 2), site);
  }
  query.work += to - from + 20;
}

function walk(query: NearQuery, position: i32, prefix: u32, spent: i32): void {
  const sites = query.sites;
  const left = sites.depth - position;
  const limit = position < query.exactEnd ? min(query.endRadius, query.bucketRadius) : query.bucketRadius;
  if (left === 0 || spent + left <= limit) {
    const shift = (left << 1) + 2;
    scan(query, load<u32>(sites.bucketsPtr + (prefix << shift)), load<u32>(sites.bucketsPtr + ((prefix + 1) << shift)));
    return;
  }
  for (let base = 0; base < 4; base++) {
    const total = spent + i32(!query.pattern.has(position, base));
    if (total <= limit) walk(query, position + 1, (prefix << 2) | base, total);
  }
}

/** Returns how many sites it found. They come in the order of the index. */
export function findNear(query: NearQuery): u32 {
  query.found = 0;
  walk(query, 0, 0, 0);
  return query.found;
}
