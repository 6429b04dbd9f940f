// The search for a set of a fixed size that covers most targets.
import { listPool, scopeOf } from "../../kernel/search/sites.js";
import { sequenceOf, wordOf } from "../../model/dna.js";
import type { Problem } from "../../problem/problem.js";
import { SHAPED } from "../greedy/objectives.js";
import { mostUsefulFirst } from "../order.js";
import { listable } from "./bound.js";
import { Effort } from "./effort.js";
import { workFor } from "./table-search.js";
import { walk } from "./walks.js";
import { candidatesOf } from "./word-search.js";

const POOL_SITES = 500_000;
/** Walks alone do the work here, so they get longer than in a full cover. */
const WORK_RATIO = 8;

/** Returns at most as many plain primers as `start`, which cover at least as many targets. */
export async function coverMore(problem: Problem, start: readonly string[]): Promise<string[]> {
  const { flanks, settings, targets } = problem;
  const { kernel } = flanks;
  const scope = await scopeOf(problem);
  const ranked = { objective: SHAPED, start: { budgets: flanks.budgets, reach: scope.start, targets } };
  const words = start.map(wordOf);
  const pool = await listPool(scope, ranked, listable(scope, POOL_SITES + 10 * targets.length), words);
  const effort = new Effort(kernel.job, settings, WORK_RATIO * workFor(pool.table.candidate.length));
  let best = candidatesOf(pool, words);
  // A walk of a fixed size drifts, so each starts again from the best set.
  while (!effort.over) best = await walk(kernel, pool.table, best, effort, { work: effort.work / 8, partial: true });
  return mostUsefulFirst(
    problem,
    best.map((candidate) => sequenceOf(pool.words[candidate], flanks.k)),
  );
}
