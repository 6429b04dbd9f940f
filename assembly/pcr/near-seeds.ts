// Works out the seeds of each member. near-index.ts says what they are.
//
// At the lowest temperature that a site may melt at, the free energies of its steps simply add up. So a table that is
// filled from the 5' end tells, for any word under the near window, how many more mismatches a site can afford. Most
// words with two mismatches can afford none in the far window. One seed there stands for all of those.
import { fetchAdd } from "../lib/atomics";
import { reverseBases } from "../lib/bits";
import { baseAt, END_ROW, energyOf, LONGEST_DUPLEX, Member, START_ROW, stepAt } from "./duplex";
import { ANY_CONTEXT, CONTEXT, CONTEXT_MASK, FAR_WINDOW, NearIndex, ON_MINUS, SURE_ANCHOR } from "./near-index";

/** A site is listed where its drop rounds to the limit. This is that half of a tenth, and a little for rounding errors. */
const ROUNDING: f64 = 0.051;
/** A row of a table has the least energy of the rest of a site, given at least 0 to 4 mismatches in a stretch of it. */
const COUNTS: u32 = ANY_CONTEXT + 1;
const TABLE_BYTES: u32 = 8 * 4 * COUNTS * LONGEST_DUPLEX;
/** A thread's scratch space is its `SeedWork`, two tables, and then a u32 for each word under the near window. */
export const NEAR_WORK_BYTES: u32 = 128 + 2 * TABLE_BYTES;

@unmanaged
class SeedWork {
  word: u64;
  kelvin: f64;
  index: NearIndex;
  length: u32;
  /** The bases of the near window that the primer has, and of those, the ones that are in its anchor. */
  inWindow: u32;
  anchor: u32;
  farOffset: u32;
  /** The tables that count mismatches in the context, and in what the far window has beyond the near one. */
  contextPtr: usize;
  farPtr: usize;
  /** Each word is listed with its context's most mismatches << 24, and its far window's most, up to 2, << 28. */
  wordsPtr: usize;
  words: u32;
}

function rowAt(tablePtr: usize, at: u32, base: u32): usize {
  return tablePtr + 8 * COUNTS * (4 * at + base);
}

/** Fills the rows of bases `from` down to `to`. Mismatches count from the end of the near window to before `end`. */
function fillTable(work: SeedWork, tablePtr: usize, from: i32, to: i32, end: u32, counts: u32): void {
  const termsPtr = work.index.termsPtr;
  const window = work.index.window;
  const word = work.word;
  const kelvin = work.kelvin;
  for (let place = from; place >= to; place--) {
    const at = u32(place);
    const counted = at + 1 >= window && at + 1 < end;
    const used = counted ? counts : 1;
    const own = baseAt(word, at);
    const ownNext = baseAt(word, at + 1);
    for (let base: u32 = 0; base < 4; base++) {
      const ptr = rowAt(tablePtr, at, base);
      // Past the end of the stretch that melts last, every base may mismatch.
      const ending = base === own ? energyOf(termsPtr, END_ROW + own, kelvin) : Infinity;
      for (let count: u32 = 0; count < counts; count++)
        store<f64>(ptr + 8 * count, count === 0 || (counted && at + count < end) ? ending : Infinity);
      if (at + 1 === work.length) continue;
      for (let next: u32 = 0; next < 4; next++) {
        const step = energyOf(termsPtr, stepAt(word, at + 1, 4 * next + base), kelvin);
        const nextPtr = rowAt(tablePtr, at + 1, next);
        const wrong = u32(next !== ownNext);
        for (let count: u32 = 0; count < used; count++) {
          const energy = step + load<f64>(nextPtr + 8 * (count - min(count, wrong)));
          if (energy < load<f64>(ptr + 8 * count)) store<f64>(ptr + 8 * count, energy);
        }
      }
    }
  }
}

/** The most mismatches that a table's row allows a site whose near window has this energy, or -1 if it is no site. */
function affordable(rowPtr: usize, energy: f64, counts: i32): i32 {
  if (energy === -Infinity) return counts - 1;
  let count = 0;
  while (count < counts && energy + load<f64>(rowPtr + 8 * count) <= 0) count++;
  return count - 1;
}

