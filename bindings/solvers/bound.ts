// A lower bound for some of a problem's targets, whatever its candidates are.
import { listPrimingSites } from "../problem/priming.js";
import type { Problem } from "../problem/problem.js";
import { coverBound } from "./search/auto.js";
import { boundOfTable } from "./search/on-table.js";

/** The most that the targets' budgets may sum to where their sites are listed for a bound alone. */
const MOST_LISTED = 8e6;

/** Those of `targets` in whose flanks none of the kept primers binds that the plain algorithms cannot see. */
export async function untouched(problem: Problem, targets: Uint32Array): Promise<Uint32Array> {
  const { keptPrimers, candidates } = problem;
  const unseen = keptPrimers.map(({ sequence }) => sequence).filter(({ length }) => length !== candidates.length);
  if (unseen.length === 0) return targets;
  const { first } = await listPrimingSites(problem, targets, unseen);
  return targets.filter((_, row) => first[2 * row] === first[2 * row + 2]);
}

/** Undefined where primers are too many to prove anything of. */
export async function boundFor(problem: Problem, covered: Uint32Array): Promise<number | undefined> {
  const { flanks, settings, candidates } = problem;
  const { kernel } = flanks;
  if (settings.degeneracy > 1 || settings.mismatches > 0) return undefined;
  const targets = await untouched(problem, covered);
  if (targets.length === 0) return 0;
  if (candidates.length !== undefined) return coverBound({ ...problem, targets }, settings.seed);
  if (targets.reduce((sum, target) => sum + flanks.budgets[target], 0) > MOST_LISTED) return undefined;
  return boundOfTable(kernel, (await candidates.list(targets)).table, settings.seed);
}
