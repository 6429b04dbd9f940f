// A primer set under change, with what each single change would cost. An uncovered target costs its weight times
// a fixed step plus its deficit. A chosen primer's loss and another's gain are the rise and the fall in the total.
// Adding or dropping a primer visits its sites, and the rows of those targets only that are, or were, uncovered.
import { LossHeap } from "./loss-heap";
import { Sites } from "./sites";

export const NONE = u32.MAX_VALUE;

export const LOCUS_BYTES = 32;

/** A target: for each flank the reaches of its two nearest chosen sites and the primer of the nearest. */
@unmanaged
export class Locus {
  left: u16;
  nextLeft: u16;
  leftPrimer: u32;
  right: u16;
  nextRight: u16;
  rightPrimer: u32;
  /** While the target is uncovered its weight grows with the clock, and this is the weight less the clock. */
  weight: i32;
  budget: i32;
  /** Its place among the uncovered. */
  place: u32;
}

@unmanaged
export class Cover {
  sites!: Sites;
  chosen!: LossHeap;
  lociPtr: usize;
  /** One bit a site: its primer is chosen. */
  takenPtr: usize;
  /** Two i32 a candidate: its gain is the first times the clock, plus the second. */
  gainsPtr: usize;
  /** u32 an uncovered target. */
  openPtr: usize;
  open: u32;
  clock: i32;
  step: i32;
  /** Deficits are shifted right by this, to keep sums small. */
  coarseness: i32;
  /** The sum of all flanks' reaches, modulo 2^32. */
  span: i32;
  /** Counts effort, in units of about a nanosecond. */
  work: u32;

  @inline locus(target: u32): Locus {
    if (!ASC_NO_ASSERT) assert(target < this.sites.targets);
    return changetype<Locus>(this.lociPtr + target * LOCUS_BYTES);
  }

  @inline cost(deficit: i32): i32 {
    return select<i32>(this.step + (deficit >> this.coarseness), 0, deficit > 0);
  }

  @inline gain(candidate: u32): u32 {
    const ptr = this.gainsPtr + (candidate << 3);
    return load<u32>(ptr) * this.clock + load<u32>(ptr, 4);
  }

  @inline openTarget(place: u32): u32 {
    return load<u32>(this.openPtr + (place << 2));
  }
}

/** Adds `weight` times a target's share to the losses of its nearest primers. */
export function chargeLosses(cover: Cover, locus: Locus, weight: i64): void {
  const deficit = i32(locus.left) + i32(locus.right) - locus.budget;
  const now = cover.cost(deficit);
  const leftGap = i32(locus.nextLeft) - i32(locus.left);
  const rightGap = i32(locus.nextRight) - i32(locus.right);
  const same = locus.leftPrimer === locus.rightPrimer;
  const leftLoss = cover.cost(deficit + leftGap + (same ? rightGap : 0)) - now;
  const rightLoss = same ? 0 : cover.cost(deficit + rightGap) - now;
  if (leftLoss > 0) cover.chosen.addLoss(locus.leftPrimer, weight * leftLoss);
  if (rightLoss > 0) cover.chosen.addLoss(locus.rightPrimer, weight * rightLoss);
}

/** Changes the gains of a flank's sites as its reach, and the room that the other flank leaves it, change. */
function shiftGains(cover: Cover, flank: u32, unit: i64, wasOwn: i32, wasRoom: i32, own: i32, room: i32): void {
  const sites = cover.sites;
  const gainsPtr = cover.gainsPtr;
  const candidatePtr = sites.candidatePtr;
  const reachPtr = sites.reachPtr;
  const step = cover.step;
  const coarseness = cover.coarseness;
  const wasCost = cover.cost(wasOwn - wasRoom);
  const cost = cover.cost(own - room);
  const limit = max(wasCost ? wasOwn : 0, cost ? own : 0);
  const first = sites.first(flank);
  let site = first;
  for (const end = sites.first(flank + 1); site < end; site++) {
    const reach = i32(load<u16>(reachPtr + (site << 1)));
    if (reach >= limit) break;
    const was = max(wasCost - select<i32>(step + ((reach - wasRoom) >> coarseness), 0, reach > wasRoom), 0);
    const now = max(cost - select<i32>(step + ((reach - room) >> coarseness), 0, reach > room), 0);
    const ptr = gainsPtr + (load<u32>(candidatePtr + (site << 2)) << 3);
    store<i64>(ptr, load<i64>(ptr) + unit * (now - was));
  }
  cover.work += 2 * (site - first) + 20;
}

