// The search for fewer primers, by target weights as in assembly/search/walk.ts. Holding one primer fewer than the best
// state, a step drops a few primers of least loss and adds the best ones for random uncovered targets. Whatever stays
// wrong then weighs more: each uncovered target, and off-target products and dimers while there are too many.
import { addCopy, beginMove, dropCopy, forgetLosses, leaveOpenList } from "./changes";
import { ALL_POOLS, bestFor, gainOf, leastPrimerOf, lossOf } from "./choices";
import { isSpoiled } from "./front";
import { Copy, exists, Lane, randomBelow, STALE } from "./lane";
import { NONE } from "./panel";
import { saveIfBest } from "./snapshot";
import { PRODUCT_COST, surplusOf } from "./totals";

/** A dropped primer stays out for up to this many steps. */
const TENURE: u32 = 3;
/** A step exchanges up to this many primers. */
const DEPTH: u32 = 2;
/** What an uncovered target's weight gains a step. */
const GROWTH: f32 = 0.005;
/** The share by which the cost of a clash rises or falls a step. */
const DRIFT: f32 = 0.002;
/** Up to this is added at random to each offer. */
const NOISE: f32 = 0.1;
/** What a freed primer is worth, as a multiple of what the least useful have lately cost. */
const WORTH: f32 = 1.1;
/** Primers among which the least useful is sought. */
const WINDOW: u32 = 1024;

/** A primer in several pools first leaves those that no longer need it. */
function refreshLoss(lane: Lane, candidate: u32): void {
  const usage = lane.usage(candidate);
  for (let copy = changetype<Copy>(usage.copies); exists(copy) && exists(changetype<Copy>(usage.copies).next); ) {
    const pool = copy.pool;
    copy = copy.next;
    if (lossOf(lane, candidate, pool) <= 0) dropCopy(lane, candidate, pool);
  }
  usage.loss = lossOf(lane, candidate, ALL_POOLS);
}

function dropLeastUseful(lane: Lane): void {
  const count = min(lane.chosen, WINDOW);
  const offTargetCost = lane.offTargetCost;
  const dimerCost = lane.dimerCost;
  let least = load<u32>(lane.chosenPtr);
  let leastLoss = f32.POSITIVE_INFINITY;
  for (
    let seen: u32 = 0, at = randomBelow(lane, lane.chosen);
    seen < count;
    seen++, at = at + 1 < lane.chosen ? at + 1 : 0
  ) {
    const candidate = load<u32>(lane.chosenPtr + (at << 2));
    const usage = lane.usage(candidate);
    if (usage.loss === STALE) refreshLoss(lane, candidate);
    const loss = usage.loss - offTargetCost * f32(usage.offTarget) - dimerCost * f32(usage.dimers);
    if (loss >= leastLoss || usage.move + 1 >= lane.move) continue;
    least = candidate;
    leastLoss = loss;
  }
  lane.work += 2 * count;
  if (leastLoss < f32.POSITIVE_INFINITY) lane.primerWorth += (WORTH * max<f32>(0, leastLoss) - lane.primerWorth) / 64;
  while (lane.usage(least).copies !== 0) dropCopy(lane, least, changetype<Copy>(lane.usage(least).copies).pool);
}

/** Copies a primer to the other pools where it helps. */
function spread(lane: Lane, candidate: u32): void {
  const panel = lane.panel;
  for (let at = panel.column(candidate), end = panel.column(candidate + 1); at < end; at++) {
    const target = panel.site(at).flank >>> 1;
    const seat = lane.seat(target);
    if (seat.cost === 0 || lane.holds(seat.pool, candidate)) continue;
    if (gainOf(lane, candidate, seat.pool, target) > 0) addCopy(lane, candidate, seat.pool);
  }
}

