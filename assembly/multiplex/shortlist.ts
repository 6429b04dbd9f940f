// Draws a few words for each flank where words are too long to be shared by chance, so that only those need be looked
// for in the genome and tried for dimers. A word's score predicts both troubles from its short stretches, at a dozen
// table look-ups. It only ranks: whatever is chosen is then judged exactly.
//
// Words have their 3' base lowest, and scores are in doublings of the trouble expected.
import { bestHairpins, celsiusOf, Folding, foldPairs } from "../dimers/fold";
import { reverseBases } from "../lib/bits";

/** The bases of a stretch in the tables of dimer risk. */
export const RISK_BASES = 5;
/** Set in a drawn word whose hairpin melts too high. */
export const FOLDS: u32 = 1 << 30;
const RISK_MASK: u64 = (1 << (2 * RISK_BASES)) - 1;
const NONE = u32.MAX_VALUE;
/** Stretches that are looked up in the sample, and the bases from one to the next. */
const WINDOWS = 4;
const WINDOW_STEP = 2;
/** What a hairpin adds to a score. It is more than any other fault, so such a word is drawn only for want of others. */
const HAIRPIN_SCORE: f32 = 12;
/** A drawn word adds this to the scores of those that end beside it, and less up to this far away, as they share its faults. */
const CROWDING: f32 = 1.2;
const CROWD_BASES: f32 = 16;

@unmanaged
export class Scoring {
  /** u8 for each `keyOf` a stretch of `stretch` bases, an odd number: its count in the sample. */
  countsPtr: usize;
  stretch: i32;
  /** A count below this is taken to be chance. */
  floor: f32;
  /** f32 a stretch of RISK_BASES: the risk of a dimer where a word ends in it, and where a word holds it anywhere. */
  endRisksPtr: usize;
  bodyRisksPtr: usize;
  /** What a doubling of that risk scores. */
  dimerWeight: f32;
  /** Words longer than this score more. */
  preferred: i32;
  longScore: f32;
  /** For each word: a u64, a u8 length and an f32 score, which starts as its penalty. */
  wordsPtr: usize;
  lengthsPtr: usize;
  scoresPtr: usize;
}

/** Two flanks that one amplicon would span. */
@unmanaged
export class DrawGroup {
  left: u32;
  right: u32;
  /** As in `MultiplexTarget`. */
  budget: i32;
  least: i32;
  readReach: i32;
  /** The words to draw for each side. */
  count: u32;
  /** Room for 4 × count u32 words and an end mark. */
  outPtr: usize;
}

@unmanaged
export class Draw {
  scoring!: Scoring;
  /** A table of sites, as in bindings/model/sites.ts. */
  firstPtr: usize;
  candidatePtr: usize;
  reachPtr: usize;
  /** A pointer to a Folding for each thread, or 0 where hairpins do not matter. */
  foldingsPtr: usize;
  hairpinTm: f32;
  /** u8 a word: 0 until it has been folded, then 1, or 2 where its hairpin melts too high. */
  foldedPtr: usize;
  /** For each thread, an f32 value for each site of two flanks, then as many flags: the value includes a hairpin. */
  scratchPtr: usize;
  scratchBytes: u32;

  @inline first(flank: u32): i32 {
    return load<i32>(this.firstPtr + (flank << 2));
  }

  @inline word(site: i32): u32 {
    return load<u32>(this.candidatePtr + (site << 2));
  }

  @inline reach(site: i32): i32 {
    return i32(load<u16>(this.reachPtr + (site << 1)));
  }

  @inline score(site: i32): f32 {
    return load<f32>(this.scoring.scoresPtr + (this.word(site) << 2));
  }

  @inline gap(site: i32): i32 {
    return this.reach(site) - i32(load<u8>(this.scoring.lengthsPtr + this.word(site)));
  }
}

/**
 * One number for a stretch and its reverse complement: whichever has A or C in the middle, less the bit that says so. That
 * halves the table, which must stay in cache.
 */
function keyOf(own: u32, mate: u32, stretch: i32): u32 {
  const word = select<u32>(mate, own, (own >>> stretch) & 1);
  return ((word >>> (stretch + 1)) << stretch) | (word & ((1 << stretch) - 1));
}

