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

/** Whether the search may change which primers there are, and not only their pools. */
export function shapesTheSet({ settings, owned, flanks }: Problem): boolean {
  const { unique, tm, minAmplicon, maxOffTarget, anchor, avoidDimers, algorithm } = settings;
  const otherLengths = algorithm === "auto" && owned.some(({ sequence }) => sequence.length !== flanks.k);
  return (
    (unique ?? tm ?? minAmplicon ?? maxOffTarget ?? anchor) !== undefined ||
    avoidDimers ||
    hasSides(settings) ||
    otherLengths
  );
}

export function isMultiplex(problem: Problem): boolean {
  return shapesTheSet(problem) || isPooled(problem.settings) || problem.settings.tradeOff === true;
}
