import { PrimercoverError } from "../../model/errors.js";
import type { Loci } from "../../model/loci.js";
import type { CoveredTarget, Primer, TargetResult } from "../../model/result.js";
import type { Placements } from "../../model/sites.js";
import { targetName } from "../../model/targets.js";
import type { Problem, UncoveredReason } from "../../problem/problem.js";
import { brokenFilters } from "../../problem/site-rules.js";

const STEP_TARGETS = 1024;

/** V8 keeps a number from a Float64Array in a box of its own, unless it is told that it is a small integer. */
function unboxed(position: number): number {
  return Math.abs(position) < 2 ** 30 ? position | 0 : position;
}

/** Makes, a few at a time, each target's record with an empty amplicon. That is most of the cost of a large result. */
export function* blankTargets({ targets, contigs }: Loci): Generator<void, CoveredTarget[]> {
  const contigNames = targets.contigNames.map((given, at) => contigs[at]?.name ?? given);
  const blanks = new Array<CoveredTarget>(targets.count);
  const make = (from: number, to: number): void => {
    for (let target = from; target < to; target++) {
      const contig = contigNames[targets.contig[target]];
      blanks[target] = {
        name: targetName(targets, target, contig),
        contig,
        start: unboxed(targets.start[target]),
        end: unboxed(targets.end[target]),
        status: "covered",
        amplicon: { start: 0, end: 0, left: "", right: "" },
      };
    }
  };
  for (let from = 0; from < targets.count; from += STEP_TARGETS)
    yield make(from, Math.min(from + STEP_TARGETS, targets.count));
  return blanks;
}

/**
 * Fills in each target's shortest product, or why it has none. Counts the targets of each of `primers`.
 * A target that has no reason must be covered.
 */
export function describeTargets(
  problem: Problem,
  blanks: CoveredTarget[],
  primers: readonly Primer[],
  { primer, reach, needs, mismatches }: Placements,
  reasons: ReadonlyMap<number, UncoveredReason>,
): TargetResult[] {
  const { loci, candidates, settings } = problem;
  const allowedLength = candidates.allowedLengths();
  const isClean = (flank: number, { sequence }: Primer): boolean =>
    !mismatches &&
    !candidates.relaxed.has(flank >> 1) &&
    allowedLength(flank, reach[flank] - sequence.length) === sequence.length;
  const described: TargetResult[] = blanks;
  for (let target = 0; target < blanks.length; target++) {
    const covered = blanks[target];
    const { name, contig, start, end, amplicon } = covered;
    const why = reasons.get(target);
    if (why) {
      described[target] = { name, contig, start, end, status: "uncovered", ...why };
      continue;
    }
    if (needs[target] === 0) throw new PrimercoverError("INTERNAL", `target ${name} is uncovered for no reason`);
    const flank = 2 * target;
    const left = primers[primer[flank]];
    const right = primers[primer[flank + 1]];
    left.targets++;
    if (right !== left) right.targets++;
    // A product that starts before the origin of a circle is named by where it starts on the contig.
    const turn = start < reach[flank] ? (loci.contigs[loci.targets.contig[target]]?.length ?? 0) : 0;
    amplicon.start = start - reach[flank] + turn;
    amplicon.end = end + reach[flank + 1] + turn;
    amplicon.left = left.name;
    amplicon.right = right.name;
    if (settings.readLength !== undefined) {
      const nearer = reach[flank] <= reach[flank + 1];
      const fromLeft = left.side === right.side ? nearer : left.side === "left" || right.side === "right";
      amplicon.readOne = fromLeft ? "left" : "right";
    }
    if (mismatches) amplicon.mismatches = { left: mismatches[flank], right: mismatches[flank + 1] };
    if (isClean(flank, left) && isClean(flank + 1, right)) continue;
    const relaxed = brokenFilters(problem, target, [
      [reach[flank], left],
      [reach[flank + 1], right],
    ]);
    if (relaxed.length > 0) covered.relaxed = relaxed;
  }
  return described;
}
