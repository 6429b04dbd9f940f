// Kept primers of another length than the new ones, for algorithms that know only one length.
import { listPrimingSites } from "../problem/priming.js";
import type { Problem, Solver } from "../problem/problem.js";
import { siteTest } from "../problem/site-rules.js";
import { boundFor, untouched } from "./bound.js";

async function leftOpen(problem: Problem): Promise<Uint32Array> {
  const { keptPrimers, targets, flanks } = problem;
  const { first, primer, reach } = await listPrimingSites(
    problem,
    targets,
    keptPrimers.map(({ sequence }) => sequence),
  );
  const allows = siteTest(problem);
  const nearest = (row: number, side: number): number => {
    for (let site = first[2 * row + side]; site < first[2 * row + side + 1]; site++) {
      if (allows(2 * targets[row] + side, reach[site], { ...keptPrimers[primer[site]], kept: true }))
        return reach[site];
    }
    return Infinity;
  };
  return targets.filter((target, row) => nearest(row, 0) + nearest(row, 1) > flanks.budgets[target]);
}

/** The solver is spared the targets that kept primers cover by themselves. */
export function besideKept(solver: Solver): Solver {
  return async (problem) => {
    const targets = await leftOpen(problem);
    if (targets.length === 0) return { primers: [], lowerBound: 0 };
    const solution = await solver({ ...problem, targets });
    const covered = targets.filter((target) => !solution.uncovered?.has(target));
    // Its bound does not know that a kept primer may serve one side of a target.
    const holds = solution.lowerBound === undefined || (await untouched(problem, covered)).length === covered.length;
    return holds ? solution : { ...solution, lowerBound: await boundFor(problem, covered) };
  };
}
