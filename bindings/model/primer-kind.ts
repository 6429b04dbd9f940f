// What follows from the kind of primer that the settings ask for, so that other code need not ask which kind it is.
import { LIMITS } from "./limits.js";
import type { Settings } from "./settings.js";

const SHORTEST = 4;
/** How far below and above the wanted Tm a primer may melt, in °C. */
const [BELOW, ABOVE] = [1, 2];
/** Primer3 refuses a primer whose hairpin melts above this, in °C. */
const HAIRPIN_TM = 47;

export interface PrimerKind {
  /** The fewest and the most bases of a new primer. */
  shortest: number;
  longest: number;
  /** The set is for ordinary PCR: even in one tube its amplicons must not overlap, and a pair must serve one locus. */
  ordinary: boolean;
  /** The lowest and highest Tm of a plain new primer, in °C, where that is what defines it. */
  melting?: readonly [lowest: number, highest: number];
  /** A hairpin that melts above this is avoided, and flagged where it cannot be. */
  hairpinTm?: number;
}

export function primerKind({ tm, primerLength, minLength, maxLength }: Settings): PrimerKind {
  if (tm === undefined) return { shortest: primerLength, longest: primerLength, ordinary: false };
  const longest = maxLength ?? LIMITS.matchedBases;
  return {
    shortest: minLength ?? SHORTEST,
    longest,
    ordinary: true,
    melting: [tm - BELOW, tm + ABOVE],
    hairpinTm: HAIRPIN_TM,
  };
}
