// Every constraint on what shares a pool: uniqueness, off-target products, dimers, the shortest product, overlaps and the
// pools themselves. Any algorithm first solves the plain problem. One search then mends its set, and for `auto` and
// `exact` goes on to shrink it. The plain bound holds for the result, since each constraint only rules sets out.
import { UNCOVERED } from "../../kernel/multiplex/lanes.js";
import { deadlineOf } from "../../lp/highs.js";
import { degeneracyOf } from "../../model/dna.js";
import type { PanelRules } from "../../model/panel.js";
import type { Settings } from "../../model/settings.js";
import { plural } from "../../model/text.js";
import { listPrimingSites, placeSites } from "../../problem/priming.js";
import type { Problem, Solution, Solver, UncoveredReason } from "../../problem/problem.js";
import { boundFor } from "../bound.js";
import { orderByUse } from "../order.js";
import { outOfBudget } from "../search/limited.js";
import { candidatesIn, type Plan, Planner } from "./planner.js";
import { Explainer } from "./reasons.js";
import { poolSizes } from "./seating.js";
import { tradeOff } from "./trade-off.js";
import { isPooled, shapesTheSet } from "./wanted.js";

/** Pairs of primers that may be tried for dimers merely to part them between pools. */
const MOST_PARTED = 3e7;
const TOTAL_TRIES = 3;

function rulesOf({ settings, targets }: Problem, primers: number, given: boolean): PanelRules {
  const { unique, maxOffTarget, maxPrimers, avoidDimers, tm } = settings;
  const sizes = poolSizes(targets.length, settings);
  const parted = sizes.pools > 1 && primers ** 2 <= MOST_PARTED;
  return {
    ...sizes,
    alternating: settings.tile === true,
    pinsKept: !isPooled(settings),
    unique,
    apart: sizes.pools > 1 || tm !== undefined,
    maxOffTarget,
    maxPrimers,
    dimers: avoidDimers ? "avoid" : parted ? "separate" : undefined,
    given,
  };
}

/** The pools that have a covered target, numbered afresh. `numbers` gives each candidate's place among all primers. */
function poolsOf(
  { flanks }: Problem,
  rows: Uint32Array,
  { state, troubles }: Plan,
  numbers: Map<number, number>,
  count: number,
): Solution["pools"] {
  const used = [...new Set(state.poolOf.filter((_, row) => troubles[row] !== UNCOVERED))].sort((a, b) => a - b);
  const renumbered = new Map(used.map((pool, number) => [pool, number]));
  const poolOf = new Int32Array(flanks.targetCount).fill(-1);
  for (const [row, target] of rows.entries())
    if (troubles[row] !== UNCOVERED) poolOf[target] = renumbered.get(state.poolOf[row]) as number;
  const ofPrimer = Array.from({ length: count }, (): number[] => []);
  for (let at = 0; at < state.copies.length; at += 2) {
    ofPrimer[numbers.get(state.copies[at]) as number].push(renumbered.get(state.copies[at + 1]) as number);
  }
  return { count: used.length, poolOf, ofPrimer: ofPrimer.map((pools) => pools.sort((a, b) => a - b)) };
}

/** The new candidates of a plan, such that each leading run of them covers many targets. */
async function mostUsefulFirst(problem: Problem, { panel, state }: Plan): Promise<number[]> {
  const all = [...new Set([...Array(panel.kept).keys(), ...candidatesIn(state)])];
  const sites = await listPrimingSites(
    problem,
    problem.targets,
    all.map((candidate) => panel.candidates[candidate].sequence),
  );
  const placements = placeSites(sites, problem.targets, problem.flanks.budgets, () => 0);
  return orderByUse(placements, all.length, panel.kept).map((index) => all[index]);
}

