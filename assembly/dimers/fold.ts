// The twin of bindings/thermo/folder.ts, which has the method. It works in two steps, so that overlapping primers can
// share the first: `foldPairs` finds the stable hairpins of a stretch, and `bestHairpins` chooses among those of a part.
import { INERT } from "./oligos";
import {
  CLOSING,
  context,
  DANGLING_3,
  DANGLING_5,
  energyOf,
  enthalpyOf,
  FOOT,
  LONGEST_LOOP,
  LOOP,
  MISMATCH,
  NEVER,
  pairsOf,
  SINGLE,
  SPECIAL,
  STACK,
  TURN,
} from "./terms";

const SHORTEST_LOOP = 3;

/** Two bases that pair, with the best structure that they close, and that with its half of an internal loop. */
@unmanaged
class ClosingPair {
  closed: i64;
  opened: i64;
  i: i32;
  j: i32;
}
const PAIR_BYTES: u32 = offsetof<ClosingPair>();

/** A hairpin that is stable at 37 °C. It spans the bases `from` to `to`, dangling ones included. */
@unmanaged
class StableHairpin {
  term: i64;
  from: i32;
  to: i32;
  /** The later base of its outermost pair. */
  j: i32;
}
const HAIRPIN_BYTES: u32 = offsetof<StableHairpin>();

/** One thread's scratch. */
@unmanaged
export class Folding {
  termsPtr: usize;
  /** ΔG that salt adds to each step. */
  salt: i32;
  /** A byte a base, from 1, with an inert one at each end. */
  basesPtr: usize;
  /** An i64 a base. */
  upToPtr: usize;
  /** Room for every pair that the bases can form, and for four hairpins for each. */
  pairsPtr: usize;
  hairpinsPtr: usize;
  hairpinsEnd: usize;
  /** Not 0 while a thread has borrowed it. */
  taken: u32;
}

function warmthOf(term: i64, salt: i32): f64 {
  const enthalpy = 100 * i32(enthalpyOf(term));
  return f64(enthalpy) / f64(enthalpy - i32(energyOf(term)) - salt);
}

/** The bare loop that the bases at `firstPtr` and `lastPtr` close. */
function loopOf(termsPtr: usize, firstPtr: usize, lastPtr: usize, ahead: usize): i64 {
  const size = i32(lastPtr - firstPtr) - 1;
  const turn = load<i64>(termsPtr + (min(size, LONGEST_LOOP) << 3), TURN);
  if (size > SHORTEST_LOOP + 1) return turn + load<i64>(ahead, FOOT);
  let code: u32 = 1;
  let seen: u32 = 0;
  for (let ptr = firstPtr; ptr < lastPtr; ptr++) {
    code = (code << 2) | (load<u8>(ptr) & 3);
    seen |= load<u8>(ptr);
  }
  const end = size > SHORTEST_LOOP ? load<i64>(ahead, FOOT) : load<i64>(termsPtr + (load<u8>(firstPtr) << 3), CLOSING);
  return turn + end + load<i64>(termsPtr + (seen & INERT ? 0 : code << 3), SPECIAL);
}

/** The structure that i and j close around `inner`, with a stack, a bulge or a single mismatch between. */
function acrossTight(termsPtr: usize, basesPtr: usize, i: i32, j: i32, inner: ClosingPair, ahead: usize): i64 {
  const x: u32 = load<u8>(basesPtr + i);
  const first: u32 = load<u8>(basesPtr + inner.i);
  const size = inner.i - i + j - inner.j - 2;
  const loop = load<i64>(termsPtr + (size << 3), LOOP);
  if (size <= 1) return inner.closed + load<i64>(context(termsPtr, x, first, 3 - first), STACK) + (size ? loop : 0);
  if (inner.i - i !== j - inner.j) {
    return inner.closed + loop + load<i64>(termsPtr + (x << 3), CLOSING) + load<i64>(termsPtr + (first << 3), CLOSING);
  }
  const behind = context(termsPtr, 3 - first, load<u8>(basesPtr + j - 1), load<u8>(basesPtr + i + 1));
  return inner.closed + load<i64>(ahead, SINGLE) + load<i64>(behind, SINGLE) + 1;
}

/** The structure that melts highest among those in which i and j enclose one of the pairs before `endPtr`. */
function enclosed(folding: Folding, i: i32, j: i32, endPtr: usize, ahead: usize): i64 {
  const termsPtr = folding.termsPtr;
  const startPtr = folding.pairsPtr;
  const basesPtr = folding.basesPtr;
  const lowest = max(i + SHORTEST_LOOP + 1, j - LONGEST_LOOP - 2);
  const mismatch = load<i64>(ahead, MISMATCH);
  let best = NEVER;
  let most: f64 = 0;
  for (let ptr = endPtr; ptr > startPtr; ) {
    ptr -= PAIR_BYTES;
    const inner = changetype<ClosingPair>(ptr);
    if (inner.j <= lowest) break;
    const up = inner.i - i - 1;
    const down = j - inner.j - 1;
    if (up < 0 || up + down > LONGEST_LOOP) continue;
    const term =
      up * down > 1
        ? inner.opened + mismatch + load<i64>(termsPtr + (((up << 5) + down) << 3), LOOP)
        : inline.always(acrossTight(termsPtr, basesPtr, i, j, inner, ahead));
    const warmth = inline.always(warmthOf(term, 0));
    const better = u32(warmth > most) & u32(term < NEVER / 2);
    best = select<i64>(term, best, better);
    most = select<f64>(warmth, most, better);
  }
  return best;
}

