// Chooses the solver for the paper's problem. What a job does not need is loaded on demand.
import type { Algorithm, Settings } from "../model/settings.js";
import { bestGreedy, gFix, gPot, gVar } from "./greedy/paper.js";
import type { PatternLimits, PlainSolver, SearchLimits } from "./plain-problem.js";

export type PlainPlan = SearchLimits & PatternLimits & Pick<Settings, "algorithm" | "maxPrimers" | "beam">;

const SOLVERS: Record<Algorithm, PlainSolver<PlainPlan>> = {
  auto: async (problem, limits) => (await import("./search/auto.js")).auto(problem, limits),
  "g-pot": (problem) => gPot(problem),
  "g-fix": (problem) => gFix(problem),
  "g-var": (problem) => gVar(problem),
  "best-greedy": (problem) => bestGreedy(problem),
  exact: async (problem, limits) => (await import("./exact/exact.js")).exact(problem, limits),
  "lp-rounding": async (problem, limits) => (await import("./exact/lp-rounding.js")).lpRounding(problem, limits),
  "pair-greedy": async (problem) => (await import("./baselines/pair-greedy.js")).pairGreedy(problem),
  "densest-subgraph": async (problem) => (await import("./baselines/densest-subgraph.js")).densestSubgraph(problem),
  mips: async (problem, limits) => (await import("./baselines/mips.js")).mips(problem, limits),
};

export const solvePlain: PlainSolver<PlainPlan> = async (problem, plan) => {
  const { algorithm, maxPrimers, degeneracy, totalDegeneracy, mismatches } = plan;
  const patterns = degeneracy > 1 || totalDegeneracy !== undefined || mismatches > 0;
  const solve: PlainSolver<SearchLimits> = async (own, { timeLimit }) =>
    patterns && algorithm !== "mips"
      ? (await import("./patterns/index.js")).solvePatterns(own, { ...plan, timeLimit })
      : SOLVERS[algorithm](own, { ...plan, timeLimit });
  if (maxPrimers === undefined) return solve(problem, plan);
  const { coverMost } = await import("./search/limited.js");
  const exchange = !patterns && (algorithm === "auto" || algorithm === "exact");
  return coverMost(problem, solve, { ...plan, maxPrimers, exchange });
};
