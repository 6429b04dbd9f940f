// Ruin and recreate. A move takes primers from a target, or the target to another pool; gives the best primers to the
// targets that this leaves short; drops those that have become spare; and is undone unless the totals allow it.
// No move that is kept uncovers more targets than it covers, unless it sheds a surplus of clashes.
import { addCopy, beginMove, dropCopy, JOURNAL_SIZE, moveTarget, touch, undoTo } from "./changes";
import { anyPrimerOf, bestFor, leastPrimerOf } from "./choices";
import { exists, Lane, randomBelow, randomShare } from "./lane";
import { NONE, SETTLED } from "./problem";
import { dropIfSpare, saveIfBest } from "./snapshot";
import { DIMER_COST, DIMER_UNIT, energyOf, surplusOf } from "./totals";
import { BLEMISHED, blameOf, PAIRING, SOUND, troubleOf } from "./troubles";

/** Up to this is added at random to each choice; a target that stays uncovered needs more, as any site may be its only one. */
const NOISE: f32 = 0.3;
const WIDE_NOISE: f32 = 3;
/** A target that changes pool should mostly keep its primers. */
const COPY_NOISE: f32 = 0.01;
/** A move that saves less than this, in primers, earns its target no further tries. */
const LEAST_GAIN = 0.4;
/** The targets from which a pool is crowded. */
const CROWDED: u32 = 250;
/** The failed moves after which a target with dimers tries ejecting its partners, and the most of those, by weight. */
const EJECTING_FROM: u16 = 4;
const MOST_EJECTED: f32 = 6;
/** A blemish is worth this many times fewer tries than a fault. */
const BLEMISH_SHARE: u32 = 4;
/** A dimer is worth this many times more, since unlike a repeat it can nearly always be got round. */
export const PAIRING_TRIES: u32 = 8;
/** Primers that a move may take from targets that they spoil. */
const EVICTIONS = 6;
/** Leaves the journal room for what follows the last look at it. */
const MOST_CHANGES = JOURNAL_SIZE - 16;

function touchedAt(lane: Lane, at: u32): u32 {
  return load<u32>(lane.touchedPtr + (at << 2));
}

function evict(lane: Lane, target: u32, least: bool = false): bool {
  const candidate = least ? leastPrimerOf(lane, target) : anyPrimerOf(lane, target);
  if (candidate !== NONE) dropCopy(lane, candidate, lane.assigned(target).pool);
  return candidate !== NONE;
}

/** Gives primers to the first target of the move, and to those that the move has uncovered. */
export function mend(lane: Lane, noise: f32, barredFrom: u32): void {
  for (let pass = 0, evictions = 0, size: u32 = NONE; pass < 3 && size !== lane.journalSize; pass++) {
    size = lane.journalSize;
    for (let at: u32 = 0; at < lane.touched; at++) {
      const target = touchedAt(lane, at);
      const assigned = lane.assigned(target);
      if (at > 0 && assigned.wasOpen) continue;
      for (let tries = 0; tries < 4 && assigned.cost > 0 && lane.journalSize < MOST_CHANGES; tries++) {
        const candidate = bestFor(lane, target, noise, barredFrom);
        if (candidate !== NONE) addCopy(lane, candidate, assigned.pool);
        else if (evictions++ >= EVICTIONS || !evict(lane, target, randomBelow(lane, 4) > 0)) break;
      }
    }
  }
}

/** Drops the spare primers among those that bind a target in its pool. */
function tidy(lane: Lane, target: u32): void {
  const assigned = lane.assigned(target);
  for (let side = 0; side < 2; side++) {
    let at = side ? assigned.rightSites : assigned.leftSites;
    // The only site on a side of a covered target is needed.
    if (at === NONE || (assigned.cost === 0 && lane.next(at) === NONE)) continue;
    for (let looks = 0; at !== NONE && looks < 8 && lane.journalSize < MOST_CHANGES; looks++) {
      const dropped = dropIfSpare(lane, lane.problem.site(at).candidate, assigned.pool);
      at = dropped ? (side ? assigned.rightSites : assigned.leftSites) : lane.next(at);
    }
  }
}

