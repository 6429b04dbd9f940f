// Ruin and recreate. A move takes primers from a target, or the target to another pool; gives the best primers to the
// targets that this leaves short; drops those that have become spare; and is undone unless the totals allow it.
// No move that is kept uncovers more targets than it covers, unless it sheds a surplus of clashes.
import { addCopy, beginMove, dropCopy, JOURNAL_SIZE, moveTarget, touch, undoTo } from "./changes";
import { anyPrimerOf, bestFor, leastPrimerOf } from "./choices";
import { Lane, randomBelow, randomShare } from "./lane";
import { NONE } from "./panel";
import { dropIfSpare, saveIfBest, troubleOf } from "./snapshot";
import { EXCESS_COST, energyOf, PRODUCT_COST, surplusOf } from "./totals";

/** Up to this is added at random to each offer; a target that stays uncovered needs more, as any site may be its only one. */
const NOISE: f32 = 0.3;
const WIDE_NOISE: f32 = 3;
/** A target that changes pool should mostly keep its primers. */
const COPY_NOISE: f32 = 0.01;
/** Primers that a move may take from targets that they spoil. */
const EVICTIONS = 6;
/** Leaves the journal room for what follows the last look at it. */
const MOST_CHANGES = JOURNAL_SIZE - 16;

function touchedAt(lane: Lane, at: u32): u32 {
  return load<u32>(lane.touchedPtr + (at << 2));
}

function evict(lane: Lane, target: u32, least: bool = false): bool {
  const candidate = least ? leastPrimerOf(lane, target) : anyPrimerOf(lane, target);
  if (candidate !== NONE) dropCopy(lane, candidate, lane.seat(target).pool);
  return candidate !== NONE;
}

/** Gives primers to the first target of the move, and to those that the move has uncovered. */
function mend(lane: Lane, noise: f32, barredFrom: u32): void {
  for (let pass = 0, evictions = 0, size: u32 = NONE; pass < 3 && size !== lane.journalSize; pass++) {
    size = lane.journalSize;
    for (let at: u32 = 0; at < lane.touched; at++) {
      const target = touchedAt(lane, at);
      const seat = lane.seat(target);
      if (at > 0 && seat.wasOpen) continue;
      for (let tries = 0; tries < 4 && seat.cost > 0 && lane.journalSize < MOST_CHANGES; tries++) {
        const candidate = bestFor(lane, target, noise, barredFrom);
        if (candidate !== NONE) addCopy(lane, candidate, seat.pool);
        else if (evictions++ >= EVICTIONS || !evict(lane, target, randomBelow(lane, 4) > 0)) break;
      }
    }
  }
}

/** Drops the spare primers among those that bind a target in its pool. */
function tidy(lane: Lane, target: u32): void {
  const seat = lane.seat(target);
  for (let side = 0; side < 2; side++) {
    let at = side ? seat.rightSites : seat.leftSites;
    // The only site on a side of a covered target is needed.
    if (at === NONE || (seat.cost === 0 && lane.next(at) === NONE)) continue;
    for (let looks = 0; at !== NONE && looks < 8 && lane.journalSize < MOST_CHANGES; looks++) {
      const dropped = dropIfSpare(lane, lane.panel.site(at).candidate, seat.pool);
      at = dropped ? (side ? seat.rightSites : seat.leftSites) : lane.next(at);
    }
  }
}

function reroll(lane: Lane, target: u32): void {
  const stuck = lane.seat(target).cost > 0 && lane.idleSweeps > 0;
  if (lane.seat(target).cost === 0 || (stuck && randomBelow(lane, 2))) evict(lane, target);
  if (lane.journalSize > 0 && randomBelow(lane, 3) === 0) evict(lane, target);
  if (lane.journalSize > 0 && randomBelow(lane, 4) === 0) evict(lane, touchedAt(lane, randomBelow(lane, lane.touched)));
  mend(lane, stuck && randomBelow(lane, 2) ? WIDE_NOISE : NOISE, lane.move);
}

/** A pool for a target: mostly that of another target that one of its primers binds. */
function anotherPool(lane: Lane, target: u32): u32 {
  const panel = lane.panel;
  const first = panel.first(2 * target);
  const seat = lane.seat(target);
  const own = randomBelow(lane, 2) ? seat.leftPrimer : seat.rightPrimer;
  const any = panel.site(panel.row(first + randomBelow(lane, panel.first(2 * target + 2) - first))).candidate;
  const primer = own !== NONE && randomBelow(lane, 4) ? own : any;
  const site = panel.column(primer) + randomBelow(lane, panel.column(primer + 1) - panel.column(primer));
  const pool = lane.seat(panel.site(site).flank >>> 1).pool;
  return pool !== seat.pool && randomBelow(lane, 4)
    ? pool
    : (seat.pool + 1 + randomBelow(lane, panel.pools - 1)) % panel.pools;
}

