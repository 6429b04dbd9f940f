// Local search with target weights, after the row-weighting search for set cover. Holding one primer fewer than the
// best cover so far, a step drops a few primers of least loss, adds the best ones for random uncovered targets, and makes
// every target that is still uncovered weigh more, which drives the search out of any local optimum.
import { addPrimer, Cover, chargeLosses, dropPrimer, NONE } from "./cover";

/** A dropped primer stays out for up to this many steps. */
const TENURE: u32 = 3;
/** A step exchanges up to this many primers. */
const DEPTH: u32 = 4;
/** Uncovered targets that offer a primer for each place. */
const SAMPLES: u32 = 2;

@unmanaged
export class Walk {
  cover!: Cover;
  /** u32 a candidate: the step at which it was last dropped. */
  droppedPtr: usize;
  steps: u32;
  random: u32;
  lastAdded: u32;
  /** What an uncovered target's weight gains a step. */
  growth: i32;
  /** u32 a primer of the best set: the one that leaves fewest targets uncovered, then has fewest primers. */
  bestPtr: usize;
  bestSize: u32;
  bestOpen: u32;
  /** No cover is smaller than this. */
  floor: u32;
}

function randomBelow(walk: Walk, bound: u32): u32 {
  let x = walk.random;
  x ^= x << 13;
  x ^= x >>> 17;
  x ^= x << 5;
  walk.random = x;
  return u32((u64(x) * u64(bound)) >>> 32);
}

function drop(walk: Walk, primer: u32): void {
  dropPrimer(walk.cover, primer);
  store<u32>(walk.droppedPtr + (primer << 2), walk.steps);
}

/** Drops redundant primers, and records what is left as the best set. */
function recordBest(walk: Walk): void {
  const cover = walk.cover;
  const chosen = cover.chosen;
  // Coarse deficits can hide a loss only while a target is uncovered.
  while (chosen.size > 0 && cover.open === 0 && chosen.loss(0) === 0) drop(walk, chosen.primer(0));
  walk.bestSize = chosen.size;
  walk.bestOpen = cover.open;
  for (let at: u32 = 0; at < chosen.size; at++) store<u32>(walk.bestPtr + (at << 2), chosen.primer(at));
  cover.work += chosen.size >>> 1;
}

/** The primer of most gain among those that bring a target nearer, and among equals the one longest out. */
function bestFor(walk: Walk, target: u32): u32 {
  const cover = walk.cover;
  const sites = cover.sites;
  const locus = cover.locus(target);
  const barredFrom = walk.steps - randomBelow(walk, TENURE);
  let best = NONE;
  let bestGain: u32 = 0;
  let bestDropped = NONE;
  for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
    const own = i32(flank & 1 ? locus.right : locus.left);
    const first = sites.first(flank);
    let site = first;
    for (const end = sites.first(flank + 1); site < end && sites.reach(site) < own; site++) {
      const candidate = sites.candidate(site);
      const gain = cover.gain(candidate);
      if (gain < bestGain) continue;
      const dropped = load<u32>(walk.droppedPtr + (candidate << 2));
      if (dropped >= barredFrom || (gain === bestGain && dropped >= bestDropped)) continue;
      best = candidate;
      bestGain = gain;
      bestDropped = dropped;
    }
    cover.work += site - first;
  }
  return best;
}

function takeStep(walk: Walk): void {
  const cover = walk.cover;
  const chosen = cover.chosen;
  walk.steps++;
  const size = walk.bestOpen > 0 ? walk.bestSize : walk.bestSize - 1;
  const depth = min(1 + randomBelow(walk, DEPTH), size);
  while (chosen.size > 0 && chosen.size + depth > size) drop(walk, chosen.least(walk.lastAdded));
  for (let tries = 0; tries < i32(depth) && cover.open > 0; tries++) {
    let best = NONE;
    for (let sample: u32 = 0; sample < min(SAMPLES, cover.open); sample++) {
      const primer = bestFor(walk, cover.openTarget(randomBelow(walk, cover.open)));
      if (primer !== NONE && (best === NONE || cover.gain(primer) > cover.gain(best))) best = primer;
    }
    walk.lastAdded = best;
    if (best !== NONE) addPrimer(cover, best, walk.steps);
  }
  if (cover.open < walk.bestOpen || cover.open === 0) recordBest(walk);
  cover.work += 100;
  if (walk.growth === 0) return;
  cover.clock += walk.growth;
  for (let place: u32 = 0; place < cover.open; place++) {
    chargeLosses(cover, cover.locus(cover.openTarget(place)), walk.growth);
  }
  cover.work += 25 * cover.open;
}

/** Records the start as the best set. To `complete` it, it first adds primers until every target is covered. */
export function beginWalk(walk: Walk, complete: bool): void {
  const cover = walk.cover;
  while (complete && cover.open > 0) {
    const primer = bestFor(walk, cover.openTarget(0));
    if (primer === NONE) break;
    addPrimer(cover, primer, 0);
  }
  recordBest(walk);
}

/** Searches for about `work` units of effort. */
function continueWalk(walk: Walk, work: u32): void {
  const cover = walk.cover;
  cover.work = 0;
  while (cover.work < work && walk.bestSize > (walk.bestOpen > 0 ? 0 : max<u32>(walk.floor, 1))) takeStep(walk);
}

/** Each walk goes on by a set amount of work, whichever thread takes it, so the outcome does not depend on the threads. */
export function advanceWalks(walksPtr: usize, work: u32, from: u32, to: u32, _thread: u32): void {
  for (let at = from; at < to; at++) continueWalk(load<Walk>(walksPtr + (at << 2)), work);
}
