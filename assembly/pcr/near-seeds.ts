// Works out the seeds of each member. near-index.ts says what they are.
//
// At the lowest temperature that a site may melt at, the free energies of its steps simply add up, and it holds where
// they sum to 0 or less. So a table that is filled from the 5' end tells, for any word under the near window, how many
// more mismatches a site can afford. Most words with two mismatches can afford none in the far window. One seed there
// stands for all of those. Energies are whole cal/mol, rounded down, so that no site is lost.
import { reverseBases } from "../lib/bits";
import { END_ROW, energyOf, LONGEST_DUPLEX, Member, readyScreen, START_ROW } from "./duplex";
import { ANY_CONTEXT, CONTEXT, CONTEXT_MASK, FAR_WINDOW, keyOf, NearIndex, ON_MINUS, SURE_ANCHOR } from "./near-index";

/** A site is listed where its drop rounds to the limit. This is that half of a tenth, and a little for rounding errors. */
const ROUNDING: f64 = 0.051;
/** The energy of what cannot form, and of a word that melts high enough whatever follows it. */
const NEVER: i32 = 1 << 24;
const ALWAYS: i32 = -(1 << 28);
/** A row of a table has the least energy of the rest of a site, given at least 0 to 4 mismatches in a stretch of it. */
const COUNTS: u32 = ANY_CONTEXT + 1;
const ROW_BYTES: u32 = 4 * COUNTS;

/** The parts of a thread's scratch space, after its `SeedWork`. For each base, the energy of ending on it. */
const ENDS: u32 = 64;
/** For each base, the energy of the step to it, by the site's base there << 2 and the one before. */
const STEPS: u32 = ENDS + 4 * LONGEST_DUPLEX;
/** For each base of the near window, the energy of matching on to the window's end, and the least of ending on the way. */
const RESTS: u32 = STEPS + 64 * LONGEST_DUPLEX;
/** The tables that count mismatches in the context, and in what the far window has beyond the near one. */
const CONTEXT_TABLE: u32 = RESTS + 8 * LONGEST_DUPLEX;
const FAR_TABLE: u32 = CONTEXT_TABLE + 4 * ROW_BYTES * LONGEST_DUPLEX;
/** Each word under the near window, with its context's most mismatches << 24, and its far window's most, up to 2, << 28. */
const WORDS: u32 = FAR_TABLE + 4 * ROW_BYTES * LONGEST_DUPLEX;
/** With four mismatches, there are just under 2^15 words. The seeds follow them. */
export const SEED_WORK_BYTES: u32 = WORDS + (4 << 15);

@unmanaged
class SeedWork {
  word: u64;
  index: NearIndex;
  /** Above `room` where seeds were dropped. */
  seeds: u32;
  room: u32;
  length: u32;
  /** The bases of the near window that the primer has, and those of its anchor. */
  inWindow: u32;
  anchor: u32;
  exactEnd: u32;
  farOffset: u32;
  words: u32;

  @inline base(at: u32): u32 {
    return u32(this.word >>> u64(2 * at)) & 3;
  }

  @inline ending(at: u32): i32 {
    return load<i32>(changetype<usize>(this) + (at << 2), ENDS);
  }

  @inline step(at: u32, base: u32, before: u32): i32 {
    return load<i32>(changetype<usize>(this) + (at << 6) + (base << 4) + (before << 2), STEPS);
  }

  @inline rowPtr(table: u32, at: u32, base: u32): usize {
    return changetype<usize>(this) + table + ROW_BYTES * (4 * at + base);
  }
}

