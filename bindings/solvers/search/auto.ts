// `auto`: belief propagation and local search, with a proved lower bound.
import { polish } from "../../kernel/search/polish.js";
import { countLiveSites, listSitesOf, scopeOf } from "../../kernel/search/sites.js";
import { sequenceOf } from "../../model/dna.js";
import { POTENTIAL } from "../greedy/objectives.js";
import { runGreedy } from "../greedy/paper.js";
import type { PlainProblem, PlainSolver, SearchLimits } from "../plain-problem.js";
import { listable } from "./bound.js";
import { Effort } from "./effort.js";
import { mostUsefulFirst } from "./most-useful.js";
import { workFor } from "./table-search.js";
import { boundWords, searchWords } from "./word-search.js";

/** About the most sites that a cover has in one target. A cover with more is not polished. */
const SITES_PER_TARGET = 24;

/** Beyond this many sites, nearly every primer serves too many flanks to have a rival, and looking costs seconds. */
const MOST_POLISHED_SITES = 4e8;

/** A proved bound on the new primers that cover the problem's targets. */
export async function coverBound(problem: PlainProblem, seed: number): Promise<number> {
  const scope = await scopeOf(problem);
  if (countLiveSites(scope) === 0) return 0;
  const { length: size } = await runGreedy(problem, POTENTIAL, scope.start, () => {});
  return boundWords(scope, size, new Effort(problem.flanks.kernel.job, { seed }, 1));
}

/** One of each set of targets that lie in the same place. */
function distinctTargets({ loci, flanks, targets }: PlainProblem): Uint32Array {
  const placeOf = (target: number): number => loci.offset[target] * 2 ** 15 + flanks.budgets[target];
  if (targets.every((target, at) => at === 0 || placeOf(target) > placeOf(targets[at - 1]))) return targets;
  const seen = new Set<number>();
  return targets.filter((target) => seen.size < seen.add(placeOf(target)).size);
}

export const auto: PlainSolver<SearchLimits> = async (problem, limits) => {
  const { flanks, sample } = problem;
  const { job } = flanks.kernel;
  const targets = distinctTargets(problem);
  const scope = await scopeOf({ ...problem, targets });
  const sites = countLiveSites(scope);
  if (sites === 0) return { primers: [], lowerBound: 0 };
  const effort = new Effort(job, limits, workFor(sites));
  let best = await searchWords(scope, effort);
  const method = job.stopped ? { interrupted: true as const } : {};
  const mostHits = Math.min(SITES_PER_TARGET * targets.length + 4096, 4 * listable(scope, sites));
  const cover = sites <= MOST_POLISHED_SITES && (await listSitesOf(scope, BigUint64Array.from(best), mostHits));
  if (cover) best = await polish(scope, cover, sample?.sequence);
  const primers = await mostUsefulFirst(
    problem,
    best.map((word) => sequenceOf(word, flanks.k)),
  );
  return { primers, lowerBound: effort.lowerBound, method };
};
