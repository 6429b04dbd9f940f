import { PrimercoverError } from "../model/errors.js";
import type { CoveredTarget, Primer, TargetResult } from "../model/result.js";
import type { Placements } from "../model/sites.js";
import { targetName } from "../model/targets.js";
import type { Problem, Setback } from "../solvers/solver.js";

/**
 * Each target with its shortest product, or with why it has none. Counts the targets of each of `primers`.
 * A target that has no setback must be covered.
 */
export function describeTargets(
  { loci, settings, candidates }: Problem,
  primers: readonly Primer[],
  { primer, reach, needs, mismatches }: Placements,
  setbacks: ReadonlyMap<number, Setback>,
): TargetResult[] {
  const { targets, contigs } = loci;
  const contigNames = targets.contigNames.map((given, at) => contigs[at]?.name ?? given);
  const described = new Array<TargetResult>(targets.count);
  for (let target = 0; target < targets.count; target++) {
    const contig = contigNames[targets.contig[target]];
    const name = targetName(targets, target, contig);
    const [start, end] = [targets.start[target], targets.end[target]];
    const setback = setbacks.get(target);
    if (setback) {
      described[target] = { name, contig, start, end, status: "uncovered", ...setback };
      continue;
    }
    if (needs[target] === 0) throw new PrimercoverError("INTERNAL", `target ${name} is uncovered for no reason`);
    const flank = 2 * target;
    const left = primers[primer[flank]];
    const right = primers[primer[flank + 1]];
    left.targets++;
    if (right !== left) right.targets++;
    // A product that starts before the origin of a circle is named by where it starts on the contig.
    const turn = start < reach[flank] ? (contigs[targets.contig[target]]?.length ?? 0) : 0;
    const amplicon = {
      start: start - reach[flank] + turn,
      end: end + reach[flank + 1] + turn,
      left: left.name,
      right: right.name,
    };
    const covered: CoveredTarget = { name, contig, start, end, status: "covered", amplicon };
    if (mismatches) covered.amplicon.mismatches = { left: mismatches[flank], right: mismatches[flank + 1] };
    const relaxed = settings.relax ? candidates.relaxed(target, reach[flank], reach[flank + 1]) : undefined;
    if (relaxed?.length) covered.relaxed = relaxed;
    described[target] = covered;
  }
  return described;
}