/** Fills the rows of bases `from` down to `to`. Mismatches count from the end of the near window to before `end`. */
function fillTable(work: SeedWork, table: u32, from: i32, to: i32, end: u32, counts: u32): void {
  const window = work.index.window;
  for (let place = from; place >= to; place--) {
    const at = u32(place);
    const counted = at + 1 >= window && at + 1 < end;
    const own = work.base(at);
    const ownNext = work.base(at + 1);
    for (let count: u32 = 0; count < (at + 1 >= window ? counts : 1); count++) {
      // Past the end of the stretch that melts last, every base may mismatch.
      const ending = count === 0 || (counted && at + count < end) ? work.ending(at) : NEVER;
      let a = select<i32>(ending, NEVER, own === 0);
      let c = select<i32>(ending, NEVER, own === 1);
      let g = select<i32>(ending, NEVER, own === 2);
      let t = select<i32>(ending, NEVER, own === 3);
      for (let next: u32 = 0; next < 4 && at + 1 < work.length && (counted || count === 0); next++) {
        const rest = load<i32>(work.rowPtr(table, at + 1, next) + 4 * (count - min(count, u32(next !== ownNext))));
        a = min(a, rest + work.step(at + 1, next, 0));
        c = min(c, rest + work.step(at + 1, next, 1));
        g = min(g, rest + work.step(at + 1, next, 2));
        t = min(t, rest + work.step(at + 1, next, 3));
      }
      const ptr = work.rowPtr(table, at, 0) + 4 * count;
      store<i32>(ptr, a);
      store<i32>(ptr, c, ROW_BYTES);
      store<i32>(ptr, g, 2 * ROW_BYTES);
      store<i32>(ptr, t, 3 * ROW_BYTES);
    }
  }
}

/** The most mismatches, up to 2, that a row allows a site whose near window has this energy, or -1 if it is no site. */
function affordable(rowPtr: usize, energy: i32): i32 {
  return (
    i32(load<i32>(rowPtr) <= -energy) + i32(load<i32>(rowPtr, 4) <= -energy) + i32(load<i32>(rowPtr, 8) <= -energy) - 1
  );
}

function mismatchesIn(differences: u32): i32 {
  return popcnt((differences | (differences >>> 1)) & 0x55555555);
}

/** How many of the bases from `from` to before `to` lie past the first `length`. */
function beyond(length: u32, from: u32, to: u32): i32 {
  return max(0, i32(to - max(from, length)));
}

function listWord(work: SeedWork, site: u32, energy: i32, spare: i32): void {
  const window = work.index.window;
  const last = work.inWindow - 1;
  const differences = site ^ (u32(work.word) & ((4 << (2 * last)) - 1));
  const mismatches = mismatchesIn(differences);
  const rowPtr = work.rowPtr(CONTEXT_TABLE, last, site >>> (2 * last));
  let inContext: i32 = load<i32>(rowPtr) <= -energy ? ANY_CONTEXT : -1;
  if (work.length > window)
    inContext =
      affordable(rowPtr, energy) + i32(load<i32>(rowPtr, 12) <= -energy) + i32(load<i32>(rowPtr, 16) <= -energy);
  let inFar = affordable(rowPtr + FAR_TABLE - CONTEXT_TABLE, energy);
  inContext = min(inContext, 4 - mismatches + beyond(min(16, work.length), window, window + CONTEXT));
  if (spare >= 0) {
    inContext = max(inContext, spare + beyond(work.anchor, window, window + CONTEXT));
    inFar = max(inFar, spare + beyond(work.anchor, window, work.farOffset + window));
  }
  if (mismatches === 0) inContext = max(inContext, beyond(min(SURE_ANCHOR, work.length), window, window + CONTEXT));
  inFar = mismatches === 0 || work.farOffset === 0 ? 2 : inFar + mismatchesIn(differences >>> (2 * work.farOffset));
  const entry = site | (min<i32>(inContext, ANY_CONTEXT) << 24) | (min(inFar, 2) << 28);
  store<u32>(changetype<usize>(work) + (work.words << 2), entry, WORDS);
  work.words += u32(inContext >= 0);
}

