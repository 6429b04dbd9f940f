import type { Algorithm } from "../../model/settings.js";
import type { PatternLimits, PlainSolver, SearchLimits } from "../plain-problem.js";
import { type Choice, chooseBySearch, chooseGreedily } from "./choose.js";
import { openDesign } from "./open.js";
import { solveWithinTotal } from "./total.js";

const MOST_ALTERNATIVES = 20_000;

/** `algorithm` is `g-pot`, `auto` or `exact`. */
type PatternPlan = PatternLimits & SearchLimits & { algorithm: Algorithm };

const solveEach: PlainSolver<PatternPlan> = (problem, plan) =>
  problem.flanks.kernel.scoped(async () => {
    const { algorithm, seed } = plan;
    const space = await openDesign(problem, plan, true);
    const choice: Choice =
      algorithm === "g-pot"
        ? { primers: await chooseGreedily(space, seed) }
        : await chooseBySearch(space, plan, algorithm === "exact");
    const { primers, lowerBound, others = [] } = choice;
    const degenerateSearch = space.complete ? "exact" : "heuristic";
    const alternatives = [...others]
      .sort((a, b) => b.keys.length - a.keys.length)
      .slice(0, MOST_ALTERNATIVES)
      .map(({ sequence }) => sequence);
    return { primers: primers.map(({ sequence }) => sequence), lowerBound, alternatives, method: { degenerateSearch } };
  });

/** `g-pot` and `auto` with degenerate primers, mismatches or both. */
export const solvePatterns: PlainSolver<PatternPlan> = async (problem, plan) => {
  const { totalDegeneracy: total, algorithm } = plan;
  const solution = await (total === undefined
    ? solveEach(problem, plan)
    : solveWithinTotal(problem, { ...plan, total, search: algorithm === "auto" }));
  return problem.flanks.kernel.job.stopped
    ? { ...solution, method: { ...solution.method, interrupted: true } }
    : solution;
};
