// Bounds the extensible duplexes of one member with each of 16 others, a byte a lane, in 14 vector operations a cell.
//
// It is align.ts's matrix, filled outwards from a paired 3' end with the gains of bindings/kernel/dimers/bounds.ts.
// Those are never too low, nor does saturation hide a dimer: a lane that reaches the top has already had enough.
// The bounds stay in the matrix, where they tell the alignment which cells to leave out.
import { lengthOf, Oligos, startOf } from "./oligos";

export const LANES: u32 = 16;
/** The tables of a step from one base to the next, for one direction. */
const STEP = 0;
const ENTER = 16;
const LEAVE = 32;
const END = 48;
const ANCHOR = 64;
const DECAY = 80;
const BACKWARD = 96;
const NOTHING: i8 = -128;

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
 * Writes a vector for each column j from 0, of 4 × base j + base j + 1 of the `count` members at `membersPtr`, counted
 * from their 3' ends. What is inert or past an end reads as A. Returns the longest length.
 */
export function loadLanes(oligos: Oligos, membersPtr: usize, count: u32, codesPtr: usize, workPtr: usize): i32 {
  let longest = 0;
  let before = i8x16.splat(0);
  for (let done = 0; done <= longest; done += 16) {
    for (let lane: u32 = 0; lane < count; lane++) {
      const member = load<u32>(membersPtr + (lane << 2));
      const length = inline.always(lengthOf(oligos, member));
      longest = max(longest, length);
      const places = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
      const inside = i8x16.lt_s(places, i8x16.splat(i8(max(0, min(16, length - done)))));
      const bases = v128.load(startOf(oligos, member + 1) - done - 16);
      v128.store(workPtr + (lane << 4), v128.and(bases, v128.and(inside, i8x16.splat(3))));
    }
    transpose(workPtr);
    for (let j = 0; j < 16; j++) {
      const bases = v128.load(workPtr + ((15 - j) << 4));
      v128.store(codesPtr + ((done + j) << 4), v128.or(i16x8.shl(before, 2), bases));
      before = bases;
    }
  }
  return longest;
}

function tablesAt(oligos: Oligos, basePtr: usize): usize {
  return oligos.boundsPtr + (u32(load<u8>(basePtr)) << 11) + (u32(load<u8>(basePtr, 1)) << 8);
}

/**
 * Steps from the `m` cells at `cellsPtr` to the next row, `way` being 1 or -1. A cell's loop is the best duplex that
 * has left a pair at or before it. Returns `best`, raised by the duplexes that end in this row.
 */
function sweepRow(
  tablesPtr: usize,
  codesPtr: usize,
  cellsPtr: usize,
  loopsPtr: usize,
  m: i32,
  way: i32,
  best: v128,
): v128 {
  const steps = v128.load(tablesPtr, STEP);
  const enters = v128.load(tablesPtr, ENTER);
  const leaves = v128.load(tablesPtr, LEAVE);
  const ends = v128.load(tablesPtr, END);
  const decay = v128.load(tablesPtr, DECAY);
  let nextPtr = cellsPtr + ((way * (m + 3)) << 4);
  let loop = i8x16.splat(NOTHING);
  // V8 works out again in each turn whatever is not loaded or carried, so each pointer is stepped by itself.
  const endPtr = codesPtr + ((way * m) << 4);
  do {
    const code = v128.load(codesPtr);
    const duplex = v128.load(cellsPtr);
    const left = i8x16.add_sat_s(duplex, i8x16.swizzle(leaves, code));
    best = i8x16.max_s(best, i8x16.add_sat_s(duplex, i8x16.swizzle(ends, code)));
    const here = i8x16.max_s(i8x16.max_s(v128.load(loopsPtr), left), loop);
    loop = i8x16.sub_sat_s(here, decay);
    v128.store(loopsPtr, loop);
    const stepped = i8x16.add_sat_s(duplex, i8x16.swizzle(steps, code));
    v128.store(nextPtr, i8x16.max_s(stepped, i8x16.add_sat_s(here, i8x16.swizzle(enters, code))));
    codesPtr += way << 4;
    cellsPtr += way << 4;
    loopsPtr += way << 4;
    nextPtr += way << 4;
  } while (codesPtr !== endPtr);
  return best;
}

function reaching(oligos: Oligos, best: v128): u32 {
  return i8x16.bitmask(i8x16.ge_s(best, i8x16.splat(i8(oligos.enough))));
}

/**
 * The lanes that may be extended along member `a`, as bits. Cell (i, j) is vector i × (m + 2) + j at `matrixPtr`, for
 * rows 0 to n + 1, and one more row follows.
 */
export function screenLanes(oligos: Oligos, a: u32, codesPtr: usize, m: i32, matrixPtr: usize): u32 {
  const n = lengthOf(oligos, a);
  const basesPtr = startOf(oligos, a);
  const rowBytes = (m + 2) << 4;
  const loopsPtr = matrixPtr + (n + 2) * rowBytes;
  let best = i8x16.splat(NOTHING);
  for (let at = 16; at < rowBytes; at += 16) {
    v128.store(matrixPtr + rowBytes + at, best);
    v128.store(loopsPtr + at, best);
  }
  for (let i = 1; i <= n; i++) {
    const cellsPtr = matrixPtr + i * rowBytes + 16;
    v128.store(cellsPtr, i8x16.swizzle(v128.load(tablesAt(oligos, basesPtr + i - 1), ANCHOR), v128.load(codesPtr)));
    const tablesPtr = tablesAt(oligos, basesPtr + i);
    best = inline.always(sweepRow(tablesPtr, codesPtr + 16, cellsPtr, loopsPtr + 16, m, 1, best));
  }
  return reaching(oligos, best);
}

/** The same for the lanes along which `a` may be extended. */
export function screenOwn(oligos: Oligos, a: u32, codesPtr: usize, m: i32, matrixPtr: usize): u32 {
  const n = lengthOf(oligos, a);
  const basesPtr = startOf(oligos, a);
  const rowBytes = (m + 2) << 4;
  const loopsPtr = matrixPtr + (n + 2) * rowBytes;
  const anchors = v128.load(tablesAt(oligos, basesPtr + n), BACKWARD + ANCHOR);
  const last = m << 4;
  let best = i8x16.splat(NOTHING);
  for (let at = 16; at <= last; at += 16) {
    v128.store(matrixPtr + n * rowBytes + at, i8x16.swizzle(anchors, v128.load(codesPtr + at)));
    v128.store(loopsPtr + at, best);
  }
  for (let i = n; i >= 1; i--) {
    const cellsPtr = matrixPtr + i * rowBytes + last;
    if (i < n) v128.store(cellsPtr, i8x16.splat(NOTHING));
    const tablesPtr = tablesAt(oligos, basesPtr + i - 1) + BACKWARD;
    best = inline.always(sweepRow(tablesPtr, codesPtr + last - 16, cellsPtr, loopsPtr + last, m, -1, best));
  }
  return reaching(oligos, best);
}
