// Prices changes without making them: which primer a target should get, and what a primer's leaving would cost.
import { clashCost, countOverlaps, findNewDimers } from "./clashes";
import { costOf } from "./front";
import { Lane, randomBelow, randomShare, readFront, STALE } from "./lane";
import { MultiplexSite, NONE } from "./problem";
import { COPY_COST, OVERLAP_COST } from "./totals";

/** Stands for every pool that holds a primer. */
export const ALL_POOLS = NONE;

/** What a primer's leaving a pool would cost the targets. */
export function lossOf(lane: Lane, candidate: u32, pool: u32): f32 {
  const problem = lane.problem;
  let loss: f32 = 0;
  for (let at = problem.column(candidate), end = problem.column(candidate + 1), last = NONE; at < end; at++) {
    const target = problem.site(at).flank >>> 1;
    const assigned = lane.assigned(target);
    lane.work += 4;
    if (target === last || (pool === ALL_POOLS ? !lane.holds(assigned.pool, candidate) : assigned.pool !== pool))
      continue;
    last = target;
    readFront(lane, assigned, candidate, lane.trial);
    loss += assigned.weight * (costOf(problem, problem.target(target), lane.trial) - assigned.cost);
  }
  return loss;
}

/** What a primer's leaving all its pools would cost the targets. */
export function knownLoss(lane: Lane, candidate: u32): f32 {
  const usage = lane.usage(candidate);
  if (usage.loss === STALE) usage.loss = lossOf(lane, candidate, ALL_POOLS);
  return usage.loss;
}

/**
 * What it costs to put right a covered target that a new site spoils, by dropping the primer whose place the site takes.
 * That frees a primer, so where the old one serves no other target the cost is negative. Infinite where it would not do.
 */
function costOfSwap(lane: Lane, site: MultiplexSite): f32 {
  const problem = lane.problem;
  const assigned = lane.assigned(site.flank >>> 1);
  const target = problem.target(site.flank >>> 1);
  const old = site.flank & 1 ? assigned.rightPrimer : assigned.leftPrimer;
  if (old < problem.kept) return f32.POSITIVE_INFINITY;
  const loss = knownLoss(lane, old);
  readFront(lane, assigned, old, lane.trial);
  const share = assigned.weight * costOf(problem, target, lane.trial);
  lane.trial.enter(site.flank & 1, site.mark, site.candidate);
  return costOf(problem, target, lane.trial) === 0 ? loss - share - lane.primerWorth : f32.POSITIVE_INFINITY;
}

/**
 * How much a candidate would help the targets of a pool, and those of other pools that it could be copied to.
 * -Infinity where it would not help `wanting`.
 */
export function gainOf(lane: Lane, candidate: u32, pool: u32, wanting: u32): f32 {
  const problem = lane.problem;
  const trial = lane.trial;
  let gain: f32 = 0;
  let at = problem.column(candidate);
  const end = problem.column(candidate + 1);
  lane.work += 10 + 8 * (end - at);
  while (at < end) {
    const target = problem.site(at).flank >>> 1;
    const assigned = lane.assigned(target);
    if (assigned.cost === 0 && (assigned.pool !== pool || !problem.strict)) {
      at++;
      continue;
    }
    const first = at;
    trial.copy(assigned);
    for (; at < end && problem.site(at).flank >>> 1 === target; at++) {
      trial.enter(problem.site(at).flank & 1, problem.site(at).mark, candidate);
    }
    const cost = inline.always(costOf(problem, problem.target(target), trial));
    if (assigned.pool !== pool && (cost > assigned.cost || lane.holds(assigned.pool, candidate))) continue;
    if (assigned.cost === 0 && cost > 0) {
      const swap = at === first + 1 ? costOfSwap(lane, problem.site(first)) : f32.POSITIVE_INFINITY;
      gain -= min(swap, assigned.weight * cost);
      continue;
    }
    gain += assigned.weight * (assigned.cost - cost);
    if (target !== wanting) continue;
    if (cost >= assigned.cost) return f32.NEGATIVE_INFINITY;
    // Where a side has no site yet, the amplicon will at least reach the target's end.
    const left = cost === 0 || trial.leftPrimer === candidate ? trial.left >> 1 : 0;
    const right = cost === 0 || trial.rightPrimer === candidate ? trial.right >> 1 : 0;
    if (countOverlaps(lane, target, left, right, 0) > 0) gain -= assigned.weight * OVERLAP_COST;
  }
  return gain;
}

