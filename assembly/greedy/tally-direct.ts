// Exact gains in a table of 4^k cells for each thread. Right where the table fits the cache, which is also where
// primers repeat within a target so often that a plain sum over sites would be a poor bound.
// A lane holds the last serial number used (64 bytes), a profile (2 bytes a site), then the cells.
import { lowBits } from "../lib/bits";
import { addRepeatedSite } from "./exact-cell";
import { fillProfile, markTallied, Tally } from "./profile";

function cellsOf(tally: Tally, lane: u32): usize {
  return tally.lane(lane) + 64 + 2 * tally.flanks.stride;
}

function addSite(tally: Tally, cellPtr: usize, gain: i32, flank: u32, site: i32, first: u32, serial: u32): void {
  if (load<u32>(cellPtr, 4) < first) {
    store<u32>(cellPtr, load<u32>(cellPtr) + gain);
    store<u32>(cellPtr, serial + site, 4);
  } else {
    addRepeatedSite(tally, cellPtr, flank, site, first);
  }
}

function addFlank(tally: Tally, flank: u32, profilePtr: usize, cellsPtr: usize, first: u32): void {
  const flanks = tally.flanks;
  const sites = fillProfile(tally, flank, profilePtr);
  const basesPtr = flanks.bases(flank);
  const allowedPtr = flanks.allowed(flank);
  const mask = ((u32(1) << (2 * flanks.k)) - 1) << 3;
  const serial = first + (flank & 1) * flanks.stride;
  for (let at = 0; at < sites; at += 64) {
    let bits = load<u64>(allowedPtr + (at >>> 3)) & inline.always(lowBits(sites - at));
    if (bits === ~u64(0)) {
      for (let site = at; site < at + 64; site += 4) {
        const bases = load<u32>(basesPtr + (site >>> 2));
        const gainPtr = profilePtr + (site << 1);
        inline.always(addSite(tally, cellsPtr + ((bases << 3) & mask), load<i16>(gainPtr), flank, site, first, serial));
        inline.always(
          addSite(tally, cellsPtr + ((bases << 1) & mask), load<i16>(gainPtr, 2), flank, site + 1, first, serial),
        );
        inline.always(
          addSite(tally, cellsPtr + ((bases >>> 1) & mask), load<i16>(gainPtr, 4), flank, site + 2, first, serial),
        );
        inline.always(
          addSite(tally, cellsPtr + ((bases >>> 3) & mask), load<i16>(gainPtr, 6), flank, site + 3, first, serial),
        );
      }
      continue;
    }
    for (; bits !== 0; bits &= bits - 1) {
      const site = at + i32(ctz(bits));
      const cellPtr = cellsPtr + (((load<u32>(basesPtr + (site >>> 2)) >>> ((site & 3) << 1)) << 3) & mask);
      inline.always(addSite(tally, cellPtr, load<i16>(profilePtr + (site << 1)), flank, site, first, serial));
    }
  }
}

export function tallyDirect(tally: Tally, from: u32, to: u32, thread: u32): void {
  const lanePtr = tally.lane(thread);
  const cellsPtr = cellsOf(tally, thread);
  let serial = load<u32>(lanePtr);
  for (let at = from; at < to; at++) {
    if (serial > 0xf0000000) {
      for (let cell = 0; cell < 1 << (2 * tally.flanks.k); cell++) store<u32>(cellsPtr + (cell << 3), 0, 4);
      serial = 0;
    }
    const target = tally.target(at);
    addFlank(tally, 2 * target, lanePtr + 64, cellsPtr, serial + 1);
    addFlank(tally, 2 * target + 1, lanePtr + 64, cellsPtr, serial + 1);
    markTallied(tally.goal.state(target));
    serial += 2 * tally.flanks.stride;
  }
  store<u32>(lanePtr, serial);
}

/** Sums the gains of the first `lanes` threads into one u32 a word. */
export function mergeDirect(tally: Tally, lanes: u32, tablePtr: usize, from: u32, to: u32, _thread: u32): void {
  memory.fill(tablePtr + (from << 2), 0, (to - from) << 2);
  for (let lane: u32 = 0; lane < lanes; lane++) {
    const cellsPtr = cellsOf(tally, lane);
    for (let word = from; word < to; word++) {
      const sumPtr = tablePtr + (word << 2);
      store<u32>(sumPtr, load<u32>(sumPtr) + load<u32>(cellsPtr + (word << 3)));
    }
  }
}
