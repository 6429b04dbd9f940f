// Saves a lane's best state, and puts a lane into a saved one.
import { addCopy, beginMove, dropCopy, JOURNAL_SIZE, moveTarget, undoTo } from "./changes";
import { lossOf } from "./choices";
import { Copy, exists, findCopy, Lane } from "./lane";
import { NONE } from "./problem";
import { compareTotals, energyOf, Totals } from "./totals";
import { troubleOf } from "./troubles";

/** What the host is told of a target. */
@unmanaged
export class TargetOutcome {
  trouble: u32;
  leftPrimer: u32;
  rightPrimer: u32;
  refusal: u32;
}

export function save(lane: Lane): void {
  const problem = lane.problem;
  let ptr = lane.bestPtr;
  for (let target = problem.firstTarget; target < problem.endTarget; target++, ptr += 4)
    store<u32>(ptr, lane.assigned(target).pool);
  for (let pool: u32 = 0; pool < problem.pools; pool++) {
    for (let copy = lane.newest(pool); exists(copy); copy = copy.older, ptr += 8) {
      store<u32>(ptr, copy.candidate);
      store<u32>(ptr, pool, 4);
    }
  }
  memory.copy(changetype<usize>(lane.best), changetype<usize>(lane.now), offsetof<Totals>());
  lane.work += u32(ptr - lane.bestPtr);
}

export function saveIfBest(lane: Lane): bool {
  const better = compareTotals(lane.problem, lane.now, lane.best) < 0;
  if (better) save(lane);
  return better;
}

/** Readies a zeroed lane, with no primer in any pool and every target left out. */
export function startLane(lane: Lane): void {
  for (let at: u32 = 0; at < lane.mostCopies; at++) {
    const copy = changetype<Copy>(lane.copiesPtr + at * offsetof<Copy>());
    copy.next = lane.freeCopy;
    lane.freeCopy = copy;
  }
  for (let target: u32 = 0; target < lane.problem.targets; target++) {
    const assigned = lane.assigned(target);
    assigned.pool = lane.problem.pools;
    assigned.leftSites = assigned.rightSites = assigned.place = NONE;
  }
  lane.now.leftOut = lane.problem.endTarget - lane.problem.firstTarget;
  lane.stamp = 1;
  lane.move = 1000;
}

/** Makes the saved state, which has `best.copies` copies, the lane's own. Primers that stay need not be tried for dimers again. */
export function loadLane(lane: Lane): void {
  const problem = lane.problem;
  const copiesPtr = lane.bestPtr + ((problem.endTarget - problem.firstTarget) << 2);
  const endPtr = copiesPtr + (u32(lane.best.copies) << 3);
  beginMove(lane);
  for (let ptr = copiesPtr; ptr < endPtr; ptr += 8) {
    const copy = findCopy(lane, load<u32>(ptr), load<u32>(ptr, 4));
    if (exists(copy)) copy.loaded = lane.move;
  }
  for (let pool: u32 = 0; pool < problem.pools; pool++) {
    for (let copy = lane.newest(pool); exists(copy); copy = copy.older) {
      if (copy.loaded !== lane.move) dropCopy(lane, copy.candidate, pool);
    }
  }
  for (let target = problem.firstTarget, ptr = lane.bestPtr; target < problem.endTarget; target++, ptr += 4) {
    const assigned = lane.assigned(target);
    assigned.failures = 0;
    if (assigned.pool === load<u32>(ptr) && assigned.weight === 1) continue;
    assigned.weight = 1;
    moveTarget(lane, target, load<u32>(ptr));
  }
  for (let ptr = copiesPtr; ptr < endPtr; ptr += 8) {
    if (!lane.holds(load<u32>(ptr, 4), load<u32>(ptr))) addCopy(lane, load<u32>(ptr), load<u32>(ptr, 4));
  }
  save(lane);
}

/** Takes a primer out of a pool where that uncovers no target and costs nothing. Returns whether it did. */
export function dropIfSpare(lane: Lane, candidate: u32, pool: u32): bool {
  const size = lane.journalSize;
  if (lane.problem.isPinned(candidate, pool) || size >= JOURNAL_SIZE || lossOf(lane, candidate, pool) > 0) return false;
  const uncovered = lane.now.uncovered;
  const energy = energyOf(lane.problem, lane.now);
  dropCopy(lane, candidate, pool);
  if (lane.now.uncovered < uncovered || (lane.now.uncovered === uncovered && energyOf(lane.problem, lane.now) < energy))
    return true;
  undoTo(lane, size);
  return false;
}

/** Drops every primer that the covered targets can do without, and saves the result. */
export function pruneLane(lane: Lane): void {
  const problem = lane.problem;
  for (let copies: f64 = -1; copies !== lane.now.copies; ) {
    copies = lane.now.copies;
    for (let target = problem.firstTarget; target < problem.endTarget; target++)
      lane.assigned(target).weight = f32(lane.assigned(target).cost === 0);
    // A copy that goes and comes back takes the same place.
    for (let at: u32 = 0; at < lane.mostCopies; at++) {
      const copy = changetype<Copy>(lane.copiesPtr + at * offsetof<Copy>());
      if (copy.stamp === 0) continue;
      beginMove(lane);
      dropIfSpare(lane, copy.candidate, copy.pool);
    }
  }
  save(lane);
}

/** Writes the TargetOutcome of each target of the lane's part, at its place among all targets. */
export function describeTargets(lane: Lane, outPtr: usize): void {
  for (let target = lane.problem.firstTarget; target < lane.problem.endTarget; target++) {
    const assigned = lane.assigned(target);
    const outcome = changetype<TargetOutcome>(outPtr + target * offsetof<TargetOutcome>());
    outcome.trouble = troubleOf(lane, target);
    outcome.leftPrimer = assigned.leftPrimer;
    outcome.rightPrimer = assigned.rightPrimer;
    outcome.refusal = assigned.refusal;
  }
}
