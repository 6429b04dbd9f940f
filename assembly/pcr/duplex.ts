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

/** In kelvin, and 0 where no stretch holds. */
export function meltingPoint(termsPtr: usize, word: u64, site: u64, length: u32): f64 {
  const startPtr = termsPtr + ((START_ROW + (u32(word) & 3)) << 4);
  let enthalpy = load<f64>(startPtr);
  let entropy = load<f64>(startPtr, 8);
  // The best Tm so far is kept as a fraction, which spares a division at each base.
  let bestEnthalpy: f64 = 0;
  let bestEntropy: f64 = -1;
  for (let at: u32 = 1; at < length; at++) {
    const stepPtr = termsPtr + ((((u32(word) & 15) << 4) | (u32(site) & 15)) << 4);
    word >>>= 2;
    site >>>= 2;
    enthalpy += load<f64>(stepPtr);
    entropy += load<f64>(stepPtr, 8);
    if (u32(word ^ site) & 3) continue;
    const endPtr = termsPtr + ((END_ROW + (u32(word) & 3)) << 4);
    const allEnthalpy = enthalpy + load<f64>(endPtr);
    const allEntropy = entropy + load<f64>(endPtr, 8);
    if (allEnthalpy * bestEntropy <= bestEnthalpy * allEntropy || allEntropy >= 0) continue;
    bestEnthalpy = allEnthalpy;
    bestEntropy = allEntropy;
  }
  return bestEnthalpy / bestEntropy;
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
