// Saves a lane's best state, and puts a lane into a saved one.
import { addCopy, appraise, beginMove, dropCopy, JOURNAL_SIZE, undoTo } from "./changes";
import { lossOf } from "./choices";
import { Copy, exists, Lane, Totals } from "./lane";
import { NONE } from "./panel";
import { compareTotals, energyOf } from "./totals";

function save(lane: Lane): void {
  const panel = lane.panel;
  let ptr = lane.bestPtr;
  for (let target: u32 = 0; target < panel.targets; target++, ptr += 4) store<u32>(ptr, lane.seat(target).pool);
  for (let pool: u32 = 0; pool < panel.pools; pool++) {
    for (let copy = lane.newest(pool); exists(copy); copy = copy.older, ptr += 8) {
      store<u32>(ptr, copy.candidate);
      store<u32>(ptr, pool, 4);
    }
  }
  memory.copy(changetype<usize>(lane.best), changetype<usize>(lane.now), offsetof<Totals>());
  lane.work += u32(ptr - lane.bestPtr);
}

export function saveIfBest(lane: Lane): bool {
  const better = compareTotals(lane.panel, lane.now, lane.best) < 0;
  if (better) save(lane);
  return better;
}

/** Readies a zeroed lane, with no primer in any pool. */
export function startLane(lane: Lane): void {
  for (let at: u32 = 0; at < lane.mostCopies; at++) {
    const copy = changetype<Copy>(lane.copiesPtr + at * offsetof<Copy>());
    copy.next = lane.freeCopy;
    lane.freeCopy = copy;
  }
  lane.stamp = 1;
  lane.move = 1000;
}

/** Makes a saved state the lane's own, and its best. */
export function loadLane(lane: Lane, poolsPtr: usize, copiesPtr: usize, copies: u32): void {
  const panel = lane.panel;
  beginMove(lane);
  for (let pool: u32 = 0; pool < panel.pools; pool++) {
    while (exists(lane.newest(pool))) dropCopy(lane, lane.newest(pool).candidate, pool);
    store<u32>(lane.poolsPtr + (pool << 3), 0, 4);
  }
  lane.now.uncovered = 0;
  lane.open = lane.idleSweeps = 0;
  let ptr = poolsPtr;
  for (let target: u32 = 0; target < panel.targets; target++, ptr += 4) {
    const seat = lane.seat(target);
    seat.pool = load<u32>(ptr);
    seat.weight = 1;
    seat.leftSites = seat.rightSites = seat.place = NONE;
    store<u32>(lane.poolsPtr + (seat.pool << 3), lane.size(seat.pool) + 1, 4);
    appraise(lane, target);
  }
  for (ptr = copiesPtr; ptr < copiesPtr + (copies << 3); ptr += 8) addCopy(lane, load<u32>(ptr), load<u32>(ptr, 4));
  save(lane);
}

/** Takes a primer out of a pool where that uncovers no target and costs nothing. Returns whether it did. */
export function dropIfSpare(lane: Lane, candidate: u32, pool: u32): bool {
  const size = lane.journalSize;
  if (candidate < lane.panel.pinned || size >= JOURNAL_SIZE || lossOf(lane, candidate, pool) > 0) return false;
  const uncovered = lane.now.uncovered;
  const energy = energyOf(lane.panel, lane.now);
  dropCopy(lane, candidate, pool);
  if (lane.now.uncovered < uncovered || (lane.now.uncovered === uncovered && energyOf(lane.panel, lane.now) < energy))
    return true;
  undoTo(lane, size);
  return false;
}

/** Drops every primer that the covered targets can do without, and saves the result. */
export function pruneLane(lane: Lane): void {
  const panel = lane.panel;
  for (let copies: f64 = -1; copies !== lane.now.copies; ) {
    copies = lane.now.copies;
    for (let target: u32 = 0; target < panel.targets; target++)
      lane.seat(target).weight = f32(lane.seat(target).cost === 0);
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

/** For each target, 1 where it is uncovered, and 2 where it is covered but has an overlap or a clash that counts. */
export function listTroubles(lane: Lane, outPtr: usize): void {
  for (let target: u32 = 0; target < lane.panel.targets; target++) store<u8>(outPtr + target, troubleOf(lane, target));
}

export function troubleOf(lane: Lane, target: u32): u32 {
  const seat = lane.seat(target);
  if (seat.cost > 0) return 1;
  const left = lane.usage(seat.leftPrimer);
  const right = lane.usage(seat.rightPrimer);
  const excess = lane.now.offTarget > f64(lane.panel.maxOffTarget) && (left.offTarget | right.offTarget) !== 0;
  const dimers = lane.panel.dimerCost >= 1 && (left.dimers | right.dimers) !== 0;
  return seat.overlaps > 0 || excess || dimers ? 2 : 0;
}
