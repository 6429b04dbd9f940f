// The memory of one search. Its state is each target's pool and each pool's primers; the rest follows from those.
import { Front } from "./front";
import { NONE, Panel } from "./panel";

export const STALE = f32.MAX_VALUE;

/** What a target has in its pool. */
@unmanaged
export class Seat extends Front {
  pool: u32;
  cost: f32;
  /** 0 for a target that the walk has set aside. */
  weight: f32;
  /** For each side, the first of its sites that are in its pool, which `Lane.nextPtr` chains in no order. */
  leftSites: u32;
  rightSites: u32;
  /** Other amplicons of its pool that overlap its own. */
  overlaps: u32;
  /** Its place in `Lane.openPtr`. */
  place: u32;
  /** The last move that changed it, and whether it was uncovered before that move. */
  move: u32;
  wasOpen: u32;
  /** Fills a cache line. */
  unused: u32;
}

/** What is known of a candidate. */
@unmanaged
export class Usage {
  /** Bit `pool % 32` of each pool that holds it. */
  poolBits: u32;
  copies: u32;
  /** Its place in `Lane.chosenPtr`. */
  place: u32;
  /** The move in which it last came or went. */
  move: u32;
  /** What its leaving would cost the targets, or STALE where that is out of date. */
  loss: f32;
  /** Over all its pools. */
  offTarget: i32;
  dimers: i32;
  /** The first of its known dimers. */
  partners: usize;
  /** It has been tried against the copies in `triedPool` up to this stamp; 0 where it has been tried against none. */
  triedPool: u32;
  triedStamp: u32;
}

/** A primer in a pool. */
@unmanaged
export class Copy {
  candidate: u32;
  pool: u32;
  /** The candidate's next copy, or the next free one. */
  next: Copy;
  /** Its neighbours in the pool, in order of arrival. */
  older: Copy;
  newer: Copy;
  /** 0 for a free one. */
  stamp: u32;
}

@unmanaged
export class Totals {
  uncovered: f64;
  offTarget: f64;
  overlaps: f64;
  dimers: f64;
  /** New primers, each once. */
  primers: f64;
  copies: f64;
  price: f64;
}

@unmanaged
export class Lane {
  panel!: Panel;
  now!: Totals;
  seatsPtr: usize;
  usagesPtr: usize;
  /** u32 a site. */
  nextPtr: usize;
  /** Two u32 a pool: its newest copy and its number of targets. */
  poolsPtr: usize;
  copiesPtr: usize;
  mostCopies: u32;
  freeCopy: Copy;
  stamp: u32;
  /** u32 a new primer. */
  chosenPtr: usize;
  chosen: u32;
  /** u32 an uncovered target that is not set aside. */
  openPtr: usize;
  open: u32;
  /** Two u32 a known dimer: the partner, and the next of the same candidate. */
  partnersPtr: usize;
  partnersEnd: usize;
  dimerScratchPtr: usize;
  /** Room for two u32 lists of `BATCH` candidates. */
  batchPtr: usize;
  trial!: Front;
  /** Three words for each site of the two longest rows. */
  offersPtr: usize;

  /** The move under way: its changes as two u32 each, the targets that they reached, and the totals before it. */
  move: u32;
  journalPtr: usize;
  journalSize: u32;
  touchedPtr: usize;
  touched: u32;
  before!: Totals;
  /** Room for the primers and pools that two targets leave. */
  leftPtr: usize;

  /** The best state so far: u32 a target for its pool, then two u32 a copy. */
  best!: Totals;
  bestPtr: usize;

  /** What a choice is charged for an off-target product and a dimer. */
  offTargetCost: f32;
  dimerCost: f32;
  /** And what it is credited for a primer that it frees. */
  primerWorth: f32;
  temperature: f32;
  /** The next target of the sweep, the sweeps since the last gain, and the moves of this one. */
  cursor: u32;
  idleSweeps: u32;
  sweepMoves: u32;
  /** 1 once the walk has had to cut the set down to `Panel.maxPrimers`. */
  limited: u32;
  random: u32;
  /** Counts effort, in units of about a nanosecond. */
  work: u32;

  @inline seat(target: u32): Seat {
    return changetype<Seat>(this.seatsPtr + target * offsetof<Seat>());
  }

  @inline usage(candidate: u32): Usage {
    return changetype<Usage>(this.usagesPtr + candidate * offsetof<Usage>());
  }

  @inline next(site: u32): u32 {
    return load<u32>(this.nextPtr + (site << 2));
  }

  @inline newest(pool: u32): Copy {
    return load<Copy>(this.poolsPtr + (pool << 3));
  }

  @inline size(pool: u32): u32 {
    return load<u32>(this.poolsPtr + (pool << 3), 4);
  }

  @inline holds(pool: u32, candidate: u32): bool {
    const likely = ((this.usage(candidate).poolBits >>> pool) & 1) !== 0;
    return likely && (this.panel.pools <= 32 || exists(findCopy(this, candidate, pool)));
  }
}

export function exists<T>(pointer: T): bool {
  return changetype<usize>(pointer) !== 0;
}

export function findCopy(lane: Lane, candidate: u32, pool: u32): Copy {
  let copy = changetype<Copy>(lane.usage(candidate).copies);
  for (; exists(copy) && copy.pool !== pool; copy = copy.next) lane.work += 2;
  return copy;
}

export function randomBelow(lane: Lane, bound: u32): u32 {
  let x = lane.random;
  x ^= x << 13;
  x ^= x >>> 17;
  x ^= x << 5;
  lane.random = x;
  return u32((u64(x) * u64(bound)) >>> 32);
}

/** From 0 up to 1. */
export function randomShare(lane: Lane): f32 {
  return f32(randomBelow(lane, 1 << 24)) / f32(1 << 24);
}

/** Fills `front` from a target's sites in its pool, but for those of one candidate. */
export function readFront(lane: Lane, seat: Seat, without: u32, front: Front): void {
  front.clear();
  for (let side: u32 = 0; side < 2; side++) {
    for (let at = side ? seat.rightSites : seat.leftSites; at !== NONE; at = lane.next(at)) {
      const site = lane.panel.site(at);
      if (site.candidate !== without) front.enter(side, site.mark, site.candidate);
    }
  }
  lane.work += 25;
}
