import type { Fields } from "../runtime/arena.js";
import type { Shortlist } from "./shortlist.js";

export type Survey = Fields<"Survey">;

/** About how many words a sample holds. */
export const SAMPLE_SIZE = 4096;

/** Ranks all primers by their gains, or by upper bounds on them, without an index of their sites. */
export interface Ranking {
  /** False where the gains are only bounds. */
  readonly exact: boolean;
  /** The kernel's `Flanks` whose allowed sites it ranks. */
  readonly flanksPtr: number;
  /** How many of the live sites a band should hold: the dearer a ranking, the wider its bands. */
  bandHits(liveSites: number): number;
  /**
   * Catches up with the targets as surveyed. Returns false if its counters have overflowed. It may leave out the sites
   * that gain less than `leastGain`, and its gains are then only a rough guide.
   */
  update(survey: Survey, leastGain?: number): Promise<boolean>;
  /** From now on may leave out words that a greedy step would never take. */
  thin?(): Promise<void>;
  /** Offers a repeatable sample of the words, and returns what share of all words it is. */
  sample(list: Shortlist): Promise<number>;
  /** Offers every word that has a gain. */
  collect(list: Shortlist): Promise<void>;
  /** Present while it is much cheaper than a new band: finds the highest gain of any word that is not on the list. */
  readonly highestUnlisted?: (list: Shortlist) => number;
}