/** Moves a target, and notes at `leftPtr` the two primers and the pool that it leaves. */
function reseat(lane: Lane, target: u32, pool: u32, leftPtr: usize): void {
  const seat = lane.seat(target);
  store<u32>(leftPtr, seat.leftPrimer);
  store<u32>(leftPtr, seat.rightPrimer, 4);
  store<u32>(leftPtr, seat.pool, 8);
  moveTarget(lane, target, pool);
}

/** Takes a target to another pool, and where the sizes demand it brings one back. */
function transfer(lane: Lane, target: u32): void {
  const panel = lane.panel;
  const from = lane.seat(target).pool;
  const to = anotherPool(lane, target);
  const swaps = lane.size(to) >= panel.mostSize || (lane.size(from) <= panel.leastSize && lane.size(to) > 0);
  let other = randomBelow(lane, panel.targets);
  for (let looks = 0; swaps && lane.seat(other).pool !== to; other = randomBelow(lane, panel.targets)) {
    lane.work += 8;
    if (++looks > 4096) return;
  }
  reseat(lane, target, to, lane.leftPtr);
  if (swaps) reseat(lane, other, from, lane.leftPtr + 12);
  mend(lane, COPY_NOISE, NONE);
  for (let at: u32 = 0, left: u32 = swaps ? 4 : 2; at < left; at++) {
    const ptr = lane.leftPtr + 12 * (at >>> 1);
    const candidate = load<u32>(ptr + ((at & 1) << 2));
    if (candidate !== NONE && lane.holds(load<u32>(ptr, 8), candidate)) dropIfSpare(lane, candidate, load<u32>(ptr, 8));
  }
}

function isKept(lane: Lane): bool {
  const now = lane.now;
  const before = lane.before;
  if (now.primers > max<f64>(before.primers, lane.panel.maxPrimers)) return false;
  const surplus = surplusOf(lane.panel, now) - surplusOf(lane.panel, before);
  if (surplus !== 0) return surplus < 0;
  if (now.uncovered !== before.uncovered) return now.uncovered < before.uncovered;
  const rise = f32(energyOf(lane.panel, now) - energyOf(lane.panel, before));
  return rise <= 0 || rise < -lane.temperature * Mathf.log(randomShare(lane));
}

function tryMove(lane: Lane, target: u32): void {
  const panel = lane.panel;
  lane.offTargetCost = lane.now.offTarget + 1 >= f64(panel.maxOffTarget) ? EXCESS_COST : PRODUCT_COST;
  lane.dimerCost = panel.dimerCost;
  lane.primerWorth = panel.primerCost;
  beginMove(lane);
  touch(lane, target);
  const fresh = lane.seat(target).cost > 0 && lane.idleSweeps === 0;
  // Where the set is given, there is little to choose but pools.
  const transfers: u32 = panel.pools === 1 || fresh ? 0 : panel.primerCost > 0 ? 3 : 7;
  if (randomBelow(lane, 8) < transfers) transfer(lane, target);
  else reroll(lane, target);
  for (let at: u32 = 0, reached = lane.touched; at < reached; at++) tidy(lane, touchedAt(lane, at));
  if (!isKept(lane)) undoTo(lane, 0);
}

/** Sweeps the targets, or only those in trouble, for about `work` units of effort or until `patience` sweeps gain nothing. */
export function continueAnnealing(lane: Lane, work: u32, everyTarget: bool, patience: u32): void {
  for (lane.work = 0; lane.work < work && lane.idleSweeps <= patience; lane.work += 8) {
    if (everyTarget || troubleOf(lane, lane.cursor) > 0) {
      tryMove(lane, lane.cursor);
      lane.sweepMoves++;
    }
    if (++lane.cursor < lane.panel.targets) continue;
    const better = saveIfBest(lane);
    lane.idleSweeps = lane.sweepMoves === 0 ? NONE : better ? 1 : lane.idleSweeps + 1;
    lane.cursor = lane.sweepMoves = 0;
  }
  saveIfBest(lane);
}
