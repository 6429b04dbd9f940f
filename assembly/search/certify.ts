// The bound that weights prove, in whole numbers, so that no rounding error can raise it.
import { Dual } from "./dual";

/** A weight of 1. Sums stay below 2^53, so the host gets them exactly. */
export const ONE: f64 = 268435456;

/**
 * Returns the sum of the weights, less every load's excess over 1: the Lagrangian bound, which holds for
 * any weights. `spread` is the most points that a primer outside the table can cover, or 0 if there is none.
 * `loadsPtr` is a zeroed u64 a candidate, and `sumsPtr` a u64 a point and one more.
 */
export function certifyWeights(dual: Dual, rowsPtr: usize, spread: u32, loadsPtr: usize, sumsPtr: usize): f64 {
  const sites = dual.sites;
  const most = u64(ONE) / u64(max<u32>(spread, 1));
  let proved: i64 = 0;
  for (let target: u32 = 0; target < sites.targets; target++) {
    let total: u64 = 0;
    store<u64>(sumsPtr, 0);
    for (let point: u32 = 0; point < dual.points; point++) {
      total += min(u64(f64(load<f32>(dual.row(rowsPtr, target) + (point << 2))) * ONE), most);
      store<u64>(sumsPtr + (point << 3), total, 8);
    }
    proved += total;
    for (let site = sites.first(2 * target); site < sites.first(2 * target + 2); site++) {
      const before = load<u64>(sumsPtr + (dual.cut(site) << 3));
      const ptr = loadsPtr + (sites.candidate(site) << 3);
      store<u64>(ptr, load<u64>(ptr) + (site < sites.first(2 * target + 1) ? total - before : before));
    }
  }
  for (let candidate: u32 = 0; candidate < sites.candidates; candidate++) {
    proved -= max<i64>(load<i64>(loadsPtr + (candidate << 3)) - i64(ONE), 0);
  }
  return f64(proved) / ONE;
}