/** Brings the gains and the list of uncovered targets up to date with a target whose reaches have changed. */
function reprice(cover: Cover, target: u32, wasLeft: i32, wasRight: i32): void {
  const locus = cover.locus(target);
  const left = i32(locus.left);
  const right = i32(locus.right);
  const budget = locus.budget;
  const wasOpen = wasLeft + wasRight > budget;
  const isOpen = left + right > budget;
  cover.span += left + right - wasLeft - wasRight;
  if (!wasOpen && !isOpen) return;
  if (!wasOpen) {
    locus.weight -= cover.clock;
    locus.place = cover.open++;
    store<u32>(cover.openPtr + (locus.place << 2), target);
  }
  // One addition keeps both of a candidate's sums.
  const unit = (i64(locus.weight) << 32) + 1;
  shiftGains(cover, 2 * target, unit, wasLeft, budget - wasRight, left, budget - right);
  shiftGains(cover, 2 * target + 1, unit, wasRight, budget - wasLeft, right, budget - left);
  if (!isOpen) {
    locus.weight += cover.clock;
    const last = cover.openTarget(--cover.open);
    store<u32>(cover.openPtr + (locus.place << 2), last);
    cover.locus(last).place = locus.place;
  }
}

export function weightOf(cover: Cover, locus: Locus): i64 {
  return locus.weight + (i32(locus.left) + i32(locus.right) > locus.budget ? cover.clock : 0);
}

/** The first chosen site from `site` on, or something at or past `end`. */
function nextTaken(takenPtr: usize, site: u32, end: u32): u32 {
  for (let at = site; at < end; at = (at | 63) + 1) {
    const bits = load<u64>(takenPtr + ((at >>> 6) << 3)) >>> u64(at);
    if (bits !== 0) return at + u32(ctz(bits));
  }
  return end;
}

function findNearest(cover: Cover, flank: u32): void {
  const sites = cover.sites;
  const end = sites.first(flank + 1);
  const start = sites.start(flank);
  const nearest = nextTaken(cover.takenPtr, sites.first(flank), end);
  const next = nextTaken(cover.takenPtr, nearest + 1, end);
  const ptr = changetype<usize>(cover.locus(flank >>> 1)) + ((flank & 1) << 3);
  store<u16>(ptr, nearest < end ? min(start, sites.reach(nearest)) : start);
  store<u16>(ptr, next < end ? min(start, sites.reach(next)) : start, 2);
  store<u32>(ptr, nearest < end ? sites.candidate(nearest) : NONE, 4);
}

function markSite(cover: Cover, site: u32): void {
  const ptr = cover.takenPtr + (site >>> 3);
  store<u8>(ptr, u32(load<u8>(ptr)) ^ (1 << (site & 7)));
}

function flip(cover: Cover, primer: u32): void {
  const sites = cover.sites;
  for (let ptr = sites.column(primer), endPtr = sites.column(primer + 1); ptr < endPtr; ptr += 8) {
    const flank = load<u32>(ptr);
    const site = load<u32>(ptr, 4);
    markSite(cover, site);
    cover.work += 8;
    const locus = cover.locus(flank >>> 1);
    if (sites.reach(site) > i32(flank & 1 ? locus.nextRight : locus.nextLeft)) continue;
    const wasLeft = i32(locus.left);
    const wasRight = i32(locus.right);
    const weight = weightOf(cover, locus);
    chargeLosses(cover, locus, -weight);
    findNearest(cover, flank);
    chargeLosses(cover, locus, weight);
    if (wasLeft !== locus.left || wasRight !== locus.right) reprice(cover, flank >>> 1, wasLeft, wasRight);
    cover.work += 80;
  }
}

export function addPrimer(cover: Cover, primer: u32, step: u32): void {
  cover.chosen.insert(primer, step);
  flip(cover, primer);
}

export function dropPrimer(cover: Cover, primer: u32): void {
  flip(cover, primer);
  cover.chosen.remove(primer);
}

/** Starts a zeroed cover from a list of distinct primers, with every target at `weight`. */
export function startCover(cover: Cover, primersPtr: usize, count: u32, weight: i32): void {
  const sites = cover.sites;
  for (let at: u32 = 0; at < count; at++) {
    const primer = load<u32>(primersPtr + (at << 2));
    cover.chosen.insert(primer, 0);
    for (let ptr = sites.column(primer); ptr < sites.column(primer + 1); ptr += 8) markSite(cover, load<u32>(ptr, 4));
  }
  for (let target: u32 = 0; target < sites.targets; target++) {
    const locus = cover.locus(target);
    locus.budget = sites.budget(target);
    locus.weight = weight;
    findNearest(cover, 2 * target);
    findNearest(cover, 2 * target + 1);
    chargeLosses(cover, locus, weight);
    reprice(cover, target, 0, 0);
  }
}
