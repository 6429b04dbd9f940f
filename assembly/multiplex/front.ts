// What a target's nearest sites make of it. With a ≤ a' the reaches of its two nearest left sites and b ≤ b' those on
// the right, its shortest product has a + b, and is its only one when a' + b and a + b' are both past the budget.
import { Multiplex, MultiplexTarget, NONE } from "./problem";

/** The mark of no site, and the read reach of a target that need not be read. */
export const FAR = 60_000;

// About the primers that it takes to mend a target. They only guide choices, and were tuned on generated targets.
const UNTOUCHED: f32 = 2;
const ONE_SIDED: f32 = 0.8;
const SPOILED: f32 = 1.5;
const EACH_FAULT: f32 = 0.3;

/** For each side, the marks of the two nearest sites and the candidate of the nearest. */
@unmanaged
export class Front {
  left: i32;
  nextLeft: i32;
  leftPrimer: u32;
  right: i32;
  nextRight: i32;
  rightPrimer: u32;

  @inline clear(): void {
    this.left = this.nextLeft = this.right = this.nextRight = FAR;
    this.leftPrimer = this.rightPrimer = NONE;
  }

  @inline copy(other: Front): void {
    store<u64>(changetype<usize>(this), load<u64>(changetype<usize>(other)));
    store<u64>(changetype<usize>(this), load<u64>(changetype<usize>(other), 8), 8);
    store<u64>(changetype<usize>(this), load<u64>(changetype<usize>(other), 16), 16);
  }

  @inline enter(side: u32, mark: i32, candidate: u32): void {
    const ptr = changetype<usize>(this) + 12 * side;
    const nearest = load<i32>(ptr);
    store<i32>(ptr, min(load<i32>(ptr, 4), max(nearest, mark)), 4);
    store<u32>(ptr, select<u32>(candidate, load<u32>(ptr, 8), mark < nearest), 8);
    store<i32>(ptr, min(nearest, mark));
  }
}

/** Whether a pair with one product at a target makes any other, together or each with itself. */
function amplifiesElsewhere(problem: Multiplex, left: u32, right: u32): bool {
  const own = u32(left === right);
  for (let at = problem.firstPair(left), end = problem.firstPair(left + 1); at < end; at++) {
    const pair = problem.pair(at);
    if (pair.other === left ? pair.products > own : pair.other === right && pair.products > 1) return true;
  }
  for (let at = problem.firstPair(right), end = problem.firstPair(right + 1); at < end; at++) {
    if (problem.pair(at).other === right) return problem.pair(at).products > own;
  }
  return false;
}

/** Whether no read would pass the target, or both its primers have the same tail. */
function isUnreadable(problem: Multiplex, target: MultiplexTarget, front: Front): bool {
  if (target.readReach === FAR) return false;
  const tail = problem.candidate(front.leftPrimer).tail;
  return (
    min(front.left, front.right) >> 1 > target.readReach ||
    (tail !== 0 && tail === problem.candidate(front.rightPrimer).tail)
  );
}

/** Whether a target that is not covered has a product all the same. */
export function isSpoiled(target: MultiplexTarget, front: Front): bool {
  return (front.left >> 1) + (front.right >> 1) <= target.budget;
}

/** 0 exactly where the target is covered as asked. */
export function costOf(problem: Multiplex, target: MultiplexTarget, front: Front): f32 {
  const budget = target.budget;
  const left = front.left >> 1;
  const right = front.right >> 1;
  const nextLeft = problem.unique ? min(front.nextLeft >> 1, budget) : budget;
  const nextRight = problem.unique ? min(front.nextRight >> 1, budget) : budget;
  if (left + right <= budget) {
    const faults =
      ((front.left | front.right) & 1) +
      i32(left + right < target.least) +
      i32(isUnreadable(problem, target, front)) +
      i32(nextLeft + right <= budget) +
      i32(left + nextRight <= budget);
    if (faults > 0) return SPOILED + EACH_FAULT * f32(faults);
    const repeated = problem.unique === 2 && amplifiesElsewhere(problem, front.leftPrimer, front.rightPrimer);
    return repeated ? SPOILED + EACH_FAULT : 0;
  }
  // The stretch of the facing flank in which a partner of a nearest site would do.
  const room = max(front.left & 1 ? 0 : nextLeft - left, front.right & 1 ? 0 : nextRight - right);
  if (room <= 0) return UNTOUCHED;
  const shut: f32 = 1 - f32(room) / f32(budget);
  return ONE_SIDED + problem.roomCost * shut * shut;
}
