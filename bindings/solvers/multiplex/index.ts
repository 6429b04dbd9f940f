// Every constraint on what shares a pool: uniqueness, off-target products, dimers, the shortest product, overlaps and the
// pools themselves. Any algorithm first solves the plain problem. One search then mends its set, and for `auto` and
// `exact` goes on to shrink it. The plain bound holds for the result, since each constraint only rules sets out.
import { deadlineOf } from "../../lp/highs.js";
import { degeneracyOf } from "../../model/dna.js";
import type { MultiplexRules } from "../../model/multiplex.js";
import { primerKind } from "../../model/primer-kind.js";
import type { Settings } from "../../model/settings.js";
import { plural } from "../../model/text.js";
import type { Problem, Solution, Solver } from "../../problem/problem.js";
import { boundFor } from "../bound.js";
import { type Batch, batchesOf, wholeBatch } from "./batches.js";
import { Planner } from "./planner.js";
import { poolSizes } from "./pools.js";
import { Predictor, RareWords, usualSites } from "./rare-words.js";
import { byPosition, rowsOf } from "./rows.js";
import type { Plan } from "./search.js";
import { SharedWords } from "./shared-words.js";
import { basesOf } from "./shortlist.js";
import { SolutionBuilder, STOPPED } from "./solution.js";
import { tradeOff } from "./trade-off.js";
import { drawsRareWords, isPooled, shapesTheSet } from "./wanted.js";

/** Pairs of primers that may be tried for dimers merely to part them between pools. */
const MOST_PARTED = 3e7;
const TOTAL_TRIES = 3;

/** An earlier round's pools stay, however full they are. */
function sizesOf({ settings, targets, standing }: Problem): ReturnType<typeof poolSizes> {
  const sizes = poolSizes(Math.min(targets.length, settings.maxTargets ?? Infinity), settings);
  if (!standing) return sizes;
  const pools = standing.poolOf.reduce((most, pool) => Math.max(most, pool + 1), sizes.pools);
  return { pools, leastSize: 0, mostSize: settings.maxPoolSize ?? targets.length };
}

function pinsOf({ settings, keptPrimers, standing }: Problem, poolCount: number): Uint32Array {
  const poolsOf = (pools: readonly number[] = []): readonly number[] =>
    standing ? pools : isPooled(settings) ? [] : [1];
  return Uint32Array.from(
    keptPrimers.flatMap(({ pools }, primer) =>
      poolsOf(pools).flatMap((pool) => (pool <= poolCount ? [primer, pool - 1] : [])),
    ),
  );
}

function rulesOf(problem: Problem, { parts, targets }: Batch, primers: number): MultiplexRules {
  const { settings } = problem;
  const { unique, maxOffTarget, avoidDimers } = settings;
  const { pools, ...sizes } = sizesOf(problem);
  const { ordinary } = primerKind(settings);
  return {
    ...sizes,
    parts,
    alternating: settings.tile === true,
    pins: pinsOf(problem, pools),
    unique,
    apart: pools > 1 || ordinary,
    unmixed: ordinary,
    maxOffTarget: maxOffTarget && Math.floor((maxOffTarget * targets.length) / problem.targets.length),
    dimers: avoidDimers ? "clash" : pools > 1 && primers ** 2 <= MOST_PARTED ? "tie" : undefined,
    given: false,
    rare: drawsRareWords(problem),
  };
}

/** What the plain algorithm is asked: it leaves the time, and where the search will change its set the budget, to the search. */
function plainSettings(settings: Settings, shaping: boolean): Settings {
  if (!shaping) return settings;
  const { algorithm, timeLimit } = settings;
  const own = algorithm === "auto" ? undefined : algorithm === "exact" && timeLimit ? timeLimit / 2 : timeLimit;
  return { ...settings, timeLimit: own, maxPrimers: undefined };
}

/** Solves the problem in one piece, as it must be where primers are shared or a limit spans the pools. */
async function solveWhole(
  problem: Problem,
  start: Solution,
  builder: SolutionBuilder,
  predictor?: Predictor,
  deadline?: number,
): Promise<Solution> {
  const { settings } = problem;
  const { pools } = sizesOf(problem);
  const rows = rowsOf(problem, byPosition(problem));
  const plannerOf = (own: Problem): Planner =>
    new Planner(own, rows, start, predictor ? new RareWords(own, rows, predictor) : new SharedWords(own, rows, start));
  const planner = plannerOf(problem);
  const rules = rulesOf(problem, wholeBatch(rows.targets, pools), start.primers.length);
  let plan: Plan | undefined;
  let solution = start;
  if (!shapesTheSet(problem) && isPooled(settings)) plan = await planner.distribute({ ...rules, given: true });
  if (shapesTheSet(problem) || (plan?.totals.overlaps && settings.algorithm === "auto")) {
    plan = await planner.solve(rules, deadline, plan);
    let proved = 0;
    if (
      settings.algorithm === "exact" &&
      settings.unique &&
      planner.complete &&
      !isPooled(settings) &&
      !plan.unaffordable
    )
      ({ plan, proved } = await (await import("./integer.js")).tighten(problem, rows.targets, plan, rules, deadline));
    builder.add(rows.targets, plan, pools);
    solution = await withBound(problem, start, builder.finish(), proved);
  } else if (plan) {
    builder.add(rows.targets, plan, pools);
    solution = { ...start, ...builder.finish(start.primers) };
  }
  if (!settings.tradeOff) return solution;
  const priced =
    settings.maxOffTarget === undefined
      ? plannerOf({ ...problem, settings: { ...settings, maxOffTarget: 0 } })
      : planner;
  return { ...solution, tradeOff: await tradeOff(problem, priced, rules) };
}

