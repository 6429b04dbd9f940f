// What two primers cost in one pool. Off-target products come from a table. Dimers are found only for the candidates
// that a search comes to want, against the pool that it wants them in, and are then remembered.
import { findPartners } from "../dimers";
import { Copy, exists, Lane } from "./lane";

const BATCH: u32 = 32;

function remember(lane: Lane, candidate: u32, partner: u32): void {
  const usage = lane.usage(candidate);
  store<u32>(lane.partnersPtr, partner);
  store<u32>(lane.partnersPtr, usage.partners, 4);
  usage.partners = lane.partnersPtr;
  lane.partnersPtr += 8;
}

/** Returns whether the dimer is news. Once the store is full nothing is, so that the totals stay true to it. */
function learn(lane: Lane, candidate: u32, partner: u32): bool {
  if (lane.partnersPtr + 16 > lane.partnersEnd) return false;
  for (let ptr: usize = lane.usage(candidate).partners; ptr; ptr = load<u32>(ptr, 4)) {
    if (load<u32>(ptr) === partner) return false;
  }
  remember(lane, candidate, partner);
  if (partner !== candidate) remember(lane, partner, candidate);
  return true;
}

/** Tries a candidate against a pool's primers until it finds new dimers, and returns how many: 0 once it has tried all. */
export function findNewDimers(lane: Lane, candidate: u32, pool: u32): u32 {
  const oligos = lane.panel.oligos;
  if (!exists(oligos)) return 0;
  const usage = lane.usage(candidate);
  const listPtr = lane.batchPtr;
  const outPtr = listPtr + 4 * BATCH;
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
  for (; news === 0 && (count > 0 || exists(untried)); count = 0) {
    for (; count < BATCH && exists(untried); untried = untried.newer) {
      store<u32>(listPtr + (count++ << 2), untried.candidate);
      usage.triedStamp = untried.stamp;
    }
    const found = findPartners(oligos, candidate, listPtr, count, outPtr, lane.dimerScratchPtr);
    for (let at: u32 = 0; at < found; at++) news += u32(learn(lane, candidate, load<u32>(outPtr + (at << 2))));
    lane.work += lane.panel.pairWork * ((count + 15) & ~15);
  }
  return news;
}

/** What a candidate that is not in a pool would cost there, as far as is known. */
export function clashCost(lane: Lane, candidate: u32, pool: u32): f32 {
  const fromPtr = lane.panel.pairs(candidate);
  const endPtr = lane.panel.pairs(candidate + 1);
  let offTarget: u32 = 0;
  let dimers: u32 = 0;
  for (let ptr = fromPtr; ptr < endPtr; ptr += 8) {
    const other = load<u32>(ptr);
    if (other === candidate || lane.holds(pool, other)) offTarget += load<u16>(ptr, 4);
  }
  lane.work += u32(endPtr - fromPtr) >>> 2;
  for (let ptr: usize = lane.usage(candidate).partners; ptr; ptr = load<u32>(ptr, 4)) {
    const other = load<u32>(ptr);
    dimers += u32(other === candidate || lane.holds(pool, other));
    lane.work += 5;
  }
  return lane.offTargetCost * f32(offTarget) + lane.dimerCost * f32(dimers);
}

/** Adds the clashes of a candidate that is in a pool, or with a `sign` of -1 takes them away. */
export function countClashes(lane: Lane, candidate: u32, pool: u32, sign: i32): void {
  const usage = lane.usage(candidate);
  const fromPtr = lane.panel.pairs(candidate);
  const endPtr = lane.panel.pairs(candidate + 1);
  for (let ptr = fromPtr; ptr < endPtr; ptr += 8) {
    const other = load<u32>(ptr);
    if (!lane.holds(pool, other)) continue;
    const change = sign * i32(load<u16>(ptr, 4));
    lane.now.offTarget += change;
    usage.offTarget += change;
    if (other !== candidate) lane.usage(other).offTarget += change;
  }
  lane.work += u32(endPtr - fromPtr) >>> 2;
  for (let ptr: usize = usage.partners; ptr; ptr = load<u32>(ptr, 4)) {
    const other = load<u32>(ptr);
    lane.work += 5;
    if (!lane.holds(pool, other)) continue;
    lane.now.dimers += sign;
    usage.dimers += sign;
    if (other !== candidate) lane.usage(other).dimers += sign;
  }
}

/**
 * How many amplicons of a target's pool overlap, and differ from, the one that these reaches would give it.
 * Adds `change` to the count of each.
 */
export function countOverlaps(lane: Lane, target: u32, left: i32, right: i32, change: i32): u32 {
  const place = lane.panel.target(target);
  const pool = lane.seat(target).pool;
  const start = i64(place.start) - left;
  const end = i64(place.end) + right;
  let count: u32 = 0;
  for (let at = place.nearFrom; at < place.nearTo; at++) {
    const laps = i32(at >= place.ringTo) - i32(at < place.ringFrom);
    const near = u32(at - laps * (place.ringTo - place.ringFrom));
    const seat = lane.seat(near);
    if (near === target || seat.pool !== pool || seat.cost > 0) continue;
    const shift = i64(laps) * i64(place.lap);
    const otherStart = i64(lane.panel.target(near).start) + shift - (seat.left >> 1);
    const otherEnd = i64(lane.panel.target(near).end) + shift + (seat.right >> 1);
    if (otherStart >= end || start >= otherEnd || (otherStart === start && otherEnd === end)) continue;
    seat.overlaps += change;
    count++;
  }
  lane.work += 3 * (place.nearTo - place.nearFrom);
  return count;
}
