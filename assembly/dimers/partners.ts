// Finds the extensible dimers of one oligo with many: a screen of 16 members at a time, then an alignment of suspects.
import { extensibleEnergy, Guide, KEEP_ALL } from "./align";
import { firstMember, lengthOf, Oligos } from "./oligos";
import { LANES, loadLanes, screenLanes, screenOwn } from "./screen";

/** Scratch: a u32 member, a u32 place in the list and an i32 energy for each lane, a Guide, then what screen.ts needs. */
const PLACES = 64;
const ENERGIES = 128;
const GUIDE = 192;
const WORK = 256;
const CODES = 768;
/** How many pairs' worth of salt a rival may be short by, and the matrix that is cheap to fill whole. */
const NEAR_RIVAL = 4;
const FAR_RIVAL = 10;
const FEW_CELLS = 1024;
/** Of members: once two oligos are known to be partners, this is enough to look for their strongest dimer in. */
const ENOUGH_PAIRS: u32 = 1024;

/**
 * The energy of member `a` extended along `b` where that is a dimer, and otherwise something above the limit.
 * Most suspects are cleared because no structure at all is strong enough. But the one that counts is chosen before salt
 * is charged, and may be a longer rival that is no dimer. Near rivals nearly always settle that. A pair that they would
 * clear is aligned again: whole, or with far rivals too where the oligos are long.
 */
function suspectEnergy(oligos: Oligos, a: u32, b: u32, guide: Guide, strongest: bool, scratchPtr: usize): i32 {
  const small = lengthOf(oligos, a) * lengthOf(oligos, b) <= FEW_CELLS;
  if (ASC_FEATURE_SIMD) {
    guide.lowest = 1;
    guide.margin = 0;
    if (extensibleEnergy(oligos, a, b, guide, scratchPtr) > oligos.limit) return 0;
  }
  guide.lowest = 0;
  if (ASC_FEATURE_SIMD && !strongest) {
    guide.margin = NEAR_RIVAL * abs(oligos.salt);
    const energy = extensibleEnergy(oligos, a, b, guide, scratchPtr);
    if (energy <= oligos.limit) return energy;
  }
  guide.margin = ASC_FEATURE_SIMD && !small ? FAR_RIVAL * abs(oligos.salt) : KEEP_ALL;
  return extensibleEnergy(oligos, a, b, guide, scratchPtr);
}

/** Lowers the energy of each of the `open` lanes that forms a dimer with member `a`, and returns those. */
function pairLanes(oligos: Oligos, a: u32, m: i32, open: u32, strongest: bool, scratchPtr: usize): u32 {
  const matrixPtr = scratchPtr + oligos.matrixAt;
  const rowBytes = (m + 2) << 4;
  const guide = changetype<Guide>(scratchPtr + GUIDE);
  let found: u32 = 0;
  for (let own = 0; own < 2 && open !== 0; own++) {
    let suspects = open;
    guide.down = own ? rowBytes : -16;
    guide.along = own ? 16 : -rowBytes;
    if (ASC_FEATURE_SIMD) {
      const codesPtr = scratchPtr + CODES;
      suspects &= own ? screenOwn(oligos, a, codesPtr, m, matrixPtr) : screenLanes(oligos, a, codesPtr, m, matrixPtr);
    }
    for (; suspects !== 0; suspects &= suspects - 1) {
      const lane = ctz(suspects);
      const b = load<u32>(scratchPtr + (lane << 2));
      // With the lane's member first, the matrix is read turned about.
      const corner = own ? 0 : (lengthOf(oligos, a) + 1) * rowBytes + ((lengthOf(oligos, b) + 1) << 4);
      guide.boundsPtr = matrixPtr + lane + corner;
      const energy = suspectEnergy(oligos, own ? a : b, own ? b : a, guide, strongest, scratchPtr + oligos.alignAt);
      if (energy > oligos.limit) continue;
      found |= 1 << lane;
      store<i32>(scratchPtr + (lane << 2), min(energy, load<i32>(scratchPtr + (lane << 2), ENERGIES)), ENERGIES);
    }
    if (!strongest) open &= ~found;
  }
  return found;
}

/**
 * Writes the oligos of the list that form a dimer with `a`, in order, and counts them. Unless `energiesPtr` is 0, it
 * gets the energy of each.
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
  const strongest = energiesPtr !== 0;
  let found: u32 = 0;
  let lastFound = count;
  // The next member to take is number `taken` of the oligo at `place`.
  for (let place: u32 = 0, taken: u32 = 0; place < count; ) {
    let lanes: u32 = 0;
    for (; lanes < LANES && place < count; lanes++) {
      const b = load<u32>(listPtr + (place << 2));
      const member = firstMember(oligos, b) + taken++;
      store<u32>(scratchPtr + (lanes << 2), member);
      store<u32>(scratchPtr + (lanes << 2), place, PLACES);
      store<i32>(scratchPtr + (lanes << 2), 0, ENERGIES);
      if (member + 1 === firstMember(oligos, b + 1)) {
        place++;
        taken = 0;
      }
    }
    const m = ASC_FEATURE_SIMD ? loadLanes(oligos, scratchPtr, lanes, scratchPtr + CODES, scratchPtr + WORK) : 0;
    const all = (u32(1) << lanes) - 1;
    let dimers: u32 = 0;
    const first = firstMember(oligos, a);
    const members = firstMember(oligos, a + 1) - first;
    const alone = load<u32>(scratchPtr, PLACES) === load<u32>(scratchPtr + ((lanes - 1) << 2), PLACES);
    for (let tried: u32 = 0; tried < members; tried++) {
      const thorough = strongest && tried < ENOUGH_PAIRS && !(alone && tried * lanes >= ENOUGH_PAIRS);
      if (alone && dimers !== 0 && !thorough) break;
      dimers |= pairLanes(oligos, first + tried, m, thorough ? all : all & ~dimers, strongest, scratchPtr);
    }
    for (; dimers !== 0; dimers &= dimers - 1) {
      const lanePtr = scratchPtr + (ctz(dimers) << 2);
      const at = load<u32>(lanePtr, PLACES);
      const energy = load<i32>(lanePtr, ENERGIES);
      if (at !== lastFound) {
        if (strongest) store<i32>(energiesPtr + (found << 2), 0);
        store<u32>(outPtr + (found++ << 2), load<u32>(listPtr + (at << 2)));
        lastFound = at;
      }
      const energyPtr = energiesPtr + ((found - 1) << 2);
      if (strongest) store<i32>(energyPtr, min(energy, load<i32>(energyPtr)));
    }
    // The other members of an oligo that is known to be a partner can be left.
    if (lastFound === place && (!strongest || taken * members >= ENOUGH_PAIRS)) {
      place++;
      taken = 0;
    }
  }
  return found;
}

/**
 * Of the `count` u32 oligos at `listPtr`, writes in order those that form an extensible dimer with `a`, and counts
 * them. `outPtr` may be `listPtr`.
 */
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
