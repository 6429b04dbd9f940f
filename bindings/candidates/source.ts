// The seam between what may be a primer and what chooses among primers. A source says, for each flank, which sites
// have a candidate and how long it is. Those that use a source never ask which one it is.
import type { AnyLength, Masks } from "../kernel/filters/site-filter.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import type { Loci, ReferenceSample } from "../model/loci.js";
import type { DesignResult, FilterName } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import type { SiteTable } from "../model/sites.js";

/** From this many bases on, a word is rare. */
export const RARE_LENGTH = 16;

export interface UncoveredReason {
  reason: string;
  advice?: string;
  /** It could be covered, but others were chosen. */
  leftOut?: true;
}

/** The allowed sites of some targets. Row r is the r-th of them. */
export interface Listing {
  table: SiteTable;
  /** Each candidate's bases as the reference has them. */
  words: BigUint64Array;
  lengths: Uint8Array | number;
  /** What to order for a candidate. */
  spell(candidate: number): string;
  /** How much worse than the best each candidate is. About 6 weigh as much as a weak dimer. */
  prices?: Float32Array;
}

export interface CandidateSource extends AnyLength {
  /** Set where all candidates are the flanks' own words, which is what the paper's algorithms need. */
  length?: number;
  /** Whether the words are so long that unrelated flanks seldom share one. */
  rare: boolean;
  stats?: DesignResult["filters"];
  /** Targets that have a pair of clean sites, but no pair of allowed candidates. */
  lost: Map<number, UncoveredReason>;
  /** Targets whose only pairs break a filter, and are allowed all the same. */
  relaxed: ReadonlySet<number>;
  /** Those of them that need a site on another variant of the panel. */
  onVariants: ReadonlySet<number>;
  /**
   * Gives the length of the allowed candidate whose 3' end lies `gap` bases from its target, or 0. The reader holds
   * views of kernel memory, so it does not outlive the next allocation.
   */
  allowedLengths(): (flank: number, gap: number) => number;
  list(targets: Uint32Array): Promise<Listing>;
  /** The rules for `acceptsWord` in assembly/filters/rules.ts, or 0 where no filter is on. */
  filtersPtr: number;
}

export interface SourceInput {
  /** Cut for the shortest candidate. */
  flanks: Flanks;
  /** Needed for masks, and for candidates that differ in length. */
  loci?: Loci;
  settings: Settings;
  /** The filters that are on. */
  active: readonly FilterName[];
  masks?: Masks;
  /** Without it nothing counts as a repeat. */
  sample?: ReferenceSample;
  kept: readonly string[];
  excluded: readonly string[];
}

/** A primer that matches the reference, with its 3' end `gap` bases from its target. Its price is as in `Listing`. */
export interface GivenWord {
  gap: number;
  sequence: string;
  price: number;
}

/** The words of a flank, one for each gap at most. Flank 2t is the left one of target t. */
export type WordsFacing = (flank: number) => Iterable<GivenWord>;