function mismatchesIn(differences: u32): i32 {
  return popcnt((differences | (differences >>> 1)) & 0x55555555);
}

/** How many of the bases from `from` to before `to` lie past the first `length`. */
function beyond(length: u32, from: u32, to: u32): i32 {
  return max(0, i32(to - max(from, length)));
}

function listWord(work: SeedWork, site: u32, energy: f64, spare: i32): void {
  const window = work.index.window;
  const last = work.inWindow - 1;
  const differences = site ^ (u32(work.word) & ((4 << (2 * last)) - 1));
  const mismatches = mismatchesIn(differences);
  const farEnd = work.farOffset + window;
  const base = site >>> (2 * last);
  let inContext = affordable(rowAt(work.contextPtr, last, base), energy, COUNTS);
  let inFar = inContext < 0 || work.farOffset === 0 ? -1 : affordable(rowAt(work.farPtr, last, base), energy, 3);
  if (inContext >= 0 && work.length <= window) inContext = ANY_CONTEXT;
  inContext = min(inContext, 4 - mismatches + beyond(min(16, work.length), window, window + CONTEXT));
  if (spare >= 0) {
    inContext = max(inContext, spare + beyond(work.anchor, window, window + CONTEXT));
    inFar = max(inFar, spare + beyond(work.anchor, window, farEnd));
  }
  if (mismatches === 0) inContext = max(inContext, beyond(min(SURE_ANCHOR, work.length), window, window + CONTEXT));
  if (inContext < 0) return;
  inFar = mismatches === 0 || work.farOffset === 0 ? 2 : inFar + mismatchesIn(differences >>> (2 * work.farOffset));
  const entry = site | (min<i32>(inContext, ANY_CONTEXT) << 24) | (min(inFar, 2) << 28);
  assert(work.wordsPtr + 4 * work.words < changetype<usize>(work) + work.index.scratchBytes);
  store<u32>(work.wordsPtr + (work.words++ << 2), entry);
}

/**
 * Lists the words that begin with the `at` bases of `site`. `energy` is theirs: infinite where no near site begins so,
 * and minus infinity where they melt high enough alone. `spare` is the mismatches that the anchor has left, or -1.
 */
function listWords(work: SeedWork, at: u32, site: u32, energy: f64, mismatches: u32, spare: i32): void {
  const termsPtr = work.index.termsPtr;
  const exactEnd = work.index.primers.exactEnd;
  const word = work.word;
  const kelvin = work.kelvin;
  for (; at < work.inWindow; at++) {
    const own = baseAt(word, at);
    const before = site >>> (2 * at - 2);
    const left = at < exactEnd ? -1 : max(-1, spare - 1);
    for (let change: u32 = 1; change < 4 && (mismatches < 2 || left >= 0); change++) {
      const base = own ^ change;
      let next = mismatches < 2 ? energy + energyOf(termsPtr, stepAt(word, at, 4 * base + before), kelvin) : Infinity;
      if (next > -Infinity && next + load<f64>(rowAt(work.contextPtr, at, base)) > 0) next = Infinity;
      if (next < Infinity || left >= 0) listWords(work, at + 1, site | (base << (2 * at)), next, mismatches + 1, left);
    }
    site |= own << (2 * at);
    energy += energyOf(termsPtr, stepAt(word, at, 4 * own + before), kelvin);
    if (energy + energyOf(termsPtr, END_ROW + own, kelvin) <= 0) energy = -Infinity;
  }
  listWord(work, site, energy, spare);
}

function fileSeed(index: NearIndex, list: u32, context: u32, owner: u32): void {
  const counting = index.contextsPtr === 0;
  const seed = fetchAdd(index.firstPtr + (list << 2), counting ? 1 : -1) - 1;
  if (counting) return;
  store<u16>(index.contextsPtr + (seed << 1), context);
  store<u32>(index.ownersPtr + (seed << 2), owner);
}