/** Takes from a covered target one of its two primers, mostly the one whose clashes cost more. */
function evictGuilty(lane: Lane, target: u32): void {
  const assigned = lane.assigned(target);
  const lean = blameOf(lane, assigned.leftPrimer) - blameOf(lane, assigned.rightPrimer);
  const guilty = lean > 0 ? assigned.leftPrimer : assigned.rightPrimer;
  if (lean === 0 || randomBelow(lane, 4) === 0 || lane.problem.isPinned(guilty, assigned.pool)) evict(lane, target);
  else dropCopy(lane, guilty, assigned.pool);
}

/** Takes from its pool the primers that form a dimer with this one, unless they are too many to replace. */
function evictPartners(lane: Lane, candidate: u32, pool: u32): void {
  if (f32(lane.usage(candidate).dimers) > MOST_EJECTED * DIMER_UNIT) return;
  for (let known = lane.usage(candidate).known; exists(known); known = known.next) {
    const partner = known.partner;
    if (partner !== candidate && lane.holds(pool, partner) && !lane.problem.isPinned(partner, pool))
      dropCopy(lane, partner, pool);
  }
}

/**
 * For a target whose every pair has dimers: it gets another pair nearly at random, and the partners of that pair make way.
 * Their targets mostly have an easier choice.
 */
function eject(lane: Lane, target: u32): void {
  const assigned = lane.assigned(target);
  evictGuilty(lane, target);
  if (randomBelow(lane, 3) === 0) evict(lane, target);
  mend(lane, (MOST_EJECTED / 2) * DIMER_COST, lane.move);
  if (assigned.cost > 0) return;
  const right = assigned.rightPrimer;
  evictPartners(lane, assigned.leftPrimer, assigned.pool);
  evictPartners(lane, right, assigned.pool);
  mend(lane, NOISE, lane.move);
}

function reroll(lane: Lane, target: u32): void {
  const stuck = lane.assigned(target).cost > 0 && lane.assigned(target).failures > 0;
  if (lane.assigned(target).cost === 0) evictGuilty(lane, target);
  else if (stuck && randomBelow(lane, 2)) evict(lane, target);
  if (lane.journalSize > 0 && randomBelow(lane, 3) === 0) evict(lane, target);
  if (lane.journalSize > 0 && randomBelow(lane, 4) === 0) evict(lane, touchedAt(lane, randomBelow(lane, lane.touched)));
  mend(lane, stuck && randomBelow(lane, 2) ? WIDE_NOISE : NOISE, lane.move);
}

/** A pool for a target: mostly that of another target that one of its primers binds. */
function anotherPool(lane: Lane, target: u32): u32 {
  const problem = lane.problem;
  const first = problem.first(2 * target);
  const assigned = lane.assigned(target);
  const own = randomBelow(lane, 2) ? assigned.leftPrimer : assigned.rightPrimer;
  if (problem.first(2 * target + 2) === first) return (assigned.pool + 1) % problem.pools;
  const any = problem.site(problem.row(first + randomBelow(lane, problem.first(2 * target + 2) - first))).candidate;
  const primer = own !== NONE && randomBelow(lane, 4) ? own : any;
  const site = problem.column(primer) + randomBelow(lane, problem.column(primer + 1) - problem.column(primer));
  const pool = lane.assigned(problem.site(site).flank >>> 1).pool;
  return pool !== assigned.pool && pool < problem.pools && randomBelow(lane, 4)
    ? pool
    : (assigned.pool + 1 + randomBelow(lane, problem.pools - 1)) % problem.pools;
}

/** Moves a target, and notes at `leftPtr` the two primers and the pool that it leaves. */
export function vacate(lane: Lane, target: u32, pool: u32, leftPtr: usize): void {
  const assigned = lane.assigned(target);
  store<u32>(leftPtr, assigned.leftPrimer);
  store<u32>(leftPtr, assigned.rightPrimer, 4);
  store<u32>(leftPtr, assigned.pool, 8);
  moveTarget(lane, target, pool);
}

/** Takes a target to another pool, and where the sizes demand it brings one back. Returns how many have moved. */
function transfer(lane: Lane, target: u32): u32 {
  const problem = lane.problem;
  const from = lane.assigned(target).pool;
  const to = anotherPool(lane, target);
  const swaps = lane.size(to) >= problem.mostSize || (lane.size(from) <= problem.leastSize && lane.size(to) > 0);
  let other = lane.anyTarget();
  for (
    let looks = 0;
    swaps && (lane.assigned(other).pool !== to || problem.target(other).duty >= SETTLED);
    other = lane.anyTarget()
  ) {
    lane.work += 8;
    if (++looks > 4096) return 0;
  }
  vacate(lane, target, to, lane.leftPtr);
  if (swaps) vacate(lane, other, from, lane.leftPtr + 12);
  mend(lane, COPY_NOISE, NONE);
  return swaps ? 2 : 1;
}

