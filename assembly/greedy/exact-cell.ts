// An exact table's cell is a u32 gain and a u32 stamp. Sites are stamped with rising serial numbers, so a stamp of
// at least the target's first serial means that the primer has a nearer site in this target, and says which.
import { ABSENT } from "./goal";
import { Tally } from "./profile";

/** A primer's further site in one target adds to its gain only as the first one of the right flank. */
export function addRepeatedSite(tally: Tally, cellPtr: usize, flank: u32, site: i32, firstSerial: u32): void {
  const stride = tally.flanks.stride;
  const leftSite = load<u32>(cellPtr, 4) - firstSerial;
  if ((flank & 1) === 0 || leftSite >= stride) return;
  const goal = tally.goal;
  const state = goal.state(flank >>> 1);
  const l = leftSite + tally.flanks.k;
  const r = site + tally.flanks.k;
  let change =
    goal.gain(state.left, state.right, state.budget, l, r) -
    goal.gain(state.left, state.right, state.budget, l, ABSENT);
  if (tally.incremental) {
    change -=
      goal.gain(state.talliedLeft, state.talliedRight, state.budget, l, r) -
      goal.gain(state.talliedLeft, state.talliedRight, state.budget, l, ABSENT);
  }
  store<u32>(cellPtr, load<u32>(cellPtr) + change);
  store<u32>(cellPtr, firstSerial + stride + site, 4);
}
