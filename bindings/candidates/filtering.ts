// What every source does once its sites are filtered: it counts what the filters removed, and sees to the targets that
// they leave without a pair.
import type { Fault, SiteFilter, Tally } from "../kernel/filters/site-filter.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import type { DesignResult, FilterName } from "../model/result.js";
import { filterOf, reasonOf } from "./reasons.js";
import type { CandidateSource, SourceInput, UncoveredReason } from "./source.js";

/** The test holds a view of kernel memory. */
export function allowedBits({ kernel, layout, targetCount }: Flanks): (flank: number, gap: number) => boolean {
  const { allowedPtr, stride } = layout;
  const bits = kernel.u8(allowedPtr, (targetCount * stride) / 4);
  return (flank, gap) => gap < stride && ((bits[(flank * stride) / 8 + (gap >> 3)] >> (gap & 7)) & 1) === 1;
}

export function statsOf(tally: Tally, active: readonly FilterName[]): DesignResult["filters"] {
  const removed: Partial<Record<FilterName, number>> = {};
  for (const [fault, count] of tally.removed) {
    // Nobody asks for this filter, and on most panels there is nothing to say of it.
    if (fault === "panelVariant" && count === 0) continue;
    if (active.includes(filterOf(fault))) removed[filterOf(fault)] = (removed[filterOf(fault)] ?? 0) + count;
  }
  return { sites: tally.sites, removed };
}

/**
 * `stranded` targets have a pair of candidates, but no allowed one. No target is given up for the panel's own variants,
 * and under `relax` none is but for an excluded primer: it gets its least bad sites.
 */
export async function rescue(
  filter: SiteFilter,
  { flanks, loci, settings }: SourceInput,
  stranded: readonly number[],
): Promise<Pick<CandidateSource, "lost" | "relaxed" | "onVariants">> {
  const { minAmplicon = 0 } = settings;
  if (loci)
    filter.leastOf = (target) => Math.max(0, minAmplicon - loci.targets.end[target] + loci.targets.start[target]);
  const rest = settings.relax ? stranded : await filter.waivePanelVariants(flanks, stranded);
  const lost = new Map<number, UncoveredReason>();
  const reasons = new Map<Fault[], UncoveredReason>();
  const onVariants = new Set(stranded);
  for (const [at, faults] of (await filter.rescue(flanks, rest, settings.relax)).entries()) {
    if (!settings.relax || !faults.includes("panelVariant")) onVariants.delete(rest[at]);
    if (settings.relax && !faults.includes("excluded")) continue;
    const named = faults.filter((fault) => fault !== "panelVariant");
    if (!reasons.has(faults)) reasons.set(faults, reasonOf(named, loci && !filter.hasLengths ? settings : undefined));
    lost.set(rest[at], reasons.get(faults) as UncoveredReason);
  }
  return { lost, onVariants, relaxed: new Set(stranded.filter((target) => !lost.has(target))) };
}
