// The twin of bindings/thermo/aligner.ts, which has the method. It keeps no structure, and leaves out each cell whose
// duplex would fall short of the gain looked for even if it went on to gain all that the screen allows it.
import { INERT, lengthOf, Oligos, startOf } from "./oligos";
import {
  CLOSING,
  context,
  END,
  energyOf,
  enthalpyOf,
  INITIATION,
  LONGEST_LOOP,
  LOOP,
  MISMATCH,
  NEVER,
  SINGLE,
  STACK,
  WORTH_BULGE,
  WORTH_LOOP,
} from "./terms";

const NO_GAIN = -(1 << 29);
export const KEEP_ALL = -(1 << 28);

/** Which cells to keep. */
@unmanaged
export class Guide {
  /** The screen's byte for cell (i, j) is at `boundsPtr + i × down + j × along`. */
  boundsPtr: usize;
  down: i32;
  along: i32;
  /** Unless 0, the structure is chosen by ΔG alone, salt included. No structure has a lower energy than that one. */
  lowest: u32;
  /** A cell is kept if its gain and its bound together reach this. It is in 1 M sodium, unless `lowest`. */
  gain: i32;
  /** The most by which saturation has lowered a bound. */
  lost: i32;
  /** No duplex that gains so much starts before these. */
  firstRow: i32;
  firstColumn: i32;
}

/** A cell from which a loop may pay: its duplex with its half of a bulge, and of an internal loop. */
@unmanaged
class Strong {
  bulged: i64;
  opened: i64;
  i: i32;
  j: i32;
}
const STRONG_BYTES = 24;

/** The screen charges salt for each pair. This is the most that a pair gains beyond that in the guide's alignment. */
export function refundOf(oligos: Oligos, guide: Guide): i32 {
  return guide.lowest ? 0 : max(0, oligos.salt);
}

function meltsAbove(a: i64, b: i64, dilution: i64): bool {
  return enthalpyOf(b) * (energyOf(a) + dilution) > enthalpyOf(a) * (energyOf(b) + dilution);
}

/** Lists, for each base, the columns that pair with it, as u16s ending in 0. Lists are `stride` bytes apart. */
function listColumns(columnsPtr: usize, first: i32, m: i32, listsPtr: usize, stride: u32): void {
  for (let x: u32 = 0; x < 4; x++) {
    let at = listsPtr + x * stride;
    for (let j = first; j <= m; j++) {
      store<u16>(at, j);
      at += usize(load<u8>(columnsPtr - j) === 3 - x) << 1;
    }
    store<u16>(at, 0);
  }
}

/** The best duplex that comes to cell (i, j) from a Strong, by a loop of two bases or more that is no single mismatch. */
function acrossLoop(termsPtr: usize, from: usize, to: usize, i: i32, j: i32, closing: i64, mismatch: i64): i64 {
  let best = NEVER;
  for (let at = from; at < to; at += STRONG_BYTES) {
    const strong = changetype<Strong>(at);
    const up = u32(i - 1 - strong.i);
    const across = min<u32>(j - 1 - strong.j, 31);
    const sides = select<i64>(strong.opened + mismatch, strong.bulged + closing, up * across);
    const loop = load<i64>(termsPtr + (((up << 5) + across) << 3), LOOP);
    best = min(best, sides + select<i64>(loop, NEVER, up + across > 1));
  }
  return best;
}

/**
 * The same by a bulge of one base or a single mismatch. `rowPtr` and `columnPtr` point to the cell's bases, and the
 * other two to the duplexes two columns back in the rows above. Where that is no cell, the duplex is NEVER.
 */
function acrossOne(termsPtr: usize, rowPtr: usize, columnPtr: usize, abovePtr: usize, twoAbovePtr: usize): i64 {
  const y: u32 = load<u8>(columnPtr);
  const up: u32 = load<u8>(rowPtr - 1);
  const left: u32 = load<u8>(columnPtr + 1);
  const twoUp: u32 = load<u8>(rowPtr - 2) & 7;
  const twoLeft: u32 = load<u8>(columnPtr + 2) & 7;
  const bulge = min(
    load<i64>(abovePtr) + load<i64>(context(termsPtr, y, twoLeft, up), STACK),
    load<i64>(twoAbovePtr, 8) + load<i64>(context(termsPtr, y, left, twoUp), STACK),
  );
  const halves =
    load<i64>(context(termsPtr, twoUp & 3, up, left), SINGLE) + load<i64>(context(termsPtr, y, left, up), SINGLE);
  return min(bulge + load<i64>(termsPtr, LOOP + 8), load<i64>(twoAbovePtr) + halves + 1);
}

/**
 * The term of the best duplex in which member `a` can be extended along member `b`, or NEVER if it gains too little.
 * Scratch holds four lists of columns, a row of what a loop may bring, three rows of duplexes, and the Strongs.
 */
