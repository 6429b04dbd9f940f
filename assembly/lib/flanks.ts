import { loadBases, lowBits } from "./bits";

/**
 * The flanks of all targets. Flank 2t is the left one of target t and flank 2t + 1 the right one.
 *
 * A flank is packed outward from its target, and a right flank is complemented, so both read alike:
 * site i is bases i to i + k - 1, its reach is i + k, and those 2k bits are its primer's word, with the
 * 5' base highest. Words therefore sort as their primers do.
 */
@unmanaged
export class Flanks {
  k: i32;
  /** Bases, and mask bits, set aside for each flank. A multiple of 64. */
  stride: u32;
  basesPtr: usize;
  /** One bit a site: it holds only A, C, G and T, lies inside its contig and has reach at most B - k. */
  cleanPtr: usize;
  /** One bit a site: it is clean and passes every filter and mask. Solvers choose among these. */
  allowedPtr: usize;
  /** u16 a target: its budget B. */
  budgetsPtr: usize;
  /** u32 a flank: where its target starts (left) or ends (right) in the packed sequence. 0 if not cut from one. */
  edgesPtr: usize;

  @inline bases(flank: u32): usize {
    return this.basesPtr + flank * (this.stride >>> 2);
  }

  @inline clean(flank: u32): usize {
    return this.cleanPtr + flank * (this.stride >>> 3);
  }

  @inline allowed(flank: u32): usize {
    return this.allowedPtr + flank * (this.stride >>> 3);
  }

  @inline budget(target: u32): i32 {
    return i32(load<u16>(this.budgetsPtr + (target << 1)));
  }

  /** Which site of `flank` is the first one of `other`, by their edges. Past every site where there is none. */
  @inline shift(flank: u32, other: u32): u32 {
    const distance = load<u32>(this.edgesPtr + (other << 2)) - load<u32>(this.edgesPtr + (flank << 2));
    return (flank ^ other) & 1 ? u32.MAX_VALUE : flank & 1 ? distance : 0 - distance;
  }

  @inline word(flank: u32, site: i32): u64 {
    if (!ASC_NO_ASSERT) assert(u32(site) < this.stride);
    return loadBases(this.bases(flank), site) & lowBits(this.k << 1);
  }
}
