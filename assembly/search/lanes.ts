// Walks and the bound run side by side. Each lane is advanced by a set amount of work, whichever thread takes it,
// so the outcome does not depend on the number of threads.
import { continueDual, Dual } from "./dual";
import { continueWalk, Walk } from "./walk";

/** A lane is two u32: a Walk or 0, then a Dual or 0. */
export function advanceLanes(lanesPtr: usize, work: u32, from: u32, to: u32, _thread: u32): void {
  for (let lane = from; lane < to; lane++) {
    const walkPtr = load<usize>(lanesPtr + (lane << 3));
    if (walkPtr) continueWalk(changetype<Walk>(walkPtr), work);
    else continueDual(changetype<Dual>(load<usize>(lanesPtr + (lane << 3), 4)), work);
  }
}
