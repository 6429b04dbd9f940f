import { continueAdmitting, continueExpelling } from "./admit";
import { continueAnnealing } from "./anneal";
import { Lane } from "./lane";
import { loadLane, pruneLane } from "./snapshot";
import { continueWalk } from "./walk";

export { dimerWeight } from "./clashes";
export { countSample, scoreWords, shortlistGroups } from "./shortlist";
export { describeTargets, startLane } from "./snapshot";
export { clashesOf, compareTotals } from "./totals";
export { beginWalk as beginMultiplexWalk } from "./walk";

export const LOAD: u32 = 0;
export const PRUNE: u32 = 1;
export const ANNEAL: u32 = 2;
export const WALK: u32 = 3;
export const EXPEL: u32 = 4;
export const ADMIT: u32 = 5;

/** Has each lane of a list take about `work` units of one of the steps above. A task over the lanes. */
export function stepLanes(lanesPtr: usize, step: u32, work: u32, from: u32, to: u32, _thread: u32): void {
  for (let at = from; at < to; at++) {
    const lane = load<Lane>(lanesPtr + (at << 2));
    if (step === LOAD) loadLane(lane);
    else if (step === PRUNE) pruneLane(lane);
    else if (step === ANNEAL) continueAnnealing(lane, work);
    else if (step === WALK) continueWalk(lane, work);
    else if (step === EXPEL) continueExpelling(lane, work);
    else continueAdmitting(lane, work);
  }
}
