// --max-primers for any solver: of a set that is too large, keep the primers that serve the most targets.
import { placeAny } from "../kernel/place-any.js";
import { plural } from "../model/text.js";
import { orderByUse } from "./order.js";
import type { Problem, Setback, Solver } from "./solver.js";

async function mostUseful({ flanks, kept, settings }: Problem, primers: string[], count: number): Promise<string[]> {
  const all = [...kept, ...primers];
  const best = new Set(orderByUse(await placeAny(flanks, all, settings), all.length, kept.length).slice(0, count));
  return all.filter((_, index) => best.has(index));
}

export function withinBudget(solver: Solver, maxPrimers: number): Solver {
  const setback: Setback = {
    reason: `the best ${plural(maxPrimers, "new primer")} found ${maxPrimers === 1 ? "does" : "do"} not cover it`,
    advice: "raise --max-primers",
  };
  return async (problem) => {
    const { flanks, kept, settings, targets } = problem;
    const solution = await solver(problem);
    const fits = solution.primers.length <= maxPrimers;
    const primers = fits ? solution.primers : await mostUseful(problem, solution.primers, maxPrimers);
    const { needs } = await placeAny(flanks, [...kept, ...primers], settings);
    const uncovered = new Map(solution.uncovered);
    for (const target of targets) if (needs[target] === 0 && !uncovered.has(target)) uncovered.set(target, setback);
    return { ...solution, primers, uncovered, lowerBound: fits ? solution.lowerBound : undefined };
  };
}