/** Drops the primers that a move has made spare, among them those that its `moved` targets have left behind. */
export function finishMove(lane: Lane, moved: u32): void {
  for (let at: u32 = 0; at < 2 * moved; at++) {
    const ptr = lane.leftPtr + 12 * (at >>> 1);
    const candidate = load<u32>(ptr + ((at & 1) << 2));
    if (candidate !== NONE && lane.holds(load<u32>(ptr, 8), candidate)) dropIfSpare(lane, candidate, load<u32>(ptr, 8));
  }
  for (let at: u32 = 0, reached = lane.touched; at < reached; at++) tidy(lane, touchedAt(lane, at));
}

function isKept(lane: Lane): bool {
  const now = lane.now;
  const before = lane.before;
  if (now.primers > max<f64>(before.primers, lane.problem.maxPrimers)) return false;
  const surplus = surplusOf(lane.problem, now) - surplusOf(lane.problem, before);
  if (surplus !== 0) return surplus < 0;
  if (now.uncovered !== before.uncovered) return now.uncovered < before.uncovered;
  const rise = f32(energyOf(lane.problem, now) - energyOf(lane.problem, before));
  return rise <= 0 || rise < -lane.temperature * Mathf.log(randomShare(lane));
}

function tryMove(lane: Lane, target: u32): void {
  const problem = lane.problem;
  const assigned = lane.assigned(target);
  lane.chargeInFull();
  beginMove(lane);
  touch(lane, target);
  const fresh = assigned.cost > 0 && assigned.failures === 0;
  // Where the set is given, there is little to choose but pools.
  const transfers: u32 =
    problem.pools === 1 || fresh || problem.target(target).duty >= SETTLED ? 0 : problem.primerCost > 0 ? 3 : 7;
  let moved: u32 = 0;
  // In a crowded pool a target has about as many dimers wherever it goes, and they are dear to find again.
  const crowded = problem.dimersClash && lane.size(assigned.pool) > CROWDED && troubleOf(lane, target) === PAIRING;
  if (!crowded && randomBelow(lane, 8) < transfers) moved = transfer(lane, target);
  else if (assigned.failures > EJECTING_FROM && troubleOf(lane, target) === PAIRING && randomBelow(lane, 4))
    eject(lane, target);
  else reroll(lane, target);
  finishMove(lane, moved);
  if (!isKept(lane)) undoTo(lane, 0);
  const gain = energyOf(problem, lane.before) - energyOf(problem, lane.now);
  const gained = lane.now.uncovered < lane.before.uncovered || gain >= LEAST_GAIN;
  assigned.failures = gained ? 0 : u16(min<u32>(u16.MAX_VALUE, assigned.failures + 1));
}

function wantsMove(lane: Lane, target: u32): bool {
  const trouble = troubleOf(lane, target);
  if (lane.scope === SOUND || trouble > lane.scope) return trouble <= lane.scope;
  const tries =
    trouble === BLEMISHED ? lane.tries / BLEMISH_SHARE : trouble === PAIRING ? lane.tries * PAIRING_TRIES : lane.tries;
  return lane.assigned(target).failures < tries;
}

/** Sweeps the targets whose trouble is within the lane's scope, for about `work` units of effort or until that gains nothing. */
export function continueAnnealing(lane: Lane, work: u32): void {
  const problem = lane.problem;
  for (lane.work = 0; lane.work < work && !lane.finished; lane.work += 12) {
    const target = problem.firstTarget + lane.cursor;
    if (wantsMove(lane, target)) {
      tryMove(lane, target);
      lane.sweepMoves++;
    }
    if (++lane.cursor < problem.endTarget - problem.firstTarget) continue;
    lane.idleSweeps = saveIfBest(lane) ? 0 : lane.idleSweeps + 1;
    lane.finished = u32(lane.sweepMoves === 0 || lane.idleSweeps >= lane.patience || ++lane.sweeps === lane.mostSweeps);
    lane.cursor = lane.sweepMoves = 0;
  }
  saveIfBest(lane);
}
