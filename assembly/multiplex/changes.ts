// The three changes that a state allows: a primer enters a pool or leaves it, or a target moves to another pool.
// Each keeps the totals exact, visits only the sites and pairs of what it changes, and can be undone.
import { countClashes, countOverlaps, findNewDimers } from "./clashes";
import { costOf } from "./front";
import { Assignment, Copy, exists, findCopy, Lane, readFront, STALE } from "./lane";
import { NONE, STANDING } from "./problem";
import { Totals } from "./totals";

/** The changes that one move can take back. */
export const JOURNAL_SIZE: u32 = 1024;
const ADDED: u32 = 0;
const DROPPED: u32 = 1 << 30;
const MOVED: u32 = 2 << 30;

function worthOf(lane: Lane, target: u32): f64 {
  return lane.problem.target(target).duty === STANDING ? 1024 : 1;
}

/** Adds what a new primer costs by itself, or with a `sign` of -1 takes it away. */
function countPrimer(lane: Lane, candidate: u32, sign: f64): void {
  const costs = lane.problem.candidate(candidate);
  lane.now.primers += sign;
  lane.now.price += sign * costs.price;
  lane.now.penalties += sign * costs.penalty;
  lane.now.flaws += sign * costs.flaw;
}

function log(lane: Lane, change: u32, pool: u32): void {
  if (lane.journalSize >= JOURNAL_SIZE) return;
  const ptr = lane.journalPtr + (lane.journalSize++ << 3);
  store<u32>(ptr, change);
  store<u32>(ptr, pool, 4);
}

/** Lists a target among those that the move has reached. */
export function touch(lane: Lane, target: u32): void {
  const assigned = lane.assigned(target);
  if (assigned.move === lane.move) return;
  assigned.move = lane.move;
  assigned.wasOpen = u32(assigned.cost > 0);
  store<u32>(lane.touchedPtr + (lane.touched++ << 2), target);
}

/** Marks the losses of a target's primers as out of date. */
export function forgetLosses(lane: Lane, assigned: Assignment): void {
  for (let side = 0; side < 2; side++) {
    for (let at = side ? assigned.rightSites : assigned.leftSites; at !== NONE; at = lane.next(at)) {
      lane.usage(lane.problem.site(at).candidate).loss = STALE;
    }
  }
}

export function leaveOpenList(lane: Lane, assigned: Assignment): void {
  if (assigned.place === NONE) return;
  const last = load<u32>(lane.openPtr + (--lane.open << 2));
  store<u32>(lane.openPtr + (assigned.place << 2), last);
  lane.assigned(last).place = assigned.place;
  assigned.place = NONE;
}

/** Takes a target out of the totals, before its sites change. */
function withdraw(lane: Lane, target: u32): void {
  const assigned = lane.assigned(target);
  touch(lane, target);
  if (assigned.pool === lane.problem.pools) lane.now.leftOut--;
  else if (assigned.cost > 0) lane.now.uncovered -= worthOf(lane, target);
  else if (assigned.overlaps > 0)
    lane.now.overlaps -= countOverlaps(lane, target, assigned.left >> 1, assigned.right >> 1, -1);
  assigned.overlaps = 0;
}

export function appraise(lane: Lane, target: u32): void {
  const assigned = lane.assigned(target);
  readFront(lane, assigned, NONE, assigned);
  if (assigned.pool === lane.problem.pools) {
    // A target that is left out wants nothing.
    assigned.cost = 0;
    lane.now.leftOut++;
    leaveOpenList(lane, assigned);
    return;
  }
  assigned.cost = costOf(lane.problem, lane.problem.target(target), assigned);
  forgetLosses(lane, assigned);
  lane.work += 40;
  if (assigned.cost === 0) {
    assigned.overlaps = countOverlaps(lane, target, assigned.left >> 1, assigned.right >> 1, 1);
    lane.now.overlaps += assigned.overlaps;
    leaveOpenList(lane, assigned);
    return;
  }
  lane.now.uncovered += worthOf(lane, target);
  if (assigned.place !== NONE || assigned.weight === 0) return;
  assigned.place = lane.open++;
  store<u32>(lane.openPtr + (assigned.place << 2), target);
}

function chainPtr(assigned: Assignment, flank: u32): usize {
  return changetype<usize>(assigned) + offsetof<Assignment>("leftSites") + ((flank & 1) << 2);
}

function chain(lane: Lane, assigned: Assignment, flank: u32, site: u32): void {
  store<u32>(lane.nextPtr + (site << 2), load<u32>(chainPtr(assigned, flank)));
  store<u32>(chainPtr(assigned, flank), site);
}

function unchain(lane: Lane, assigned: Assignment, flank: u32, site: u32): void {
  let ptr = chainPtr(assigned, flank);
  while (load<u32>(ptr) !== site) ptr = lane.nextPtr + (load<u32>(ptr) << 2);
  store<u32>(ptr, lane.next(site));
}