/** Completes the swaps that a new primer has begun, where the primers whose places it took are worth less than any other. */
function dropDisplaced(lane: Lane, candidate: u32): void {
  const panel = lane.panel;
  for (let at = panel.column(candidate), end = panel.column(candidate + 1); at < end; at++) {
    const target = panel.site(at).flank >>> 1;
    const seat = lane.seat(target);
    if (seat.cost === 0 || seat.move !== lane.move || seat.wasOpen || !isSpoiled(panel.target(target), seat)) continue;
    const old = leastPrimerOf(lane, target);
    if (old !== NONE && old !== candidate && lane.usage(old).loss < lane.primerWorth) dropCopy(lane, old, seat.pool);
  }
}

function dropOneOf(lane: Lane, target: u32): void {
  const candidate = leastPrimerOf(lane, target);
  if (candidate !== NONE) dropCopy(lane, candidate, lane.seat(target).pool);
}

function breakOverlap(lane: Lane): void {
  let target = randomBelow(lane, lane.panel.targets);
  for (; lane.seat(target).overlaps === 0; target = (target + 1) % lane.panel.targets) lane.work += 2;
  dropOneOf(lane, target);
}

function drift(cost: f32, tooMany: bool): f32 {
  return min<f32>(1e6, max(PRODUCT_COST, cost * (tooMany ? 1 + DRIFT : 1 - DRIFT)));
}

function takeStep(lane: Lane, size: u32, growth: f32): void {
  const panel = lane.panel;
  beginMove(lane);
  if (lane.now.overlaps > lane.best.overlaps) breakOverlap(lane);
  const depth = min(1 + randomBelow(lane, DEPTH), size);
  while (lane.chosen + depth > size) dropLeastUseful(lane);
  for (let tries: u32 = 0; tries < 2 * depth + 4 && lane.open > 0 && lane.chosen < size; tries++) {
    const target = load<u32>(lane.openPtr + (randomBelow(lane, lane.open) << 2));
    const candidate = bestFor(lane, target, NOISE, lane.move - randomBelow(lane, TENURE));
    if (candidate === NONE) {
      dropOneOf(lane, target);
      continue;
    }
    addCopy(lane, candidate, lane.seat(target).pool);
    dropDisplaced(lane, candidate);
    if (panel.pools > 1) spread(lane, candidate);
  }
  saveIfBest(lane);
  for (let place: u32 = 0; place < lane.open && growth > 0; place++) {
    const seat = lane.seat(load<u32>(lane.openPtr + (place << 2)));
    seat.weight += growth;
    forgetLosses(lane, seat);
    lane.work += 10;
  }
  // A best state that has too many clashes itself is no measure.
  const sound = f64(surplusOf(panel, lane.best) === 0);
  const mostOffTarget = max<f64>(panel.maxOffTarget, sound * lane.best.offTarget);
  lane.offTargetCost = drift(lane.offTargetCost, lane.now.offTarget > mostOffTarget);
  if (panel.dimerCost >= 1) lane.dimerCost = drift(lane.dimerCost, lane.now.dimers > sound * lane.best.dimers);
}

/** Sets aside the targets that are uncovered, unless it is for want of primers. */
export function beginWalk(lane: Lane): void {
  lane.offTargetCost = 0.5;
  lane.primerWorth = 1;
  lane.dimerCost = min<f32>(1, lane.panel.dimerCost);
  while (lane.open > 0) {
    const seat = lane.seat(load<u32>(lane.openPtr));
    seat.weight = 0;
    forgetLosses(lane, seat);
    leaveOpenList(lane, seat);
  }
}

/** Walks for about `work` units of effort, or until the best state has no more than `floor` primers. */
export function continueWalk(lane: Lane, work: u32, floor: u32): void {
  const limit = lane.panel.maxPrimers;
  for (lane.work = 0; lane.work < work; ) {
    const best = u32(lane.best.primers);
    // Under a limit that leaves targets uncovered, the walk looks for the set of that size that covers most.
    if (best > limit) lane.limited = 1;
    if (lane.limited) takeStep(lane, limit, 0);
    else if (best > max<u32>(floor, 1)) takeStep(lane, best - 1, GROWTH);
    else break;
  }
}
