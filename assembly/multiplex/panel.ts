// A multiplex problem, which every lane of the search reads and none writes. bindings/model/panel.ts is its host form.
import { Oligos } from "../dimers/oligos";

export const NONE = u32.MAX_VALUE;

/** A site of a candidate in a flank. */
@unmanaged
export class PanelSite {
  flank: u32;
  /** Twice its reach, plus 1 where it primes but may not be used. Marks sort nearest first. */
  mark: i32;
  candidate: u32;
}

@unmanaged
export class PanelTarget {
  /** In the packed sequence. Targets ascend by start. */
  start: u32;
  end: u32;
  /** The most and the least that its two reaches may sum to. */
  budget: i32;
  least: i32;
  /** The targets from `nearFrom` to `nearTo - 1` are those whose amplicons must not overlap its own. */
  nearFrom: i32;
  nearTo: i32;
  /** The targets of its circle, or all. A number past either end is one of them in the next lap, `lap` bases away. */
  ringFrom: i32;
  ringTo: i32;
  lap: u32;
}

@unmanaged
export class Panel {
  targets: u32;
  candidates: u32;
  pools: u32;
  targetsPtr: usize;
  /** By candidate and then by flank. */
  sitesPtr: usize;
  /** u32 a candidate, and one more: its first site. */
  columnsPtr: usize;
  /** u32 a flank, and one more: where its row starts. A row has the numbers of the flank's sites, by mark. */
  firstPtr: usize;
  rowsPtr: usize;
  /** f32 a candidate: what it costs beyond `primerCost`. */
  pricesPtr: usize;
  /** u32 a candidate, and one more, or 0: where its pairs start. A pair is the other candidate as u32, and then as u16 its off-target products and all its products. */
  pairFirstPtr: usize;
  pairsPtr: usize;
  /** 0 where dimers cost nothing. */
  oligos: Oligos;
  /** About the nanoseconds that it takes to try two of them. */
  pairWork: u32;
  /** Candidates below `kept` are free, and those below `pinned` never leave. */
  kept: u32;
  pinned: u32;
  /** 0, 1 for the locus, or 2 for the genome. */
  unique: u32;
  /** 1 where a further site can spoil a covered target, as a barred or too near one does. */
  strict: u32;
  maxOffTarget: u32;
  maxPrimers: u32;
  /** The cost of clashes up to which covering a target comes first. */
  mostClashes: f32;
  /** Targets in a pool. */
  leastSize: u32;
  mostSize: u32;
  /** Costs are in primers, so this is 1, or 0 where the set is given. */
  primerCost: f32;
  dimerCost: f32;

  @inline target(target: u32): PanelTarget {
    return changetype<PanelTarget>(this.targetsPtr + target * offsetof<PanelTarget>());
  }

  @inline site(site: u32): PanelSite {
    return changetype<PanelSite>(this.sitesPtr + site * offsetof<PanelSite>());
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

  @inline price(candidate: u32): f32 {
    return load<f32>(this.pricesPtr + (candidate << 2));
  }

  @inline pairs(candidate: u32): usize {
    return this.pairFirstPtr ? this.pairsPtr + (load<u32>(this.pairFirstPtr + (candidate << 2)) << 3) : 0;
  }
}
