import type { Primer } from "./result.js";

/** Where some primers prime in the flanks of some targets. Row r has flanks 2r and 2r + 1. */
export interface PrimingSites {
  /** Flank f has the sites `first[f]` to `first[f + 1] - 1`, nearest first. A primer may have several. */
  first: Uint32Array;
  primer: Uint32Array;
  reach: Uint16Array;
  mismatches: Uint8Array;
}

/** What each two candidates would amplify if they shared a pool. Candidate c has entries `first[c]` to `first[c + 1] - 1`. */
export interface PairTable {
  first: Uint32Array;
  other: Uint32Array;
  offTarget: Uint16Array;
  /** On target or off, in the reference alone. */
  products: Uint16Array;
}

export type Oligo = Pick<Primer, "sequence" | "side" | "oligo">;

/** A multiplex problem on a shortlist of candidates, with every site at which one primes near a target. */
export interface Panel {
  /** The kept primers come first. */
  candidates: Oligo[];
  kept: number;
  /** What each candidate costs beyond being a primer: a small share of one. */
  prices: Float32Array;
  /** For each row, by ascending start: its place in the packed sequence, and the most and least that its reaches may sum to. */
  start: Uint32Array;
  end: Uint32Array;
  budget: Uint16Array;
  least: Uint16Array;
  /** On circles, each one's rows, and how much further on in the packed sequence they would come round again. */
  rings?: { from: number; to: number; lap: number }[];
  /** As in `PrimingSites`. */
  first: Uint32Array;
  candidate: Uint32Array;
  /** Twice a site's reach, plus 1 where it primes but may not be used. */
  mark: Uint16Array;
  pairs?: PairTable;
}

/** What a search of a panel must hold to. */
export interface PanelRules {
  pools: number;
  leastSize: number;
  mostSize: number;
  /** Whether neighbours start in the pools by turns, as tiles must. */
  alternating: boolean;
  /** Whether kept primers are in the one pool even if no target uses them. */
  pinsKept: boolean;
  unique?: "locus" | "genome";
  /** Whether different amplicons of a pool should not overlap. */
  apart: boolean;
  maxOffTarget?: number;
  maxPrimers?: number;
  /** The cost of clashes up to which covering a target comes first. Without it that always does. */
  mostClashes?: number;
  dimers?: "avoid" | "separate";
  /** The set is given, and only its pools are to be chosen. */
  given: boolean;
}

/** A state of the search. */
export interface Assignment {
  /** For each row. */
  poolOf: Uint32Array;
  /** For each primer in each pool, the candidate and then the pool. */
  copies: Uint32Array;
}
