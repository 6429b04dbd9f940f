// A lower bound for some of a problem's targets, whatever its candidates are.
import type { SiteTable } from "../model/sites.js";
import { listPrimingSites } from "../problem/priming.js";
import type { Problem } from "../problem/problem.js";
import { coverBound } from "./search/auto.js";
import { boundOfTable } from "./search/on-table.js";

/** The table with only these rows. */
function someRows(table: SiteTable, rows: Uint32Array): SiteTable {
  const first = new Uint32Array(2 * rows.length + 1);
  const [candidate, reach] = [table.candidate.slice(), table.reach.slice()];
  for (let flank = 0; flank < 2 * rows.length; flank++) {
    const [from, to] = table.first.subarray(2 * rows[flank >> 1] + (flank & 1));
    candidate.set(table.candidate.subarray(from, to), first[flank]);
    reach.set(table.reach.subarray(from, to), first[flank]);
    first[flank + 1] = first[flank] + to - from;
  }
  const budget = Uint16Array.from(rows, (row) => table.budget[row]);
  const start = new Uint16Array(2 * rows.length).map((_, flank) => budget[flank >> 1]);
  const count = first[2 * rows.length];
  return { ...table, budget, start, first, candidate: candidate.subarray(0, count), reach: reach.subarray(0, count) };
}

/** Those of `targets` in whose flanks none of the kept primers binds that the plain algorithms cannot see. */
export async function untouched(problem: Problem, targets: Uint32Array): Promise<Uint32Array> {
  const { owned, flanks, matched } = problem;
  const unseen = owned.map(({ sequence }) => sequence).filter(({ length }) => matched || length !== flanks.k);
  if (unseen.length === 0) return targets;
  const { first } = await listPrimingSites(problem, targets, unseen);
  return targets.filter((_, row) => first[2 * row] === first[2 * row + 2]);
}

/** Undefined where primers are too many to prove anything of. */
export async function boundFor(problem: Problem, covered: Uint32Array): Promise<number | undefined> {
  const { flanks, settings, matched } = problem;
  const { kernel } = flanks;
  if (settings.degeneracy > 1 || settings.mismatches > 0) return undefined;
  const targets = await untouched(problem, covered);
  if (targets.length === 0) return 0;
  if (!matched) return coverBound({ ...problem, targets }, settings.seed);
  return boundOfTable(kernel, someRows(matched.table, targets), settings.seed);
}