@unmanaged
class Choice {
  candidate: u32;
  /** At least its true worth. */
  worth: f32;
  /** 1 once `worth` has its known clashes taken off, and 2 once the search for its dimers has begun. */
  priced: u32;
}

/** Lists the candidates that would help a target, with their worth before clashes. Returns the end of the list. */
function listChoices(lane: Lane, target: u32, noise: f32, barredFrom: u32): usize {
  const problem = lane.problem;
  const assigned = lane.assigned(target);
  let ptr = lane.choicesPtr;
  for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
    const nearest = flank & 1 ? assigned.right : assigned.left;
    for (let at = problem.first(flank), end = problem.first(flank + 1); at < end; at++) {
      const site = problem.site(problem.row(at));
      if (site.mark >= nearest) break;
      const usage = lane.usage(site.candidate);
      if (site.mark & 1 || (usage.move >= barredFrom && usage.copies === 0)) continue;
      const gain = gainOf(lane, site.candidate, assigned.pool, target);
      if (gain === f32.NEGATIVE_INFINITY) continue;
      const free = usage.copies !== 0 || site.candidate < problem.kept;
      const choice = changetype<Choice>(ptr);
      choice.candidate = site.candidate;
      const costs = problem.candidate(site.candidate);
      const cost = free ? COPY_COST : problem.primerCost + costs.price + costs.penalty + costs.flaw;
      choice.worth = gain + noise * randomShare(lane) - cost;
      choice.priced = 0;
      ptr += offsetof<Choice>();
    }
  }
  return ptr;
}

/**
 * The best candidate for a target, or NONE. Those that left in move `barredFrom` or later are passed over. Clashes only
 * lower a worth, so they are looked up for the leader alone, until it stays ahead. Once the lane's allowance is spent,
 * only the candidates that it has begun on stay in the race.
 */
export function bestFor(lane: Lane, target: u32, noise: f32, barredFrom: u32): u32 {
  const pool = lane.assigned(target).pool;
  const endPtr = listChoices(lane, target, noise, barredFrom);
  for (let spent: u32 = 0; endPtr > lane.choicesPtr; ) {
    let leader = changetype<Choice>(lane.choicesPtr);
    for (let ptr = lane.choicesPtr; ptr < endPtr; ptr += offsetof<Choice>()) {
      if (changetype<Choice>(ptr).worth > leader.worth) leader = changetype<Choice>(ptr);
    }
    lane.work += u32(endPtr - lane.choicesPtr) >>> 3;
    if (spent > lane.allowance && leader.priced < 2) {
      leader.worth = f32.NEGATIVE_INFINITY;
      continue;
    }
    let charge: f32 = leader.priced ? 0 : clashCost(lane, leader.candidate, pool);
    leader.priced = charge > 0 ? 1 : 2;
    if (charge === 0) {
      const before = lane.work;
      charge = lane.dimerCost * f32(findNewDimers(lane, leader.candidate, pool));
      spent += lane.work - before;
    }
    leader.worth -= charge;
    if (charge === 0) return leader.candidate;
  }
  return NONE;
}

/** One of the primers that bind a target in its pool and may leave, at random, or NONE. */
export function anyPrimerOf(lane: Lane, target: u32): u32 {
  const assigned = lane.assigned(target);
  let picked = NONE;
  for (let side = 0, count: u32 = 0; side < 2; side++) {
    for (let at = side ? assigned.rightSites : assigned.leftSites; at !== NONE; at = lane.next(at)) {
      const candidate = lane.problem.site(at).candidate;
      if (!lane.problem.isPinned(candidate, assigned.pool) && randomBelow(lane, ++count) === 0) picked = candidate;
    }
  }
  return picked;
}

/** Of the primers that bind a target in its pool and may leave, the one whose leaving costs least, or NONE. Newcomers are last. */
export function leastPrimerOf(lane: Lane, target: u32): u32 {
  const assigned = lane.assigned(target);
  let least = NONE;
  let leastLoss = f32.POSITIVE_INFINITY;
  for (let side = 0; side < 2; side++) {
    for (let at = side ? assigned.rightSites : assigned.leftSites; at !== NONE; at = lane.next(at)) {
      const candidate = lane.problem.site(at).candidate;
      if (lane.problem.isPinned(candidate, assigned.pool)) continue;
      const loss = lane.usage(candidate).move === lane.move ? f32.MAX_VALUE : knownLoss(lane, candidate);
      if (loss >= leastLoss) continue;
      least = candidate;
      leastLoss = loss;
    }
  }
  return least;
}
