// The smallest unique set of a small panel, by an integer programme that is tightened until its optimum is unique. It
// starts as the covering programme. Whenever its optimum spoils a target, a row is added that forbids the primers that do,
// and no unique set. So its bound is true in every round. Exponential at worst.

import { UNCOVERED } from "../../kernel/multiplex/lanes.js";
import { chosenOf, solveInteger, valuesOf } from "../../lp/highs.js";
import { Programme } from "../../lp/programme.js";
import type { Assignment, Panel, PanelRules } from "../../model/panel.js";
import type { SiteTable } from "../../model/sites.js";
import type { Problem } from "../../problem/problem.js";
import { addCoverRows } from "../exact/cover-rows.js";
import { candidatesIn, type Plan } from "./planner.js";
import { Explainer } from "./reasons.js";
import { PanelSearch } from "./search.js";

/** The least share of the fixed effort that a round is charged, for the work that iterations do not count. */
const ROUND_EFFORT = 1 / 200;
const ROUND_EFFORT_PER_ENTRY = 1 / 2_000_000;

/** Each candidate's nearest usable site in each flank. */
function coverTable({ first, candidate, mark, budget, kept, candidates }: Panel): SiteTable {
  const start = new Uint16Array(2 * budget.length).map((_, flank) => budget[flank >> 1]);
  const listed = { first: [0], candidate: [] as number[], reach: [] as number[] };
  for (let flank = 0; flank < start.length; flank++) {
    const seen = new Set<number>();
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      if (mark[site] & 1 || seen.size === seen.add(candidate[site]).size) continue;
      if (candidate[site] < kept) start[flank] = Math.min(start[flank], mark[site] >> 1);
      else listed.reach[listed.candidate.push(candidate[site]) - 1] = mark[site] >> 1;
    }
    listed.first.push(listed.candidate.length);
  }
  const sites = {
    first: Uint32Array.from(listed.first),
    candidate: Uint32Array.from(listed.candidate),
    reach: Uint16Array.from(listed.reach),
  };
  return { candidateCount: candidates.length, budget, start, ...sites };
}

/** Improves a plan for one pool where it can, and proves a bound for the targets that the result makes unique. */
export async function tighten(
  problem: Problem,
  rowTargets: Uint32Array,
  first: Plan,
  rules: PanelRules,
  deadline?: number,
): Promise<{ plan: Plan; proved: number }> {
  const { panel } = first;
  const { job } = problem.flanks.kernel;
  const [excuses, rows] = [panel.candidates.length, [...panel.budget.keys()]];
  const excuseCost = 2 * rows.length + 1;
  const programme = new Programme();
  programme.addChoices(excuses);
  programme.addChoices(rows.length, excuseCost);
  addCoverRows(programme, coverTable(panel), excuses);
  const isNew = (candidate: number): boolean => candidate >= panel.kept;
  let [plan, bound] = [first, 0];
  const proved = (): number => Math.max(0, bound - excuseCost * plan.totals.uncovered);
  for (let effort = 1; effort > 0 && bound < plan.totals.primers + excuseCost * plan.totals.uncovered; ) {
    job.report("bounding", 1 - effort, { best: plan.totals.primers, lowerBound: proved() });
    const excused = rows.filter((row) => plan.troubles[row] === UNCOVERED).map((row) => excuses + row);
    const start = valuesOf([...candidatesIn(plan.state).filter(isNew), ...excused], excuses + rows.length);
    const outcome = await solveInteger(programme, job, { start, deadline, effort });
    bound = Math.max(bound, outcome.bound);
    const { values } = outcome;
    if (!values) break;
    const chosen = [...Array(panel.kept).keys(), ...chosenOf(values, excuses).filter(isNew)];
    const state: Assignment = {
      poolOf: plan.state.poolOf,
      copies: Uint32Array.from(chosen.flatMap((candidate) => [candidate, 0])),
    };
    const explainer = new Explainer(problem, panel, rowTargets, state);
    const spoiled = rows.filter((row) => values[excuses + row] < 0.5 && explainer.isSpoiled(row));
    for (const row of spoiled) {
      const culprits = explainer.culprits(row).filter(isNew);
      programme.addRow([excuses + row], culprits, 1 - culprits.length);
    }
    plan = {
      ...(await PanelSearch.run(problem, { panel, rules, starts: [plan.state, state] }, async () => {})),
      panel,
    };
    if (!outcome.optimal || spoiled.length === 0) break;
    if (deadline === undefined) effort -= outcome.spent + ROUND_EFFORT + ROUND_EFFORT_PER_ENTRY * programme.entryCount;
  }
  return { plan, proved: proved() };
}
