// LP rounding on a table. The LP is the compact one of cover-rows.ts, whose size follows the sites and not their pairs.
// No candidate is cut but by dominance, so its duals give a bound for the whole problem.
import { solveLinear } from "../../graph/highs.js";
import { Programme } from "../../graph/programme.js";
import { type Rounded, roundAndPrune } from "../../graph/rounding.js";
import type { Job } from "../../model/job.js";
import type { SiteTable } from "../../model/sites.js";
import { addCoverRows, certifiedBound } from "./cover-rows.js";
import { Selection } from "./selection.js";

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
