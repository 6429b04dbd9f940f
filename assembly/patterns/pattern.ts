// Degenerate primers as bit planes.
//
// In this folder a word has its 3' base in the top two bits and zeros after its 5' base, so that sorted words
// share 3' ends. Position 0 is the 3' base.

/** The lower bit of every base. */
export const LANES: u64 = 0x5555555555555555;
export const PATTERN_BYTES: u32 = 32;

/** The lower bit of a position's base. */
export function lane(position: i32): u64 {
  return u64(1) << u64(62 - (position << 1));
}

export function positionOf(lanes: u64): i32 {
  return i32(clz(lanes)) >>> 1;
}

export function baseAt(word: u64, position: i32): i32 {
  return i32(word >>> u64(62 - (position << 1))) & 3;
}

/** The lanes of the first `count` positions. */
export function endLanes(count: i32): u64 {
  return count === 0 ? 0 : LANES << u64(64 - (count << 1));
}

/** The lanes in which a word has a base that the planes lack. `ac` is a ^ c and `gt` is g ^ t. */
export function lanesMissed(word: u64, a: u64, ac: u64, g: u64, gt: u64): u64 {
  const low = a ^ (word & ac);
  return low ^ ((word >>> 1) & (low ^ g ^ (word & gt))) ^ LANES;
}

/** For each base, the lanes in which the primer has it. Lanes past its 5' end hold A, as words do. */
@unmanaged
export class Pattern {
  a: u64;
  c: u64;
  g: u64;
  t: u64;

  @inline misses(word: u64): u64 {
    const a = this.a;
    const g = this.g;
    const ac = a ^ this.c;
    const gt = g ^ this.t;
    return inline.always(lanesMissed(word, a, ac, g, gt));
  }

  @inline has(position: i32, base: i32): bool {
    return (load<u64>(changetype<usize>(this) + (base << 3)) & lane(position)) !== 0;
  }

  @inline toggle(position: i32, base: i32): void {
    const ptr = changetype<usize>(this) + (base << 3);
    store<u64>(ptr, load<u64>(ptr) ^ lane(position));
  }

  /** How many bases it has at a position. */
  width(position: i32): i32 {
    const at = lane(position);
    return i32(popcnt((this.a & at) | ((this.c & at) << 1)) + popcnt((this.g & at) | ((this.t & at) << 1)));
  }

  setWord(word: u64): void {
    const high = word >>> 1;
    this.a = ~high & ~word & LANES;
    this.c = ~high & word & LANES;
    this.g = high & ~word & LANES;
    this.t = high & word & LANES;
  }

  copy(other: Pattern): void {
    this.a = other.a;
    this.c = other.c;
    this.g = other.g;
    this.t = other.t;
  }
}

export function patternAt(patternsPtr: usize, index: u32): Pattern {
  return changetype<Pattern>(patternsPtr + index * PATTERN_BYTES);
}

/** Which primers there are, and where they bind. */
@unmanaged
export class PatternRule {
  k: i32;
  degeneracy: i32;
  mismatches: i32;
  exactEnd: i32;
  /** The sequence filters, or 0 where there are none. */
  filtersPtr: usize;
}
