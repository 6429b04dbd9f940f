// What each pair of primers would make in one pool. All sites are kept in one list, in order. A primer's row comes from
// a walk ahead of each of its sites, so the cost follows the products.
import { PrimerSet } from "./primer-set";
import { MINUS, primerOf, WEAK } from "./site";
import { SiteStretch, targetAhead } from "./stretch";

/**
 * A kept site is its code, with these flags in place of the mismatches; its position, which may wrap round; and two
 * u16: the distance ahead from which a partner has a target between them, and the longest product there can be.
 */
export const KEPT_BYTES = 12;
const ANSWERED: u32 = 1;
const BACKGROUND: u32 = 2;
const IS_WEAK: u32 = 4;
const MOST: u32 = 0xffff;

/**
 * Counts the `answered` sites of a stretch, and writes its sites as kept sites, `shift` positions on. Returns their end.
 * `countsPtr` has two u32 for each primer, its sites and its weak ones, and `limitsPtr` the most of each that are kept.
 */
export function keepSites(
  stretch: SiteStretch,
  answered: i32,
  shift: u32,
  background: bool,
  countsPtr: usize,
  limitsPtr: usize,
  outPtr: usize,
): usize {
  for (let site = 0; site < stretch.count; site++) {
    const code = stretch.code(site);
    const weak = (stretch.strength(site) & WEAK) !== 0;
    const own = u32(site - stretch.first) < u32(answered);
    const cell = (primerOf(code) << 3) + (weak ? 4 : 0);
    const count = load<u32>(countsPtr + cell) + u32(own);
    store<u32>(countsPtr + cell, count);
    if (count > load<u32>(limitsPtr + cell)) continue;
    const step = code & MINUS ? -1 : 1;
    const position = stretch.position(site, step);
    store<u32>(outPtr, (code & ~7) | (own ? ANSWERED : 0) | (background ? BACKGROUND : 0) | (weak ? IS_WEAK : 0));
    store<u32>(outPtr, shift + stretch.position(site, 1), 4);
    store<u16>(outPtr, min<u32>(MOST, stretch.edge(targetAhead(stretch, position, step), step, 1) - position), 8);
    store<u16>(outPtr, min<u32>(MOST, stretch.longest), 10);
    outPtr += KEPT_BYTES;
  }
  return outPtr;
}

/** Takes out the sites of the primers that passed their limit, and the weak ones of those that passed that limit. */
export function dropUnwanted(ptr: usize, endPtr: usize, countsPtr: usize, limitsPtr: usize): usize {
  let outPtr = ptr;
  for (; ptr < endPtr; ptr += KEPT_BYTES) {
    const cell = primerOf(load<u32>(ptr)) << 3;
    if (load<u32>(countsPtr + cell) > load<u32>(limitsPtr + cell)) continue;
    if (load<u32>(ptr) & IS_WEAK && load<u32>(countsPtr + cell, 4) > load<u32>(limitsPtr + cell, 4)) continue;
    store<u64>(outPtr, load<u64>(ptr));
    store<u32>(outPtr, load<u32>(ptr, 8), 8);
    outPtr += KEPT_BYTES;
  }
  return outPtr;
}

@unmanaged
export class PairRows {
  primers: PrimerSet;
  count: u32;
  shortestPrimer: u32;
  maxAmplicon: u32;
  offTargetLength: u32;
  keptPtr: usize;
  keptEndPtr: usize;
  /** u32: primer p's sites are entries `first[p]` to `first[p + 1] - 1` of the list of their addresses. It has two to spare. */
  firstPtr: usize;
  addressesPtr: usize;
  /** For each thread: four u16 for each primer, a bit for each that has been met, and a bit for each u64 of those. */
  scratchPtr: usize;
  scratchBytes: u32;
  /** u32 for each primer: first the size of its row, and then where in the output it starts. */
  rowsPtr: usize;
  /** Where `otherPtr` is 0, rows are only measured. */
  otherPtr: usize;
  /** Four columns of u16, each of `columnBytes`: off-target products, all products, weak ones, and those on target. */
  columnsPtr: usize;
  columnBytes: u32;
}

export function sortSitesByPrimer(rows: PairRows): void {
  const firstPtr = rows.firstPtr;
  for (let ptr = rows.keptPtr; ptr < rows.keptEndPtr; ptr += KEPT_BYTES) {
    const cellPtr = firstPtr + (primerOf(load<u32>(ptr)) << 2);
    store<u32>(cellPtr, load<u32>(cellPtr, 8) + (load<u32>(ptr) & ANSWERED), 8);
  }
  for (let ptr = firstPtr; ptr < firstPtr + (rows.count << 2); ptr += 4) {
    store<u32>(ptr, load<u32>(ptr, 8) + load<u32>(ptr, 4), 8);
  }
  for (let ptr = rows.keptPtr; ptr < rows.keptEndPtr; ptr += KEPT_BYTES) {
    if ((load<u32>(ptr) & ANSWERED) === 0) continue;
    const cellPtr = firstPtr + (primerOf(load<u32>(ptr)) << 2);
    const at = load<u32>(cellPtr, 4);
    store<u32>(rows.addressesPtr + (at << 2), ptr);
    store<u32>(cellPtr, at + 1, 4);
  }
}

