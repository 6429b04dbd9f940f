// `auto`: the better of G-POT and the shaped greedy, improved by local search, with a proved lower bound.
// It starts from a set no larger than G-POT's and only ever shrinks it, so G-POT's guarantee holds for it.
import { keptReach } from "../kernel/place.js";
import { polish } from "../kernel/search/polish.js";
import { countLiveSites, listAllSites, listSitesOf, type Scope } from "../kernel/sites.js";
import { tune } from "../kernel/tune.js";
import { sequenceOf } from "../model/dna.js";
import { runGreedy } from "./greedy.js";
import { POTENTIAL, SHAPED } from "./objectives.js";
import { mostUsefulFirst } from "./order.js";
import { Effort } from "./search/effort.js";
import { pooledBound, searchPools } from "./search/pooled-search.js";
import { planFor, searchTable, solveDual, workFor } from "./search/table-search.js";
import type { Problem, Solver } from "./solver.js";

/** Up to this many sites are all listed, if each can have this many bytes. */
const MOST_LISTED = tune("LISTED", 6e6);
const BYTES_PER_SITE = 100;

async function scopeOf({ flanks, targets, kept }: Problem): Promise<Scope> {
  return { flanks, targets, start: await keptReach(flanks, kept) };
}

function isListable(scope: Scope): boolean {
  return countLiveSites(scope) <= Math.min(MOST_LISTED, scope.flanks.kernel.limit / BYTES_PER_SITE);
}

/** A proved bound on the new primers that cover the problem's targets. */
export async function coverBound(problem: Problem): Promise<number> {
  const { kernel } = problem.flanks;
  const scope = await scopeOf(problem);
  const effort = new Effort(kernel.job, { seed: problem.settings.seed }, 1);
  if (countLiveSites(scope) === 0) return 0;
  const { length: size } = await runGreedy(problem, POTENTIAL, scope.start, () => {});
  if (!isListable(scope)) return pooledBound(scope, size, effort);
  const { table } = await listAllSites(scope, true);
  return (await solveDual(kernel, table, planFor(table, size), effort)).lowerBound;
}

async function searchListed(scope: Scope, start: readonly bigint[], effort: Effort): Promise<bigint[]> {
  const { table, words } = await listAllSites(scope, true, start);
  const wanted = new Set(start);
  const own = [...words.keys()].filter((candidate) => wanted.has(words[candidate]));
  return (await searchTable(scope.flanks.kernel, table, own, effort)).map((candidate) => words[candidate]);
}

export const auto: Solver = async (problem) => {
  const { flanks, settings, sample } = problem;
  const { job } = flanks.kernel;
  const scope = await scopeOf(problem);
  const sites = countLiveSites(scope);
  if (sites === 0) return { primers: [], lowerBound: 0 };
  const effort = new Effort(job, settings, workFor(sites));
  const potential = await runGreedy(problem, POTENTIAL, scope.start, (share) => job.report("selecting", share / 2));
  const shaped = await runGreedy(problem, SHAPED, scope.start, (share) => job.report("selecting", (1 + share) / 2));
  let best = shaped.length <= potential.length ? shaped : potential;
  if (tune("TRACE", 0)) console.error("greedy", potential.length, shaped.length, performance.now() | 0);
  effort.best = best.length;
  job.secureResult();

  if (isListable(scope)) {
    best = await searchListed(scope, best, effort);
  } else {
    effort.lowerBound = await pooledBound(scope, best.length, effort);
    if (tune("TRACE", 0)) console.error("bound", effort.lowerBound, performance.now() | 0);
    if (!effort.over) best = await searchPools(scope, best, effort);
  }
  const method = job.stopped ? { interrupted: true as const } : {};
  const cover = await listSitesOf(scope, BigUint64Array.from(best), Math.min(sites, flanks.kernel.limit / 128));
  if (cover) best = await polish(scope, cover, sample?.sequence);
  const primers = await mostUsefulFirst(
    problem,
    best.map((word) => sequenceOf(word, flanks.k)),
  );
  return { primers, lowerBound: effort.lowerBound, method };
};
