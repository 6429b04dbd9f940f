import type { PatternRule } from "../../kernel/patterns/pattern-index.js";
import { placePatterns } from "../../kernel/patterns/place.js";
import { SiteList, type Stretch } from "../../kernel/patterns/sites.js";
import { PrimercoverError } from "../../model/errors.js";
import { formatCount } from "../../model/text.js";
import type { PatternLimits, PlainProblem } from "../plain-problem.js";
import { Space } from "./space.js";

/** Past these the searches would take many minutes. docs/reference.md states them for users. */
export const MOST_SITES = 20_000_000;
export const MOST_TARGETS = 20_000;

export function ruleOf(
  { degeneracy, mismatches, exactEnd }: PatternLimits,
  { filtersPtr }: PlainProblem["candidates"],
): PatternRule {
  return { degeneracy, mismatches, exactEnd, filtersPtr };
}

export function refuseSize(what: string, count: number, noun: string, limit: number, advice: string): void {
  if (count <= limit) return;
  throw new PrimercoverError(
    "LIMIT_EXCEEDED",
    `${what} is limited to ${formatCount(limit)} ${noun}, and this job has ${formatCount(count)}. ${advice}`,
  );
}

/** The space of a design: row i is `problem.targets[i]`. Takes kernel memory, which the caller frees. */
export async function openDesign(problem: PlainProblem, limits: PatternLimits, enumerate: boolean): Promise<Space> {
  const { flanks, targets } = problem;
  const what = "the search for degenerate or mismatching primers";
  refuseSize(what, targets.length, "targets", MOST_TARGETS, "Split the targets, or use plain primers");
  const stretches = Array.from({ length: 2 * targets.length }, (_, flank): Stretch => {
    const target = targets[flank >> 1];
    return { from: 2 * target + (flank & 1), flank, limit: flanks.budgets[target] - flanks.k };
  });
  const advice = "Split the targets, lower --max-amplicon, or use plain primers";
  refuseSize(what, SiteList.capacity(stretches, flanks.k), "sites", MOST_SITES, advice);

  const kept = await placePatterns(flanks, problem.kept, limits);
  const budget = Uint16Array.from(targets, (target) => flanks.budgets[target]);
  const start = Uint16Array.from(stretches, ({ from }) => kept.reach[from]);
  // Sites no nearer than a kept primer's, or of targets that kept primers cover, are of no use.
  for (const stretch of stretches) {
    stretch.limit = kept.needs[stretch.from >> 1] > 0 ? 0 : Math.min(stretch.limit, start[stretch.flank] - 1);
  }
  const layer = { flanks, stretches, rule: ruleOf(limits, problem.candidates) };
  return Space.open([layer], { budget, start, withReach: true, enumerate });
}