function mark(bitsPtr: usize, at: u32): void {
  const ptr = bitsPtr + ((at >>> 6) << 3);
  store<u64>(ptr, load<u64>(ptr) | (u64(1) << u64(at)));
}

function countUp(ptr: usize, amount: u32): void {
  store<u16>(ptr, min(MOST, u32(load<u16>(ptr)) + amount));
}

function walk(rows: PairRows, sitePtr: usize, countsPtr: usize, metPtr: usize, wordsPtr: usize): void {
  const set = rows.primers;
  const code = load<u32>(sitePtr);
  const primer = primerOf(code);
  const step = code & MINUS ? -1 : 1;
  const position = load<u32>(sitePtr, 4);
  const clear = u32(load<u16>(sitePtr, 8));
  const longest = u32(load<u16>(sitePtr, 10));
  const offTargetLength = min(longest, rows.offTargetLength);
  const maxAmplicon: u32 = code & BACKGROUND ? 0 : min(longest, rows.maxAmplicon);
  const own = set.length(primer);
  const stopPtr = step > 0 ? rows.keptEndPtr : rows.keptPtr - KEPT_BYTES;
  for (let ptr = sitePtr + step * KEPT_BYTES; ptr !== stopPtr; ptr += step * KEPT_BYTES) {
    const gap = u32(step * i32(load<u32>(ptr, 4) - position));
    if (gap + own + rows.shortestPrimer > max(offTargetLength, maxAmplicon)) break;
    const other = primerOf(load<u32>(ptr));
    // A product of one primer with itself counts at its left end alone.
    if (((load<u32>(ptr) ^ code) & MINUS) === 0 || (other === primer && step < 0)) continue;
    const size = gap + own + set.length(other);
    const offTarget = u32(size <= offTargetLength) & u32(gap < clear);
    const strong = u32(((load<u32>(ptr) | code) & IS_WEAK) === 0);
    const product = u32(size <= maxAmplicon) & strong;
    if ((offTarget | product) === 0) continue;
    const cellPtr = countsPtr + (other << 3);
    inline.always(countUp(cellPtr + 4 - 4 * strong, offTarget));
    inline.always(countUp(cellPtr + 2, product));
    inline.always(countUp(cellPtr + 6, product & u32(gap >= clear)));
    inline.always(mark(metPtr, other));
    inline.always(mark(wordsPtr, other >>> 6));
  }
}

/** An item is a primer, counted from `firstPrimer`. Its row lists its partners in ascending order. */
export function fillPairRows(rows: PairRows, firstPrimer: u32, from: u32, to: u32, thread: u32): void {
  const words = (rows.count >>> 6) + 1;
  const metPtr = rows.scratchPtr + thread * rows.scratchBytes;
  const wordsPtr = metPtr + (words << 3);
  const countsPtr = wordsPtr + (((words >>> 6) + 1) << 3);
  for (let primer = firstPrimer + from; primer < firstPrimer + to; primer++) {
    const stop = load<u32>(rows.firstPtr + (primer << 2), 4);
    for (let at = load<u32>(rows.firstPtr + (primer << 2)); at < stop; at++) {
      walk(rows, load<u32>(rows.addressesPtr + (at << 2)), countsPtr, metPtr, wordsPtr);
    }
    let out = rows.otherPtr === 0 ? 0 : load<u32>(rows.rowsPtr + (primer << 2));
    for (let ptr = wordsPtr; ptr < countsPtr; ptr += 8) {
      for (let used = load<u64>(ptr); used !== 0; used &= used - 1) {
        const word = (u32(ptr - wordsPtr) << 3) + u32(ctz(used));
        for (let met = load<u64>(metPtr + (word << 3)); met !== 0; met &= met - 1, out++) {
          const other = (word << 6) + u32(ctz(met));
          if (rows.otherPtr !== 0) {
            store<u32>(rows.otherPtr + (out << 2), other);
            for (let column: u32 = 0; column < 4; column++) {
              const count = load<u16>(countsPtr + (other << 3) + 2 * column);
              store<u16>(rows.columnsPtr + column * rows.columnBytes + (out << 1), count);
            }
          }
          store<u64>(countsPtr + (other << 3), 0);
        }
        store<u64>(metPtr + (word << 3), 0);
      }
      store<u64>(ptr, 0);
    }
    if (rows.otherPtr === 0) store<u32>(rows.rowsPtr + (primer << 2), out);
  }
}
