// Chooses among targets. Those with clashes are left out until the rest are clean, and those that are left out are let
// in, best first, if the clashes that they bring cost no more than the lane's tolerance.
import { finishMove, mend, vacate } from "./anneal";
import { beginMove, moveTarget, undoTo } from "./changes";
import { Lane, randomBelow } from "./lane";
import { NONE, OPTIONAL } from "./problem";
import { save } from "./snapshot";
import { clashesOf, excessOf, FLAW_COST, WORST_HAIRPIN } from "./totals";
import { burdenOf, LEFT_OUT, ownFlawOf, troubleOf, UNCOVERED } from "./troubles";

/** Why a target is left out. Without a reason, there was no room for it. */
export const NO_PAIR: u32 = 1;
export const FOR_PRODUCTS: u32 = 2;
export const FOR_MIXING: u32 = 3;
export const FOR_OVERLAP: u32 = 4;
export const FOR_HAIRPIN: u32 = 5;
export const FOR_VARIANT: u32 = 6;
export const FOR_DIMERS: u32 = 7;
export const FOR_REPEAT: u32 = 8;

/** Tries to let a target in. The first takes its best primers, and later ones have more noise to find others. */
const TRIES: u32 = 3;
const NOISE: f32 = 0.5;

/** The worst kind of clash in which the totals now differ from those before the move. */
function causeOf(lane: Lane, target: u32): u32 {
  const now = lane.now;
  const before = lane.before;
  // Two hairpins cost less than one word in a repeat.
  if (abs(now.flaws - before.flaws) > 2 * WORST_HAIRPIN * FLAW_COST) return FOR_REPEAT;
  if (excessOf(lane.problem, now) !== excessOf(lane.problem, before)) return FOR_PRODUCTS;
  if (now.mixing !== before.mixing) return FOR_MIXING;
  if (now.overlaps !== before.overlaps) return FOR_OVERLAP;
  if (now.flaws !== before.flaws) return FOR_HAIRPIN;
  if (now.dimers !== before.dimers) return FOR_DIMERS;
  return ownFlawOf(lane, target) > 0 ? FOR_VARIANT : 0;
}

/** The target to leave out next: an uncovered one, or else of the last rank that has clashes the one with most. */
function worstTarget(lane: Lane): u32 {
  const problem = lane.problem;
  let worst = NONE;
  let worstBurden: f32 = 0;
  for (let target = problem.firstTarget; target < problem.endTarget; target++) {
    const trouble = troubleOf(lane, target);
    if (trouble === LEFT_OUT || problem.target(target).duty !== OPTIONAL) continue;
    if (trouble === UNCOVERED) return target;
    const burden = burdenOf(lane, target) + ownFlawOf(lane, target);
    const later = worst === NONE ? 1 : i32(problem.target(target).rank - problem.target(worst).rank);
    if (burden === 0 || later < 0 || (later === 0 && burden <= worstBurden)) continue;
    worst = target;
    worstBurden = burden;
  }
  lane.work += 30 * (problem.endTarget - problem.firstTarget);
  return worst;
}

/** Leaves out targets for about `work` units of effort. The lane has finished once those that may go are all clean. */
export function continueExpelling(lane: Lane, work: u32): void {
  for (lane.work = 0; lane.work < work && !lane.finished; ) {
    const target = worstTarget(lane);
    lane.finished = u32(target === NONE);
    if (lane.finished) break;
    const uncovered = lane.assigned(target).cost > 0;
    beginMove(lane);
    vacate(lane, target, lane.problem.pools, lane.leftPtr);
    finishMove(lane, 1);
    lane.assigned(target).refusal = u16(uncovered ? NO_PAIR : causeOf(lane, target));
  }
  save(lane);
}

/** A pool with room: at first that of a neighbour, whose amplicon the target may share, then the smallest, then any. */
function poolFor(lane: Lane, target: u32, attempt: u32): u32 {
  const problem = lane.problem;
  const place = problem.target(target);
  for (
    let near = max(place.nearFrom, place.ringFrom);
    attempt === 0 && near < min(place.nearTo, place.ringTo);
    near++
  ) {
    const pool = lane.assigned(near).pool;
    if (pool < problem.pools && lane.size(pool) < problem.mostSize) return pool;
  }
  let best = NONE;
  for (let seen: u32 = 0, pool = randomBelow(lane, problem.pools); seen < problem.pools; seen++) {
    const fits = lane.size(pool) < problem.mostSize;
    if (fits && (best === NONE || (attempt < 2 && lane.size(pool) < lane.size(best)))) best = pool;
    pool = (pool + 1) % problem.pools;
  }
  return best;
}

function admit(lane: Lane, target: u32): void {
  const problem = lane.problem;
  const assigned = lane.assigned(target);
  const tolerance = problem.target(target).duty === OPTIONAL ? lane.tolerance : f32.POSITIVE_INFINITY;
  let refusal = NO_PAIR;
  for (let attempt: u32 = 0; attempt < TRIES && assigned.pool === problem.pools; attempt++) {
    const pool = poolFor(lane, target, attempt);
    if (pool === NONE) return;
    beginMove(lane);
    moveTarget(lane, target, pool);
    mend(lane, NOISE * f32(attempt), NONE);
    finishMove(lane, 0);
    const covered = lane.now.uncovered <= lane.before.uncovered && assigned.cost === 0;
    const affordable = lane.now.primers <= f64(problem.maxPrimers);
    const rise = f32(clashesOf(problem, lane.now) - clashesOf(problem, lane.before)) + ownFlawOf(lane, target);
    if (covered && affordable && rise <= tolerance) return;
    if (covered) refusal = affordable ? causeOf(lane, target) : 0;
    undoTo(lane, 0);
    // Another try would need as many primers, or meet nearly the same clashes.
    if (covered && problem.pools === 1 && (!affordable || rise > 8 * (tolerance + problem.dimerCost))) break;
  }
  assigned.refusal = u16(refusal);
}

/** Goes on through the queue for about `work` units of effort. */
export function continueAdmitting(lane: Lane, work: u32): void {
  const problem = lane.problem;
  lane.chargeInFull();
  for (lane.work = 0; lane.work < work && !lane.finished; lane.work += 4) {
    const target = load<u32>(problem.queuePtr + (lane.cursor << 2));
    const inside = f64(problem.endTarget - problem.firstTarget) - lane.now.leftOut;
    const waits = target >= problem.firstTarget && target < problem.endTarget && troubleOf(lane, target) === LEFT_OUT;
    if (waits && inside < f64(problem.maxTargets)) admit(lane, target);
    lane.finished = u32(++lane.cursor === problem.targets);
  }
  save(lane);
}
