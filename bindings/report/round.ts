// What a later round changed, in the words that the command and the report share.
import type { Round, TubeChange } from "../model/round.js";
import { formatCount, plural } from "../model/text.js";
import type { Finding } from "./finding.js";

const CHANGES = {
  added: "added",
  replaced: "replaced",
  dropped: "dropped",
  lost: "lost, as no other amplicon was found",
} as const;

/** The kinds of change that happened, each with the names of its targets. */
export function changesOf(round: Round): [change: string, targets: string[]][] {
  const all = Object.entries(CHANGES).map(([field, words]): [string, string[]] => [
    words,
    round[field as keyof typeof CHANGES],
  ]);
  return all.filter(([, targets]) => targets.length > 0);
}

export function tubeName({ pool }: TubeChange, pooled: boolean): string {
  return pooled ? `Pool ${pool}` : "The tube";
}

export function roundFinding(round: Round | undefined, toOrder: number): Finding | undefined {
  if (!round) return undefined;
  const counts = changesOf(round).map(([change, targets]) => `${formatCount(targets.length)} ${change}`);
  return {
    label: `Round ${round.number}`,
    figure: `${plural(toOrder, "oligo")} to order`,
    meaning: [`${plural(round.unchanged, "target")} unchanged`, ...counts].join(", "),
  };
}
