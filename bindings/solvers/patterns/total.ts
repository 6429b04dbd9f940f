// Keeps the sum of all degeneracies within a total. Wider primers make a set smaller but its sum larger, so this
// bisects twice over greedy runs: for the largest limit on one primer that fits, then for how many primers of the
// next larger limit can lead the set. It takes up to nine runs, and proves nothing.
import { placePatterns } from "../../kernel/patterns/place.js";
import { degeneracyOf } from "../../model/dna.js";
import { formatCount } from "../../model/text.js";
import type { Problem, Solution, Solver, UncoveredReason } from "../../problem/problem.js";
import { withinBudget } from "../budget.js";
import { chooseGreedily } from "./choose.js";
import { Explorer } from "./explorer.js";
import { improve } from "./improve.js";
import { openDesign } from "./open.js";
import { finish } from "./refine.js";

const MIXING_STEPS = 3;

const sumOf = (primers: readonly string[]): number => primers.reduce((sum, primer) => sum + degeneracyOf(primer), 0);

/** Says of each target that the primers leave uncovered that the total ran out. */
export async function shortOfTotal(
  problem: Problem,
  primers: readonly string[],
): Promise<Map<number, UncoveredReason>> {
  const { flanks, settings, kept, targets } = problem;
  const { needs } = await placePatterns(flanks, [...kept, ...primers], settings);
  const why = {
    reason: `the total degeneracy of ${formatCount(settings.totalDegeneracy as number)} was spent on other targets`,
    advice: "raise --total-degeneracy",
  };
  return new Map([...targets].filter((target) => needs[target] === 0).map((target) => [target, why]));
}

/** A narrowed greedy cover that begins with `leaders`, and whose other primers are at most so degenerate. */
async function coverWith(problem: Problem, degeneracy: number, leaders: readonly string[] = []): Promise<string[]> {
  const { kernel } = problem.flanks;
  const settings = { ...problem.settings, degeneracy };
  const rest = await kernel.scoped(async () => {
    const space = await openDesign({ ...problem, settings, kept: [...problem.kept, ...leaders] }, false);
    return (await chooseGreedily(space, settings.seed)).map(({ sequence }) => sequence);
  });
  return kernel.scoped(async () => {
    const space = await openDesign(problem, false);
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
async function widen(problem: Problem, plain: string[], total: number): Promise<{ best: string[]; limits: number[] }> {
  let best = plain;
  const fits = (cover: string[]): boolean => {
    if (sumOf(cover) <= total && cover.length < best.length) best = cover;
    return sumOf(cover) <= total;
  };
  const limits = [1];
  const widest = Math.min(problem.settings.degeneracy, total);
  while (limits[limits.length - 1] < widest) limits.push(Math.min(widest, 2 * limits[limits.length - 1]));
  let [low, high] = [0, limits.length];
  let tooWide: string[] = [];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const cover = await coverWith(problem, limits[middle]);
    if (fits(cover)) low = middle;
    else [high, tooWide] = [middle, cover];
  }
  for (let step = 0, few = 0, many = tooWide.length; step < MIXING_STEPS && many - few > 1; step++) {
    const middle = (few + many) >> 1;
    if (fits(await coverWith(problem, limits[low], tooWide.slice(0, middle)))) few = middle;
    else many = middle;
  }
  return { best, limits: limits.slice(low, low + 2) };
}

/** `solvePlain` solves the problem without degeneracy. */
export async function solveWithinTotal(problem: Problem, total: number, solvePlain: Solver): Promise<Solution> {
  const { settings, flanks } = problem;
  const method = { degenerateSearch: "heuristic" } as const;
  const plain = { ...settings, degeneracy: 1, totalDegeneracy: undefined };
  const greedy = { ...plain, algorithm: "g-pot", timeLimit: undefined } as const;
  let { primers } = await solvePlain({ ...problem, settings: greedy });
  if (primers.length > total) {
    // A mixture's plain primers bind the same sites for the same sum, so only fewer plain primers can help.
    ({ primers } = await withinBudget(solvePlain, total)({ ...problem, settings: plain }));
    return { primers, method, uncovered: await shortOfTotal(problem, primers) };
  }
  const { best, limits } = await widen(problem, primers, total);
  primers = best;
  // The search at the limit that fits saves degeneracy with each primer. That at the next spends what was saved.
  for (const degeneracy of settings.algorithm === "auto" ? limits : []) {
    if (flanks.kernel.job.stopped) break;
    const own = { ...settings, degeneracy, timeLimit: settings.timeLimit && settings.timeLimit / limits.length };
    primers = await flanks.kernel.scoped(async () => {
      const space = await openDesign({ ...problem, settings: own }, degeneracy === limits[0]);
      const start = primers.map((primer) => space.candidate(primer));
      return (await improve(new Explorer(space, own.seed), start, own)).map(({ sequence }) => sequence);
    });
  }
  return { primers, method };
}
