// The plain sequences that oligos pair as: a degenerate primer's members, each behind as much of its tail as counts.
import { degeneracyOf, expand, isPlain } from "../model/dna.js";
import { MOST_DEGENERATE } from "../model/option-table.js";
import type { Settings } from "../model/settings.js";
import { Aligner } from "./aligner.js";
import { KCAL } from "./duplex-terms.js";
import type { Conditions } from "./nearest-neighbour.js";
import { longestOf, pairingTail } from "./oligo.js";

export type DimerSettings = Conditions & Pick<Settings, "dimerLimit">;

export interface Oligo {
  sequence: string;
  /** A tail and then `sequence`. */
  oligo?: string;
}

/** `dimerLimit` in the units of duplex-terms.ts. A duplex that is not stable at all is no dimer. */
export const limitOf = ({ dimerLimit }: DimerSettings): number => Math.min(-1, Math.round(KCAL * dimerLimit));

export const tailOfOligo = ({ sequence, oligo = sequence }: Oligo): string =>
  oligo.slice(0, oligo.length - sequence.length);

/** Where there would be too many, the ambiguous bases nearest the 5' end pair with nothing, as a tail's do. */
export function membersOf(sequence: string): string[] {
  if (isPlain(sequence)) return [sequence];
  let cut = 0;
  while (degeneracyOf(sequence.slice(cut)) > MOST_DEGENERATE) cut++;
  if (cut === 0) return expand(sequence);
  return expand(sequence.slice(cut)).map((member) => pairingTail(sequence.slice(0, cut)) + member);
}

/**
 * Each tail as it is scored. Tails that form a dimer by themselves would make every pair one, whatever the primers,
 * so they are left out, and `warn` is told.
 */
export function scoredTails(
  oligos: readonly Oligo[],
  settings: DimerSettings,
  warn: (warning: string) => void,
): Map<string, string> {
  const scored = new Map(oligos.map((oligo) => [tailOfOligo(oligo), ""]));
  const tails = [...scored.keys()].filter(Boolean).sort();
  if (tails.length === 0) return scored;
  const aligner = new Aligner(settings, longestOf(tails));
  const isDimer = (a: string, b: string): boolean =>
    Math.min(aligner.extensible(a, b), aligner.extensible(b, a)) <= limitOf(settings);
  for (const tail of tails) {
    if (!isDimer(tail, tail)) scored.set(tail, pairingTail(tail));
    else warn(`the tail ${tail} forms a strong dimer with itself; dimers were searched for without it`);
  }
  const [left, right] = tails;
  if (tails.length === 2 && scored.get(left) && scored.get(right) && isDimer(left, right)) {
    warn(`the tails ${left} and ${right} form a strong dimer; dimers were searched for without them`);
    scored.set(left, "").set(right, "");
  }
  return scored;
}
