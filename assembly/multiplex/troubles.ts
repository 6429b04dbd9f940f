// What is wrong with a target in a lane's present state.
import { Lane } from "./lane";
import { DIMER_UNIT, EXCESS_COST, FLAW_COST, MIXING_COST, OVERLAP_COST } from "./totals";

/**
 * From the most urgent on. A clashing target has a fault worse than a dimer. A blemished one has a weak product or a primer
 * with a penalty, which is no fault.
 */
export const UNCOVERED: u32 = 1;
export const CLASHING: u32 = 2;
export const PAIRING: u32 = 3;
export const BLEMISHED: u32 = 4;
export const SOUND: u32 = 5;
export const LEFT_OUT: u32 = 6;

function dimerCostOf(lane: Lane, candidate: u32): f32 {
  const problem = lane.problem;
  return problem.dimersClash ? (problem.dimerCost / DIMER_UNIT) * f32(lane.usage(candidate).dimers) : 0;
}

/** What the other clashes of a primer cost. */
function faultCostOf(lane: Lane, candidate: u32): f32 {
  const usage = lane.usage(candidate);
  const excess = lane.now.offTarget > f64(lane.problem.maxOffTarget) ? EXCESS_COST * f32(usage.offTarget) : 0;
  return excess + MIXING_COST * f32(usage.mixing) + lane.problem.candidate(candidate).flaw;
}

/** What the clashes of a primer cost, over all its pools. */
export function blameOf(lane: Lane, candidate: u32): f32 {
  return dimerCostOf(lane, candidate) + faultCostOf(lane, candidate);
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
  if (f32(assigned.overlaps) + faultCostOf(lane, assigned.leftPrimer) + faultCostOf(lane, assigned.rightPrimer) > 0)
    return CLASHING;
  if (burdenOf(lane, target) > 0) return PAIRING;
  return isBlemished(lane, assigned.leftPrimer) || isBlemished(lane, assigned.rightPrimer) ? BLEMISHED : SOUND;
}
