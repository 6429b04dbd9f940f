// Each primer has one window of the same length, and its seeds are all the words that can lie under that window when
// it binds, on either strand. So no site is missed or found twice. A window may overhang a short anchor's 5' end.
import { setBit } from "../lib/bits";
import { PrimerSet } from "./primer-set";
import { MINUS, primerOf } from "./site";

export const LONGEST_SEED: u32 = 16;
/** The window that decides where a degenerate primer's seeds lie. */
const TRIAL_WINDOW: u32 = 12;
export const HASH: u32 = 0x9e3779b1;
/** Set in a seed's code where the seed is not the whole anchor, so that a hit must be compared in full. */
export const PARTIAL: u32 = 1 << 30;

@unmanaged
export class SeedIndex {
  primers: PrimerSet;
  /** A byte for each primer: the bases between its 3' end and its window. */
  skipsPtr: usize;
  mostSkipped: u32;
  /** Only primers with longer anchors than this have seeds. */
  longerThan: u32;
  seedLength: u32;
  /** Four neighbouring words share a core. A byte, or a bit where `coreBits` is set, says which cores seeds have. */
  coresPtr: usize;
  coreMask: u32;
  coreBits: u32;
  /** One bit for each value of `(word * bitFactor) >>> bitShift`: a seed has it. */
  bitsPtr: usize;
  bitFactor: u32;
  bitShift: u32;
  /** u32 for each value of `(word * HASH) >>> bucketShift`: the address of its first seed, or 0. */
  bucketsPtr: usize;
  bucketShift: u32;
  /** Where the next seed goes. It is three u32: its word, its code as a site, and the address of the next in its bucket. */
  seedsPtr: usize;
  /**
   * u32 for each primer, where sites are only counted. Primers then share the seeds that are whole anchors, since a
   * repeat gives many the same anchor, and such a seed counts its hits in place of a code.
   */
  countsPtr: usize;
}

/** Adds to `totalsPtr`, if given, the words under a window for each length up to `length`. Returns the last. */
function weigh(set: PrimerSet, primer: u32, skip: u32, length: u32, totalsPtr: usize): f64 {
  // Words so far with no mismatch, and with one to four.
  let none: f64 = 1;
  let one: f64 = 0;
  let two: f64 = 0;
  let three: f64 = 0;
  let four: f64 = 0;
  for (let at: u32 = 0; at < length; at++) {
    const right = f64(popcnt(set.column(primer, skip + at)));
    if (set.mismatches > 0) {
      const wrong = skip + at < set.exactEnd ? 0.0 : 4 - right;
      if (set.mismatches > 3) four = four * right + three * wrong;
      if (set.mismatches > 2) three = three * right + two * wrong;
      if (set.mismatches > 1) two = two * right + one * wrong;
      one = one * right + none * wrong;
    }
    none *= right;
    const ptr = totalsPtr + ((at + 1) << 3);
    if (totalsPtr !== 0) store<f64>(ptr, load<f64>(ptr) + 2 * (none + one + two + three + four));
  }
  return none + one + two + three + four;
}

/** A plain primer's window is at its 3' end, and a degenerate one's where it has fewest seeds. */
function bestSkip(set: PrimerSet, primer: u32): u32 {
  const length = set.anchorLength(primer);
  let plain = true;
  for (let at: u32 = 0; at < min(length, TRIAL_WINDOW) && plain; at++) plain = popcnt(set.column(primer, at)) === 1;
  let best: u32 = 0;
  let fewest: f64 = Infinity;
  for (let skip: u32 = 0; !plain && skip + TRIAL_WINDOW <= length; skip++) {
    const seeds = weigh(set, primer, skip, TRIAL_WINDOW, 0);
    if (seeds >= fewest) continue;
    fewest = seeds;
    best = skip;
  }
  return best;
}

/** Places the windows of the primers whose anchors have up to `longest` bases, and sums their seeds: f64 by length. */
export function weighSeeds(index: SeedIndex, longest: u32, totalsPtr: usize, from: u32, to: u32, _thread: u32): void {
  const set = index.primers;
  for (let primer = from; primer < to; primer++) {
    const length = set.anchorLength(primer);
    if (length <= index.longerThan || length > longest || set.flags(primer) !== 0) continue;
    const skip = length > TRIAL_WINDOW ? bestSkip(set, primer) : 0;
    store<u8>(index.skipsPtr + primer, skip);
    index.mostSkipped = max(index.mostSkipped, skip);
    weigh(set, primer, skip, LONGEST_SEED, totalsPtr);
  }
}

function enter(index: SeedIndex, word: u32, code: u32, collect: bool): void {
  const bucketPtr = index.bucketsPtr + (((word * HASH) >>> index.bucketShift) << 2);
  if (index.countsPtr !== 0 && (code & PARTIAL) === 0) {
    for (let ptr = load<u32>(bucketPtr); ptr !== 0; ptr = load<u32>(ptr, 8)) {
      if (load<u32>(ptr) !== word || load<u32>(ptr, 4) & PARTIAL) continue;
      const countPtr = index.countsPtr + (primerOf(code) << 2);
      if (collect) store<u32>(countPtr, load<u32>(countPtr) + load<u32>(ptr, 4));
      return;
    }
    code = 0;
  }
  for (let shift: u32 = 0; shift <= 6; shift += 2) {
    const core = (word >>> shift) & index.coreMask;
    if (index.coreBits) setBit(index.coresPtr, core);
    else store<u8>(index.coresPtr + core, 1);
  }
  setBit(index.bitsPtr, (word * index.bitFactor) >>> index.bitShift);
  const seedPtr = index.seedsPtr;
  store<u32>(seedPtr, word);
  store<u32>(seedPtr, code, 4);
  store<u32>(seedPtr, load<u32>(bucketPtr), 8);
  store<u32>(bucketPtr, seedPtr);
  index.seedsPtr = seedPtr + 12;
}

/** `plus` and `minus` are the first `done` bases of a window, from its 3' end, as the plus strand has them at a site. */
function extend(index: SeedIndex, primer: u32, code: u32, done: u32, plus: u32, minus: u32, collect: bool): void {
  const set = index.primers;
  const skip = u32(load<u8>(index.skipsPtr + primer));
  for (; done < index.seedLength; done++) {
    const column = set.column(primer, skip + done);
    const loose = skip + done >= set.exactEnd && (code & 7) < set.mismatches;
    const first = ctz(column);
    for (let others = (loose ? 15 : column) ^ (1 << first); others !== 0; others &= others - 1) {
      const base = ctz(others);
      const wrong = ~(column >>> base) & 1;
      extend(index, primer, code + wrong, done + 1, (plus << 2) | base, minus | ((3 - base) << (2 * done)), collect);
    }
    plus = (plus << 2) | first;
    minus |= (3 - first) << (2 * done);
  }
  enter(index, plus, code, collect);
  enter(index, minus, code | MINUS, collect);
}

/** Enters the seeds, on one thread; or once a count is over, has each primer `collect` the hits of those it shares. */
export function visitSeeds(index: SeedIndex, collect: u32, from: u32, to: u32, _thread: u32): void {
  for (let primer = from; primer < to; primer++) {
    const length = index.primers.anchorLength(primer);
    if (length <= index.longerThan || index.primers.flags(primer) !== 0) continue;
    const whole = length === index.seedLength && load<u8>(index.skipsPtr + primer) === 0;
    if (whole || !collect) extend(index, primer, (primer << 3) | (whole ? 0 : PARTIAL), 0, 0, 0, collect > 0);
  }
}
