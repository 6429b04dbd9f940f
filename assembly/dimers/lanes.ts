// Sixteen members side by side, a byte a lane, as the screens read them: a column for each place from their 3' ends.
import { INERT, lengthOf, Oligos, startOf } from "./oligos";

export const LANES: u32 = 16;
/** A column starts with two vectors, and a screen keeps its own behind them. */
export const COLUMN_BYTES = 128;
/** 4 × the base of this column + that of the next. What is inert or past an end reads as A. */
export const CODE = 0;
/** 127 where this column has a base that can pair, and otherwise -128. */
export const REAL = 16;

/** Turns 16 rows of 16 bytes at `ptr` into columns, by way of the 256 bytes after them. */
function transpose(ptr: usize): void {
  for (let round = 0, from = ptr, to = ptr + 256; round < 4; round++) {
    for (let row: usize = 0; row < 128; row += 16) {
      const a = v128.load(from + row);
      const b = v128.load(from + row, 128);
      v128.store(to + 2 * row, i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
      v128.store(to + 2 * row, i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), 16);
    }
    const was = from;
    from = to;
    to = was;
  }
}

/**
 * Writes the columns, from 0, of the `count` u32 members at `membersPtr`, and returns the longest length.
 * It writes one column past the last, and needs 512 bytes at `workPtr`.
 */
export function loadLanes(oligos: Oligos, membersPtr: usize, count: u32, columnsPtr: usize, workPtr: usize): i32 {
  const inert = i8x16.splat(i8(INERT));
  const places = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  let longest = 0;
  let before = i8x16.splat(0);
  for (let done = 0; done <= longest; done += 16) {
    for (let lane: u32 = 0; lane < count; lane++) {
      const member = load<u32>(membersPtr + (lane << 2));
      const length = inline.always(lengthOf(oligos, member));
      longest = max(longest, length);
      const inside = i8x16.lt_s(places, i8x16.splat(i8(max(0, min(16, length - done)))));
      const bases = v128.load(startOf(oligos, member + 1) - min(done, length) - 16);
      v128.store(workPtr + (lane << 4), v128.bitselect(bases, inert, inside));
    }
    transpose(workPtr);
    for (let j = 0, last = min(15, longest - done); j <= last; j++) {
      const given = v128.load(workPtr + ((15 - j) << 4));
      const bases = v128.and(given, i8x16.splat(3));
      const ptr = columnsPtr + (done + j) * COLUMN_BYTES;
      v128.store(ptr, v128.or(i16x8.shl(before, 2), bases), CODE);
      v128.store(ptr, v128.xor(i8x16.eq(given, inert), i8x16.splat(127)), COLUMN_BYTES + REAL);
      before = bases;
    }
  }
  return longest;
}