function tellTargets(lane: Lane, candidate: u32, pool: u32, entering: bool): void {
  const problem = lane.problem;
  for (let at = problem.column(candidate), end = problem.column(candidate + 1); at < end; at++) {
    const flank = problem.site(at).flank;
    const assigned = lane.assigned(flank >>> 1);
    lane.work += 4;
    if (assigned.pool !== pool) continue;
    withdraw(lane, flank >>> 1);
    if (entering) chain(lane, assigned, flank, at);
    else unchain(lane, assigned, flank, at);
    appraise(lane, flank >>> 1);
  }
}

/** Does nothing where the lane has no room for another copy. */
export function addCopy(lane: Lane, candidate: u32, pool: u32): void {
  const copy = lane.freeCopy;
  if (!exists(copy)) return;
  while (findNewDimers(lane, candidate, pool) > 0);
  const usage = lane.usage(candidate);
  if (usage.copies === 0 && candidate >= lane.problem.kept) {
    usage.place = lane.chosen++;
    store<u32>(lane.chosenPtr + (usage.place << 2), candidate);
    countPrimer(lane, candidate, 1);
  }
  lane.freeCopy = copy.next;
  copy.candidate = candidate;
  copy.pool = pool;
  copy.next = changetype<Copy>(usage.copies);
  copy.older = lane.newest(pool);
  copy.newer = changetype<Copy>(0);
  copy.stamp = ++lane.stamp;
  if (exists(copy.older)) copy.older.newer = copy;
  store<Copy>(lane.poolsPtr + (pool << 3), copy);
  usage.copies = changetype<u32>(copy);
  usage.poolBits |= 1 << pool;
  usage.move = lane.move;
  usage.loss = STALE;
  lane.now.copies++;
  countClashes(lane, candidate, pool, 1);
  tellTargets(lane, candidate, pool, true);
  log(lane, ADDED | candidate, pool);
}

export function dropCopy(lane: Lane, candidate: u32, pool: u32): void {
  countClashes(lane, candidate, pool, -1);
  const usage = lane.usage(candidate);
  const copy = findCopy(lane, candidate, pool);
  if (exists(copy.older)) copy.older.newer = copy.newer;
  if (exists(copy.newer)) copy.newer.older = copy.older;
  else store<Copy>(lane.poolsPtr + (pool << 3), copy.older);
  if (usage.copies === changetype<u32>(copy)) usage.copies = changetype<u32>(copy.next);
  usage.poolBits = 0;
  for (let other = changetype<Copy>(usage.copies); exists(other); other = other.next) {
    if (other.next === copy) other.next = copy.next;
    usage.poolBits |= 1 << other.pool;
  }
  copy.stamp = 0;
  copy.next = lane.freeCopy;
  lane.freeCopy = copy;
  // Every primer that came after it was tried against it.
  usage.triedPool = pool;
  usage.triedStamp = lane.stamp;
  usage.move = lane.move;
  usage.loss = STALE;
  lane.now.copies--;
  if (usage.copies === 0 && candidate >= lane.problem.kept) {
    const last = load<u32>(lane.chosenPtr + (--lane.chosen << 2));
    store<u32>(lane.chosenPtr + (usage.place << 2), last);
    lane.usage(last).place = usage.place;
    countPrimer(lane, candidate, -1);
  }
  tellTargets(lane, candidate, pool, false);
  log(lane, DROPPED | candidate, pool);
}

export function moveTarget(lane: Lane, target: u32, pool: u32): void {
  const problem = lane.problem;
  const assigned = lane.assigned(target);
  withdraw(lane, target);
  forgetLosses(lane, assigned);
  log(lane, MOVED | target, assigned.pool);
  store<u32>(lane.poolsPtr + (assigned.pool << 3), lane.size(assigned.pool) - 1, 4);
  store<u32>(lane.poolsPtr + (pool << 3), lane.size(pool) + 1, 4);
  assigned.pool = pool;
  assigned.leftSites = assigned.rightSites = NONE;
  for (let at = problem.first(2 * target), end = problem.first(2 * target + 2); at < end; at++) {
    const site = problem.site(problem.row(at));
    if (lane.holds(pool, site.candidate)) chain(lane, assigned, site.flank, problem.row(at));
    lane.work += 5;
  }
  appraise(lane, target);
}

export function beginMove(lane: Lane): void {
  lane.move++;
  lane.journalSize = lane.touched = 0;
  memory.copy(changetype<usize>(lane.before), changetype<usize>(lane.now), offsetof<Totals>());
  lane.work += 50;
}

/** Takes back the changes since the journal had `size` entries. It must not have filled up. */
export function undoTo(lane: Lane, size: u32): void {
  for (let at = lane.journalSize; at > size; at--) {
    const change = load<u32>(lane.journalPtr + ((at - 1) << 3));
    const pool = load<u32>(lane.journalPtr + ((at - 1) << 3), 4);
    lane.journalSize = JOURNAL_SIZE;
    if (change & MOVED) moveTarget(lane, change ^ MOVED, pool);
    else if (change & DROPPED) addCopy(lane, change ^ DROPPED, pool);
    else dropCopy(lane, change, pool);
  }
  lane.journalSize = size;
}
