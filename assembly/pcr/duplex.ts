// The melting point of a primer on a site with mismatches: that of the best ungapped stretch that holds its 3' base and
// ends on a pair. A site is spelt as the primer would be if it matched. Words have their 3' base in the lowest bits.
import { PrimerSet } from "./primer-set";

/** Of a longer primer, only this many bases at the 3' end are weighed. */
export const LONGEST_DUPLEX: u32 = 32;

/** One of the plain sequences that a primer stands for. */
@unmanaged
export class Member {
  word: u64;
  /** Of its perfect duplex, in kelvin. */
  tm: f64;
  primer: u32;
  /** For `mayHold`: the table for the lowest temperature at which its sites are listed, and the energy to start from. */
  stepsPtr: usize;
  start: i32;
  length: u16;
  /** The bases between its 3' end and its far window. */
  farOffset: u16;
}

/**
 * A table of terms has two f64 in each row, ΔH and ΔS. Rows 0 to 255 are steps, by the primer's two bases << 4 and the
 * site's. Then come the terms of starting a duplex on each base, and those of ending it there.
 */
export const START_ROW: u32 = 256;
export const END_ROW: u32 = 260;

/** The whole kelvins for which the energies of the steps are tabled, as i16 in cal/mol that are rounded down. */
export const LOWEST_KELVIN: u32 = 200;
export const KELVINS: u32 = 200;
export const STEP_TABLE_BYTES: u32 = 2 * START_ROW;
/** `mayHold` reads this many bases. */
const SCREENED: u32 = 25;

export function energyOf(termsPtr: usize, row: u32, kelvin: f64): i32 {
  const ptr = termsPtr + (row << 4);
  return i32(load<f64>(ptr) - kelvin * load<f64>(ptr, 8)) - 1;
}

export function tableSteps(termsPtr: usize, outPtr: usize): void {
  for (let entry: u32 = 0; entry < KELVINS * START_ROW; entry++)
    store<i16>(outPtr + 2 * entry, energyOf(termsPtr, entry % START_ROW, f64(LOWEST_KELVIN + entry / START_ROW)));
}

/** Readies a member for `mayHold` at some temperature. One that it cannot judge passes. */
export function readyScreen(member: Member, termsPtr: usize, tablesPtr: usize, kelvin: f64): void {
  const whole = min<i32>(i32(kelvin), LOWEST_KELVIN + KELVINS - 1);
  const judged = whole >= i32(LOWEST_KELVIN) && member.length <= SCREENED;
  member.stepsPtr = tablesPtr + STEP_TABLE_BYTES * (judged ? whole - LOWEST_KELVIN : 0);
  const ending = min(energyOf(termsPtr, END_ROW, f64(whole)), -1);
  member.start = judged ? energyOf(termsPtr, START_ROW + (u32(member.word) & 3), f64(whole)) + ending : -(1 << 24);
}

/** The steps from bases 0, 4, 8 and so on, a byte each. */
function everyFourthStep(word: u64, site: u64): u64 {
  return ((word & 0x0f0f0f0f0f0f0f0f) << 4) | (site & 0x0f0f0f0f0f0f0f0f);
}

/**
 * A quick test that every site passes which melts high enough: some stretch has no free energy left at that temperature.
 * It has no branch that depends on the site. Past the primer's end, the site must mismatch.
 */
export function mayHold(member: Member, site: u64): u32 {
  const word = member.word;
  const stepsPtr = member.stepsPtr;
  let first = inline.always(everyFourthStep(word, site));
  let second = inline.always(everyFourthStep(word >>> 2, site >>> 2));
  let third = inline.always(everyFourthStep(word >>> 4, site >>> 4));
  let fourth = inline.always(everyFourthStep(word >>> 6, site >>> 6));
  let energy = member.start;
  let signs = 0;
  let left = SCREENED / 4;
  do {
    signs |= energy += load<i16>(stepsPtr + ((u32(first) & 255) << 1));
    signs |= energy += load<i16>(stepsPtr + ((u32(second) & 255) << 1));
    signs |= energy += load<i16>(stepsPtr + ((u32(third) & 255) << 1));
    signs |= energy += load<i16>(stepsPtr + ((u32(fourth) & 255) << 1));
    first >>>= 8;
    second >>>= 8;
    third >>>= 8;
    fourth >>>= 8;
  } while (--left > 0);
  return u32(signs) >>> 31;
}

/** In kelvin, and 0 where no stretch holds. */
export function meltingPoint(termsPtr: usize, word: u64, site: u64, length: u32): f64 {
  const startPtr = termsPtr + ((START_ROW + (u32(word) & 3)) << 4);
  let enthalpy = load<f64>(startPtr);
  let entropy = load<f64>(startPtr, 8);
  // Positive numbers are in the order of their bits, which can be compared without a branch.
  let best: i64 = 0;
  do {
    const stepPtr = termsPtr + ((((u32(word) & 15) << 4) | (u32(site) & 15)) << 4);
    word >>>= 2;
    site >>>= 2;
    enthalpy += load<f64>(stepPtr);
    entropy += load<f64>(stepPtr, 8);
    const endPtr = termsPtr + ((END_ROW + (u32(word) & 3)) << 4);
    const allEntropy = entropy + load<f64>(endPtr, 8);
    const holds = (reinterpret<i64>(allEntropy) >> 63) & -i64((u32(word ^ site) & 3) === 0);
    best = max(best, reinterpret<i64>((enthalpy + load<f64>(endPtr)) / allEntropy) & holds);
  } while (--length > 1);
  return reinterpret<f64>(best);
}

/** How many members a primer has, or 0 where they are more than `most`. */
export function countMembers(set: PrimerSet, primer: u32, most: u32): u32 {
  const lastPtr = set.last(primer);
  const length = min(set.length(primer), LONGEST_DUPLEX);
  let members: u32 = 1;
  for (let at: u32 = 0; at < length && members <= most; at++) members *= popcnt(u32(load<u8>(lastPtr - at)));
  return members > most ? 0 : members;
}

/** An item is a primer. Its members are entries `first[p]` to `first[p + 1] - 1`, which are u32 at `firstPtr`. */
export function listMembers(
  set: PrimerSet,
  termsPtr: usize,
  firstPtr: usize,
  membersPtr: usize,
  from: u32,
  to: u32,
  _thread: u32,
): void {
  for (let primer = from; primer < to; primer++) {
    const length = min(set.length(primer), LONGEST_DUPLEX);
    const first = load<u32>(firstPtr + (primer << 2));
    for (let index = first; index < load<u32>(firstPtr + (primer << 2), 4); index++) {
      let word: u64 = 0;
      for (let at: u32 = 0, choices = index - first; at < length; at++) {
        let column = u32(load<u8>(set.last(primer) - at));
        const size = popcnt(column);
        if (size > 1) {
          for (let skipped = choices % size; skipped > 0; skipped--) column &= column - 1;
          choices /= size;
        }
        word |= u64(ctz(column)) << u64(2 * at);
      }
      const member = changetype<Member>(membersPtr + index * offsetof<Member>());
      member.word = word;
      member.tm = meltingPoint(termsPtr, word, word, length);
      member.primer = primer;
      member.length = u16(length);
    }
  }
}
