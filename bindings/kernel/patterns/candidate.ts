import { REACH_BITS, REACH_MASK } from "../generated/patterns.js";

/** A site's key holds its flank above its reach, so keys sort by flank and then nearest first. Flanks are below 2 ** 17. */
export const flankOf = (key: number): number => key >>> REACH_BITS;
export const reachOf = (key: number): number => key & REACH_MASK;

/** A primer, perhaps degenerate, with where it binds. */
export interface Candidate {
  sequence: string;
  degeneracy: number;
  /** Ascending: the key of its nearest site in each flank that has one. */
  keys: Uint32Array;
}

/** The order that breaks ties: least degenerate, then shortest, then alphabetically first. */
export function compareCandidates(a: Candidate, b: Candidate): number {
  const alphabetical = a.sequence < b.sequence ? -1 : Number(a.sequence > b.sequence);
  return a.degeneracy - b.degeneracy || a.sequence.length - b.sequence.length || alphabetical;
}
