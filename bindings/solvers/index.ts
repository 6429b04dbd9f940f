import type { Algorithm, Settings } from "../model/settings.js";
import { bestGreedy, gFix, gPot, gVar } from "./greedy.js";
import type { Solver } from "./solver.js";

const SOLVERS: Partial<Record<Algorithm, Solver>> = {
  auto: bestGreedy,
  "g-pot": gPot,
  "g-fix": gFix,
  "g-var": gVar,
  "best-greedy": bestGreedy,
};

export async function solverFor(settings: Settings): Promise<Solver> {
  return SOLVERS[settings.algorithm] as Solver;
}
