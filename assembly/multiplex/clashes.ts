// What two primers cost in one pool. Products come from a table. Dimers are found only for the candidates that a search
// comes to want, against the pool that it wants them in, and are then remembered.
import { pairList } from "../dimers/partners";
import { markTried, rowOf } from "../dimers/tried";
import { Copy, exists, KnownDimer, Lane } from "./lane";
import { DIMER_UNIT, MIXING_COST, WEAK_COST } from "./totals";

/** Primers that a candidate is tried against at first, and at most, at a time. More fill the lanes better, but most candidates fail early. */
const FIRST_BATCH: u32 = 32;
export const DIMER_BATCH: u32 = 256;
/** The kernel's energies are in 0.1 cal/mol. */
const KCAL: f32 = 10_000;
/** Each kcal/mol past the limit multiplies a dimer's weight by e to this power, up to a knee, and from there adds to it. */
const STEEPNESS: f32 = 1.8;
const KNEE: f32 = 1.3;
const SLOPE: f32 = 3;

/** In units of 1 / DIMER_UNIT of a dimer at the limit. */
export function dimerWeight(excess: i32): u32 {
  const kcal = f32(excess) / KCAL;
  return u32(DIMER_UNIT * (Mathf.exp(STEEPNESS * min(kcal, KNEE)) + SLOPE * max<f32>(0, kcal - KNEE)));
}

function remember(lane: Lane, candidate: u32, partner: u32, weight: u32): void {
  const usage = lane.usage(candidate);
  const known = changetype<KnownDimer>(lane.knownPtr);
  known.partner = partner;
  known.weight = weight;
  known.next = usage.known;
  usage.known = known;
  lane.knownPtr += offsetof<KnownDimer>();
}

/** Returns whether the dimer is news. Once the store is full nothing is, so that the totals stay true to it. */
function learn(lane: Lane, candidate: u32, partner: u32, weight: u32): bool {
  if (lane.knownPtr + 2 * offsetof<KnownDimer>() > lane.knownEnd) return false;
  for (let known = lane.usage(candidate).known; exists(known); known = known.next) {
    if (known.partner === partner) return false;
  }
  remember(lane, candidate, partner, weight);
  if (partner !== candidate) remember(lane, partner, candidate, weight);
  return true;
}

/** Tries a candidate against a pool's primers until it finds new dimers, and returns their weight: 0 once it has tried all. */
export function findNewDimers(lane: Lane, candidate: u32, pool: u32): u32 {
  const oligos = lane.problem.oligos;
  if (!exists(oligos) || lane.blind) return 0;
  const usage = lane.usage(candidate);
  const listPtr = lane.batchPtr;
  const outPtr = listPtr + 4 * DIMER_BATCH;
  const energiesPtr = lane.problem.dimersClash ? outPtr + 4 * DIMER_BATCH : 0;
  let count = u32(usage.triedStamp === 0);
  store<u32>(listPtr, candidate);
  if (usage.triedPool !== pool || count) usage.triedStamp = 1;
  usage.triedPool = pool;
  let untried = changetype<Copy>(0);
  for (let copy = lane.newest(pool); exists(copy) && copy.stamp > usage.triedStamp; copy = copy.older) {
    untried = copy;
    lane.work += 2;
  }
  let news: u32 = 0;
  for (
    let batch = FIRST_BATCH;
    news === 0 && (count > 0 || exists(untried));
    count = 0, batch = min(2 * batch, DIMER_BATCH)
  ) {
    // A primer that left and came back counts as newer, so about a third of these have been tried before.
    const rowPtr = rowOf(lane.tried, candidate, batch);
    for (; count < batch && exists(untried); untried = untried.newer, lane.work += 3) {
      store<u32>(listPtr + (count << 2), untried.candidate);
      count += u32(markTried(lane.tried, rowPtr, untried.candidate));
      usage.triedStamp = untried.stamp;
    }
    const found = pairList(oligos, candidate, listPtr, count, outPtr, energiesPtr, lane.dimerScratchPtr);
    for (let at: u32 = 0; at < found; at++) {
      const weight = dimerWeight(energiesPtr ? oligos.limit - load<i32>(energiesPtr + (at << 2)) : 0);
      if (learn(lane, candidate, load<u32>(outPtr + (at << 2)), weight)) news += weight;
    }
    lane.work += lane.problem.pairWork * ((count + 15) & ~15);
  }
  return news;
}

/** What a candidate that is not in a pool would cost there, as far as is known. */
export function clashCost(lane: Lane, candidate: u32, pool: u32): f32 {
  const problem = lane.problem;
  const end = problem.firstPair(candidate + 1);
  let cost: f32 = 0;
  for (let at = problem.firstPair(candidate); at < end; at++, lane.work += 2) {
    const pair = problem.pair(at);
    if (pair.other !== candidate && !lane.holds(pool, pair.other)) continue;
    cost += lane.offTargetCost * f32(pair.offTarget) + WEAK_COST * f32(pair.weak) + MIXING_COST * f32(pair.mixes);
  }
  for (let known = lane.usage(candidate).known; exists(known); known = known.next, lane.work += 5) {
    if (known.partner === candidate || lane.holds(pool, known.partner)) cost += lane.dimerCost * f32(known.weight);
  }
  return cost;
}

/** Adds the clashes of a candidate that is in a pool, or with a `sign` of -1 takes them away. */
export function countClashes(lane: Lane, candidate: u32, pool: u32, sign: i32): void {
  const problem = lane.problem;
  const usage = lane.usage(candidate);
  const end = problem.firstPair(candidate + 1);
  for (let at = problem.firstPair(candidate); at < end; at++, lane.work += 2) {
    const pair = problem.pair(at);
    if (!lane.holds(pool, pair.other)) continue;
    lane.now.offTarget += sign * i32(pair.offTarget);
    lane.now.weak += sign * i32(pair.weak);
    lane.now.mixing += sign * i32(pair.mixes);
    usage.count(pair, sign);
    if (pair.other !== candidate) lane.usage(pair.other).count(pair, sign);
  }
  for (let known = usage.known; exists(known); known = known.next, lane.work += 5) {
    if (!lane.holds(pool, known.partner)) continue;
    const change = sign * i32(known.weight);
    lane.now.dimers += change;
    usage.dimers += change;
    if (known.partner !== candidate) lane.usage(known.partner).dimers += change;
  }
}

/**
 * How many amplicons of a target's pool overlap, and differ from, the one that these reaches would give it.
 * Adds `change` to the count of each.
 */
export function countOverlaps(lane: Lane, target: u32, left: i32, right: i32, change: i32): u32 {
  const place = lane.problem.target(target);
  const pool = lane.assigned(target).pool;
  const start = i64(place.start) - left;
  const end = i64(place.end) + right;
  let count: u32 = 0;
  for (let at = place.nearFrom; at < place.nearTo; at++) {
    const laps = i32(at >= place.ringTo) - i32(at < place.ringFrom);
    const near = u32(at - laps * (place.ringTo - place.ringFrom));
    const assigned = lane.assigned(near);
    if (near === target || assigned.pool !== pool || assigned.cost > 0) continue;
    const shift = i64(laps) * i64(place.lap);
    const otherStart = i64(lane.problem.target(near).start) + shift - (assigned.left >> 1);
    const otherEnd = i64(lane.problem.target(near).end) + shift + (assigned.right >> 1);
    if (otherStart >= end || start >= otherEnd || (otherStart === start && otherEnd === end)) continue;
    assigned.overlaps += change;
    count++;
  }
  lane.work += 3 * (place.nearTo - place.nearFrom);
  return count;
}
