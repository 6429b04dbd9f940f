// Chooses the solver for some settings. What a plain job does not need is loaded on demand.
import type { Algorithm, Settings } from "../model/settings.js";
import type { Solver } from "../problem/problem.js";
import { bestGreedy, gFix, gPot, gVar } from "./greedy/paper.js";
import { isMultiplex } from "./multiplex/wanted.js";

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

async function chooserFor({ algorithm, tm, degeneracy, totalDegeneracy, mismatches }: Settings): Promise<Solver> {
  if (tm !== undefined) {
    // Tm-matched primers are seldom shared, so the multiplex search starts from none.
    const { boundFor } = await import("./bound.js");
    return async (problem) => ({ primers: [], lowerBound: await boundFor(problem, problem.targets) });
  }
  const patterns = degeneracy > 1 || totalDegeneracy !== undefined || mismatches > 0;
  if (patterns && algorithm !== "mips") return (await import("./patterns/index.js")).solvePatterns;
  return LOADERS[algorithm]();
}

/** The covering problem alone. */
const solvePlain: Solver = async (problem) => {
  const { settings, owned, flanks, matched } = problem;
  let solver = await chooserFor(settings);
  if (settings.maxPrimers !== undefined)
    solver = (await import("./budget.js")).withinBudget(solver, settings.maxPrimers);
  if (!matched && owned.some(({ sequence }) => sequence.length !== flanks.k))
    solver = (await import("./owned.js")).besideOwned(solver);
  return solver(problem);
};

export const solve: Solver = async (problem) =>
  isMultiplex(problem) ? (await import("./multiplex/index.js")).multiplexing(solvePlain)(problem) : solvePlain(problem);
