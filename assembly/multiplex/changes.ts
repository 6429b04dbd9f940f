// The three changes that a state allows: a primer enters a pool or leaves it, or a target moves to another pool.
// Each keeps the totals exact, visits only the sites and pairs of what it changes, and can be undone.
import { countClashes, countOverlaps, findNewDimers } from "./clashes";
import { costOf } from "./front";
import { Copy, exists, findCopy, Lane, readFront, Seat, STALE, Totals } from "./lane";
import { NONE } from "./panel";

/** JOURNAL_SIZE in bindings/kernel/multiplex/lane.ts. */
export const JOURNAL_SIZE: u32 = 1024;
const ADDED: u32 = 0;
const DROPPED: u32 = 1 << 30;
const MOVED: u32 = 2 << 30;

function log(lane: Lane, change: u32, pool: u32): void {
  if (lane.journalSize >= JOURNAL_SIZE) return;
  const ptr = lane.journalPtr + (lane.journalSize++ << 3);
  store<u32>(ptr, change);
  store<u32>(ptr, pool, 4);
}

/** Lists a target among those that the move has reached. */
export function touch(lane: Lane, target: u32): void {
  const seat = lane.seat(target);
  if (seat.move === lane.move) return;
  seat.move = lane.move;
  seat.wasOpen = u32(seat.cost > 0);
  store<u32>(lane.touchedPtr + (lane.touched++ << 2), target);
}

/** Marks the losses of a target's primers as out of date. */
export function forgetLosses(lane: Lane, seat: Seat): void {
  for (let side = 0; side < 2; side++) {
    for (let at = side ? seat.rightSites : seat.leftSites; at !== NONE; at = lane.next(at)) {
      lane.usage(lane.panel.site(at).candidate).loss = STALE;
    }
  }
}

export function leaveOpenList(lane: Lane, seat: Seat): void {
  if (seat.place === NONE) return;
  const last = load<u32>(lane.openPtr + (--lane.open << 2));
  store<u32>(lane.openPtr + (seat.place << 2), last);
  lane.seat(last).place = seat.place;
  seat.place = NONE;
}

/** Takes a target out of the totals, before its sites change. */
function withdraw(lane: Lane, target: u32): void {
  const seat = lane.seat(target);
  touch(lane, target);
  if (seat.cost > 0) lane.now.uncovered--;
  else if (seat.overlaps > 0) lane.now.overlaps -= countOverlaps(lane, target, seat.left >> 1, seat.right >> 1, -1);
  seat.overlaps = 0;
}

export function appraise(lane: Lane, target: u32): void {
  const seat = lane.seat(target);
  readFront(lane, seat, NONE, seat);
  seat.cost = costOf(lane.panel, lane.panel.target(target), seat);
  forgetLosses(lane, seat);
  lane.work += 40;
  if (seat.cost === 0) {
    seat.overlaps = countOverlaps(lane, target, seat.left >> 1, seat.right >> 1, 1);
    lane.now.overlaps += seat.overlaps;
    leaveOpenList(lane, seat);
    return;
  }
  lane.now.uncovered++;
  if (seat.place !== NONE || seat.weight === 0) return;
  seat.place = lane.open++;
  store<u32>(lane.openPtr + (seat.place << 2), target);
}

function chainPtr(seat: Seat, flank: u32): usize {
  return changetype<usize>(seat) + offsetof<Seat>("leftSites") + ((flank & 1) << 2);
}

function chain(lane: Lane, seat: Seat, flank: u32, site: u32): void {
  store<u32>(lane.nextPtr + (site << 2), load<u32>(chainPtr(seat, flank)));
  store<u32>(chainPtr(seat, flank), site);
}

function unchain(lane: Lane, seat: Seat, flank: u32, site: u32): void {
  let ptr = chainPtr(seat, flank);
  while (load<u32>(ptr) !== site) ptr = lane.nextPtr + (load<u32>(ptr) << 2);
  store<u32>(ptr, lane.next(site));
}

function tellTargets(lane: Lane, candidate: u32, pool: u32, entering: bool): void {
  const panel = lane.panel;
  for (let at = panel.column(candidate), end = panel.column(candidate + 1); at < end; at++) {
    const flank = panel.site(at).flank;
    const seat = lane.seat(flank >>> 1);
    lane.work += 4;
    if (seat.pool !== pool) continue;
    withdraw(lane, flank >>> 1);
    if (entering) chain(lane, seat, flank, at);
    else unchain(lane, seat, flank, at);
    appraise(lane, flank >>> 1);
  }
}

/** Does nothing where the lane has no room for another copy. */
export function addCopy(lane: Lane, candidate: u32, pool: u32): void {
  const copy = lane.freeCopy;
  if (!exists(copy)) return;
  while (findNewDimers(lane, candidate, pool) > 0);
  const usage = lane.usage(candidate);
  if (usage.copies === 0 && candidate >= lane.panel.kept) {
    usage.place = lane.chosen++;
    store<u32>(lane.chosenPtr + (usage.place << 2), candidate);
    lane.now.primers++;
    lane.now.price += lane.panel.price(candidate);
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
  if (usage.copies === 0 && candidate >= lane.panel.kept) {
    const last = load<u32>(lane.chosenPtr + (--lane.chosen << 2));
    store<u32>(lane.chosenPtr + (usage.place << 2), last);
    lane.usage(last).place = usage.place;
    lane.now.primers--;
    lane.now.price -= lane.panel.price(candidate);
  }
  tellTargets(lane, candidate, pool, false);
  log(lane, DROPPED | candidate, pool);
}

export function moveTarget(lane: Lane, target: u32, pool: u32): void {
  const panel = lane.panel;
  const seat = lane.seat(target);
  withdraw(lane, target);
  forgetLosses(lane, seat);
  log(lane, MOVED | target, seat.pool);
  store<u32>(lane.poolsPtr + (seat.pool << 3), lane.size(seat.pool) - 1, 4);
  store<u32>(lane.poolsPtr + (pool << 3), lane.size(pool) + 1, 4);
  seat.pool = pool;
  seat.leftSites = seat.rightSites = NONE;
  for (let at = panel.first(2 * target), end = panel.first(2 * target + 2); at < end; at++) {
    const site = panel.site(panel.row(at));
    if (lane.holds(pool, site.candidate)) chain(lane, seat, site.flank, panel.row(at));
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
