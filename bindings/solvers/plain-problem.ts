// What the solvers of the paper's problem are given: primers of one length, with no cost but their number.
import type { Settings } from "../model/settings.js";
import type { Problem, Solution } from "../problem/problem.js";

export interface PlainProblem extends Pick<Problem, "flanks" | "targets" | "kept" | "loci" | "sample"> {
  /** The kernel's sequence filters, by which degenerate primers are judged too. */
  candidates: { filtersPtr: number };
}

/** Without a time limit, a search does a fixed amount of work, and the seed decides its result. */
export type SearchLimits = Pick<Settings, "seed" | "timeLimit">;

/** How degenerate primers may be, and how loosely they may bind. */
export type PatternLimits = Pick<Settings, "degeneracy" | "totalDegeneracy" | "mismatches" | "exactEnd">;

/** A solver frees the kernel memory that it takes, and reaches its job through `problem.flanks.kernel.job`. */
export type PlainSolver<Plan = void> = (problem: PlainProblem, plan: Plan) => Promise<Solution>;
