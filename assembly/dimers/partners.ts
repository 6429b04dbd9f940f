// Finds the extensible dimers of one oligo with many. Each test is given only the members that passed the one before:
// the coarse screen, the fine screen, and an alignment.
import { chosenDuplex, Guide, KEEP_ALL, refundOf } from "./align";
import { LANES, loadLanes } from "./lanes";
import { firstMember, lengthOf, Oligos, startOf } from "./oligos";
import { screenCoarsely, screenFinely } from "./screen";
import { energyOf, NEVER, pairsOf } from "./terms";

/** The members that are taken at once. More fill the lanes of the later tests better. */
const BATCH_MEMBERS: u32 = 512;
/** Of members: once two oligos are known to be partners, this is enough to look for their strongest dimer in. */
export const ENOUGH_PAIRS: u32 = 1024;
/** How much lower a duplex is looked for each time that none is found, in 0.1 cal/mol. */
const SLACK = 15_000;
/** On its way a duplex may gain this much more than it could by ending there, as in the middle of a mismatch. */
const OVERSHOOT = 5000;

/** Scratch starts with lists of a batch's length: its members, and by each the number of its oligo in the batch. */
const MEMBERS = 0;
const OWNERS = 4 * BATCH_MEMBERS;
/** By oligo, the i32 energy so far, or 0. */
const ENERGIES = 8 * BATCH_MEMBERS;
/** Places in the batch of the members still to be tested, for each way. */
const SUSPECTS = 12 * BATCH_MEMBERS;
const BACKWARD_SUSPECTS = 16 * BATCH_MEMBERS;
const LANE_MEMBERS = 20 * BATCH_MEMBERS;
const GUIDE = LANE_MEMBERS + 64;
const WORK = GUIDE + 64;
export const COLUMNS = WORK + 512;

/** Loads the first 16 of the `count` places at `placesPtr` as lanes, and returns the longest length. */
function loadPlaces(oligos: Oligos, placesPtr: usize, count: u32, scratchPtr: usize): i32 {
  const lanes = min(count, LANES);
  for (let at: u32 = 0; at < lanes << 2; at += 4) {
    store<u32>(scratchPtr + at, load<u32>(scratchPtr + (load<u32>(placesPtr + at) << 2), MEMBERS), LANE_MEMBERS);
  }
  return loadLanes(oligos, scratchPtr + LANE_MEMBERS, lanes, scratchPtr + COLUMNS, scratchPtr + WORK);
}

/** Copies those of the `count` places at `placesPtr` whose bit is set, and returns the end of the copies. */
function keepLanes(lanes: u32, placesPtr: usize, count: u32, toPtr: usize): usize {
  for (lanes &= (u32(1) << min(count, LANES)) - 1; lanes !== 0; lanes &= lanes - 1, toPtr += 4) {
    store<u32>(toPtr, load<u32>(placesPtr + (ctz(lanes) << 2)));
  }
  return toPtr;
}

function energyOfChosen(oligos: Oligos, chosen: i64): i32 {
  return chosen === NEVER ? 0 : min(0, i32(energyOf(chosen)) + oligos.salt * (pairsOf(chosen) - 1));
}

/** Aligns member `a` with `b`, whose bounds the fine screen left at `matrixPtr`, as the guide's gain and choice say. */
function alignGuided(oligos: Oligos, a: u32, b: u32, m: i32, way: i32, matrixPtr: usize, scratchPtr: usize): i64 {
  const guide = changetype<Guide>(scratchPtr + GUIDE);
  const bounds = oligos.bounds;
  const n = lengthOf(oligos, a);
  const rowBytes = (m + 1) << 4;
  // With the lane's member first, the matrix is read turned about.
  guide.boundsPtr = way < 0 ? matrixPtr : matrixPtr + (n + 1) * rowBytes + ((lengthOf(oligos, b) + 1) << 4);
  guide.down = way < 0 ? rowBytes : -16;
  guide.along = way < 0 ? 16 : -rowBytes;
  const refund = refundOf(oligos, guide);
  let first = 1;
  for (; first < n; first++) {
    const most = load<i8>(matrixPtr + (way < 0 ? first : n + 1 - first) * rowBytes);
    if ((most - bounds.zero) * bounds.unit + refund * (n - first) >= guide.gain - guide.lost) break;
  }
  guide.firstRow = way < 0 ? first : 1;
  guide.firstColumn = way < 0 ? 1 : first;
  return chosenDuplex(oligos, way < 0 ? a : b, way < 0 ? b : a, guide, scratchPtr + oligos.alignAt);
}

