// The fewest candidates of a table, by the integer programme on HiGHS. Exponential at worst: it closes a few dozen
// targets with long primers, and otherwise returns the best set and bound that it has when its effort is spent.
import { chosenOf, deadlineOf, type IntegerLimits, type Outcome, solveInteger, valuesOf } from "../../graph/highs.js";
import { Programme } from "../../graph/programme.js";
import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import type { Settings } from "../../model/settings.js";
import type { SiteTable } from "../../model/sites.js";
import { formatCount } from "../../model/text.js";
import { addCoverRows } from "./cover-rows.js";
import { type Reduction, reduceTable } from "./reduce.js";

/** Sites, after dominated ones are gone. Past this the first LP alone takes minutes. */
const MAX_SITES = 1_000_000;

/** Refuses a table that is too large for the integer programme. */
export function checkModelSize(sites: number): void {
  if (sites <= MAX_SITES) return;
  throw new PrimercoverError(
    "LIMIT_EXCEEDED",
    `--algorithm exact would have to weigh ${formatCount(sites)} sites, and its limit is ${formatCount(MAX_SITES)}. ` +
      "Use --algorithm auto, which also proves a lower bound, with --time-limit for a longer search",
  );
}

/** Improves on `start`, which covers every target, or proves it best. Both are sets of the whole table's candidates. */
export async function solveReduced(
  { table, original, translate }: Reduction,
  start: number[],
  deadline: number | undefined,
  job: Job,
): Promise<{ chosen: number[]; lowerBound: number }> {
  const { candidateCount } = table;
  const programme = new Programme();
  programme.addChoices(candidateCount);
  addCoverRows(programme, table);
  const first = translate(start);
  const best = ({ values }: Outcome): number[] => {
    const found = values ? chosenOf(values, candidateCount) : first;
    const chosen = found.length < first.length ? found : first;
    return chosen.length < start.length ? chosen.map((candidate) => original[candidate]) : start;
  };
  const began = Date.now();
  const onChange: IntegerLimits["onChange"] = (outcome) => {
    const share = deadline ? (Date.now() - began) / (deadline - began) : outcome.spent;
    job.report("searching", share, { best: best(outcome).length, lowerBound: outcome.bound });
  };
  job.secureResult();
  const limits = { start: valuesOf(first, candidateCount), deadline, onChange };
  const outcome = await solveInteger(programme, job, limits);
  return { chosen: best(outcome), lowerBound: outcome.bound };
}

/** The best set, and a proved bound, starting from a set that covers every target. */
export async function exactOnTable(
  table: SiteTable,
  start: number[],
  settings: Pick<Settings, "timeLimit">,
  job: Job,
): Promise<{ chosen: number[]; lowerBound: number }> {
  const deadline = deadlineOf(settings);
  const reduction = await reduceTable(table, job);
  checkModelSize(reduction.table.candidate.length);
  return solveReduced(reduction, start, deadline, job);
}