async function solutionOf(
  problem: Problem,
  rows: Uint32Array,
  plan: Plan,
  given?: readonly string[],
): Promise<Solution> {
  const { panel, state, troubles, unaffordable } = plan;
  const { settings } = problem;
  const used = new Map(
    candidatesIn(state)
      .filter((candidate) => candidate >= panel.kept)
      .map((candidate) => [panel.candidates[candidate].sequence, candidate]),
  );
  // A given set keeps its order, but for any primer that no pool needs.
  const chosen = given?.flatMap((sequence) => used.get(sequence) ?? []) ?? (await mostUsefulFirst(problem, plan));
  const all = [...Array(panel.kept).keys(), ...chosen];
  const explainer = new Explainer(problem, panel, rows, state);
  const uncovered = new Map<number, UncoveredReason>();
  for (const [row, target] of rows.entries()) {
    if (troubles[row] !== UNCOVERED) continue;
    const wantsPrimers = unaffordable?.[row] && !explainer.isSpoiled(row);
    uncovered.set(target, wantsPrimers ? outOfBudget(settings.maxPrimers as number) : explainer.reasonFor(row));
  }
  return {
    primers: chosen.map((candidate) => panel.candidates[candidate].sequence),
    sides: chosen.map((candidate) => panel.candidates[candidate].side),
    uncovered,
    ...(isPooled(settings) && {
      pools: poolsOf(problem, rows, plan, new Map(all.map((candidate, at) => [candidate, at])), all.length),
    }),
  };
}

/** What the plain algorithm is asked: it leaves the time, and where the search will change its set the budget, to the search. */
function plainSettings(settings: Settings, shaping: boolean): Settings {
  if (!shaping) return settings;
  const { algorithm, timeLimit } = settings;
  const own = algorithm === "auto" ? undefined : algorithm === "exact" && timeLimit ? timeLimit / 2 : timeLimit;
  return { ...settings, timeLimit: own, maxPrimers: undefined };
}

async function solveFrom(whole: Problem, start: Solution, deadline?: number): Promise<Solution> {
  const problem = { ...whole, targets: whole.targets.filter((target) => !start.uncovered?.has(target)) };
  const { settings, flanks, targets } = problem;
  const { job } = flanks.kernel;
  if (targets.length === 0) return start;
  if (targets.length < (settings.pools ?? 0)) {
    job.warnings.push(`--pools is ${settings.pools}, but only ${plural(targets.length, "target")} can be covered`);
  }
  const searching = settings.algorithm === "auto" || settings.algorithm === "exact";
  const planner = new Planner(problem, start, searching);
  const rules = rulesOf(problem, start.primers.length, false);
  let solution: Solution = start;
  let plan: Plan | undefined;
  if (!shapesTheSet(problem) && isPooled(settings)) {
    plan = await planner.distribute({ ...rules, given: true, maxPrimers: undefined });
    solution = { ...start, ...(await solutionOf(problem, planner.rows, plan, start.primers)) };
  }
  if (shapesTheSet(problem) || (plan?.totals.overlaps && settings.algorithm === "auto")) {
    plan = await planner.solve(rules, deadline, plan);
    let proved = 0;
    if (
      settings.algorithm === "exact" &&
      settings.unique &&
      planner.complete &&
      !isPooled(settings) &&
      !plan.unaffordable
    ) {
      ({ plan, proved } = await (await import("./integer.js")).tighten(problem, planner.rows, plan, rules, deadline));
    }
    solution = await solutionOf(problem, planner.rows, plan);
    const covered = targets.filter((target) => !solution.uncovered?.has(target));
    const bound =
      covered.length === targets.length || start.lowerBound === undefined
        ? start.lowerBound
        : await boundFor(problem, covered);
    solution.lowerBound = bound === undefined ? undefined : Math.max(bound, proved);
  }
  if (settings.tradeOff) {
    const priced = { ...problem, settings: { ...settings, maxOffTarget: 0 } };
    solution.tradeOff = await tradeOff(
      problem,
      settings.maxOffTarget === undefined ? new Planner(priced, start, true) : planner,
      rules,
    );
  }
  const uncovered = new Map([...(start.uncovered ?? []), ...(solution.uncovered ?? [])]);
  return { ...solution, uncovered, method: { ...start.method, ...(job.stopped && { interrupted: true }) } };
}

export function multiplexing(plain: Solver): Solver {
  return async (problem) => {
    const { settings } = problem;
    const { totalDegeneracy: total = Infinity, maxPrimers = Infinity } = settings;
    const deadline = deadlineOf(settings);
    const own = plainSettings(settings, shapesTheSet(problem));
    // Mending adds plain primers, so under a total the start must leave room for them. Plain primers alone always can.
    for (let tries = 0; tries < TOTAL_TRIES && (own.totalDegeneracy ?? 1) > 0; tries++) {
      const start = await plain({ ...problem, settings: own });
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
