// LP rounding on a table. The LP is the compact one of cover-rows.ts, whose size follows the sites and not their pairs.
// No candidate is cut but by dominance, so its duals give a bound for the whole problem.

import { type Rounded, roundAndPrune } from "../../graph/rounding.js";
import { deadlineOf, solveLinear } from "../../lp/highs.js";
import { Programme } from "../../lp/programme.js";
import type { Job } from "../../model/job.js";
import type { SiteTable } from "../../model/sites.js";
import type { PlainSolver, SearchLimits } from "../plain-problem.js";
import { mostUsefulFirst } from "../search/most-useful.js";
import { Selection } from "../table/cover-state.js";
import { checkListable, tableOf } from "../table/problem-table.js";
import { addCoverRows, certifiedBound } from "./cover-rows.js";

/** The most pairs of sites that amplify one target. A kept primer's site counts as one more of its flank. */
function mostEdges({ first, reach, start, budget }: SiteTable): number {
  let most = 1;
  for (let target = 0; target < budget.length; target++) {
    const reaches = (flank: number): number[] =>
      [...reach.subarray(first[flank], first[flank + 1]), start[flank]].sort((a, b) => a - b);
    const rights = reaches(2 * target + 1);
    let edges = 0;
    for (const left of reaches(2 * target)) {
      while (left + rights[rights.length - 1] > budget[target]) rights.pop();
      edges += rights.length;
    }
    most = Math.max(most, edges);
  }
  return most;
}

export async function relaxTable(
  table: SiteTable,
  job: Job,
): Promise<{ x: Float64Array; lpValue: number; lowerBound: number }> {
  const programme = new Programme();
  programme.addChoices(table.candidateCount);
  const rows = addCoverRows(programme, table);
  job.report("bounding", 0);
  const { values, duals } = await solveLinear(programme, job);
  const lpValue = certifiedBound(table, rows, duals);
  // The margin is far above the rounding error of the certificate's sums.
  return { x: values.slice(0, table.candidateCount), lpValue, lowerBound: Math.ceil(lpValue * (1 - 1e-9)) };
}

export async function roundTable(
  table: SiteTable,
  seed: number,
  deadline: number | undefined,
  job: Job,
): Promise<Rounded & { lpValue: number; lowerBound: number }> {
  const { x, lpValue, lowerBound } = await relaxTable(table, job);
  job.secureResult();
  job.report("selecting", 0, { lowerBound });
  const relaxation = { x, colours: table.budget.length, mostEdges: mostEdges(table) };
  const rounded = await roundAndPrune(new Selection(table), relaxation, { seed, deadline, lowerBound }, job);
  return { ...rounded, lpValue, lowerBound };
}

/** The most sites for the LP: about 2,500 targets with the default product length. */
const MOST_LISTED = 5_000_000;

export const lpRounding: PlainSolver<SearchLimits> = async (problem, limits) => {
  const { job } = problem.flanks.kernel;
  const deadline = deadlineOf(limits);
  checkListable(problem, "--algorithm lp-rounding", "Use --algorithm auto", MOST_LISTED);
  const { table, primersOf } = await tableOf(problem);
  const { chosen, rawSize, lpValue, lowerBound } = await roundTable(table, limits.seed, deadline, job);
  return {
    primers: await mostUsefulFirst(problem, primersOf(chosen)),
    lowerBound,
    method: {
      lpValue: Math.floor(1000 * lpValue + 1e-6) / 1000,
      roundedSize: rawSize,
      ...(job.stopped && { interrupted: true }),
    },
  };
};
