// Keeps the lists of targets that a pass must visit, and sizes up the work that is left.
import { ABSENT, Goal, TargetState } from "./goal";

/** Past the first few targets, the mean gain is taken from one in this many. */
const GAIN_STRIDE: u32 = 32;

@unmanaged
export class Survey {
  goal!: Goal;
  k: i32;
  /** u32 a target that is not covered. */
  openPtr: usize;
  open: u32;
  /** u32 a target that has moved since the table of gains saw it. */
  movedPtr: usize;
  moved: u32;
  /** Sites that can still help, were all allowed. */
  liveSites: f32;
  /** Sites of the moved targets that the table counts. */
  movedSites: f32;
  /** An estimate of the mean gain of a live site. */
  meanGain: f32;
}

function meanGain(survey: Survey): f32 {
  const goal = survey.goal;
  let gains: i64 = 0;
  let sites: i64 = 0;
  for (let at: u32 = 0; at < survey.open; at += at < GAIN_STRIDE * GAIN_STRIDE ? 1 : GAIN_STRIDE) {
    const state = goal.state(load<u32>(survey.openPtr + (at << 2)));
    const left = i32(state.left);
    const right = i32(state.right);
    const leftSites = max(left - survey.k, 0);
    const rightSites = max(right - survey.k, 0);
    sites += leftSites + rightSites;
    gains += leftSites * goal.gain(left, right, state.budget, left >> 1, ABSENT);
    gains += rightSites * goal.gain(left, right, state.budget, ABSENT, right >> 1);
  }
  return sites > 0 ? f32(gains) / f32(sites) : 1;
}

/** Drops covered targets from the open list and lists the moved ones. Each survey needs a tally before the next. */
export function takeSurvey(survey: Survey): void {
  survey.meanGain = meanGain(survey);
  const statesPtr = survey.goal.statesPtr;
  const k = survey.k;
  const endPtr = survey.openPtr + (survey.open << 2);
  let openPtr = survey.openPtr;
  let movedPtr = survey.movedPtr;
  let liveSites: i64 = 0;
  let movedSites: i64 = 0;
  for (let ptr = openPtr; ptr < endPtr; ptr += 4) {
    const target = load<u32>(ptr);
    const state = changetype<TargetState>(statesPtr + (target << 4));
    const left = i32(state.left);
    const right = i32(state.right);
    const wasLeft = i32(state.talliedLeft);
    const wasRight = i32(state.talliedRight);
    const hasMoved = i32(((left ^ wasLeft) | (right ^ wasRight)) !== 0);
    store<u32>(movedPtr, target);
    movedPtr += hasMoved << 2;
    movedSites += hasMoved * (max(wasLeft - k, 0) + max(wasRight - k, 0));
    store<u32>(openPtr, target);
    openPtr += usize((left | right) !== 0) << 2;
    liveSites += max(left - k, 0) + max(right - k, 0);
  }
  survey.open = u32(openPtr - survey.openPtr) >>> 2;
  survey.moved = u32(movedPtr - survey.movedPtr) >>> 2;
  survey.liveSites = f32(liveSites);
  survey.movedSites = f32(movedSites);
}
