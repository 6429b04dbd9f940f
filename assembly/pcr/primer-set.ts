// Primers as columns, and the words that they bind. Only a primer's anchor, the bases at its 3' end, has to match.
import { MINUS, primerOf } from "./site";

/** By the low five bits of an IUPAC code, the set of bases that it stands for. */
const SETS = memory.data<u8>([0, 1, 14, 2, 13, 0, 0, 4, 11, 0, 0, 12, 0, 3, 15, 0, 0, 0, 5, 6, 8, 0, 7, 9, 0, 10, 0]);
const ANY: u32 = 15;

/** A primer's flags: it is searched for no further, and its anchored sites are found with its near sites. */
export const GIVEN_UP: u32 = 1;
export const FOUND_NEAR: u32 = 2;

@unmanaged
export class PrimerSet {
  /** A byte for each base, 5' to 3': the set of bases that match. */
  columnsPtr: usize;
  /** u32: primer p has columns `first[p]` to `first[p + 1] - 1`. */
  firstPtr: usize;
  /** A byte for each primer. */
  flagsPtr: usize;
  anchor: u32;
  mismatches: u32;
  exactEnd: u32;

  @inline length(primer: u32): u32 {
    const ptr = this.firstPtr + (primer << 2);
    return load<u32>(ptr, 4) - load<u32>(ptr);
  }

  @inline flags(primer: u32): u32 {
    return u32(load<u8>(this.flagsPtr + primer));
  }

  @inline givenUp(primer: u32): bool {
    return (this.flags(primer) & GIVEN_UP) !== 0;
  }

  @inline anchorLength(primer: u32): u32 {
    return min(this.length(primer), this.anchor);
  }

  /** The address of the column of the 3' base. */
  @inline last(primer: u32): usize {
    return this.columnsPtr + load<u32>(this.firstPtr + (primer << 2), 4) - 1;
  }

  /** The bases that match `at` places from the 3' end. */
  @inline column(primer: u32, at: u32): u32 {
    return at < this.anchorLength(primer) ? u32(load<u8>(this.last(primer) - at)) : ANY;
  }
}

export function lettersToColumns(ptr: usize, count: u32): void {
  for (const end = ptr + count; ptr < end; ptr++) store<u8>(ptr, load<u8>(SETS + (load<u8>(ptr) & 31)));
}

/** A word is a u64 of two bits a base, the 3' base lowest. */
export function wordsToColumns(set: PrimerSet, wordsPtr: usize, count: u32): void {
  for (let primer: u32 = 0; primer < count; primer++) {
    const lastPtr = set.last(primer);
    const length = set.length(primer);
    let word = load<u64>(wordsPtr + (primer << 3));
    for (let at: u32 = 0; at < length; at++, word >>>= 2) store<u8>(lastPtr - at, u32(1) << (u32(word) & 3));
  }
}

/** The mismatches of a primer whose 3' edge is at `edge`, or -1 where it does not bind. */
export function compare(set: PrimerSet, code: u32, basesPtr: usize, unknownPtr: usize, edge: u32): i32 {
  const primer = primerOf(code);
  const lastPtr = set.last(primer);
  const length = set.anchorLength(primer);
  const minus = (code & MINUS) !== 0;
  const step: u32 = minus ? 1 : -1;
  const flip: u32 = minus ? 3 : 0;
  let mismatches: u32 = 0;
  for (let at: u32 = 0, position = minus ? edge : edge - 1; at < length; at++, position += step) {
    const base = ((u32(load<u8>(basesPtr + (position >>> 2))) >>> (2 * (position & 3))) & 3) ^ flip;
    if ((u32(load<u8>(unknownPtr + (position >>> 3))) >>> (position & 7)) & 1) return -1;
    if ((u32(load<u8>(lastPtr - at)) >>> base) & 1) continue;
    if (at < set.exactEnd || ++mismatches > set.mismatches) return -1;
  }
  return mismatches;
}
