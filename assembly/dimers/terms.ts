// The terms of bindings/thermo/duplex-terms.ts and hairpin-terms.ts as i64s: 2^29 × ΔG + 2^9 × ΔH + pairs.

/** Where each table starts, in the order of `putTerms` in bindings/kernel/dimers/terms.ts. */
export const STACK = 0;
export const SINGLE = 2048;
export const MISMATCH = 4096;
export const END = 6144;
export const LOOP = 8192;
export const CLOSING = 16384;
export const INITIATION = 16416;
export const WORTH_BULGE = 16424;
export const WORTH_LOOP = 16432;
/** These follow only where hairpins are wanted. */
export const DANGLING_3 = 16440;
export const DANGLING_5 = 18488;
export const FOOT = 20536;
export const TURN = 22584;
export const SPECIAL = 22840;

/** What cannot form. A few such terms can be added. */
export const NEVER: i64 = 1 << 56;
export const LONGEST_LOOP = 30;

export function energyOf(term: i64): i64 {
  return (term + (1 << 28)) >> 29;
}

export function enthalpyOf(term: i64): i64 {
  return (term << 35) >> 44;
}

export function pairsOf(term: i64): i32 {
  return i32(term & 511);
}

/** The address, less the table's start, for the pair of base `x` with `p` after `x` and `q` across from `p`. */
export function context(termsPtr: usize, x: u32, p: u32, q: u32): usize {
  return termsPtr + ((x << 9) | (p << 6) | (q << 3));
}
