import type { Settings } from "../model/settings.js";

const JORDAN_HEAD = "CTCGAG";

export type Tails = Pick<Settings, "tail" | "leftTail" | "rightTail" | "jordan">;

/** What stands at the 5' end of an oligo, before the binding bases. */
export function tailOf({ tail, leftTail, rightTail, jordan }: Tails, side?: "left" | "right"): string {
  // Where both sides have the same tail, primers have no side.
  const own = side === "right" ? rightTail : side === "left" || leftTail === rightTail ? leftTail : undefined;
  return (own ?? tail ?? "").toUpperCase() + (jordan === undefined ? "" : JORDAN_HEAD + "N".repeat(jordan));
}

export function longestOf(sequences: readonly string[]): number {
  return sequences.reduce((most, { length }) => Math.max(most, length), 0);
}

/** A tail as it pairs in a dimer. Its ambiguous bases pair with nothing, as few molecules share any one filling. */
export function pairingTail(tail: string): string {
  return tail.replace(/[^ACGT]/g, "-");
}
