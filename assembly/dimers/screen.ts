// Bounds the extensible duplexes of one member with each of 16 others, a byte a lane.
//
// A screen is align.ts's matrix, filled outwards from a paired 3' end with the gains of bindings/kernel/dimers/bounds.ts.
// Those are never too low, nor does saturation hide a dimer: a lane that reaches the top has already had enough.
// The coarse screen treats all loops alike, in 10 to 12 vector operations a cell, and clears most pairs. The fine one tells
// bulges from internal loops, in about 35, and leaves its bounds in a matrix that tells the alignment which cells to leave out.
//
// Row i is base i of the one member. Where the lanes are extended, `way` is 1, and the sweep starts from their first
// column. Where the one member is, `way` is -1, and the sweep runs back from its last row.
import { CODE, COLUMN_BYTES, REAL } from "./lanes";
import { Bounds } from "./oligos";

/** The tables of a step from one row to the next, in the order of `stepTables` in bounds.ts. */
const STEP = 0;
const ANCHOR = 16;
const DECAY = 32;
const END = 48;
const LEAVE = 64;
const ENTER = 80;
const SMALL_LOOP = 96;
const DIAGONAL = 112;
const SIDEWAYS = 128;
const BULGE_LEAVE = 144;
const BULGE_ENTER = 160;
const BULGE_OF_ONE = 176;
/** The coarse screen's: leaving a pair for a loop, entering the next, and what an end may gain beyond leaving. */
export const HALVES = 192;
/** The same, with each the greatest for any code. That saves two look-ups a cell, and lets more pairs pass. */
export const FLAT_HALVES = 240;
/** The tables for a `way` of -1 lie this far behind those for 1. */
export const STEP_BYTES = 288;
/** Up to this many cells the flat halves pay. In more, nearly every pair would pass. */
const FEW_CELLS = 1200;

/** What a column keeps from row to row: the best duplex that ends there, and the best that is in a loop. */
const DUPLEX = 32;
const LOOP = 48;
/** The fine screen adds those that open an internal loop there, are in a small one, open a bulge, and are in one. */
const OPENED = 64;
const SMALL = 80;
const BULGING = 96;
const BULGED = 112;
const NOTHING: i8 = -128;

function tablesOf(bounds: Bounds, first: u32, second: u32, way: i32): usize {
  return bounds.tablesPtr + (16 * first + 2 * second + u32(way < 0)) * STEP_BYTES;
}

/** The tables that lead on from the row of the base at `basePtr`. */
function tablesAt(bounds: Bounds, basePtr: usize, way: i32): usize {
  const firstPtr = basePtr - usize(way < 0);
  return inline.always(tablesOf(bounds, load<u8>(firstPtr), load<u8>(firstPtr, 1), way));
}

function plus(duplex: v128, table: v128, code: v128): v128 {
  return i8x16.add_sat_s(duplex, i8x16.swizzle(table, code));
}

/** The duplex that starts with the lanes' 3' ends, in the row after the one that these tables lead on from. */
function anchorOf(tablesPtr: usize, columnsPtr: usize, way: i32): v128 {
  return way > 0 ? i8x16.swizzle(v128.load(tablesPtr, ANCHOR), v128.load(columnsPtr, CODE)) : i8x16.splat(NOTHING);
}

/** Sets the first row, and empties what else the screen keeps in each column. */
function begin(bounds: Bounds, basesPtr: usize, n: i32, columnsPtr: usize, m: i32, way: i32, fine: bool): void {
  const nothing = i8x16.splat(NOTHING);
  const tablesPtr = tablesAt(bounds, way > 0 ? basesPtr : basesPtr + n + 1, way);
  const anchors = way > 0 ? nothing : v128.load(tablesPtr, ANCHOR);
  for (let ptr = columnsPtr + m * COLUMN_BYTES; ptr > columnsPtr; ptr -= COLUMN_BYTES) {
    v128.store(ptr, i8x16.swizzle(anchors, v128.load(ptr, CODE)), DUPLEX);
    v128.store(ptr, nothing, LOOP);
    if (fine) for (let at = OPENED; at < COLUMN_BYTES; at += 16) v128.store(ptr + at, nothing);
  }
  if (way > 0) v128.store(columnsPtr, anchorOf(tablesPtr, columnsPtr, way), COLUMN_BYTES + DUPLEX);
}

/** Adds half a loop. `Half` is v128 for a table by code, and i8 where that is flat. As a type, it costs no branch. */
function plusHalf<Half>(duplex: v128, halves: v128, code: v128): v128 {
  if (isVector<Half>()) return i8x16.add_sat_s(duplex, i8x16.swizzle(halves, code));
  return i8x16.add_sat_s(duplex, halves);
}

