// Prices changes without making them: which primer a target should get, and what a primer's leaving would cost.
import { clashCost, countOverlaps, findNewDimers } from "./clashes";
import { costOf } from "./front";
import { Lane, randomBelow, randomShare, readFront, STALE } from "./lane";
import { NONE, PanelSite } from "./panel";
import { COPY_COST, OVERLAP_COST } from "./totals";

/** Stands for every pool that holds a primer. */
export const ALL_POOLS = NONE;

/** What a primer's leaving a pool would cost the targets. */
export function lossOf(lane: Lane, candidate: u32, pool: u32): f32 {
  const panel = lane.panel;
  let loss: f32 = 0;
  for (let at = panel.column(candidate), end = panel.column(candidate + 1), last = NONE; at < end; at++) {
    const target = panel.site(at).flank >>> 1;
    const seat = lane.seat(target);
    lane.work += 4;
    if (target === last || (pool === ALL_POOLS ? !lane.holds(seat.pool, candidate) : seat.pool !== pool)) continue;
    last = target;
    readFront(lane, seat, candidate, lane.trial);
    loss += seat.weight * (costOf(panel, panel.target(target), lane.trial) - seat.cost);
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
function costOfSwap(lane: Lane, site: PanelSite): f32 {
  const panel = lane.panel;
  const seat = lane.seat(site.flank >>> 1);
  const target = panel.target(site.flank >>> 1);
  const old = site.flank & 1 ? seat.rightPrimer : seat.leftPrimer;
  if (old < panel.kept) return f32.POSITIVE_INFINITY;
  const loss = knownLoss(lane, old);
  readFront(lane, seat, old, lane.trial);
  const share = seat.weight * costOf(panel, target, lane.trial);
  lane.trial.enter(site.flank & 1, site.mark, site.candidate);
  return costOf(panel, target, lane.trial) === 0 ? loss - share - lane.primerWorth : f32.POSITIVE_INFINITY;
}

/**
 * How much a candidate would help the targets of a pool, and those of other pools that it could be copied to.
 * -Infinity where it would not help `wanting`.
 */
export function gainOf(lane: Lane, candidate: u32, pool: u32, wanting: u32): f32 {
  const panel = lane.panel;
  const trial = lane.trial;
  let gain: f32 = 0;
  let at = panel.column(candidate);
  const end = panel.column(candidate + 1);
  lane.work += 10 + 8 * (end - at);
  while (at < end) {
    const target = panel.site(at).flank >>> 1;
    const seat = lane.seat(target);
    if (seat.cost === 0 && (seat.pool !== pool || !panel.strict)) {
      at++;
      continue;
    }
    const first = at;
    trial.copy(seat);
    for (; at < end && panel.site(at).flank >>> 1 === target; at++) {
      trial.enter(panel.site(at).flank & 1, panel.site(at).mark, candidate);
    }
    const cost = inline.always(costOf(panel, panel.target(target), trial));
    if (seat.pool !== pool && (cost > seat.cost || lane.holds(seat.pool, candidate))) continue;
    if (seat.cost === 0 && cost > 0) {
      const swap = at === first + 1 ? costOfSwap(lane, panel.site(first)) : f32.POSITIVE_INFINITY;
      gain -= min(swap, seat.weight * cost);
      continue;
    }
    gain += seat.weight * (seat.cost - cost);
    if (target !== wanting) continue;
    if (cost >= seat.cost) return f32.NEGATIVE_INFINITY;
    // Where a side has no site yet, the amplicon will at least reach the target's end.
    const left = cost === 0 || trial.leftPrimer === candidate ? trial.left >> 1 : 0;
    const right = cost === 0 || trial.rightPrimer === candidate ? trial.right >> 1 : 0;
    if (countOverlaps(lane, target, left, right, 0) > 0) gain -= seat.weight * OVERLAP_COST;
  }
  return gain;
}

@unmanaged
class Offer {
  candidate: u32;
  /** At least its true worth. */
  worth: f32;
  /** Whether `worth` has its known clashes taken off. */
  priced: u32;
}

/** Lists the candidates that would help a target, with their worth before clashes. Returns the end of the list. */
function listOffers(lane: Lane, target: u32, noise: f32, barredFrom: u32): usize {
  const panel = lane.panel;
  const seat = lane.seat(target);
  let ptr = lane.offersPtr;
  for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
    const nearest = flank & 1 ? seat.right : seat.left;
    for (let at = panel.first(flank), end = panel.first(flank + 1); at < end; at++) {
      const site = panel.site(panel.row(at));
      if (site.mark >= nearest) break;
      const usage = lane.usage(site.candidate);
      if (site.mark & 1 || (usage.move >= barredFrom && usage.copies === 0)) continue;
      const gain = gainOf(lane, site.candidate, seat.pool, target);
      if (gain === f32.NEGATIVE_INFINITY) continue;
      const owned = usage.copies !== 0 || site.candidate < panel.kept;
      const offer = changetype<Offer>(ptr);
      offer.candidate = site.candidate;
      offer.worth =
        gain + noise * randomShare(lane) - (owned ? COPY_COST : panel.primerCost + panel.price(site.candidate));
      offer.priced = 0;
      ptr += offsetof<Offer>();
    }
  }
  return ptr;
}

/**
 * The best candidate for a target, or NONE. Those that left in move `barredFrom` or
 * later are passed over. Clashes only lower a worth, so they are looked up for the leader alone, until it stays ahead.
 */
export function bestFor(lane: Lane, target: u32, noise: f32, barredFrom: u32): u32 {
  const pool = lane.seat(target).pool;
  const endPtr = listOffers(lane, target, noise, barredFrom);
  while (endPtr > lane.offersPtr) {
    let leader = changetype<Offer>(lane.offersPtr);
    for (let ptr = lane.offersPtr; ptr < endPtr; ptr += offsetof<Offer>()) {
      if (changetype<Offer>(ptr).worth > leader.worth) leader = changetype<Offer>(ptr);
    }
    lane.work += u32(endPtr - lane.offersPtr) >>> 3;
    const known: f32 = leader.priced ? 0 : clashCost(lane, leader.candidate, pool);
    const charge = known > 0 ? known : lane.dimerCost * f32(findNewDimers(lane, leader.candidate, pool));
    leader.priced = 1;
    leader.worth -= charge;
    if (charge === 0) return leader.candidate;
  }
  return NONE;
}

/** One of the primers that bind a target in its pool and may leave, at random, or NONE. */
export function anyPrimerOf(lane: Lane, target: u32): u32 {
  const seat = lane.seat(target);
  let picked = NONE;
  for (let side = 0, count: u32 = 0; side < 2; side++) {
    for (let at = side ? seat.rightSites : seat.leftSites; at !== NONE; at = lane.next(at)) {
      const candidate = lane.panel.site(at).candidate;
      if (candidate >= lane.panel.pinned && randomBelow(lane, ++count) === 0) picked = candidate;
    }
  }
  return picked;
}

/** Of the primers that bind a target in its pool and may leave, the one whose leaving costs least, or NONE. Newcomers are last. */
export function leastPrimerOf(lane: Lane, target: u32): u32 {
  const seat = lane.seat(target);
  let least = NONE;
  let leastLoss = f32.POSITIVE_INFINITY;
  for (let side = 0; side < 2; side++) {
    for (let at = side ? seat.rightSites : seat.leftSites; at !== NONE; at = lane.next(at)) {
      const candidate = lane.panel.site(at).candidate;
      if (candidate < lane.panel.pinned) continue;
      const loss = lane.usage(candidate).move === lane.move ? f32.MAX_VALUE : knownLoss(lane, candidate);
      if (loss >= leastLoss) continue;
      least = candidate;
      leastLoss = loss;
    }
  }
  return least;
}
