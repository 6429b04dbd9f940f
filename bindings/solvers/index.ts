// Chooses the solver for some settings. What a plain job does not need is loaded on demand.
import type { Solver } from "../problem/problem.js";
import { isMultiplex } from "./multiplex/wanted.js";
import { solvePlain } from "./plain.js";

/** The covering problem alone. */
const solveCover: Solver = async (problem) => {
  const { settings, keptPrimers, flanks, candidates } = problem;
  // The paper's algorithms know only words of one length, so for others the multiplex search starts from none.
  if (candidates.length === undefined) return { primers: [] };
  const solver: Solver = (own) => solvePlain(own, settings);
  if (keptPrimers.every(({ sequence }) => sequence.length === flanks.k)) return solver(problem);
  return (await import("./other-lengths.js")).besideKept(solver)(problem);
};

const solveAll: Solver = async (problem) =>
  isMultiplex(problem) ? (await import("./multiplex/index.js")).multiplexing(solveCover)(problem) : solveCover(problem);

export const solve: Solver = async (problem) => {
  const { settings, loci } = problem;
  const ranks = (settings.maxTargets ?? settings.maxPrimers ?? loci.targets.priority) !== undefined;
  return ranks ? (await import("./best-targets.js")).forBestTargets(solveAll, problem) : solveAll(problem);
};
