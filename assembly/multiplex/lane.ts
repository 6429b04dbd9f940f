// The memory of one search. Its state is each target's pool and each pool's primers; the rest follows from those.
import { TriedPairs } from "../dimers/tried";
import { Front } from "./front";
import { Multiplex, MultiplexPair, NONE } from "./problem";
import { DIMER_UNIT, EXCESS_COST, PRODUCT_COST, Totals } from "./totals";

export const STALE = f32.MAX_VALUE;

/** What a target has in its pool. */
@unmanaged
export class Assignment extends Front {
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
  /** Moves for its sake since one last gained anything. */
  failures: u16;
  /** Where it is left out, one of the reasons in admit.ts. */
  refusal: u16;
}

@unmanaged
export class KnownDimer {
  partner: u32;
  weight: u32;
  /** The next of the same candidate. */
  next: KnownDimer;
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
  weak: i32;
  mixing: i32;
  dimers: i32;
  /** The first of its known dimers. */
  known: KnownDimer;
  /** It has been tried against the copies in `triedPool` up to this stamp; 0 where it has been tried against none. */
  triedPool: u32;
  triedStamp: u32;

  @inline count(pair: MultiplexPair, sign: i32): void {
    this.offTarget += sign * i32(pair.offTarget);
    this.weak += sign * i32(pair.weak);
    this.mixing += sign * i32(pair.mixes);
  }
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
  /** The last move that loaded a state which has it. */
  loaded: u32;
}

@unmanaged
export class Lane {
  problem!: Multiplex;
  now!: Totals;
  assignmentsPtr: usize;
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
  /** The free part of the store of known dimers. */
  knownPtr: usize;
  knownEnd: usize;
  /** Every dimer among these is in that store, unless it was full. */
  tried: TriedPairs;
  dimerScratchPtr: usize;
  /** Room for three lists of DIMER_BATCH words. */
  batchPtr: usize;
  trial!: Front;
  /** A Choice for each site of the two longest rows. */
  choicesPtr: usize;

  /** The move under way: its changes as two u32 each, the targets that they reached, and the totals before it. */
  move: u32;
  journalPtr: usize;
  journalSize: u32;
  touchedPtr: usize;
  touched: u32;
  before!: Totals;
  /** Room for the primers and pools that two targets leave. */
  leftPtr: usize;

  /** The best state so far, or the one to load: u32 a target of the part for its pool, then two u32 a copy. */
  best!: Totals;
  bestPtr: usize;

  /** What a choice is charged for an off-target product, and for a unit of dimers' weight. */
  offTargetCost: f32;
  dimerCost: f32;
  /** And what it is credited for a primer that it frees. */
  primerWorth: f32;
  temperature: f32;
  /** The least urgent trouble that annealing works on, the moves that a target may waste, and the sweeps that may gain nothing. */
  scope: u32;
  tries: u32;
  patience: u32;
  /** The work after which a choice looks at no further candidate's dimers. */
  allowance: u32;
  /** 1 once there is no time to look for dimers at all. */
  blind: u32;
  /** What the clashes may cost that a target brings when it is let in. */
  tolerance: f32;
  /** The walk ends at this many primers. */
  floor: u32;
  /** 1 once the present step has nothing left to do. */
  finished: u32;
  /** Annealing ends after this many sweeps, unless it is 0. */
  mostSweeps: u32;
  /** The place in the sweep, the sweeps so far and since the last gain, and the moves of this one. */
  cursor: u32;
  sweeps: u32;
  idleSweeps: u32;
  sweepMoves: u32;
  /** 1 once the walk has had to cut the set down to `Multiplex.maxPrimers`. */
  limited: u32;
  random: u32;
  /** Counts effort, in units of about a nanosecond. */
  work: u32;

  @inline assigned(target: u32): Assignment {
    return changetype<Assignment>(this.assignmentsPtr + target * offsetof<Assignment>());
  }

  @inline usage(candidate: u32): Usage {
    return changetype<Usage>(this.usagesPtr + candidate * offsetof<Usage>());
  }

  @inline anyTarget(): u32 {
    return this.problem.firstTarget + randomBelow(this, this.problem.endTarget - this.problem.firstTarget);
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
    return likely && (this.problem.pools < 32 || exists(findCopy(this, candidate, pool)));
  }

  /** Has choices pay what the totals would. The walk charges less, so that it can pass through clashes. */
  chargeInFull(): void {
    this.offTargetCost = this.now.offTarget + 1 >= f64(this.problem.maxOffTarget) ? EXCESS_COST : PRODUCT_COST;
    this.dimerCost = this.problem.dimerCost / DIMER_UNIT;
    this.primerWorth = this.problem.primerCost;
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
export function readFront(lane: Lane, assigned: Assignment, without: u32, front: Front): void {
  front.clear();
  for (let side: u32 = 0; side < 2; side++) {
    for (let at = side ? assigned.rightSites : assigned.leftSites; at !== NONE; at = lane.next(at)) {
      const site = lane.problem.site(at);
      if (site.candidate !== without) front.enter(side, site.mark, site.candidate);
    }
  }
  lane.work += 25;
}
