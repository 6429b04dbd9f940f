// A limit on the number of primers, for any solver. Of a set that is too large it keeps the primers that serve the most
// targets, and a local search may then exchange them for others that cover more.
import { placeAny } from "../../kernel/flanks/place-any.js";
import type { MatchRule } from "../../kernel/patterns/place.js";
import { listShortlist, scopeOf } from "../../kernel/search/sites.js";
import { sequenceOf, wordOf } from "../../model/dna.js";
import { plural } from "../../model/text.js";
import type { Solution, UncoveredReason } from "../../problem/problem.js";
import { SHAPED } from "../greedy/objectives.js";
import { orderByUse } from "../order.js";
import type { PlainProblem, PlainSolver, SearchLimits } from "../plain-problem.js";
import { coverBound } from "./auto.js";
import { listable } from "./bound.js";
import { Effort } from "./effort.js";
import { mostUsefulFirst } from "./most-useful.js";
import { workFor } from "./table-search.js";
import { walk } from "./walks.js";
import { candidatesOf } from "./word-search.js";

/** The sites among which primers are exchanged. More would let a walk find rarer primers, but slow each step. */
const SHORTLIST_SITES = 500_000;
/** Walks alone do the work here, so they get longer than in a full cover. */
const WORK_RATIO = 8;

export function outOfBudget(maxPrimers: number): UncoveredReason {
  return {
    reason: `the best ${plural(maxPrimers, "new primer")} found ${maxPrimers === 1 ? "does" : "do"} not cover it`,
    advice: "raise --max-primers",
  };
}

/** Returns at most as many plain primers as `start`, which cover at least as many targets. */
async function coverMore(problem: PlainProblem, start: readonly string[], limits: SearchLimits): Promise<string[]> {
  const { flanks, targets } = problem;
  const { kernel } = flanks;
  const scope = await scopeOf(problem);
  const words = start.map(wordOf);
  const sites = listable(scope, SHORTLIST_SITES + 10 * targets.length);
  const listed = await listShortlist(scope, SHAPED, sites, { required: words });
  const effort = new Effort(kernel.job, limits, WORK_RATIO * workFor(listed.table.candidate.length));
  let best = candidatesOf(listed, words);
  // A walk of a fixed size drifts, so each starts again from the best set.
  while (!effort.over) best = await walk(kernel, listed.table, best, effort, { work: effort.work / 8, partial: true });
  return mostUsefulFirst(
    problem,
    best.map((candidate) => sequenceOf(listed.words[candidate], flanks.k)),
  );
}

export interface PrimerLimit extends SearchLimits, MatchRule {
  maxPrimers: number;
  /** Whether the solver's primers may be exchanged for any other plain ones. */
  exchange: boolean;
}

export async function coverMost(
  problem: PlainProblem,
  solve: PlainSolver<SearchLimits>,
  plan: PrimerLimit,
): Promise<Solution> {
  const { flanks, kept, targets } = problem;
  const { maxPrimers, exchange, seed, timeLimit } = plan;
  // The two searches share the time.
  const limits = { seed, timeLimit: timeLimit && (exchange ? timeLimit / 2 : timeLimit) };
  const solution = await solve(problem, limits);
  let { primers } = solution;
  const fits = primers.length <= maxPrimers;
  if (!fits) {
    const all = [...kept, ...primers];
    const best = new Set(orderByUse(await placeAny(flanks, all, plan), all.length, kept.length).slice(0, maxPrimers));
    primers = all.filter((_, index) => best.has(index));
    if (exchange) primers = await coverMore(problem, primers, limits);
  }
  const { needs } = await placeAny(flanks, [...kept, ...primers], plan);
  const [uncovered, why] = [new Map(solution.uncovered), outOfBudget(maxPrimers)];
  for (const target of targets) if (needs[target] === 0 && !uncovered.has(target)) uncovered.set(target, why);
  if (fits) return { ...solution, uncovered };
  const covered = { ...problem, targets: targets.filter((target) => !uncovered.has(target)) };
  const method = { ...solution.method, ...(flanks.kernel.job.stopped && { interrupted: true as const }) };
  return { primers, uncovered, method, lowerBound: exchange ? await coverBound(covered, seed) : undefined };
}