/**
 * Steps the columns on by the row of the base at `basePtr` and the one after it, which halves the loads and stores.
 * Returns the most that a duplex gains if it ends in either.
 */
function coarseRows<Half>(bounds: Bounds, basePtr: usize, columnsPtr: usize, m: i32, way: i32): v128 {
  const upperPtr = inline.always(tablesAt(bounds, basePtr, way));
  const lowerPtr = inline.always(tablesAt(bounds, basePtr + way, way));
  const halves = isVector<Half>() ? HALVES : FLAT_HALVES;
  const upperSteps = v128.load(upperPtr, STEP);
  const upperLeaves = v128.load(upperPtr + halves);
  const upperEnters = v128.load(upperPtr + halves, 16);
  const lowerSteps = v128.load(lowerPtr, STEP);
  const lowerLeaves = v128.load(lowerPtr + halves);
  const lowerEnters = v128.load(lowerPtr + halves, 16);
  const decay = v128.load(upperPtr, DECAY);
  let lower = inline.always(anchorOf(upperPtr, columnsPtr, way));
  let next = inline.always(anchorOf(lowerPtr, columnsPtr, way));
  let most = i8x16.splat(NOTHING);
  let upperLoop = most;
  let lowerLoop = most;
  const stride = way * COLUMN_BYTES;
  let ptr = columnsPtr + (way > 0 ? 1 : m) * COLUMN_BYTES;
  let codePtr = ptr + min(0, stride);
  const endPtr = ptr + m * stride;
  do {
    const code = v128.load(codePtr, CODE);
    const upper = v128.load(ptr, DUPLEX);
    v128.store(ptr, next, DUPLEX);
    const upperLeft = inline.always(plusHalf<Half>(upper, upperLeaves, code));
    const lowerLeft = inline.always(plusHalf<Half>(lower, lowerLeaves, code));
    most = i8x16.max_s(most, i8x16.max_s(upperLeft, lowerLeft));
    const upperHere = i8x16.max_s(i8x16.max_s(v128.load(ptr, LOOP), upperLeft), upperLoop);
    upperLoop = i8x16.sub_sat_s(upperHere, decay);
    const lowerHere = i8x16.max_s(i8x16.max_s(upperLoop, lowerLeft), lowerLoop);
    lowerLoop = i8x16.sub_sat_s(lowerHere, decay);
    v128.store(ptr, lowerLoop, LOOP);
    next = i8x16.add_sat_s(lower, i8x16.swizzle(lowerSteps, code));
    next = i8x16.max_s(next, inline.always(plusHalf<Half>(lowerHere, lowerEnters, code)));
    lower = i8x16.add_sat_s(upper, i8x16.swizzle(upperSteps, code));
    lower = i8x16.max_s(lower, inline.always(plusHalf<Half>(upperHere, upperEnters, code)));
    ptr += stride;
    codePtr += stride;
  } while (ptr !== endPtr);
  return i8x16.add_sat_s(most, i8x16.max_s(v128.load(upperPtr + halves, 32), v128.load(lowerPtr + halves, 32)));
}

