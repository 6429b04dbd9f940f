import { listSites } from "../kernel/sites.js";
import { sequenceOf } from "../model/dna.js";
import { bestGreedy } from "./greedy.js";
import type { Problem, Solver } from "./solver.js";
import { autoOnTable } from "./table.js";

/** A proved bound on the new primers that cover the problem's targets. */
export async function coverBound(problem: Problem): Promise<number> {
  return (await auto(problem)).lowerBound ?? 0;
}

export const auto: Solver = async (problem) => {
  if (problem.targets.length > 2000) return bestGreedy(problem);
  const { table, words } = await listSites(problem, { dominance: true });
  const { chosen, lowerBound } = await autoOnTable(problem.flanks.kernel, table, problem.settings);
  return { primers: chosen.map((candidate) => sequenceOf(words[candidate], problem.flanks.k)), lowerBound };
};
