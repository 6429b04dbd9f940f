// --max-primers for any solver: of a set that is too large, keep the primers that serve the most targets.
import { placeAny } from "../kernel/flanks/place-any.js";
import type { Settings } from "../model/settings.js";
import { plural } from "../model/text.js";
import type { Problem, Solver, UncoveredReason } from "../problem/problem.js";
import { orderByUse } from "./order.js";
import { coverBound } from "./search/auto.js";
import { coverMore } from "./search/limited.js";

async function mostUseful({ flanks, kept, settings }: Problem, primers: string[], count: number): Promise<string[]> {
  const all = [...kept, ...primers];
  const best = new Set(orderByUse(await placeAny(flanks, all, settings), all.length, kept.length).slice(0, count));
  return all.filter((_, index) => best.has(index));
}

/** Whether a set may be exchanged for any other plain primers of the same number. */
function searches({ algorithm, degeneracy, totalDegeneracy, mismatches }: Settings): boolean {
  const plain = degeneracy === 1 && totalDegeneracy === undefined && mismatches === 0;
  return (algorithm === "auto" || algorithm === "exact") && plain;
}

export function outOfBudget(maxPrimers: number): UncoveredReason {
  return {
    reason: `the best ${plural(maxPrimers, "new primer")} found ${maxPrimers === 1 ? "does" : "do"} not cover it`,
    advice: "raise --max-primers",
  };
}

export function withinBudget(solver: Solver, maxPrimers: number): Solver {
  const why = outOfBudget(maxPrimers);
  return async (whole) => {
    const { flanks, kept, settings, targets } = whole;
    const searching = searches(settings);
    // The two searches share the time.
    const timeLimit = searching && settings.timeLimit !== undefined ? settings.timeLimit / 2 : settings.timeLimit;
    const problem = { ...whole, settings: { ...settings, timeLimit } };
    const solution = await solver(problem);
    const fits = solution.primers.length <= maxPrimers;
    let primers = fits ? solution.primers : await mostUseful(problem, solution.primers, maxPrimers);
    if (!fits && searching) primers = await coverMore(problem, primers);

    const { needs } = await placeAny(flanks, [...kept, ...primers], settings);
    const uncovered = new Map(solution.uncovered);
    for (const target of targets) if (needs[target] === 0 && !uncovered.has(target)) uncovered.set(target, why);
    if (fits) return { ...solution, uncovered };
    const covered = { ...problem, targets: targets.filter((target) => !uncovered.has(target)) };
    const method = { ...solution.method, ...(flanks.kernel.job.stopped && { interrupted: true as const }) };
    return { primers, uncovered, method, lowerBound: searching ? await coverBound(covered) : undefined };
  };
}
