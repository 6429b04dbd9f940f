// The twin of bindings/thermo/aligner.ts, which has the method. It gives the same energies, and keeps no structure.
import { INERT, lengthOf, Oligos, startOf } from "./oligos";

/** Where each table of DuplexTerms starts. What cannot form is 2^56, so that a few such terms can be added. */
const STACK = 0;
const SINGLE = 2048;
const MISMATCH = 4096;
const END = 6144;
const LOOP = 8192;
const CLOSING = 16384;
const INITIATION = 16416;
const WORTH_BULGE = 16424;
const WORTH_LOOP = 16432;
const NEVER: i64 = 1 << 56;
const LONGEST_LOOP = 30;

/** A cell from which a loop may pay: its duplex with its half of a bulge, and of an internal loop. */
@unmanaged
class Strong {
  bulged: i64;
  opened: i64;
  i: i32;
  j: i32;
}
const STRONG_BYTES = 24;

function energyOf(term: i64): i64 {
  return (term + (1 << 28)) >> 29;
}

function enthalpyOf(term: i64): i64 {
  return (term << 35) >> 44;
}

function context(termsPtr: usize, x: u32, p: u32, q: u32): usize {
  return termsPtr + ((x << 9) | (p << 6) | (q << 3));
}

/** Lists, for each base, the columns that pair with it, as u16s ending in 0. Lists are `stride` bytes apart. */
function listColumns(columnsPtr: usize, m: i32, listsPtr: usize, stride: usize): void {
  for (let x: u32 = 0; x < 4; x++) {
    let at = listsPtr + usize(x) * stride;
    for (let j = 1; j <= m; j++) {
      store<u16>(at, j);
      at += usize(load<u8>(columnsPtr - j) === 3 - x) << 1;
    }
    store<u16>(at, 0);
  }
}

/**
 * The free energy of the best duplex in which member `a` can be extended along member `b`, or 0.
 * Scratch holds four lists of columns, three rows of duplexes, and at most one Strong a cell.
 */
export function extensibleEnergy(oligos: Oligos, a: u32, b: u32, scratchPtr: usize): i32 {
  const termsPtr = oligos.termsPtr;
  const n = lengthOf(oligos, a);
  const m = lengthOf(oligos, b);
  const rowsPtr = startOf(oligos, a);
  const columnsPtr = startOf(oligos, b + 1);
  const dilution = i64(oligos.dilution);
  const initiation = load<i64>(termsPtr, INITIATION);
  const stride = usize(m + 3) << 3;
  listColumns(columnsPtr, m, scratchPtr, stride >> 2);
  // Cells that are no pair keep stale values, or zeros. Only terms that cannot form are ever added to them.
  let herePtr = scratchPtr + stride + 16;
  let abovePtr = herePtr + stride;
  let twoAbovePtr = abovePtr + stride;
  memory.fill(herePtr - 16, 0, 3 * stride);
  let oldest = twoAbovePtr + stride;
  let next = oldest;
  let least = NEVER;
  for (let i = 1; i <= n; i++) {
    const freePtr = twoAbovePtr;
    const x: u32 = load<u8>(rowsPtr + i);
    const before: u32 = load<u8>(rowsPtr + i - 1);
    const twoBefore: u32 = i > 1 ? load<u8>(rowsPtr + i - 2) : INERT;
    const after: u32 = load<u8>(rowsPtr + i + 1);
    const closing = load<i64>(termsPtr + ((x & 3) << 3), CLOSING);
    const earlier = next;
    while (oldest < earlier && i - changetype<Strong>(oldest).i > LONGEST_LOOP + 1) oldest += STRONG_BYTES;
    for (
      let listPtr = scratchPtr + usize(x & 3) * (stride >> 2);
      x !== INERT && load<u16>(listPtr) !== 0;
      listPtr += 2
    ) {
      const j: i32 = load<u16>(listPtr);
      const left: u32 = load<u8>(columnsPtr - j + 1);
      const twoLeft: u32 = j > 1 ? load<u8>(columnsPtr - j + 2) : INERT;
      const behind = context(termsPtr, 3 - x, left, before);
      const ahead = context(termsPtr, x, after, load<u8>(columnsPtr - j - 1));
      const cell = usize(j - 2) << 3;

      const rest = load<i64>(ahead, END) + initiation;
      const fresh = load<i64>(behind, END);
      const stacked = load<i64>(abovePtr + cell, 8) + load<i64>(behind, STACK);
      const meltsAbove =
        enthalpyOf(fresh + rest) * (energyOf(stacked + rest) + dilution) >
        enthalpyOf(stacked + rest) * (energyOf(fresh + rest) + dilution);
      let best = select<i64>(stacked, fresh, u32(meltsAbove) & u32(before + left === 3));

      const bulge = min(
        load<i64>(abovePtr + cell) + load<i64>(context(termsPtr, 3 - x, twoLeft, before), STACK),
        load<i64>(twoAbovePtr + cell, 8) + load<i64>(context(termsPtr, 3 - x, left, twoBefore), STACK),
      );
      const single =
        load<i64>(twoAbovePtr + cell) +
        load<i64>(context(termsPtr, twoBefore & 3, before, left), SINGLE) +
        load<i64>(behind, SINGLE) +
        select<i64>(1, NEVER, twoBefore + twoLeft === 3);
      best = min(best, min(bulge + load<i64>(termsPtr, LOOP + 8), single));

      const mismatch = load<i64>(behind, MISMATCH);
      for (let at = oldest; at < earlier; at += STRONG_BYTES) {
        const strong = changetype<Strong>(at);
        const up = u32(i - 1 - strong.i);
        const across = min<u32>(j - 1 - strong.j, 31);
        const sides = select<i64>(strong.opened + mismatch, strong.bulged + closing, up * across);
        const loop = load<i64>(termsPtr + (((up << 5) + across) << 3), LOOP);
        best = min(best, sides + select<i64>(loop, NEVER, up + across > 1));
      }

      store<i64>(herePtr + cell, best, 16);
      const strong = changetype<Strong>(next);
      const bulged = best + closing;
      const opened = best + load<i64>(ahead, MISMATCH);
      strong.bulged = bulged;
      strong.opened = opened;
      strong.i = i;
      strong.j = j;
      next +=
        STRONG_BYTES * (u32(bulged < load<i64>(termsPtr, WORTH_BULGE)) | u32(opened < load<i64>(termsPtr, WORTH_LOOP)));
      if (i === n) least = min(least, best + rest);
    }
    twoAbovePtr = abovePtr;
    abovePtr = herePtr;
    herePtr = freePtr;
  }
  return least === NEVER ? 0 : min(0, i32(energyOf(least)) + oligos.salt * (i32(least & 511) - 1));
}