/** Adds to the table of counts the stretches that lie from base `from` to base `to` of a packed sequence. */
export function countSample(scoring: Scoring, basesPtr: usize, unknownPtr: usize, from: u32, to: u32): void {
  const stretch = scoring.stretch;
  const countsPtr = scoring.countsPtr;
  const mask = (u32(1) << (2 * stretch)) - 1;
  for (let at = from, plus: u32 = 0, minus: u32 = 0, known = 0; at < to; at++) {
    const base = (u32(load<u8>(basesPtr + (at >>> 2))) >>> ((at & 3) << 1)) & 3;
    plus = ((plus << 2) | base) & mask;
    minus = (minus >>> 2) | ((3 - base) << (2 * stretch - 2));
    known = (u32(load<u8>(unknownPtr + (at >>> 3))) >>> (at & 7)) & 1 ? 0 : known + 1;
    if (known < stretch) continue;
    const ptr = countsPtr + inline.always(keyOf(plus, minus, stretch));
    store<u8>(ptr, min<u32>(255, u32(load<u8>(ptr)) + 1));
  }
}

/** The doubling of a positive number, to within a tenth, from its exponent and mantissa. */
function doublings(value: f32): f32 {
  return f32(reinterpret<i32>(value) - 0x3f800000) / f32(1 << 23);
}

/** A task over the words. */
export function scoreWords(scoring: Scoring, from: u32, to: u32, _thread: u32): void {
  const stretch = scoring.stretch;
  const mask = (u32(1) << (2 * stretch)) - 1;
  for (let at = from; at < to; at++) {
    const word = load<u64>(scoring.wordsPtr + (at << 3));
    const length = i32(load<u8>(scoring.lengthsPtr + at));
    const mate = reverseBases(~word);
    let count: u32 = 0;
    for (let window = 0; window < WINDOWS; window++) {
      const skipped = max(0, min(window * WINDOW_STEP, length - stretch));
      const own = u32(word >>> u64(2 * skipped)) & mask;
      count += load<u8>(
        scoring.countsPtr + inline.always(keyOf(own, u32(mate >>> u64(64 - 2 * (skipped + stretch))) & mask, stretch)),
      );
    }
    // G and C behind the 3' end let a partial match there grow into a dimer.
    const behind = u32(word >>> u64(2 * RISK_BASES));
    let risk =
      (load<f32>(scoring.endRisksPtr + (u32(word & RISK_MASK) << 2)) *
        (2 + f32(popcnt<u32>((behind ^ (behind >>> 1)) & 0x55)))) /
      4;
    for (let rest = word, left = length - RISK_BASES; left >= 0; left--, rest >>>= 2) {
      risk += load<f32>(scoring.bodyRisksPtr + (u32(rest & RISK_MASK) << 2));
    }
    const sites = doublings(1 + f32(count) / (f32(WINDOWS) * scoring.floor));
    const long = length > scoring.preferred ? scoring.longScore : 0;
    const ptr = scoring.scoresPtr + (at << 2);
    store<f32>(ptr, load<f32>(ptr) + sites + long + scoring.dimerWeight * doublings(risk));
  }
}

function folds(draw: Draw, number: u32, thread: u32): bool {
  if (draw.foldingsPtr === 0) return false;
  if (load<u8>(draw.foldedPtr + number) === 0) {
    const folding = load<Folding>(draw.foldingsPtr + (thread << 2));
    const word = load<u64>(draw.scoring.wordsPtr + (number << 3));
    const length = i32(load<u8>(draw.scoring.lengthsPtr + number));
    for (let at = 0; at < length; at++) store<u8>(folding.basesPtr + length - at, u32(word >>> u64(2 * at)) & 3);
    foldPairs(folding, length, length);
    // A result gives the Tm to a tenth of a degree.
    const hot = celsiusOf(folding, bestHairpins(folding, 1, length)) >= f64(draw.hairpinTm) + 0.05;
    store<u8>(draw.foldedPtr + number, 1 + u32(hot));
  }
  return load<u8>(draw.foldedPtr + number) === 2;
}

/** The greatest reach of a partner for a site of this reach. */
function farthest(group: DrawGroup, reach: i32): i32 {
  return reach > group.readReach ? min(group.budget - reach, group.readReach) : group.budget - reach;
}

/**
 * Writes for each site of `flank` its score plus the best of those in `facing` that fit with it, or infinity. As the
 * site moves outward, those that fit move inward.
 */
