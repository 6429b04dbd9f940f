// What a design that started from an earlier one records of the step between them.

export type Side = "left" | "right";

/** A further oligo for one side of an amplicon, in the same pool. */
export interface Alternate {
  /** A primer's name. */
  name: string;
  side: Side;
  /** Its site. */
  start: number;
  end: number;
}

/** Where a primer's 3' base lies, counted from 0. */
export interface PrimerEnd {
  contig: string;
  position: number;
  side: Side;
}

/** A primer that has left the design. Its name stays its own. */
export interface RetiredPrimer {
  name: string;
  sequence: string;
  oligo?: string;
  side?: Side;
  /** It was replaced or excluded, so no later round uses it. */
  failed?: true;
}

/** What to do to one tube of the earlier round. A design without pools has only pool 1. */
export interface TubeChange {
  pool: number;
  /** Primer names. */
  remove: string[];
  add: string[];
}

/** The files that limit a design's primers but are not stored in it. */
export type UnstoredFile = "mask" | "avoidVariants" | "background" | "exclude";

export interface Round {
  /** 2 for the first design that starts from another. */
  number: number;
  /** How many targets keep their amplicons. */
  unchanged: number;
  /** Names of targets: those that are newly covered, have a new amplicon, or were left out on request. */
  added: string[];
  replaced: string[];
  dropped: string[];
  /** Those that were to be replaced, but for which no other amplicon was found. */
  lost: string[];
  /** Only the tubes that change. */
  tubes: TubeChange[];
  /** The remaining fields cover all rounds so far. */
  retired: RetiredPrimer[];
  /** The 3' ends of the primers that were replaced, which new primers keep away from. */
  failedEnds: PrimerEnd[];
  files: UnstoredFile[];
}
