// The fewest candidates of a table, by the integer programme on HiGHS. Exponential at worst: it closes a few dozen
// targets with long primers, and otherwise returns the best set and bound that it has when its effort is spent.
import { chosenOf, deadlineOf, type IntegerLimits, type Outcome, solveInteger, valuesOf } from "../../lp/highs.js";
import { Programme } from "../../lp/programme.js";
import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import type { SiteTable } from "../../model/sites.js";
import { formatCount } from "../../model/text.js";
import { reduceTable } from "../table/reduce.js";
import { addCoverRows } from "./cover-rows.js";

/**
 * Sites, after dominated ones are gone. Only a deadline can stop the first LP, and past the lower limit that alone may
 * take minutes.
 */
const MOST_SITES = { untimed: 100_000, timed: 1_000_000 };

export const INSTEAD_OF_EXACT = "Use --algorithm auto, which also proves a lower bound";

/** Refuses a table that is too large for the integer programme. */
export function checkModelSize({ candidate: { length } }: SiteTable, deadline: number | undefined): void {
  if (length <= (deadline === undefined ? MOST_SITES.untimed : MOST_SITES.timed)) return;
  const limits = `${formatCount(MOST_SITES.untimed)}, or ${formatCount(MOST_SITES.timed)} with --time-limit`;
  throw new PrimercoverError(
    "LIMIT_EXCEEDED",
    `the model for --algorithm exact has ${formatCount(length)} sites, and the limit is ${limits}. ${INSTEAD_OF_EXACT}`,
  );
}

/** Improves on `start`, which covers every target, or proves it best. */
export async function solveTable(
  table: SiteTable,
  start: number[],
  deadline: number | undefined,
  job: Job,
): Promise<{ chosen: number[]; lowerBound: number }> {
  const { candidateCount } = table;
  const programme = new Programme();
  programme.addChoices(candidateCount);
  addCoverRows(programme, table);
  const best = ({ values }: Outcome): number[] => {
    const found = values ? chosenOf(values, candidateCount) : start;
    return found.length < start.length ? found : start;
  };
  const began = Date.now();
  const onChange: IntegerLimits["onChange"] = (outcome) => {
    const share = deadline ? (Date.now() - began) / (deadline - began) : outcome.spent;
    job.report("searching", share, { best: best(outcome).length, lowerBound: outcome.bound });
  };
  job.secureResult();
  const limits = { start: valuesOf(start, candidateCount), deadline, onChange };
  const outcome = await solveInteger(programme, job, limits);
  return { chosen: best(outcome), lowerBound: outcome.bound };
}

/** The best set, and a proved bound, starting from a set that covers every target. */
export async function exactOnTable(
  table: SiteTable,
  start: number[],
  limits: { timeLimit?: number },
  job: Job,
): Promise<{ chosen: number[]; lowerBound: number }> {
  const deadline = deadlineOf(limits);
  const reduced = await reduceTable(table, job);
  checkModelSize(reduced.table, deadline);
  const { chosen, lowerBound } = await solveTable(reduced.table, reduced.translate(start), deadline, job);
  return { chosen: chosen.length < start.length ? chosen.map((at) => reduced.original[at]) : start, lowerBound };
}
