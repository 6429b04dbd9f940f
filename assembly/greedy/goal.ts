// What a greedy step maximises, and how a chosen primer changes a target.

/** The reach of a site that a primer does not have. */
export const ABSENT = 0x7fff;

/**
 * A target's state, 16 bytes. On each flank only sites with reach below `left` or `right` can still help.
 * Those are the reaches of the nearest chosen sites, or for a flank count one more than the farthest reach
 * that counts. Both are 0 once the target is covered.
 */
@unmanaged
export class TargetState {
  left: u16;
  right: u16;
  /** `left` and `right` as the table of gains last saw them. */
  talliedLeft: u16;
  talliedRight: u16;
  budget: u16;
  /** The target's first hit in the band. */
  rowPtr: usize;
}

@unmanaged
export class Goal {
  /** Nonzero to count covered flanks, as G-FIX and G-VAR do. Otherwise the gain is the fall in cost. */
  countsFlanks: u32;
  /**
   * i16 for each deficit, left + right - B: what a target with that deficit still costs. It is 0 from -B to 0.
   * G-POT's cost is the deficit itself. A flank count has all zeros here.
   */
  costPtr: usize;
  /** A further cost of a target that has no site yet. */
  untouched: i32;
  statesPtr: usize;

  @inline state(target: u32): TargetState {
    return changetype<TargetState>(this.statesPtr + (target << 4));
  }

  @inline cost(deficit: i32, budget: i32): i32 {
    return i32(load<i16>(this.costPtr + (deficit << 1))) + (deficit === budget ? this.untouched : 0);
  }

  /** No one site gains more in a target. */
  @inline mostGain(budget: i32): i32 {
    return this.countsFlanks ? 1 : this.cost(budget, budget);
  }

  /** The gain of a primer whose nearest sites have reaches l and r, for a target that stands at `left` and `right`. */
  @inline gain(left: i32, right: i32, budget: i32, l: i32, r: i32): i32 {
    if (this.countsFlanks) return i32(l < left || r < right) + i32(l < left && r < right && l + r <= budget);
    return this.cost(left + right - budget, budget) - this.cost(min(left, l) + min(right, r) - budget, budget);
  }
}

/**
 * What a target that has a site, and stands at `left` and `right`, costs once it has sites at l and r too.
 * `costPtr` is the goal's, less the budget. A loop over hits is far quicker with this than with `Goal.gain`.
 */
export function costAfter(costPtr: usize, left: i32, right: i32, l: i32, r: i32): i32 {
  return load<i16>(costPtr + ((min(left, l) + min(right, r)) << 1));
}

/** Moves a target on by a chosen primer whose nearest sites have reaches l and r. */
export function advance(goal: Goal, state: TargetState, l: i32, r: i32): void {
  const budget = i32(state.budget);
  let left = i32(state.left);
  let right = i32(state.right);
  if (!goal.countsFlanks) {
    left = min(left, l);
    right = min(right, r);
    if (left + right <= budget) left = right = 0;
  } else if (l < left && r < right && l + r <= budget) {
    left = right = 0;
  } else if (l < left && (r >= right || l <= r)) {
    left = 0;
    right = min(right, budget - l + 1);
  } else if (r < right) {
    right = 0;
    left = min(left, budget - r + 1);
  }
  state.left = u16(left);
  state.right = u16(right);
}
