// The fewest primers, by the integer programme of integer.ts, starting from the set that `auto` finds.
import { deadlineOf } from "../../lp/highs.js";
import type { PlainSolver, SearchLimits } from "../plain-problem.js";
import { auto } from "../search/auto.js";
import { mostUsefulFirst } from "../search/most-useful.js";
import { checkListable, tableOf } from "../table/problem-table.js";
import { checkModelSize, INSTEAD_OF_EXACT, solveTable } from "./integer.js";

/** The most sites that are listed to learn the model's size, so that a refusal takes no more than a few seconds. */
const MOST_LISTED = 10_000_000;

export const exact: PlainSolver<SearchLimits> = async (problem, limits) => {
  const { job } = problem.flanks.kernel;
  const deadline = deadlineOf(limits);
  checkListable(problem, "--algorithm exact", INSTEAD_OF_EXACT, MOST_LISTED);
  const { table, primersOf, candidatesOf } = await tableOf(problem);
  checkModelSize(table, deadline);
  const first = await auto(problem, { seed: limits.seed });
  const { primers, lowerBound = 0 } = first;
  if (lowerBound === primers.length) return first;
  const found = await solveTable(table, await candidatesOf(primers), deadline, job);
  return {
    primers: found.chosen.length < primers.length ? await mostUsefulFirst(problem, primersOf(found.chosen)) : primers,
    lowerBound: Math.max(lowerBound, found.lowerBound),
    method: job.stopped ? { interrupted: true } : {},
  };
};