/** The same for one row of the fine screen, which it writes at `rowPtr`. `acrossPtr` has the tables of its two neighbours. */
function fineRow(tablesPtr: usize, acrossPtr: usize, columnsPtr: usize, m: i32, way: i32, rowPtr: usize): v128 {
  let next = inline.always(anchorOf(tablesPtr, columnsPtr, way));
  let most = i8x16.splat(NOTHING);
  // Of the column before: in this row, and in the one above.
  let loop = most;
  let opened = most;
  let bulging = most;
  let bulged = most;
  let loopAbove = most;
  let openedAbove = most;
  let smallAbove = most;
  const stride = way * COLUMN_BYTES;
  let ptr = columnsPtr + (way > 0 ? 1 : m) * COLUMN_BYTES;
  let codePtr = ptr + min(0, stride);
  let cellPtr = rowPtr + ((way > 0 ? 1 : m) << 4);
  const endPtr = ptr + m * stride;
  do {
    const code = v128.load(codePtr, CODE);
    const duplex = i8x16.min_s(v128.load(ptr, DUPLEX), v128.load(ptr, REAL));
    v128.store(ptr, next, DUPLEX);
    v128.store(cellPtr, duplex);
    most = i8x16.max_s(most, inline.always(plus(duplex, v128.load(tablesPtr, END), code)));

    const along = i8x16.max_s(openedAbove, i8x16.sub_sat_s(loopAbove, v128.load(tablesPtr, DIAGONAL)));
    loopAbove = v128.load(ptr, LOOP);
    loop = i8x16.max_s(along, i8x16.sub_sat_s(i8x16.max_s(loop, loopAbove), v128.load(tablesPtr, SIDEWAYS)));
    v128.store(ptr, loop, LOOP);
    const internal = i8x16.max_s(loop, i8x16.add_sat_s(smallAbove, v128.load(tablesPtr, SMALL_LOOP)));
    next = inline.always(plus(internal, v128.load(tablesPtr, ENTER), code));
    smallAbove = v128.load(ptr, SMALL);
    const earlier = i8x16.max_s(opened, openedAbove);
    openedAbove = v128.load(ptr, OPENED);
    v128.store(ptr, i8x16.max_s(earlier, openedAbove), SMALL);
    opened = inline.always(plus(duplex, v128.load(tablesPtr, LEAVE), code));
    v128.store(ptr, opened, OPENED);

    const decay = v128.load(tablesPtr, DECAY);
    const bulgingAbove = v128.load(ptr, BULGING);
    const down = v128.load(ptr, BULGED);
    const ofOne = i8x16.max_s(
      i8x16.add_sat_s(bulging, v128.load(tablesPtr, BULGE_OF_ONE)),
      i8x16.add_sat_s(bulgingAbove, v128.load(acrossPtr, BULGE_OF_ONE)),
    );
    const bulge = i8x16.max_s(ofOne, i8x16.max_s(bulged, down));
    next = i8x16.max_s(next, inline.always(plus(bulge, v128.load(tablesPtr, BULGE_ENTER), code)));
    v128.store(ptr, i8x16.sub_sat_s(i8x16.max_s(down, bulgingAbove), decay), BULGED);
    bulged = i8x16.sub_sat_s(i8x16.max_s(bulged, bulging), decay);
    bulging = inline.always(plus(duplex, v128.load(tablesPtr, BULGE_LEAVE), code));
    v128.store(ptr, bulging, BULGING);

    next = i8x16.max_s(next, inline.always(plus(duplex, v128.load(tablesPtr, STEP), code)));
    ptr += stride;
    codePtr += stride;
    cellPtr += way << 4;
  } while (ptr !== endPtr);
  return most;
}

/** The lanes, as bits, that reach a dimer's gain. */
function reaching(bounds: Bounds, best: v128): u32 {
  return i8x16.bitmask(i8x16.ge_s(best, i8x16.splat(i8(bounds.enough))));
}

/** The lanes, as bits, that may form a dimer with the `n` bases that follow `basesPtr`. */
export function screenCoarsely(bounds: Bounds, basesPtr: usize, n: i32, columnsPtr: usize, m: i32, way: i32): u32 {
  inline.always(begin(bounds, basesPtr, n, columnsPtr, m, way, false));
  let best = i8x16.splat(NOTHING);
  const flat = n * m <= FEW_CELLS;
  for (let done = 0; done < n; done += 2) {
    const basePtr = basesPtr + (way > 0 ? 1 + done : n - done);
    const most = flat
      ? inline.always(coarseRows<i8>(bounds, basePtr, columnsPtr, m, way))
      : inline.always(coarseRows<v128>(bounds, basePtr, columnsPtr, m, way));
    best = i8x16.max_s(best, most);
  }
  return reaching(bounds, best);
}

/**
 * The same, more tightly. Cell (i, j) is vector i × (m + 1) + j at `matrixPtr`. Cell (i, 0) is the most that a duplex gains
 * if it ends in row i.
 */
export function screenFinely(
  bounds: Bounds,
  basesPtr: usize,
  n: i32,
  columnsPtr: usize,
  m: i32,
  way: i32,
  matrixPtr: usize,
): u32 {
  begin(bounds, basesPtr, n, columnsPtr, m, way, true);
  let best = i8x16.splat(NOTHING);
  for (let i = way > 0 ? 1 : n; i >= 1 && i <= n; i += way) {
    const rowPtr = matrixPtr + ((i * (m + 1)) << 4);
    const tablesPtr = tablesAt(bounds, basesPtr + i, way);
    const acrossPtr = tablesOf(bounds, load<u8>(basesPtr + i - 1), load<u8>(basesPtr + i, 1), way);
    const most = fineRow(tablesPtr, acrossPtr, columnsPtr, m, way, rowPtr);
    v128.store(rowPtr, most);
    best = i8x16.max_s(best, most);
  }
  return reaching(bounds, best);
}
