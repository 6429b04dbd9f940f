// Oligos as plain members, one byte a base from 5' to 3', with an inert byte before and after each.
// The coarse screen reads one byte further, so the first and the last have two.
export const INERT = 4;

/** See bindings/kernel/dimers/bounds.ts. */
@unmanaged
export class Bounds {
  tablesPtr: usize;
  unit: i32;
  zero: i32;
  enough: i32;
  fresh: i32;
  jump: i32;
  decay: i32;
}

@unmanaged
export class Oligos {
  /** u32 an oligo, and one more: its first member. A plain oligo has one. */
  membersPtr: usize;
  /** u32 a member, and one more: a pointer to the inert byte before it. */
  startsPtr: usize;
  /** i64 terms, laid out as in terms.ts. */
  termsPtr: usize;
  /** Free energies in 0.1 cal/mol: see bindings/thermo/duplex-terms.ts. A dimer is at or below `limit`. */
  salt: i32;
  dilution: i32;
  limit: i32;
  /** What a dimer gains, leaving out initiation. */
  needed: i32;
  bounds: Bounds;
  /** Where the screen's matrix and the alignment's part start in a thread's scratch. */
  matrixAt: u32;
  alignAt: u32;
}

export function firstMember(oligos: Oligos, oligo: u32): u32 {
  return load<u32>(oligos.membersPtr + (oligo << 2));
}

export function startOf(oligos: Oligos, member: u32): usize {
  return load<u32>(oligos.startsPtr + (member << 2));
}

export function lengthOf(oligos: Oligos, member: u32): i32 {
  return i32(startOf(oligos, member + 1) - startOf(oligos, member)) - 1;
}