/** Lists the word that has its last mismatch at `at`, where it has this energy. */
function listMatchingOn(work: SeedWork, at: u32, site: u32, energy: i32): void {
  if (at + 1 < work.inWindow) {
    const ptr = changetype<usize>(work) + ((at + 1) << 3);
    energy += work.step(at + 1, work.base(at + 1), site >>> (2 * at));
    energy = select<i32>(ALWAYS, energy + load<i32>(ptr, RESTS), energy + load<i32>(ptr, RESTS + 4) <= 0);
    site |= u32(work.word) & ((1 << (2 * work.inWindow)) - (4 << (2 * at)));
  }
  listWord(work, site, energy, -1);
}

/**
 * Lists the words that begin with the `at` bases of `site`, whose energy is `energy`. `spare` is the mismatches that the
 * anchor has left, or -1.
 */
function listWords(work: SeedWork, at: u32, site: u32, energy: i32, mismatches: u32, spare: i32): void {
  for (; at < work.inWindow; at++) {
    const own = work.base(at);
    const before = site >>> (2 * at - 2);
    const left = at < work.exactEnd ? -1 : max(-1, spare - 1);
    for (let change: u32 = 1; change < 4 && (mismatches < 2 || left >= 0); change++) {
      const base = own ^ change;
      const next = energy + work.step(at, base, before);
      const near = mismatches < 2 && next + load<i32>(work.rowPtr(CONTEXT_TABLE, at, base)) <= 0;
      if (near && mismatches === 1 && left < 0) listMatchingOn(work, at, site | (base << (2 * at)), next);
      else if (near || left >= 0)
        listWords(work, at + 1, site | (base << (2 * at)), near ? next : NEVER, mismatches + 1, left);
    }
    site |= own << (2 * at);
    energy += work.step(at, own, before);
    energy = select<i32>(ALWAYS, energy, energy + work.ending(at) <= 0);
  }
  listWord(work, site, energy, spare);
}

/** `word` and `context` are as the primer has them, which is how the minus strand reads under it, complemented. */
function addSeed(work: SeedWork, word: u32, context: u32, most: u32, owner: u32): void {
  const window = work.index.window;
  const minus = ((word >>> window) & 1) !== 0;
  const reversed = reverseBases((u64(context & CONTEXT_MASK) << 32) | word);
  const read = select<u32>(~word & ((1 << (2 * window)) - 1), u32(reversed >>> u64(64 - 2 * window)), minus);
  const beside = select<u32>(~context & CONTEXT_MASK, u32(reversed) >>> (32 - 2 * CONTEXT), minus);
  const list = 2 * keyOf(read, window) + (u32(minus) ^ u32((owner & FAR_WINDOW) !== 0));
  const limit = (max<u32>(most, 1) - 1) << (2 * CONTEXT);
  const seed = u64(list) | (u64(beside | limit) << 22) | (u64(owner | (u32(minus) * ON_MINUS)) << 38);
  if (work.seeds < work.room) store<u64>(changetype<usize>(work) + (work.seeds << 3), seed, SEED_WORK_BYTES);
  work.seeds++;
}

/** Adds the listed words, or where that takes fewer seeds, the far window with no or one mismatch in place of some. */
function addSeeds(work: SeedWork, member: u32): void {
  const window = work.index.window;
  const wordsPtr = changetype<usize>(work) + WORDS;
  const endPtr = wordsPtr + (work.words << 2);
  let withOne: u32 = 0;
  for (let ptr = wordsPtr; ptr < endPtr; ptr += 4) withOne += u32(load<u32>(ptr) >>> 28 === 1);
  const farMismatches = u32(withOne > 3 * window);
  const context = u32(work.word >>> u64(2 * window));
  let mostNear = -1;
  for (let ptr = wordsPtr; ptr < endPtr; ptr += 4) {
    const entry = load<u32>(ptr);
    const site = entry & 0xffffff;
    if (entry >>> 28 <= farMismatches) {
      mostNear = max(mostNear, mismatchesIn(site ^ (u32(work.word) & ((1 << (2 * window)) - 1))));
      continue;
    }
    // Where the primer is shorter than the window, any bases may follow it.
    for (let word = site; word < u32(1) << (2 * window); word += 1 << (2 * work.inWindow))
      addSeed(work, word, context, (entry >>> 24) & 15, member << 2);
  }
  if (mostNear < 0) return;
  const far = u32(work.word >>> u64(2 * work.farOffset)) & ((1 << (2 * window)) - 1);
  const near = u32(work.word >>> u64(2 * (work.farOffset - CONTEXT)));
  const owner = (member << 2) | FAR_WINDOW;
  addSeed(work, far, near, mostNear, owner);
  for (let at: u32 = 0; at < window * farMismatches; at++) {
    for (let change: u32 = 1; change < 4; change++) addSeed(work, far ^ (change << (2 * at)), near, mostNear, owner);
  }
}

