// What is wrong with a target in a lane's present state.
import { Lane } from "./lane";
import { NONE } from "./problem";
import { DIMER_UNIT, EXCESS_COST, FLAW_COST, MIXING_COST, OVERLAP_COST } from "./totals";

/** From the most urgent on. A blemished target has a weak product or a primer with a penalty, which is no fault. */
export const UNCOVERED: u32 = 1;
export const CLASHING: u32 = 2;
export const BLEMISHED: u32 = 3;
export const SOUND: u32 = 4;
export const LEFT_OUT: u32 = 5;

/** What the clashes of a primer cost, over all its pools. */
export function blameOf(lane: Lane, candidate: u32): f32 {
  if (candidate === NONE) return 0;
  const problem = lane.problem;
  const usage = lane.usage(candidate);
  const excess = lane.now.offTarget > f64(problem.maxOffTarget) ? EXCESS_COST * f32(usage.offTarget) : 0;
  const dimers = problem.dimersClash ? (problem.dimerCost / DIMER_UNIT) * f32(usage.dimers) : 0;
  return excess + dimers + MIXING_COST * f32(usage.mixing) + problem.candidate(candidate).flaw;
}

/** What the clashes of a covered target cost. */
export function burdenOf(lane: Lane, target: u32): f32 {
  const assigned = lane.assigned(target);
  return (
    OVERLAP_COST * f32(assigned.overlaps) + blameOf(lane, assigned.leftPrimer) + blameOf(lane, assigned.rightPrimer)
  );
}

export function ownFlawOf(lane: Lane, target: u32): f32 {
  return FLAW_COST * f32(lane.problem.target(target).flawed);
}

function isBlemished(lane: Lane, candidate: u32): bool {
  return lane.usage(candidate).weak > 0 || lane.problem.candidate(candidate).penalty > 0;
}

export function troubleOf(lane: Lane, target: u32): u32 {
  const assigned = lane.assigned(target);
  if (assigned.pool === lane.problem.pools) return LEFT_OUT;
  if (assigned.cost > 0) return UNCOVERED;
  if (burdenOf(lane, target) > 0) return CLASHING;
  return isBlemished(lane, assigned.leftPrimer) || isBlemished(lane, assigned.rightPrimer) ? BLEMISHED : SOUND;
}