export function chosenDuplex(oligos: Oligos, a: u32, b: u32, guide: Guide, scratchPtr: usize): i64 {
  const lowest = guide.lowest;
  const bounds = oligos.bounds;
  const toll = lowest ? i64(oligos.salt) << 29 : 0;
  const unit = bounds.unit;
  const fresh = bounds.fresh;
  const refund = refundOf(oligos, guide);
  const along = guide.along;
  const wanted = guide.gain - guide.lost + bounds.zero * unit;
  const termsPtr = oligos.termsPtr;
  const n = lengthOf(oligos, a);
  const m = lengthOf(oligos, b);
  const rowsPtr = startOf(oligos, a);
  const columnsPtr = startOf(oligos, b + 1);
  const decay = bounds.decay;
  const stride = u32(m + 3) << 3;
  listColumns(columnsPtr, guide.firstColumn, m, scratchPtr, stride >> 2);
  // By column, the most that a duplex can have gained on coming to it by a loop, plus `decay` × (i + j).
  const loopingPtr = scratchPtr + stride;
  for (let j = 0; j <= m; j++) store<i32>(loopingPtr + (j << 2), NO_GAIN);
  // Rows start at column -1.
  let herePtr = loopingPtr + stride;
  let abovePtr = herePtr + stride;
  let twoAbovePtr = abovePtr + stride;
  let oldest = twoAbovePtr + stride;
  let next = oldest;
  for (let at = herePtr; at < oldest; at += 8) store<i64>(at, NEVER);
  let least = NEVER;
  // A bit a row, the latest lowest. Few rows keep a cell, and only those need clearing.
  let keptRows = 0;
  for (let i = guide.firstRow; i <= n; i++) {
    const x: u32 = load<u8>(rowsPtr + i);
    const boundsPtr = guide.boundsPtr + i * guide.down;
    const earlier = next;
    keptRows <<= 1;
    while (oldest < earlier && i - changetype<Strong>(oldest).i > LONGEST_LOOP + 1) oldest += STRONG_BYTES;
    for (let listPtr = scratchPtr + (x & 3) * (stride >> 2); x !== INERT && load<u16>(listPtr) !== 0; listPtr += 2) {
      const j: i32 = load<u16>(listPtr);
      const twoBack = usize(j - 1) << 3;
      const diagonal = load<i64>(abovePtr + twoBack, 8);
      const missing = wanted - load<i8>(boundsPtr + j * along) * unit - refund * min(n - i, m - j);
      const reach = max(fresh, load<i32>(loopingPtr + (j << 2)) - decay * (i + j));
      if (u32(missing > reach) & u32(diagonal + load<i64>(twoAbovePtr + twoBack) === 2 * NEVER)) continue;

      const behind = context(termsPtr, 3 - x, load<u8>(columnsPtr - j + 1), load<u8>(rowsPtr + i - 1));
      const ahead = context(termsPtr, x, load<u8>(rowsPtr + i + 1), load<u8>(columnsPtr - j - 1));
      const rest = load<i64>(ahead, END) + load<i64>(termsPtr, INITIATION);
      const closing = load<i64>(termsPtr + (x << 3), CLOSING);
      const stacked = diagonal + load<i64>(behind, STACK) + toll;
      let best = load<i64>(behind, END);
      if (lowest) best = min(best, stacked);
      else if (diagonal !== NEVER && meltsAbove(stacked + rest, best + rest, oligos.dilution)) best = stacked;
      const acrossPtr = twoAbovePtr + twoBack;
      best = min(best, toll + acrossOne(termsPtr, rowsPtr + i, columnsPtr - j, abovePtr + twoBack, acrossPtr));
      best = min(best, toll + acrossLoop(termsPtr, oldest, earlier, i, j, closing, load<i64>(behind, MISMATCH)));
      const gain = -i32(energyOf(best));
      if (gain < missing) continue;

      keptRows |= 1;
      store<i64>(herePtr + twoBack, best, 16);
      if (i === n) least = min(least, best + rest);
      const opening = load<i64>(ahead, MISMATCH);
      const looping = gain - i32(energyOf(min(0, opening))) + bounds.jump + decay * (i + j + 2);
      for (let at = j + 1; at <= m && load<i32>(loopingPtr + (at << 2)) < looping; at++) {
        store<i32>(loopingPtr + (at << 2), looping);
      }
      const worthBulge = best + toll + closing < load<i64>(termsPtr, WORTH_BULGE);
      if (!worthBulge && best + toll + opening >= load<i64>(termsPtr, WORTH_LOOP)) continue;
      const strong = changetype<Strong>(next);
      strong.bulged = best + closing;
      strong.opened = best + opening;
      strong.i = i;
      strong.j = j;
      next += STRONG_BYTES;
    }
    const freePtr = twoAbovePtr;
    twoAbovePtr = abovePtr;
    abovePtr = herePtr;
    herePtr = freePtr;
    if (keptRows & 4) for (let at: u32 = 0; at < stride; at += 8) store<i64>(herePtr + at, NEVER);
  }
  return energyOf(load<i64>(termsPtr, INITIATION) - least) >= guide.gain ? least : NEVER;
}