/**
 * The energy of member `a` with the member in a lane of the last fine screen, where that is a dimer.
 * Some suspects are cleared because no structure at all is strong enough. But the one that counts is chosen before salt
 * is charged, and may be a longer rival that is no dimer. It nearly always gains at least as much in 1 M sodium.
 */
function laneEnergy(oligos: Oligos, a: u32, lane: u32, m: i32, way: i32, scratchPtr: usize): i32 {
  const b = load<u32>(scratchPtr + (lane << 2), LANE_MEMBERS);
  const matrixPtr = scratchPtr + oligos.matrixAt + lane;
  const guide = changetype<Guide>(scratchPtr + GUIDE);
  guide.lowest = 1;
  guide.gain = oligos.needed;
  guide.lost = 0;
  const lowest = alignGuided(oligos, a, b, m, way, matrixPtr, scratchPtr);
  if (lowest === NEVER) return 0;
  guide.lowest = 0;
  const most = oligos.needed + oligos.limit - i32(energyOf(lowest));
  guide.gain = most + oligos.salt * (pairsOf(lowest) - 1);
  guide.lost = max(0, most + OVERSHOOT - (127 - oligos.bounds.zero) * oligos.bounds.unit);
  const least = oligos.needed + min(0, oligos.salt) * lengthOf(oligos, a);
  let chosen = alignGuided(oligos, a, b, m, way, matrixPtr, scratchPtr);
  while (chosen === NEVER && guide.gain > least) {
    guide.gain = max(least, guide.gain - SLACK);
    chosen = alignGuided(oligos, a, b, m, way, matrixPtr, scratchPtr);
  }
  return energyOfChosen(oligos, chosen);
}

/** Lowers the energy of the oligo whose member has this place, if it is a dimer's. */
function record(oligos: Oligos, place: u32, energy: i32, scratchPtr: usize): void {
  const ptr = scratchPtr + (load<u32>(scratchPtr + (place << 2), OWNERS) << 2);
  if (energy <= oligos.limit) store<i32>(ptr, min(energy, load<i32>(ptr, ENERGIES)), ENERGIES);
}

/** Records the dimers of member `a`, in one way, with the places from `fromPtr` to `endPtr`. */
function settle(oligos: Oligos, a: u32, fromPtr: usize, endPtr: usize, way: i32, scratchPtr: usize): void {
  const basesPtr = startOf(oligos, a);
  const n = lengthOf(oligos, a);
  const columnsPtr = scratchPtr + COLUMNS;
  const matrixPtr = scratchPtr + oligos.matrixAt;
  for (let ptr = fromPtr; ptr < endPtr; ptr += 4 * LANES) {
    const count = u32(endPtr - ptr) >>> 2;
    const m = loadPlaces(oligos, ptr, count, scratchPtr);
    let lanes = screenFinely(oligos.bounds, basesPtr, n, columnsPtr, m, way, matrixPtr);
    for (lanes &= (u32(1) << min(count, LANES)) - 1; lanes !== 0; lanes &= lanes - 1) {
      const lane = ctz(lanes);
      record(oligos, load<u32>(ptr + (lane << 2)), laneEnergy(oligos, a, lane, m, way, scratchPtr), scratchPtr);
    }
  }
}

