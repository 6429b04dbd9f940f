// Chooses the solver for some settings. What a plain job does not need is loaded on demand.
import type { Algorithm, Settings } from "../model/settings.js";
import type { Solver } from "../problem/problem.js";
import { bestGreedy, gFix, gPot, gVar } from "./greedy/paper.js";

const LOADERS: Record<Algorithm, () => Solver | Promise<Solver>> = {
  auto: async () => (await import("./search/auto.js")).auto,
  "g-pot": () => gPot,
  "g-fix": () => gFix,
  "g-var": () => gVar,
  "best-greedy": () => bestGreedy,
  exact: async () => (await import("./exact/exact.js")).exact,
  "lp-rounding": async () => (await import("./exact/lp-rounding.js")).lpRounding,
  "pair-greedy": async () => (await import("./baselines/pair-greedy.js")).pairGreedy,
  "densest-subgraph": async () => (await import("./baselines/densest-subgraph.js")).densestSubgraph,
  mips: async () => (await import("./baselines/mips.js")).mips,
};

async function chooserFor({ algorithm, unique, degeneracy, totalDegeneracy, mismatches }: Settings): Promise<Solver> {
  if (unique) return (await import("./unique/index.js")).solveUnique;
  const patterns = degeneracy > 1 || totalDegeneracy !== undefined || mismatches > 0;
  if (patterns && algorithm !== "mips") return (await import("./patterns/index.js")).solvePatterns;
  return LOADERS[algorithm]();
}

export async function solverFor(settings: Settings): Promise<Solver> {
  const { avoidDimers, maxPrimers } = settings;
  let solver = await chooserFor(settings);
  if (avoidDimers) solver = (await import("./multiplex/avoid-dimers.js")).avoidingDimers(solver);
  return maxPrimers === undefined ? solver : (await import("./budget.js")).withinBudget(solver, maxPrimers);
}
