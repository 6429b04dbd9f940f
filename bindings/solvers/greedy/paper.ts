// The greedy algorithms of Konwar et al. Ties go to the alphabetically first primer, and none prunes its result.
// G-POT is within 1 + ln(sum of budgets) of optimal; the other two carry no guarantee.

import { keptReach, placePrimers } from "../../kernel/flanks/place.js";
import type { Objective } from "../../kernel/greedy/goal.js";
import { Rounds } from "../../kernel/greedy/rounds.js";
import { sequenceOf } from "../../model/dna.js";
import type { Solution, UncoveredReason } from "../../problem/problem.js";
import type { PlainProblem, PlainSolver } from "../plain-problem.js";
import { FLANK_COUNT, flankLimits, POTENTIAL } from "./objectives.js";

const OUT_OF_HALF: UncoveredReason = {
  reason: "G-FIX looks only within half the product length on each side, and one side has no site there",
  advice: "use --algorithm auto",
};

/** Runs one greedy algorithm from `reach`, and returns the words that it takes. */
export function runGreedy(
  { flanks, targets }: Pick<PlainProblem, "flanks" | "targets">,
  objective: Objective,
  reach: Uint16Array,
  onShare: (share: number) => void = (share) => flanks.kernel.job.report("selecting", share),
): Promise<bigint[]> {
  return flanks.kernel.scoped(() =>
    new Rounds(flanks, objective, { budgets: flanks.budgets, reach, targets }).run(onShare),
  );
}

export const gPot: PlainSolver = async (problem) => {
  const words = await runGreedy(problem, POTENTIAL, await keptReach(problem.flanks, problem.kept));
  return { primers: words.map((word) => sequenceOf(word, problem.flanks.k)) };
};

async function countFlanks(problem: PlainProblem, algorithm: "g-fix" | "g-var"): Promise<Solution> {
  const { flanks, targets } = problem;
  const { budgets } = flanks;
  const nearest = await flanks.nearest("allowed");
  const limits = flankLimits(algorithm, { budgets, nearest, kept: await keptReach(flanks, problem.kept) });
  const primers = (await runGreedy(problem, FLANK_COUNT, limits)).map((word) => sequenceOf(word, flanks.k));
  if (algorithm === "g-var") return { primers };
  const leftAlone = targets.filter((t) => Math.max(nearest[2 * t], nearest[2 * t + 1]) > budgets[t] >> 1);
  if (leftAlone.length === 0) return { primers };
  // Primers taken for other targets may cover some of these all the same.
  const { needs } = await placePrimers(flanks, [...problem.kept, ...primers]);
  return { primers, uncovered: new Map([...leftAlone].filter((t) => needs[t] === 0).map((t) => [t, OUT_OF_HALF])) };
}

export const gFix: PlainSolver = (problem) => countFlanks(problem, "g-fix");

export const gVar: PlainSolver = (problem) => countFlanks(problem, "g-var");

/** The one of the three that covers most targets, then has fewest primers. */
export const bestGreedy: PlainSolver = async (problem) => {
  let best: Solution | undefined;
  for (const [winner, solve] of Object.entries({ "g-pot": gPot, "g-fix": gFix, "g-var": gVar })) {
    const solution = await solve(problem);
    // G-POT goes first, and covers every target.
    if (best && (solution.uncovered?.size || solution.primers.length >= best.primers.length)) continue;
    best = { ...solution, method: { winner } };
  }
  return best as Solution;
};
