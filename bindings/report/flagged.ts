// Counts the flagged targets of a design by what is wrong with them.
import type { Concern, TargetResult } from "../model/result.js";
import { formatCount } from "../model/text.js";
import { hasConcerns } from "./words.js";

type Kind = Concern["kind"] | "relaxed";

export interface Flagged {
  targets: number;
  /** A target counts under each kind that it has. */
  kinds: Partial<Record<Kind, number>>;
}

const KINDS: Record<Kind, string> = {
  repeat: "in a repeat",
  copy: "amplified together with a like copy",
  offTarget: "with off-target products",
  dimer: "with a dimer",
  hairpin: "with a hairpin",
  overlap: "overlapping another amplicon",
  variant: "with a primer on a variant",
  relaxed: "outside the filters",
};

/** What a verdict needs to know of a design's targets. */
export interface TargetFacts {
  flagged: Flagged;
  /** What they are called: tiles, where every one is that. */
  noun: "tile" | "target";
}

export function factsOf(targets: readonly TargetResult[]): TargetFacts {
  const tiled = targets.length > 0 && targets.every(({ tileOf }) => tileOf !== undefined);
  return { flagged: countFlagged(targets), noun: tiled ? "tile" : "target" };
}

function countFlagged(targets: readonly TargetResult[]): Flagged {
  const flagged: Flagged = { targets: 0, kinds: {} };
  for (const target of targets) {
    if (!hasConcerns(target)) continue;
    const kinds = new Set<Kind>(target.concerns?.map(({ kind }) => kind));
    for (const filter of target.relaxed ?? []) kinds.add(filter === "panelVariant" ? "variant" : "relaxed");
    for (const kind of kinds) flagged.kinds[kind] = (flagged.kinds[kind] ?? 0) + 1;
    flagged.targets++;
  }
  return flagged;
}

/** "3 in a repeat, 1 with a hairpin". A later release may know more kinds, which go by their own names. */
export function flaggedWords({ kinds }: Flagged): string {
  return Object.entries(kinds)
    .sort((a, b) => b[1] - a[1])
    .map(([kind, count]) => `${formatCount(count)} ${KINDS[kind as Kind] ?? kind}`)
    .join(", ");
}
