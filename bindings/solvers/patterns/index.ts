import type { Solver } from "../../problem/problem.js";
import { type Choice, chooseBySearch, chooseGreedily } from "./choose.js";
import { openDesign } from "./open.js";
import { solveWithinTotal } from "./total.js";

const MOST_ALTERNATIVES = 20_000;

const solveEach: Solver = (problem) =>
  problem.flanks.kernel.scoped(async () => {
    const { settings } = problem;
    const space = await openDesign(problem, true);
    const {
      primers,
      lowerBound,
      others = [],
    }: Choice = settings.algorithm === "g-pot"
      ? { primers: await chooseGreedily(space, settings.seed) }
      : await chooseBySearch(space, settings);
    const degenerateSearch = space.complete ? "exact" : "heuristic";
    const alternatives = [...others]
      .sort((a, b) => b.keys.length - a.keys.length)
      .slice(0, MOST_ALTERNATIVES)
      .map(({ sequence }) => sequence);
    return { primers: primers.map(({ sequence }) => sequence), lowerBound, alternatives, method: { degenerateSearch } };
  });

/** `g-pot` and `auto` with degenerate primers, mismatches or both. */
export const solvePatterns: Solver = async (problem) => {
  const { totalDegeneracy: total } = problem.settings;
  const solution = await (total === undefined ? solveEach(problem) : solveWithinTotal(problem, total, solveEach));
  return problem.flanks.kernel.job.stopped
    ? { ...solution, method: { ...solution.method, interrupted: true } }
    : solution;
};
