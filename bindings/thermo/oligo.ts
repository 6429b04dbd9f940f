import type { Settings } from "../model/settings.js";

const JORDAN_HEAD = "CTCGAG";

/** What stands at the 5' end of every oligo, before the binding bases. */
export function tailOf({ tail = "", jordan }: Pick<Settings, "tail" | "jordan">): string {
  return tail.toUpperCase() + (jordan === undefined ? "" : JORDAN_HEAD + "N".repeat(jordan));
}

/** A tail as it pairs in a dimer. Its ambiguous bases pair with nothing, as few molecules share any one filling. */
export function pairingTail(tail: string): string {
  return tail.replace(/[^ACGT]/g, "-");
}

export function withTails(
  sequences: readonly string[],
  settings: Pick<Settings, "tail" | "jordan">,
): { sequence: string; oligo: string }[] {
  const tail = tailOf(settings);
  return sequences.map((sequence) => ({ sequence, oligo: tail + sequence }));
}
