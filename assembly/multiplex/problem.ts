// A multiplex problem, which every lane of the search reads and none writes. bindings/model/multiplex.ts is its host form.
import { Oligos } from "../dimers/oligos";

export const NONE = u32.MAX_VALUE;

/** A target may be left out; must stay; must stay in its pool; or must also keep the pair that an earlier round gave it. */
export const OPTIONAL: u32 = 0;
export const REQUIRED: u32 = 1;
export const SETTLED: u32 = 2;
export const STANDING: u32 = 3;

/** A site of a candidate in a flank. */
@unmanaged
export class MultiplexSite {
  flank: u32;
  /** Twice its reach, plus 1 where it primes but may not be used. Marks sort nearest first. */
  mark: i32;
  candidate: u32;
}

@unmanaged
export class MultiplexTarget {
  /** In the packed sequence. Targets ascend by start. */
  start: u32;
  end: u32;
  /** The most and the least that its two reaches may sum to. */
  budget: i32;
  least: i32;
  /** One of its two reaches must be at most this, for a read to pass it. */
  readReach: i32;
  /** The targets from `nearFrom` to `nearTo - 1` are those whose amplicons must not overlap its own. */
  nearFrom: i32;
  nearTo: i32;
  /** The targets of its circle, or all. A number past either end is one of them in the next lap, `lap` bases away. */
  ringFrom: i32;
  ringTo: i32;
  lap: u32;
  /** From OPTIONAL to STANDING. */
  duty: u32;
  /** Of two targets, the one with the higher rank is left out first. */
  rank: u32;
  /** 1 where it has a concern whatever its primers are. */
  flawed: u32;
}

/** What a candidate costs beyond being a primer. */
@unmanaged
export class MultiplexCandidate {
  /** A share of a primer, which only breaks ties. */
  price: f32;
  /** In primers, and counted in full, but no fault. */
  penalty: f32;
  /** In primers: a fault of its own, such as a hairpin. */
  flaw: f32;
  /** 0, or which of two tails it has. The primers of an amplicon must not have the same. */
  tail: u32;
}

/** What a candidate amplifies with another one in its pool. */
@unmanaged
export class MultiplexPair {
  other: u32;
  offTarget: u16;
  products: u16;
  /** Off-target products that are a little too weak to count. */
  weak: u16;
  /** 1 where the two amplify more than one locus that has a target, and so mix their reads. */
  mixes: u16;
}

@unmanaged
export class Multiplex {
  targets: u32;
  candidates: u32;
  targetsPtr: usize;
  candidatesPtr: usize;
  /** By candidate and then by flank. */
  sitesPtr: usize;
  /** u32 a candidate, and one more: its first site. */
  columnsPtr: usize;
  /** u32 a flank, and one more: where its row starts. A row has the numbers of the flank's sites, by mark. */
  firstPtr: usize;
  rowsPtr: usize;
  /** u32 a candidate, and one more, or 0: its first pair. */
  pairFirstPtr: usize;
  pairsPtr: usize;
  /** 0 where dimers cost nothing. */
  oligos: Oligos;
  /** About the nanoseconds that it takes to try two of them. */
  pairWork: u32;
  /** Candidates below this are free. */
  kept: u32;
  /** One bit for each pool of each kept candidate, or 0: the copies that never leave. */
  pinsPtr: usize;
  /** u32 a target, or 0: the order in which targets that are left out are let in. */
  queuePtr: usize;
  /** 0, 1 for the locus, or 2 for the genome. */
  unique: u32;
  /** 1 where a further site can spoil a covered target, as a barred or too near one does. */
  strict: u32;
  /** Costs are in primers, so this is 1, or 0 where the set is given. */
  primerCost: f32;
  /** What a dimer at the limit costs, and 1 where it is a clash and not merely a tie-break. */
  dimerCost: f32;
  dimersClash: u32;
  /** How much a target's first primer gains by leaving room for the second. */
  roomCost: f32;
  /** Targets in a pool. */
  leastSize: u32;
  mostSize: u32;

  /** The remaining fields describe the part that a lane works on. Its pools count from 0. */
  firstTarget: u32;
  endTarget: u32;
  /** Also the number of the pool that has no primers, in which are all targets that are left out or in other parts. */
  pools: u32;
  maxOffTarget: u32;
  maxPrimers: u32;
  maxTargets: u32;
  /** The cost of clashes up to which covering a target comes first. */
  mostClashes: f32;

  @inline target(target: u32): MultiplexTarget {
    return changetype<MultiplexTarget>(this.targetsPtr + target * offsetof<MultiplexTarget>());
  }

  @inline candidate(candidate: u32): MultiplexCandidate {
    return changetype<MultiplexCandidate>(this.candidatesPtr + candidate * offsetof<MultiplexCandidate>());
  }

  @inline site(site: u32): MultiplexSite {
    return changetype<MultiplexSite>(this.sitesPtr + site * offsetof<MultiplexSite>());
  }

  @inline column(candidate: u32): u32 {
    return load<u32>(this.columnsPtr + (candidate << 2));
  }

  @inline first(flank: u32): u32 {
    return load<u32>(this.firstPtr + (flank << 2));
  }

  @inline row(at: u32): u32 {
    return load<u32>(this.rowsPtr + (at << 2));
  }

  @inline firstPair(candidate: u32): u32 {
    return this.pairFirstPtr ? load<u32>(this.pairFirstPtr + (candidate << 2)) : 0;
  }

  @inline pair(at: u32): MultiplexPair {
    return changetype<MultiplexPair>(this.pairsPtr + at * offsetof<MultiplexPair>());
  }

  @inline isPinned(candidate: u32, pool: u32): bool {
    const bit = candidate * this.pools + pool;
    return (
      candidate < this.kept && this.pinsPtr !== 0 && ((load<u8>(this.pinsPtr + (bit >>> 3)) >>> (bit & 7)) & 1) !== 0
    );
  }
}
