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
  /** Those of them that hold a target. */
  onTarget: Uint16Array;
  /** Off-target products that are a little too weak to count. */
  weak: Uint16Array;
  /** For each candidate: its sites in the genome, and 1 where they are so many that its pairs were not worked out. */
  sites: Uint32Array;
  capped: Uint8Array;
}

export type Oligo = Pick<Primer, "sequence" | "side" | "oligo">;

/** A target, as `MultiplexTarget` in assembly/multiplex/problem.ts has it. */
export interface MultiplexRow {
  start: number;
  end: number;
  budget: number;
  least: number;
  readReach: number;
  duty: number;
  rank: number;
  flawed: number;
  /** The pool that an earlier round gave it. */
  pool?: number;
}

/** A run of rows with pools of its own, which is searched apart from the others. */
export interface Part {
  firstRow: number;
  endRow: number;
  firstPool: number;
  pools: number;
}

/** A multiplex problem on a shortlist of candidates, with every site at which one primes near a target. */
export interface Multiplex {
  /** The kept primers come first. */
  candidates: Oligo[];
  kept: number;
  /** What each candidate costs beyond being a primer, as `MultiplexCandidate` in assembly/multiplex/problem.ts has them. */
  prices: Float32Array;
  penalties: Float32Array;
  flaws: Float32Array;
  /** By ascending start. */
  rows: MultiplexRow[];
  /** The rows in the order in which they are let in, where some may be left out. */
  queue?: Uint32Array;
  /** On circles, each one's rows, and how much further on in the packed sequence they would come round again. */
  rings?: { from: number; to: number; lap: number }[];
  /** As in `PrimingSites`. */
  first: Uint32Array;
  candidate: Uint32Array;
  /** Twice a site's reach, plus 1 where it primes but may not be used. */
  mark: Uint16Array;
  pairs?: PairTable;
}

/** What a search must hold to. */
export interface MultiplexRules {
  parts: Part[];
  leastSize: number;
  mostSize: number;
  /** Whether neighbours start in the pools by turns, as tiles must. */
  alternating: boolean;
  /** The kept primers that stay in a pool even if no target uses them: the candidate and then the pool. */
  pins: Uint32Array;
  unique?: "locus" | "genome";
  /** Whether different amplicons of a pool should not overlap. */
  apart: boolean;
  /** Whether a pair should amplify only one locus that has a target. */
  unmixed: boolean;
  maxOffTarget?: number;
  dimers?: "clash" | "tie";
  /** The set is given, and only its pools are to be chosen. */
  given: boolean;
  /** The words are too long to be shared by chance, so a target's trouble is its own and not a matter of luck. */
  rare: boolean;
}

/** The pool of a row that is left out. */
export const NO_POOL = 2 ** 32 - 1;

/** A state of the search. */
export interface State {
  /** For each row. */
  poolOf: Uint32Array;
  /** For each primer in each pool, the candidate and then the pool. */
  copies: Uint32Array;
}
