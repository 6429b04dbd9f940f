// What the rankings that sum over sites add for each flank. Where targets lie close together, a flank hands the gains
// of its far sites on to the next flank outward, which has the same sites, so that each is added to the table once.
import { hasBit } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { fillProfile, markTallied, Tally } from "./profile";

/** The head of a thread's sums. The sums follow it, with room for two flanks, and then a spare profile. */
@unmanaged
class Handover {
  /** The sums from site `from` to site `to` belong to the next flank. */
  from: i32;
  to: i32;
  /** No sum is further from 0 than this. */
  bound: i32;
}

const HEAD_BYTES = 32;

/** The bytes that a thread's sums take. */
export function sumsBytes(flanks: Flanks): u32 {
  return 64 + 6 * flanks.stride;
}

export function firstSum(sumsPtr: usize): usize {
  return sumsPtr + HEAD_BYTES;
}

/** Whether any of the 16 bytes at `ptr` equals the next two. */
function hasTriple(ptr: usize): bool {
  if (ASC_FEATURE_SIMD) {
    const middle = v128.load(ptr, 1);
    return v128.any_true(v128.and(i8x16.eq(v128.load(ptr), middle), i8x16.eq(v128.load(ptr, 2), middle)));
  }
  let found = 0;
  for (let at = ptr; at < ptr + 16; at++) found |= i32(load<u16>(at) === load<u16>(at, 1));
  return found !== 0;
}

/**
 * Takes the gain from sites whose word also has an allowed site four bases nearer. In a long run of one, two or four
 * bases only the first few sites then count, which keeps a sum over sites close to the gain.
 */
function muteRepeats(flanks: Flanks, flank: u32, profilePtr: usize, sites: i32): void {
  const basesPtr = flanks.bases(flank);
  const allowedPtr = flanks.allowed(flank);
  const mask = (u32(1) << (2 * flanks.k)) - 1;
  for (let at = 0; at < sites; at += 64) {
    if (!inline.always(hasTriple(basesPtr + (at >>> 2)))) continue;
    for (let four = max(at, 4); four < at + 64; four += 4) {
      const changes = load<u32>(basesPtr + (four >>> 2)) ^ load<u32>(basesPtr + (four >>> 2) - 1);
      if ((changes & mask) >>> 6 !== 0) continue;
      for (let site = four; site < four + 4; site++) {
        const repeated = ((changes >>> ((site & 3) << 1)) & mask) === 0;
        if (repeated && hasBit(allowedPtr, site - 4)) store<u16>(profilePtr + (site << 1), 0);
      }
    }
  }
}

/** Fills a profile, and returns how many of its sites, a multiple of 8, come before the zeros at its end. */
function ownGains(tally: Tally, flank: u32, profilePtr: usize): i32 {
  // Reading some bases first lets their cache misses overlap with the mask's.
  const basesPtr = tally.flanks.bases(flank);
  const lastPtr = basesPtr + (tally.flanks.stride >>> 2) - 1;
  store<u8>(profilePtr, load<u8>(basesPtr) | load<u8>(basesPtr, 64) | load<u8>(lastPtr - 64) | load<u8>(lastPtr));
  let sites = (fillProfile(tally, flank, profilePtr) + 7) & ~7;
  while (sites > 0 && (load<u64>(profilePtr + (sites << 1) - 16) | load<u64>(profilePtr + (sites << 1) - 8)) === 0) {
    sites -= 8;
  }
  muteRepeats(tally.flanks, flank, profilePtr, sites);
  return sites;
}

function clearEight(ptr: usize): void {
  store<u64>(ptr, 0);
  store<u64>(ptr, 0, 8);
}

/** Adds two runs of i16 into a third, which may trail either in the same memory. */
function addRuns(outPtr: usize, aPtr: usize, bPtr: usize, count: i32): void {
  let at = 0;
  do {
    if (ASC_FEATURE_SIMD) v128.store(outPtr + at, i16x8.add(v128.load(aPtr + at), v128.load(bPtr + at)));
    else store<i16>(outPtr + at, load<i16>(aPtr + at) + load<i16>(bPtr + at));
    at += ASC_FEATURE_SIMD ? 16 : 2;
  } while (at < 2 * count);
}

/** Pads a run of i16 with zeros, 8 at a time. */
function pad(ptr: usize, from: i32, to: i32): void {
  for (let at = from; at < to; at += 8) clearEight(ptr + (at << 1));
}

/** The flank of each step from 0 to twice the number of targets: the right ones forward, then the left ones back. */
export function flankAt(tally: Tally, from: u32, to: u32, step: u32): u32 {
  return from + step < to ? 2 * tally.target(from + step) + 1 : 2 * tally.target(2 * to - from - step - 1);
}

/**
 * Writes an i16 a site at `firstSum`: what to add for the flank of this step. Returns for how many sites, a multiple
 * of 8. A thread must take all steps in order.
 */
export function sumSites(tally: Tally, sumsPtr: usize, from: u32, to: u32, step: u32): i32 {
  const flanks = tally.flanks;
  const goal = tally.goal;
  const handover = changetype<Handover>(sumsPtr);
  const outPtr = firstSum(sumsPtr);
  const flank = flankAt(tally, from, to, step);
  let sites = 0;
  if (step === 0 || handover.to === 0) {
    handover.bound = goal.mostGain(flanks.budget(flank >>> 1));
    sites = ownGains(tally, flank, outPtr);
  } else {
    const sparePtr = outPtr + 4 * flanks.stride + 16;
    const own = ownGains(tally, flank, sparePtr);
    sites = (max(own, handover.to - handover.from) + 7) & ~7;
    // The sites up to the next multiple of 8 have been added already.
    clearEight(outPtr + (((handover.from + 7) & ~7) << 1) - 16);
    pad(outPtr, handover.to, handover.from + sites);
    pad(sparePtr, own, sites);
    addRuns(outPtr, sparePtr, outPtr + (handover.from << 1), sites);
  }
  if ((flank & 1) === 0) markTallied(goal.state(flank >>> 1));
  handover.to = 0;
  if (flanks.edgesPtr === 0 || step + 1 === 2 * (to - from)) return sites;
  const next = flankAt(tally, from, to, step + 1);
  const shift = flanks.shift(flank, next);
  const budget = flanks.budget(next >>> 1);
  handover.bound += goal.mostGain(budget);
  if (shift >= u32(sites) || handover.bound > i16.MAX_VALUE) return sites;
  // The next flank may be the shorter.
  let last = sites;
  while (last > i32(shift) && load<i16>(outPtr + (last << 1) - 2) === 0) last--;
  if (last - i32(shift) > budget - 2 * flanks.k + 1) return sites;
  handover.from = shift;
  handover.to = last;
  return (shift + 7) & ~7;
}
