/**
 * A covering problem with its sites listed, free of any sequence: the form that the search, the lower bound
 * and the integer programme work on, whatever a candidate is.
 *
 * Target t has flanks 2t and 2t + 1. A flank's reach is the least of its `start` and the reaches of its chosen
 * sites, and a target is covered when its two reaches sum to at most its budget.
 */
export interface SiteTable {
  candidateCount: number;
  budget: Uint16Array;
  /** A flank's reach before any choice: the budget, or less where a kept primer binds. */
  start: Uint16Array;
  /** Flank f has the sites `first[f]` to `first[f + 1] - 1`, nearest first, each candidate at most once. */
  first: Uint32Array;
  candidate: Uint32Array;
  /** 0 covers the target alone, which makes a plain set cover a special case. */
  reach: Uint16Array;
}

/** For each flank, its nearest site among those of a list of primers. */
export interface Placements {
  /** An index into the list, or -1 where the flank has no site. Among primers that share the site, the first. */
  primer: Int32Array;
  /** The budget where the flank has no site. */
  reach: Uint16Array;
  /** For each target, the fewest leading primers of the list that cover it, or 0 where all of them do not. */
  needs: Uint32Array;
  /** Where mismatches are allowed, how many the site has. */
  mismatches?: Uint8Array;
}