/** Files a seed for both strands. `context` is as the primer has it. */
function addSeed(index: NearIndex, word: u32, context: u32, most: u32, owner: u32): void {
  const bits = 2 * index.window;
  const far = u32((owner & FAR_WINDOW) !== 0);
  const limit = (max<u32>(most, 1) - 1) << (2 * CONTEXT);
  const both = reverseBases((u64(context & CONTEXT_MASK) << 32) | word);
  fileSeed(index, 2 * u32(both >>> u64(64 - bits)) + far, (u32(both) >>> (32 - 2 * CONTEXT)) | limit, owner);
  fileSeed(index, 2 * (~word & ((1 << bits) - 1)) + 1 - far, (~context & CONTEXT_MASK) | limit, owner | ON_MINUS);
}

/** Files the listed words, or where that takes fewer seeds, the far window with no or one mismatch in place of some. */
function addSeeds(work: SeedWork, member: u32): void {
  const index = work.index;
  const window = index.window;
  const endPtr = work.wordsPtr + (work.words << 2);
  let withOne: u32 = 0;
  for (let ptr = work.wordsPtr; ptr < endPtr; ptr += 4) withOne += u32(load<u32>(ptr) >>> 28 === 1);
  const farMismatches = u32(withOne > 3 * window);
  const context = u32(work.word >>> u64(2 * window));
  let mostNear = -1;
  for (let ptr = work.wordsPtr; ptr < endPtr; ptr += 4) {
    const entry = load<u32>(ptr);
    const site = entry & 0xffffff;
    if (entry >>> 28 <= farMismatches) {
      mostNear = max(mostNear, mismatchesIn(site ^ (u32(work.word) & ((1 << (2 * window)) - 1))));
      continue;
    }
    // Where the primer is shorter than the window, any bases may follow it.
    for (let word = site; word < u32(1) << (2 * window); word += 1 << (2 * work.inWindow))
      addSeed(index, word, context, (entry >>> 24) & 15, member << 2);
  }
  if (mostNear < 0) return;
  const far = u32(work.word >>> u64(2 * work.farOffset)) & ((1 << (2 * window)) - 1);
  const near = u32(work.word >>> u64(2 * (work.farOffset - CONTEXT)));
  const owner = (member << 2) | FAR_WINDOW;
  addSeed(index, far, near, mostNear, owner);
  for (let at: u32 = 0; at < window * farMismatches; at++) {
    for (let change: u32 = 1; change < 4; change++) addSeed(index, far ^ (change << (2 * at)), near, mostNear, owner);
  }
}

function prepare(work: SeedWork, member: Member): void {
  const index = work.index;
  const window = index.window;
  const length = u32(member.length);
  work.word = member.word;
  work.kelvin = member.tm - f64(index.listedDrop) / 10 - ROUNDING;
  work.length = length;
  work.inWindow = min(length, window);
  work.anchor = min(length, index.primers.anchor);
  work.farOffset = length < window + CONTEXT ? 0 : min(window, length - window);
  work.words = 0;
  member.farOffset = u16(work.farOffset);
  fillTable(work, work.contextPtr, length - 1, 1, window + CONTEXT, COUNTS);
  if (work.farOffset === 0) return;
  const last = work.farOffset + window - 1;
  memory.copy(rowAt(work.farPtr, last, 0), rowAt(work.contextPtr, last, 0), 8 * 4 * COUNTS);
  fillTable(work, work.farPtr, last - 1, window - 1, last + 1, 3);
}

/** An item is a member, counted from `first`. It is called twice: to count the seeds, and to file them. */
export function visitNearSeeds(index: NearIndex, first: u32, from: u32, to: u32, thread: u32): void {
  const workPtr = index.scratchPtr + thread * index.scratchBytes;
  const work = changetype<SeedWork>(workPtr);
  work.index = index;
  work.wordsPtr = workPtr + NEAR_WORK_BYTES;
  work.farPtr = work.wordsPtr - TABLE_BYTES;
  work.contextPtr = work.farPtr - TABLE_BYTES;
  const spare: i32 = index.findsAnchors ? index.primers.mismatches : -1;
  for (let at = first + from; at < first + to; at++) {
    prepare(work, index.member(at));
    const own = baseAt(work.word, 0);
    listWords(work, 1, own, energyOf(index.termsPtr, START_ROW + own, work.kelvin), 0, spare);
    for (let change: u32 = 1; change < 4 && spare > 0 && index.primers.exactEnd === 0; change++)
      listWords(work, 1, own ^ change, Infinity, 1, spare - 1);
    addSeeds(work, at);
  }
}
