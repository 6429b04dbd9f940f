// Keeps the lists of targets that a pass must visit, and sizes up the work that is left.
import { ABSENT, Goal } from "./goal";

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

/** Drops covered targets from the open list and lists the moved ones. Each survey needs a tally before the next. */
export function takeSurvey(survey: Survey): void {
  const goal = survey.goal;
  const k = survey.k;
  let open: u32 = 0;
  let moved: u32 = 0;
  let liveSites: i64 = 0;
  let movedSites: i64 = 0;
  let gains: i64 = 0;
  let sampledSites: i64 = 0;
  for (let at: u32 = 0; at < survey.open; at++) {
    const target = load<u32>(survey.openPtr + (at << 2));
    const state = goal.state(target);
    const left = i32(state.left);
    const right = i32(state.right);
    const wasLeft = i32(state.talliedLeft);
    const wasRight = i32(state.talliedRight);
    const hasMoved = i32(left !== wasLeft) | i32(right !== wasRight);
    store<u32>(survey.movedPtr + (moved << 2), target);
    moved += hasMoved;
    movedSites += hasMoved * (max(wasLeft - k, 0) + max(wasRight - k, 0));
    store<u32>(survey.openPtr + (open << 2), target);
    open += u32((left | right) !== 0);
    const leftSites = max(left - k, 0);
    const rightSites = max(right - k, 0);
    liveSites += leftSites + rightSites;
    if (at % GAIN_STRIDE !== 0 && at >= GAIN_STRIDE * GAIN_STRIDE) continue;
    sampledSites += leftSites + rightSites;
    gains += leftSites * goal.gain(left, right, state.budget, left >> 1, ABSENT);
    gains += rightSites * goal.gain(left, right, state.budget, ABSENT, right >> 1);
  }
  survey.open = open;
  survey.moved = moved;
  survey.liveSites = f32(liveSites);
  survey.movedSites = f32(movedSites);
  survey.meanGain = sampledSites > 0 ? f32(gains) / f32(sampledSites) : 1;
}
