// The search for fewer primers, by target weights as in assembly/search/walk.ts. Holding one primer fewer than the best
// state, a step drops a few primers of least loss and adds the best ones for random uncovered targets. Whatever stays
// wrong then weighs more: each uncovered target, and off-target products and dimers while there are too many.
import { addCopy, beginMove, dropCopy, forgetLosses, leaveOpenList } from "./changes";
import { ALL_POOLS, bestFor, gainOf, leastPrimerOf, lossOf } from "./choices";
import { isSpoiled } from "./front";
import { Copy, exists, Lane, randomBelow, STALE } from "./lane";
import { NONE } from "./problem";
import { saveIfBest } from "./snapshot";
import { DIMER_UNIT, PRODUCT_COST, surplusOf } from "./totals";

/** A dropped primer stays out for up to this many steps. */
const TENURE: u32 = 3;
/** A step exchanges up to this many primers. */
const DEPTH: u32 = 2;
/** What an uncovered target's weight gains a step. */
const GROWTH: f32 = 0.005;
/** The share by which the cost of a clash rises or falls a step. */
const DRIFT: f32 = 0.002;
/** Up to this is added at random to each choice. */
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
  const problem = lane.problem;
  for (let at = problem.column(candidate), end = problem.column(candidate + 1); at < end; at++) {
    const target = problem.site(at).flank >>> 1;
    const assigned = lane.assigned(target);
    if (assigned.cost === 0 || lane.holds(assigned.pool, candidate)) continue;
    if (gainOf(lane, candidate, assigned.pool, target) > 0) addCopy(lane, candidate, assigned.pool);
  }
}

/** Completes the swaps that a new primer has begun, where the primers whose places it took are worth less than any other. */
function dropDisplaced(lane: Lane, candidate: u32): void {
  const problem = lane.problem;
  for (let at = problem.column(candidate), end = problem.column(candidate + 1); at < end; at++) {
    const target = problem.site(at).flank >>> 1;
    const assigned = lane.assigned(target);
    if (
      assigned.cost === 0 ||
      assigned.move !== lane.move ||
      assigned.wasOpen ||
      !isSpoiled(problem.target(target), assigned)
    )
      continue;
    const old = leastPrimerOf(lane, target);
    if (old !== NONE && old !== candidate && lane.usage(old).loss < lane.primerWorth)
      dropCopy(lane, old, assigned.pool);
  }
}

function dropOneOf(lane: Lane, target: u32): void {
  const candidate = leastPrimerOf(lane, target);
  if (candidate !== NONE) dropCopy(lane, candidate, lane.assigned(target).pool);
}

function breakOverlap(lane: Lane): void {
  let target = lane.anyTarget();
  for (; lane.assigned(target).overlaps === 0; target = (target + 1) % lane.problem.targets) lane.work += 2;
  dropOneOf(lane, target);
}

function drift(cost: f32, tooMany: bool, unit: f32): f32 {
  return min<f32>(1e6, max(PRODUCT_COST / unit, cost * (tooMany ? 1 + DRIFT : 1 - DRIFT)));
}

function takeStep(lane: Lane, size: u32, growth: f32): void {
  const problem = lane.problem;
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
    addCopy(lane, candidate, lane.assigned(target).pool);
    dropDisplaced(lane, candidate);
    if (problem.pools > 1) spread(lane, candidate);
  }
  saveIfBest(lane);
  for (let place: u32 = 0; place < lane.open && growth > 0; place++) {
    const assigned = lane.assigned(load<u32>(lane.openPtr + (place << 2)));
    assigned.weight += growth;
    forgetLosses(lane, assigned);
    lane.work += 10;
  }
  // A best state that has too many clashes itself is no measure.
  const sound = f64(surplusOf(problem, lane.best) === 0);
  const mostOffTarget = max<f64>(problem.maxOffTarget, sound * lane.best.offTarget);
  lane.offTargetCost = drift(lane.offTargetCost, lane.now.offTarget > mostOffTarget, 1);
  if (problem.dimersClash)
    lane.dimerCost = drift(lane.dimerCost, lane.now.dimers > sound * lane.best.dimers, DIMER_UNIT);
}

/** Sets aside the targets that are uncovered, unless it is for want of primers. */
export function beginWalk(lane: Lane): void {
  lane.offTargetCost = 0.5;
  lane.primerWorth = 1;
  lane.dimerCost = min<f32>(1, lane.problem.dimerCost) / DIMER_UNIT;
  while (lane.open > 0) {
    const assigned = lane.assigned(load<u32>(lane.openPtr));
    assigned.weight = 0;
    forgetLosses(lane, assigned);
    leaveOpenList(lane, assigned);
  }
}

/** Walks for about `work` units of effort, or until the best state has no more primers than the lane's floor. */
export function continueWalk(lane: Lane, work: u32): void {
  const limit = lane.problem.maxPrimers;
  for (lane.work = 0; lane.work < work; ) {
    const best = u32(lane.best.primers);
    // Under a limit that leaves targets uncovered, the walk looks for the set of that size that covers most.
    if (best > limit) lane.limited = 1;
    if (lane.limited) takeStep(lane, limit, 0);
    else if (best > max<u32>(lane.floor, 1)) takeStep(lane, best - 1, GROWTH);
    else break;
  }
}
