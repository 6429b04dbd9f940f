// Keeps the sum of all degeneracies within a total. Wider primers make a set smaller but its sum larger, so this
// bisects twice over greedy runs: for the largest limit on one primer that fits, then for how many primers of the
// next larger limit can lead the set. It takes up to nine runs, and proves nothing.
import { placePatterns } from "../../kernel/patterns/place.js";
import { degeneracyOf } from "../../model/dna.js";
import { formatCount } from "../../model/text.js";
import type { Solution, UncoveredReason } from "../../problem/problem.js";
import type { PatternLimits, PlainProblem, PlainSolver, SearchLimits } from "../plain-problem.js";
import { coverMost } from "../search/limited.js";
import { chooseBySearch, chooseGreedily } from "./choose.js";
import { Explorer } from "./explorer.js";
import { improve } from "./improve.js";
import { openDesign } from "./open.js";
import { finish } from "./refine.js";

const MIXING_STEPS = 3;

interface TotalPlan extends PatternLimits, SearchLimits {
  total: number;
  /** Whether a search follows the greedy runs. */
  search: boolean;
}

const sumOf = (primers: readonly string[]): number => primers.reduce((sum, primer) => sum + degeneracyOf(primer), 0);

/** Says of each target that the primers leave uncovered that the total ran out. */
export async function shortOfTotal(
  problem: PlainProblem,
  primers: readonly string[],
  limits: PatternLimits,
): Promise<Map<number, UncoveredReason>> {
  const { flanks, kept, targets } = problem;
  const { needs } = await placePatterns(flanks, [...kept, ...primers], limits);
  const why = {
    reason: `the total degeneracy of ${formatCount(limits.totalDegeneracy as number)} was spent on other targets`,
    advice: "raise --total-degeneracy",
  };
  return new Map([...targets].filter((target) => needs[target] === 0).map((target) => [target, why]));
}

/** A narrowed greedy cover that begins with `leaders`, and whose other primers are at most so degenerate. */
async function coverWith(
  problem: PlainProblem,
  plan: TotalPlan,
  degeneracy: number,
  leaders: readonly string[] = [],
): Promise<string[]> {
  const { kernel } = problem.flanks;
  const rest = await kernel.scoped(async () => {
    const space = await openDesign({ ...problem, kept: [...problem.kept, ...leaders] }, { ...plan, degeneracy }, false);
    return (await chooseGreedily(space, plan.seed)).map(({ sequence }) => sequence);
  });
  return kernel.scoped(async () => {
    const space = await openDesign(problem, plan, false);
    const primers = await finish(
      space,
      [...leaders, ...rest].map((primer) => space.candidate(primer)),
    );
    return primers.map(({ sequence }) => sequence);
  });
}

/**
 * The smallest cover within the total that the bisections find, given one of plain primers that fits. Also returns
 * the largest limit on one primer that fits, and the next.
 */
async function widen(
  problem: PlainProblem,
  plan: TotalPlan,
  plain: string[],
): Promise<{ best: string[]; limits: number[] }> {
  const { total } = plan;
  let best = plain;
  const fits = (cover: string[]): boolean => {
    if (sumOf(cover) <= total && cover.length < best.length) best = cover;
    return sumOf(cover) <= total;
  };
  const limits = [1];
  const widest = Math.min(plan.degeneracy, total);
  while (limits[limits.length - 1] < widest) limits.push(Math.min(widest, 2 * limits[limits.length - 1]));
  let [low, high] = [0, limits.length];
  let tooWide: string[] = [];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const cover = await coverWith(problem, plan, limits[middle]);
    if (fits(cover)) low = middle;
    else [high, tooWide] = [middle, cover];
  }
  for (let step = 0, few = 0, many = tooWide.length; step < MIXING_STEPS && many - few > 1; step++) {
    const middle = (few + many) >> 1;
    if (fits(await coverWith(problem, plan, limits[low], tooWide.slice(0, middle)))) few = middle;
    else many = middle;
  }
  return { best, limits: limits.slice(low, low + 2) };
}

export async function solveWithinTotal(problem: PlainProblem, plan: TotalPlan): Promise<Solution> {
  const { kernel } = problem.flanks;
  const { total, search, seed, timeLimit } = plan;
  const method = { degenerateSearch: "heuristic" } as const;
  /** Covers the targets with primers that are not degenerate: by a search where it has limits, or else greedily. */
  const plainCover: PlainSolver<SearchLimits | undefined> = (own, limits) =>
    kernel.scoped(async () => {
      const space = await openDesign(own, { ...plan, degeneracy: 1 }, true);
      const cover = limits ? (await chooseBySearch(space, limits, false)).primers : await chooseGreedily(space, seed);
      return { primers: cover.map(({ sequence }) => sequence) };
    });
  let { primers } = await plainCover(problem, undefined);
  if (primers.length > total) {
    // A mixture's plain primers bind the same sites for the same sum, so only fewer plain primers can help.
    const limit = { ...plan, maxPrimers: total, exchange: search && plan.mismatches === 0 };
    ({ primers } = await coverMost(problem, search ? plainCover : async () => ({ primers }), limit));
    return { primers, method, uncovered: await shortOfTotal(problem, primers, plan) };
  }
  const { best, limits } = await widen(problem, plan, primers);
  primers = best;
  // The search at the limit that fits saves degeneracy with each primer. That at the next spends what was saved.
  for (const degeneracy of search ? limits : []) {
    if (kernel.job.stopped) break;
    primers = await kernel.scoped(async () => {
      const space = await openDesign(problem, { ...plan, degeneracy }, degeneracy === limits[0]);
      const start = primers.map((primer) => space.candidate(primer));
      const share = { total, timeLimit: timeLimit && timeLimit / limits.length };
      return (await improve(new Explorer(space, seed), start, share)).map(({ sequence }) => sequence);
    });
  }
  return { primers, method };
}
