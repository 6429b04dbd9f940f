import { nearEnd } from "../candidates/reasons.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import type { Loci } from "../model/loci.js";
import { primerKind } from "../model/primer-kind.js";
import type { Settings } from "../model/settings.js";
import { allowanceOf, GAP_FOR_GOOD } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";
import type { UncoveredReason } from "./problem.js";

function withoutSite(room: number, side: "start" | "end", k: number): UncoveredReason {
  if (room < k) return nearEnd(room, side);
  const where = side === "start" ? "before" : "after";
  return { reason: `no ${k} bases in a row within reach ${where} the target are free of N and other unknown bases` };
}

/** The targets that no pair of sites can cover, whatever the filters, each with its reason. */
export async function findUnreachable(
  flanks: Flanks,
  loci: Loci,
  settings: Settings,
): Promise<Map<number, UncoveredReason>> {
  const { maxAmplicon, circular } = settings;
  const { k } = flanks;
  const { targets } = loci;
  const nearest = await flanks.nearest("clean");
  const primerRoom = 2 * primerKind(settings).longest;
  const longer = (length: number): string => `raise --max-amplicon from ${maxAmplicon} to at least ${length}`;

  const longerOrTiled = (length: number): string => `use --tile, or ${longer(length)}`;
  const explain = (target: number, budget: number): UncoveredReason => {
    const unplaced = loci.unplaced[target];
    const length = targets.end[target] - targets.start[target];
    const contigLength = loci.contigs[targets.contig[target]]?.length ?? 0;
    if (targets.tiles?.[target] && targets.unusable[target] !== undefined)
      return targets.tiles[target] === GAP_FOR_GOOD
        ? { reason: targets.unusable[target] }
        : { reason: targets.unusable[target], advice: "try --relax, or a longer --max-amplicon" };
    if (unplaced !== undefined) {
      const onlyTooLong = length > maxAmplicon && targets.end[target] <= contigLength;
      return { reason: unplaced, ...(onlyTooLong && { advice: longerOrTiled(length + primerRoom) }) };
    }
    const gain = allowanceOf(targets, target, settings);
    if (gain > 0 && length + gain + 2 * k > maxAmplicon) {
      const reason = `its longest allele has ${plural(length + gain, "base")}, which leaves no room for two primers in a product`;
      return { reason, advice: longer(length + gain + primerRoom) };
    }
    if (length + 2 * k > maxAmplicon) {
      const reason = `the target is ${plural(length, "base")} long, which leaves no room for two primers in a product`;
      return { reason, advice: longerOrTiled(length + primerRoom) };
    }
    if (budget === 0) return { reason: "the contig is too short for the target and two primers" };
    const [left, right] = nearest.subarray(2 * target, 2 * target + 2);
    if (left === budget) return withoutSite(circular ? k : targets.start[target], "start", k);
    if (right === budget) return withoutSite(circular ? k : contigLength - targets.end[target], "end", k);
    const product = left + length + gain + right;
    const reason = `the nearest sites that are free of unknown bases make a product of ${formatCount(product)} bases`;
    return { reason, advice: longer(product) };
  };

  const unreachable = new Map<number, UncoveredReason>();
  for (let target = 0; target < targets.count; target++) {
    const budget = flanks.budgets[target];
    if (budget > 0 && nearest[2 * target] + nearest[2 * target + 1] <= budget) continue;
    unreachable.set(target, explain(target, budget));
  }
  return unreachable;
}
