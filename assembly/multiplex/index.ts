import { continueAnnealing } from "./anneal";
import { Lane } from "./lane";
import { loadLane, pruneLane } from "./snapshot";
import { continueWalk } from "./walk";

export { listTroubles, startLane } from "./snapshot";
export { clashesOf, compareTotals } from "./totals";
export { beginWalk as beginPanelWalk } from "./walk";

/** A state is three u32: pointers to its pools and its copies, and the number of copies. */
export function loadLanes(lanesPtr: usize, statesPtr: usize, from: u32, to: u32, _thread: u32): void {
  for (let at = from; at < to; at++) {
    const ptr = statesPtr + 12 * at;
    loadLane(load<Lane>(lanesPtr + (at << 2)), load<u32>(ptr), load<u32>(ptr, 4), load<u32>(ptr, 8));
  }
}

export function pruneLanes(lanesPtr: usize, from: u32, to: u32, _thread: u32): void {
  for (let at = from; at < to; at++) pruneLane(load<Lane>(lanesPtr + (at << 2)));
}

export function annealLanes(
  lanesPtr: usize,
  work: u32,
  everyTarget: u32,
  patience: u32,
  from: u32,
  to: u32,
  _thread: u32,
): void {
  for (let at = from; at < to; at++)
    continueAnnealing(load<Lane>(lanesPtr + (at << 2)), work, everyTarget !== 0, patience);
}

export function walkLanes(lanesPtr: usize, work: u32, floor: u32, from: u32, to: u32, _thread: u32): void {
  for (let at = from; at < to; at++) continueWalk(load<Lane>(lanesPtr + (at << 2)), work, floor);
}
