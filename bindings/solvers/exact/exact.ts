// The fewest primers, by the integer programme of listed/integer.ts, starting from the set that `auto` finds.
import { deadlineOf } from "../../lp/highs.js";
import type { Problem, Solver } from "../../problem/problem.js";
import { mostUsefulFirst } from "../order.js";
import { auto } from "../search/auto.js";
import { checkListable, type ProblemTable, tableOf } from "../table/problem-table.js";
import { checkModelSize, INSTEAD_OF_EXACT, solveTable } from "./integer.js";

export { exactOnTable } from "./integer.js";

/** The most sites that are listed to learn the model's size, so that a refusal takes no more than a few seconds. */
const MOST_LISTED = 10_000_000;

/** The problem's table, unless it is too large for `exact`. */
export async function exactModelOf(problem: Problem): Promise<ProblemTable> {
  checkListable(problem, "--algorithm exact", INSTEAD_OF_EXACT, MOST_LISTED);
  const model = await tableOf(problem);
  checkModelSize(model.table, deadlineOf(problem.settings));
  return model;
}

export const exact: Solver = async (problem) => {
  const { job } = problem.flanks.kernel;
  const deadline = deadlineOf(problem.settings);
  const { table, primersOf, candidatesOf } = await exactModelOf(problem);
  const first = await auto({ ...problem, settings: { ...problem.settings, timeLimit: undefined } });
  const { primers, lowerBound = 0 } = first;
  if (lowerBound === primers.length) return first;
  const found = await solveTable(table, await candidatesOf(primers), deadline, job);
  return {
    primers: found.chosen.length < primers.length ? await mostUsefulFirst(problem, primersOf(found.chosen)) : primers,
    lowerBound: Math.max(lowerBound, found.lowerBound),
    method: job.stopped ? { interrupted: true } : {},
  };
};