async function solveInBatches(
  problem: Problem,
  start: Solution,
  builder: SolutionBuilder,
  predictor: Predictor,
  deadline?: number,
): Promise<Solution> {
  const { job } = problem.flanks.kernel;
  const { settings } = problem;
  const batches = batchesOf(problem, byPosition(problem), sizesOf(problem).pools, predictor.each);
  for (const [at, batch] of batches.entries()) {
    if (job.stopped && at > 0) {
      for (const target of batch.targets) builder.uncovered.set(target, STOPPED);
      continue;
    }
    const rows = rowsOf(problem, batch.targets);
    const own = deadline && Date.now() + (deadline - Date.now()) / (batches.length - at);
    const planner = new Planner(
      problem,
      rows,
      batches.length > 1 ? { primers: [] } : start,
      new RareWords(problem, rows, predictor, settings.unique !== "genome"),
    );
    if (batches.length > 1) job.batch = { done: at, count: batches.length, primers: builder.primerCount };
    const plan = await planner.solve(rulesOf(problem, batch, start.primers.length), own);
    builder.add(
      rows.targets,
      plan,
      batch.parts.reduce((sum, { pools }) => sum + pools, 0),
    );
  }
  job.batch = undefined;
  return withBound(problem, start, builder.finish());
}

/** The start's bound holds if every target is covered. Where there was no start, there was no bound either. */
async function withBound(problem: Problem, start: Solution, solution: Solution, proved: number = 0): Promise<Solution> {
  const { targets, candidates, standing, flanks } = problem;
  const covered = targets.filter((target) => !solution.uncovered?.has(target));
  const open = covered.filter((target) => (standing?.pairOf[2 * target] ?? -1) < 0);
  const unproved = start.lowerBound === undefined && (candidates.length !== undefined || flanks.kernel.job.stopped);
  const holds = start.lowerBound !== undefined && covered.length === targets.length;
  const bound = unproved || holds ? start.lowerBound : await boundFor(problem, open);
  return { ...solution, lowerBound: bound === undefined ? undefined : Math.max(bound, proved) };
}

function solveFrom(whole: Problem, given: Solution, deadline?: number): Promise<Solution> {
  const problem = { ...whole, targets: whole.targets.filter((target) => !given.uncovered?.has(target)) };
  const { settings, flanks, targets, standing } = problem;
  const { kernel } = flanks;
  const { job } = kernel;
  return kernel.scoped(async () => {
    if (targets.length === 0) return given;
    if (targets.length < (settings.pools ?? 0) && !standing)
      job.warnings.push(`--pools is ${settings.pools}, but only ${plural(targets.length, "target")} can be covered`);
    // A search with a deadline ends early only if it knows when it has the fewest primers.
    const bounds = deadline !== undefined && given.lowerBound === undefined && !standing;
    const start = bounds ? { ...given, lowerBound: await boundFor(problem, targets) } : given;
    // From here on an abort skips whatever is slow, and what is left still gives a set.
    job.secureResult();
    const rare = drawsRareWords(problem);
    const predictor = rare
      ? new Predictor(
          problem,
          Math.min(targets.length, settings.maxTargets ?? Infinity) / sizesOf(problem).pools,
          await basesOf(problem),
        )
      : undefined;
    const builder = new SolutionBuilder(problem, rare ? await usualSites(problem) : undefined);
    const inOnePiece = (standing ?? settings.maxTargets ?? settings.maxPrimers) !== undefined || settings.tradeOff;
    const solution = await (predictor && !inOnePiece
      ? solveInBatches(problem, start, builder, predictor, deadline)
      : solveWhole(problem, start, builder, predictor, deadline));
    const uncovered = new Map([...(start.uncovered ?? []), ...(solution.uncovered ?? [])]);
    return { ...solution, uncovered, method: { ...start.method, ...(job.stopped && { interrupted: true }) } };
  });
}

export function multiplexing(plain: Solver): Solver {
  return async (problem) => {
    const { settings } = problem;
    const { totalDegeneracy: total = Infinity, maxPrimers = Infinity } = settings;
    const deadline = deadlineOf(settings);
    const own = plainSettings(settings, shapesTheSet(problem));
    // Mending adds plain primers, so under a total the start must leave room for them. Plain primers alone always can.
    for (let tries = 0; tries < TOTAL_TRIES && (own.totalDegeneracy ?? 1) > 0; tries++) {
      // A pair that stands needs no new primer.
      const open = problem.targets.filter((target) => (problem.standing?.pairOf[2 * target] ?? -1) < 0);
      const start = await plain({ ...problem, targets: open, settings: own });
      if (start.uncovered?.size && tries > 0) break;
      const solution = await solveFrom(problem, total < Infinity ? { ...start, alternatives: [] } : start, deadline);
      const excess = solution.primers.reduce((sum, primer) => sum + degeneracyOf(primer), 0) - total;
      if (excess <= 0) return solution;
      own.totalDegeneracy = (own.totalDegeneracy as number) - 2 * excess;
    }
    const undegenerate = {
      ...settings,
      degeneracy: 1,
      totalDegeneracy: undefined,
      maxPrimers: Math.min(total, maxPrimers),
    };
    return { ...(await multiplexing(plain)({ ...problem, settings: undegenerate })), lowerBound: undefined };
  };
}
