// A site's gain depends on its reach alone, so a flank's gains are a slice of the cost table: 8 sites a step.
import { Flanks } from "../lib/flanks";
import { Goal, TargetState } from "./goal";

/** A pass that adds the gains of some targets' sites to a table, by primer. */
@unmanaged
export class Tally {
  flanks!: Flanks;
  goal!: Goal;
  /** u32 a target to visit. */
  targetsPtr: usize;
  /** Nonzero where the table already holds the targets' tallied gains, so that only the change is added. */
  incremental: u32;
  /** Sites that gain less than this may be left out. It is 0 in an incremental tally. */
  leastGain: i32;
  /** The table's own memory for each thread. */
  lanesPtr: usize;
  laneBytes: u32;
  /** Set once a sum has reached 2^31, after which the table is not to be trusted. */
  overflowed: u32;

  @inline target(at: u32): u32 {
    return load<u32>(this.targetsPtr + (at << 2));
  }

  @inline lane(lane: u32): usize {
    return this.lanesPtr + lane * this.laneBytes;
  }
}

/** Records that the table has seen a target as it stands. */
export function markTallied(state: TargetState): void {
  state.talliedLeft = state.left;
  state.talliedRight = state.right;
}

/** How many of a flank's sites can still help, were all allowed. It may be negative. */
export function liveSites(state: TargetState, flank: u32, k: i32): i32 {
  return min(i32(flank & 1 ? state.right : state.left), i32(state.budget) - k + 1) - k;
}

/** The gain of a site that covers its target. */
export function topGain(goal: Goal, own: i32, other: i32, budget: i32): i32 {
  return goal.countsFlanks ? 1 : goal.cost(own + other - budget, budget);
}

/** An i16 a site: how far its gain falls short of the top one. The site at reach r leaves the deficit r + other - B. */
export function restsOf(goal: Goal, k: i32, other: i32, budget: i32): usize {
  return goal.costPtr + ((k + other - budget) << 1);
}

/** How many of the first `sites` sites fall short of the top gain by at most `most`. Farther sites fall shorter. */
function sitesBefore(restPtr: usize, sites: i32, most: i32): i32 {
  let count = 0;
  for (let step = 1 << (31 - clz(sites | 1)); step > 0 && sites > 0; step >>= 1) {
    const next = min(count + step, sites);
    count = select<i32>(next, count, load<i16>(restPtr + (next << 1) - 2) <= most);
  }
  return count;
}

/**
 * Writes an i16 a site to `outPtr`: what the site adds to its primer's entry, which is 0 if it is not allowed.
 * Returns how many sites matter; the entries are valid up to the next multiple of 8.
 */
export function fillProfile(tally: Tally, flank: u32, outPtr: usize): i32 {
  const goal = tally.goal;
  const k = tally.flanks.k;
  const state = goal.state(flank >>> 1);
  const budget = i32(state.budget);
  const right = (flank & 1) !== 0;
  const own = i32(right ? state.right : state.left);
  const other = i32(right ? state.left : state.right);
  const oldOwn = tally.incremental ? i32(right ? state.talliedRight : state.talliedLeft) : 0;
  const oldOther = tally.incremental ? i32(right ? state.talliedLeft : state.talliedRight) : 0;
  const top = topGain(goal, own, other, budget);
  const oldTop = topGain(goal, oldOwn, oldOther, budget);
  const restPtr = restsOf(goal, k, other, budget);
  const oldRestPtr = restsOf(goal, k, oldOther, budget);
  let sites = min(max(own, oldOwn), budget - k + 1) - k;
  if (tally.leastGain > 0) sites = sitesBefore(restPtr, sites, top - tally.leastGain);
  if (sites <= 0) return 0;

  const allowedPtr = tally.flanks.allowed(flank);
  if (ASC_FEATURE_SIMD) {
    const bits = i16x8(1, 2, 4, 8, 16, 32, 64, 128);
    const tops = i16x8.splat(i16(top));
    const oldTops = i16x8.splat(i16(oldTop));
    const owns = i16x8.splat(i16(own - k));
    const oldOwns = i16x8.splat(i16(oldOwn - k));
    let site = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
    let at = 0;
    do {
      const gain = v128.and(i16x8.sub(tops, v128.load(restPtr + (at << 1))), i16x8.lt_s(site, owns));
      const old = v128.and(i16x8.sub(oldTops, v128.load(oldRestPtr + (at << 1))), i16x8.lt_s(site, oldOwns));
      const allowed = i16x8.eq(v128.and(v128.load8_splat(allowedPtr + (at >>> 3)), bits), bits);
      v128.store(outPtr + (at << 1), v128.and(i16x8.sub(gain, old), allowed));
      site = i16x8.add(site, i16x8.splat(8));
      at += 8;
    } while (at < sites);
  } else {
    for (let at = 0; at < ((sites + 7) & ~7); at++) {
      const gain = at + k < own ? top - load<i16>(restPtr + (at << 1)) : 0;
      const old = at + k < oldOwn ? oldTop - load<i16>(oldRestPtr + (at << 1)) : 0;
      store<i16>(outPtr + (at << 1), (gain - old) * ((i32(load<u8>(allowedPtr + (at >>> 3))) >>> (at & 7)) & 1));
    }
  }
  return sites;
}