/** Records the dimers of member `a` with the first `count` suspects. */
function pairSuspects(oligos: Oligos, a: u32, count: u32, scratchPtr: usize): void {
  const fromPtr = scratchPtr + SUSPECTS;
  if (ASC_FEATURE_SIMD) {
    const bounds = oligos.bounds;
    const basesPtr = startOf(oligos, a);
    const n = lengthOf(oligos, a);
    let forwardPtr = fromPtr;
    let backwardPtr = scratchPtr + BACKWARD_SUSPECTS;
    for (let at: u32 = 0; at < count; at += LANES) {
      const ptr = fromPtr + (at << 2);
      const m = loadPlaces(oligos, ptr, count - at, scratchPtr);
      const backward = screenCoarsely(bounds, basesPtr, n, scratchPtr + COLUMNS, m, -1);
      backwardPtr = keepLanes(backward, ptr, count - at, backwardPtr);
      const forward = screenCoarsely(bounds, basesPtr, n, scratchPtr + COLUMNS, m, 1);
      forwardPtr = keepLanes(forward, ptr, count - at, forwardPtr);
    }
    settle(oligos, a, fromPtr, forwardPtr, 1, scratchPtr);
    settle(oligos, a, scratchPtr + BACKWARD_SUSPECTS, backwardPtr, -1, scratchPtr);
  } else {
    const guide = changetype<Guide>(scratchPtr + GUIDE);
    guide.boundsPtr = scratchPtr;
    guide.down = guide.along = guide.lowest = guide.lost = 0;
    guide.firstRow = guide.firstColumn = 1;
    guide.gain = KEEP_ALL;
    for (let at: u32 = 0; at < 2 * count; at++) {
      const place = load<u32>(fromPtr + ((at >>> 1) << 2));
      const b = load<u32>(scratchPtr + (place << 2), MEMBERS);
      const chosen = chosenDuplex(oligos, at & 1 ? a : b, at & 1 ? b : a, guide, scratchPtr + oligos.alignAt);
      record(oligos, place, energyOfChosen(oligos, chosen), scratchPtr);
    }
  }
}

function membersOf(oligos: Oligos, oligo: u32): u32 {
  return firstMember(oligos, oligo + 1) - firstMember(oligos, oligo);
}

/**
 * Of the `count` u32 oligos at `listPtr`, writes in order those that form an extensible dimer with `a`, and counts them.
 * `outPtr` may be `listPtr`. Unless `energiesPtr` is 0, it gets the i32 energy of each. Long lists are cheapest by the pair.
 */
export function pairList(
  oligos: Oligos,
  a: u32,
  listPtr: usize,
  count: u32,
  outPtr: usize,
  energiesPtr: usize,
  scratchPtr: usize,
): u32 {
  let found: u32 = 0;
  // The next member to take is number `taken` of the oligo at `place`, whose energy so far is `carried`.
  for (let place: u32 = 0, taken: u32 = 0, carried = 0; place < count; ) {
    const start = place;
    let size: u32 = 0;
    for (; size < BATCH_MEMBERS && place < count; size++) {
      const b = load<u32>(listPtr + (place << 2));
      const ptr = scratchPtr + (size << 2);
      store<u32>(ptr, firstMember(oligos, b) + taken++, MEMBERS);
      store<u32>(ptr, place - start, OWNERS);
      store<i32>(ptr, 0, ENERGIES);
      if (taken < inline.always(membersOf(oligos, b))) continue;
      place++;
      taken = 0;
    }
    store<i32>(scratchPtr, carried, ENERGIES);
    for (let tried: u32 = 0, open = size; open > 0 && tried < membersOf(oligos, a); tried++) {
      open = 0;
      for (let at: u32 = 0; at < size; at++) {
        const owner = load<u32>(scratchPtr + (at << 2), OWNERS);
        if (load<i32>(scratchPtr + (owner << 2), ENERGIES) !== 0) {
          const b = load<u32>(listPtr + ((start + owner) << 2));
          if (energiesPtr === 0 || tried * membersOf(oligos, b) >= ENOUGH_PAIRS) continue;
        }
        store<u32>(scratchPtr + (open++ << 2), at, SUSPECTS);
      }
      pairSuspects(oligos, firstMember(oligos, a) + tried, open, scratchPtr);
    }
    for (let at = start; at < place; at++) {
      const energy = load<i32>(scratchPtr + ((at - start) << 2), ENERGIES);
      if (energy === 0) continue;
      if (energiesPtr !== 0) store<i32>(energiesPtr + (found << 2), energy);
      store<u32>(outPtr + (found++ << 2), load<u32>(listPtr + (at << 2)));
    }
    carried = taken > 0 ? load<i32>(scratchPtr + ((place - start) << 2), ENERGIES) : 0;
  }
  return found;
}

/** The same without energies. */
export function findPartners(
  oligos: Oligos,
  a: u32,
  listPtr: usize,
  count: u32,
  outPtr: usize,
  scratchPtr: usize,
): u32 {
  return pairList(oligos, a, listPtr, count, outPtr, 0, scratchPtr);
}