function valueSites(draw: Draw, group: DrawGroup, flank: u32, facing: u32, valuesPtr: usize): void {
  const first = draw.first(facing);
  let high = draw.first(facing + 1);
  let low = high;
  let best = -1;
  for (let site = draw.first(flank), ptr = valuesPtr; site < draw.first(flank + 1); site++, ptr += 4) {
    const reach = draw.reach(site);
    while (high > first && draw.reach(high - 1) > farthest(group, reach)) high--;
    let unseen = min(low, high);
    while (low > first && draw.reach(low - 1) >= group.least - reach) low--;
    if (best >= high) {
      best = -1;
      unseen = high;
    }
    for (let other = low; other < unseen; other++) if (best < 0 || draw.score(other) < draw.score(best)) best = other;
    store<f32>(ptr, best < 0 ? f32.POSITIVE_INFINITY : draw.score(site) + draw.score(best));
  }
}

/**
 * Takes the best site of a flank whose reach is from `least` to `most`, and writes its word at `outPtr`. Returns its
 * reach, or -1. The value of a site that was taken is NaN.
 */
function take(draw: Draw, flank: u32, least: i32, most: i32, valuesPtr: usize, outPtr: usize, thread: u32): i32 {
  const first = draw.first(flank);
  const end = draw.first(flank + 1);
  const basePtr = valuesPtr - (first << 2);
  for (;;) {
    let best = -1;
    let bestValue = f32.POSITIVE_INFINITY;
    for (let site = first; site < end; site++) {
      const value = load<f32>(basePtr + (site << 2));
      if (!(value < bestValue) || draw.reach(site) < least || draw.reach(site) > most) continue;
      best = site;
      bestValue = value;
    }
    if (best < 0) return -1;
    const hot = folds(draw, draw.word(best), thread);
    if (hot && !load<u8>(basePtr + (best << 2) + (draw.scratchBytes >>> 1))) {
      store<u8>(basePtr + (best << 2) + (draw.scratchBytes >>> 1), 1);
      store<f32>(basePtr + (best << 2), bestValue + HAIRPIN_SCORE);
      continue;
    }
    for (let site = max(first, best - 32); site < min(end, best + 32); site++) {
      const nearness = max<f32>(0, 1 - f32(abs(draw.gap(site) - draw.gap(best))) / CROWD_BASES);
      store<f32>(basePtr + (site << 2), load<f32>(basePtr + (site << 2)) + CROWDING * nearness * nearness);
    }
    store<f32>(basePtr + (best << 2), f32.NaN);
    store<u32>(outPtr, draw.word(best) | (hot ? FOLDS : 0));
    return draw.reach(best);
  }
}

function hasTaken(draw: Draw, flank: u32, least: i32, most: i32, valuesPtr: usize): bool {
  for (let site = draw.first(flank), ptr = valuesPtr; site < draw.first(flank + 1); site++, ptr += 4) {
    if (F32.isNaN(load<f32>(ptr)) && draw.reach(site) >= least && draw.reach(site) <= most) return true;
  }
  return false;
}

/** Draws the best words of each side in turn, and with each one a partner if it has none yet. A task over the groups. */
export function shortlistGroups(draw: Draw, groupsPtr: usize, from: u32, to: u32, thread: u32): void {
  const leftPtr = draw.scratchPtr + thread * draw.scratchBytes;
  for (let at = from; at < to; at++) {
    const group = changetype<DrawGroup>(groupsPtr + at * offsetof<DrawGroup>());
    const rightPtr = leftPtr + ((draw.first(group.left + 1) - draw.first(group.left)) << 2);
    memory.fill(leftPtr, 0, draw.scratchBytes);
    valueSites(draw, group, group.left, group.right, leftPtr);
    valueSites(draw, group, group.right, group.left, rightPtr);
    let outPtr = group.outPtr;
    for (let turn: u32 = 0; turn < 2 * group.count; turn++) {
      const side = turn & 1;
      const reach = take(
        draw,
        side ? group.right : group.left,
        0,
        group.budget,
        side ? rightPtr : leftPtr,
        outPtr,
        thread,
      );
      if (reach < 0) continue;
      outPtr += 4;
      const facing = side ? group.left : group.right;
      const facingPtr = side ? leftPtr : rightPtr;
      const least = group.least - reach;
      const most = farthest(group, reach);
      if (hasTaken(draw, facing, least, most, facingPtr)) continue;
      if (take(draw, facing, least, most, facingPtr, outPtr, thread) >= 0) outPtr += 4;
    }
    store<u32>(outPtr, NONE);
  }
}