function keepIfStable(folding: Folding, term: i64, from: i32, to: i32, j: i32): void {
  if (energyOf(term) >= 0 || 100 * enthalpyOf(term) >= energyOf(term)) return;
  const hairpin = changetype<StableHairpin>(folding.hairpinsEnd);
  hairpin.term = term;
  hairpin.from = from;
  hairpin.to = to;
  hairpin.j = j;
  folding.hairpinsEnd += HAIRPIN_BYTES;
}

/** Lists the stable hairpins of the `n` bases whose outermost pair spans at most `span` of them. */
export function foldPairs(folding: Folding, n: i32, span: i32): void {
  const termsPtr = folding.termsPtr;
  const basesPtr = folding.basesPtr;
  store<u8>(basesPtr, INERT);
  store<u8>(basesPtr + n + 1, INERT);
  folding.hairpinsEnd = folding.hairpinsPtr;
  let nextPtr = folding.pairsPtr;
  for (let j = SHORTEST_LOOP + 2; j <= n; j++) {
    const earlierPtr = nextPtr;
    const y: u32 = load<u8>(basesPtr + j);
    for (let i = j - SHORTEST_LOOP - 1; i > max(0, j - span); i--) {
      if (load<u8>(basesPtr + i) + y !== 3) continue;
      const ahead = context(termsPtr, 3 - y, load<u8>(basesPtr + i + 1), load<u8>(basesPtr + j - 1));
      const loop = inline.always(loopOf(termsPtr, basesPtr + i, basesPtr + j, ahead));
      const closed = min(loop, inline.always(enclosed(folding, i, j, earlierPtr, ahead)));
      if (closed >= NEVER / 2) continue;
      const outside = context(termsPtr, y, load<u8>(basesPtr + j + 1), load<u8>(basesPtr + i - 1));
      const pair = changetype<ClosingPair>(nextPtr);
      pair.closed = closed;
      pair.opened = closed + load<i64>(outside, MISMATCH);
      pair.i = i;
      pair.j = j;
      nextPtr += PAIR_BYTES;
      const bare = closed + load<i64>(termsPtr + (y << 3), CLOSING);
      const dangling5 = bare + load<i64>(outside, DANGLING_5);
      const dangling3 = bare + load<i64>(outside, DANGLING_3);
      const foot = bare + load<i64>(outside, FOOT);
      if (min(min(bare, foot), min(dangling5, dangling3)) >= 0) continue;
      keepIfStable(folding, bare, i, j, j);
      keepIfStable(folding, dangling5, i - 1, j, j);
      keepIfStable(folding, dangling3, i, j + 1, j);
      keepIfStable(folding, foot, i - 1, j + 1, j);
    }
  }
}

/** The term of the best hairpins of the bases `first` to `last` as an oligo by themselves, or 0 for none. */
export function bestHairpins(folding: Folding, first: i32, last: i32): i64 {
  const upToPtr = folding.upToPtr;
  let any = false;
  for (let ptr = folding.hairpinsPtr; ptr < folding.hairpinsEnd; ptr += HAIRPIN_BYTES) {
    const hairpin = changetype<StableHairpin>(ptr);
    if (hairpin.j > last) break;
    if (hairpin.from < first || hairpin.to > last) continue;
    if (!any) for (let at = first - 1; at <= last; at++) store<i64>(upToPtr + (at << 3), 0);
    any = true;
    const both = load<i64>(upToPtr + ((hairpin.from - 1) << 3)) + hairpin.term - i64(hairpin.j === last);
    const warmth = warmthOf(both, 0);
    for (let at = hairpin.to; at <= last; at++) {
      const held = load<i64>(upToPtr + (at << 3));
      if (held !== 0 && warmth <= warmthOf(held, 0)) break;
      store<i64>(upToPtr + (at << 3), both);
    }
  }
  return any ? load<i64>(upToPtr + (last << 3)) : 0;
}

/** ΔG of what `bestHairpins` gave, in hundredths of a kcal/mol, and at most 0. */
export function hundredthsOf(folding: Folding, term: i64): i32 {
  return term === 0 ? 0 : -((49 - min(0, i32(energyOf(term)) + folding.salt * (pairsOf(term) - 1))) / 100);
}

/** Its Tm in °C, and at least 0. */
export function celsiusOf(folding: Folding, term: i64): f64 {
  return term === 0 ? 0 : max<f64>(0, 310.15 * warmthOf(term, folding.salt * (pairsOf(term) - 1)) - 273.15);
}
