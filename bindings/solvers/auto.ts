// `auto`: the better of G-POT and the shaped greedy, improved by local search, with a proved lower bound.
// It starts from a set no larger than G-POT's and only ever shrinks it, so G-POT's guarantee holds for it.
import { polish } from "../kernel/search/polish.js";
import { countLiveSites, listSitesOf, scopeOf } from "../kernel/sites.js";
import { tune } from "../kernel/tune.js";
import { sequenceOf } from "../model/dna.js";
import { runGreedy } from "./greedy.js";
import { POTENTIAL, SHAPED } from "./objectives.js";
import { mostUsefulFirst } from "./order.js";
import { listable } from "./search/bound.js";
import { Effort } from "./search/effort.js";
import { workFor } from "./search/table-search.js";
import { boundWords, searchWords } from "./search/word-search.js";
import type { Problem, Solver } from "./solver.js";

/** About the most sites that a cover has in one target. A cover with more is not polished. */
const SITES_PER_TARGET = 24;

/** A proved bound on the new primers that cover the problem's targets. */
export async function coverBound(problem: Problem): Promise<number> {
  const scope = await scopeOf(problem);
  if (countLiveSites(scope) === 0) return 0;
  const { length: size } = await runGreedy(problem, POTENTIAL, scope.start, () => {});
  return boundWords(scope, size, new Effort(problem.flanks.kernel.job, { seed: problem.settings.seed }, 1));
}

export const auto: Solver = async (problem) => {
  const { flanks, settings, sample, targets } = problem;
  const { job } = flanks.kernel;
  const scope = await scopeOf(problem);
  const sites = countLiveSites(scope);
  if (sites === 0) return { primers: [], lowerBound: 0 };
  const effort = new Effort(job, settings, workFor(sites));
  const potential = await runGreedy(problem, POTENTIAL, scope.start, (share) => job.report("selecting", share / 2));
  const shaped = await runGreedy(problem, SHAPED, scope.start, (share) => job.report("selecting", (1 + share) / 2));
  const start = shaped.length <= potential.length ? shaped : potential;
  if (tune("TRACE", 0)) console.error("greedy", potential.length, shaped.length, performance.now() | 0);
  effort.best = start.length;
  job.secureResult();

  let best = await searchWords(scope, start, effort);
  const method = job.stopped ? { interrupted: true as const } : {};
  const mostHits = Math.min(SITES_PER_TARGET * targets.length + 4096, 4 * listable(scope, sites));
  const cover = await listSitesOf(scope, BigUint64Array.from(best), mostHits);
  if (cover) best = await polish(scope, cover, sample?.sequence);
  const primers = await mostUsefulFirst(problem, best.map((word) => sequenceOf(word, flanks.k)));
  return { primers, lowerBound: effort.lowerBound, method };
};
