// Which jobs need the multiplex search. It is apart from the search, which a plain job never loads.
import type { Settings } from "../../model/settings.js";
import type { Problem } from "../../problem/problem.js";
import { tailOf } from "../../thermo/oligo.js";

export function isPooled({ pools, maxPoolSize }: Settings): boolean {
  return (pools ?? maxPoolSize) !== undefined;
}

export function hasSides(settings: Settings): boolean {
  return tailOf(settings, "left") !== tailOf(settings, "right");
}

/** Whether the search must know the products of its candidates in the whole reference. */
export function needsPairs({ maxOffTarget, unique }: Settings): boolean {
  return maxOffTarget !== undefined || unique === "genome";
}

/** Whether words are shortlisted by what their stretches predict. Those that may be shared have their sites counted. */
export function drawsRareWords({ candidates, settings, sample }: Problem): boolean {
  const hasNearSites = settings.tmDrop !== undefined && settings.maxOffTarget !== undefined;
  return candidates.rare && sample !== undefined && (candidates.length === undefined || hasNearSites);
}

/** Whether the search may change which primers there are, and not only their pools. */
export function shapesTheSet({ settings, keptPrimers, candidates, standing }: Problem): boolean {
  const { unique, minAmplicon, maxOffTarget, anchor, readLength, avoidDimers, algorithm } = settings;
  const otherLengths =
    algorithm === "auto" && keptPrimers.some(({ sequence }) => sequence.length !== candidates.length);
  return (
    (unique ?? minAmplicon ?? maxOffTarget ?? anchor ?? readLength ?? standing) !== undefined ||
    candidates.length === undefined ||
    avoidDimers ||
    hasSides(settings) ||
    settings.dropFlagged === true ||
    (settings.maxTargets !== undefined && isPooled(settings)) ||
    otherLengths
  );
}

export function isMultiplex(problem: Problem): boolean {
  return shapesTheSet(problem) || isPooled(problem.settings) || problem.settings.tradeOff === true;
}