/** Fills the tables for a member, and returns the energy of starting on its 3' base. */
function prepare(work: SeedWork, member: Member): i32 {
  const index = work.index;
  const window = index.window;
  const termsPtr = index.termsPtr;
  const length = u32(member.length);
  const kelvin = member.tm - f64(index.seededDrop) / 10 - ROUNDING;
  readyScreen(member, termsPtr, index.stepsPtr, member.tm - f64(index.listedDrop) / 10 - ROUNDING);
  work.word = member.word;
  work.length = length;
  work.inWindow = min(length, window);
  work.anchor = min(length, index.primers.anchor);
  work.exactEnd = index.primers.exactEnd;
  work.farOffset = length < window + CONTEXT ? 0 : min(window, length - window);
  work.words = 0;
  member.farOffset = u16(work.farOffset);
  for (let at: u32 = 1; at < length; at++) {
    const row = (u32(work.word >>> u64(2 * at - 2)) & 15) << 4;
    const ptr = changetype<usize>(work) + (at << 6);
    for (let pair: u32 = 0; pair < 16; pair++)
      store<i32>(ptr + 4 * pair, energyOf(termsPtr, row + pair, kelvin), STEPS);
    store<i32>(changetype<usize>(work) + (at << 2), energyOf(termsPtr, END_ROW + work.base(at), kelvin), ENDS);
  }
  for (let at = work.inWindow - 1, rest = 0, least = NEVER; at > 0; at--) {
    least = min(least, work.ending(at));
    store<i32>(changetype<usize>(work) + (at << 3), rest, RESTS);
    store<i32>(changetype<usize>(work) + (at << 3), least, RESTS + 4);
    const step = work.step(at, work.base(at), work.base(at - 1));
    rest += step;
    least += step;
  }
  fillTable(work, CONTEXT_TABLE, length - 1, 1, window + CONTEXT, COUNTS);
  if (work.farOffset > 0) {
    const last = work.farOffset + window - 1;
    memory.copy(work.rowPtr(FAR_TABLE, last, 0), work.rowPtr(CONTEXT_TABLE, last, 0), 4 * ROW_BYTES);
    fillTable(work, FAR_TABLE, last - 1, window - 1, last + 1, 3);
  }
  return energyOf(termsPtr, START_ROW + work.base(0), kelvin);
}

/** An item is a member, counted from `first`. Each thread adds to the seeds in its own scratch space. */
export function listNearSeeds(scratchPtr: usize, scratchBytes: u32, first: u32, from: u32, to: u32, thread: u32): void {
  const work = changetype<SeedWork>(scratchPtr + thread * scratchBytes);
  const index = work.index;
  const spare: i32 = index.findsAnchors ? index.primers.mismatches : -1;
  for (let at = first + from; at < first + to; at++) {
    const start = prepare(work, index.member(at));
    listWords(work, 1, work.base(0), start, 0, spare);
    for (let change: u32 = 1; change < 4 && spare > 0 && work.exactEnd === 0; change++)
      listWords(work, 1, work.base(0) ^ change, NEVER, 2, spare - 1);
    addSeeds(work, at);
  }
}
