// The smallest unique set of a small multiplex, by an integer programme that is tightened until its optimum is unique. It
// starts as the covering programme. Whenever its optimum spoils a target, a row is added that forbids the primers that do,
// and no unique set. So its bound is true in every round. Exponential at worst.

import { UNCOVERED } from "../../kernel/generated/multiplex.js";
import { chosenOf, solveInteger, valuesOf } from "../../lp/highs.js";
import { Programme } from "../../lp/programme.js";
import type { Multiplex, MultiplexRules, State } from "../../model/multiplex.js";
import type { SiteTable } from "../../model/sites.js";
import type { Problem } from "../../problem/problem.js";
import { addCoverRows } from "../exact/cover-rows.js";
import { Explainer } from "./reasons.js";
import { candidatesIn, MultiplexSearch, type Plan } from "./search.js";

/** The least share of the fixed effort that a round is charged, for the work that iterations do not count. */
const ROUND_EFFORT = 1 / 200;
const ROUND_EFFORT_PER_ENTRY = 1 / 2_000_000;

/** Each candidate's nearest usable site in each flank. */
function coverTable({ first, candidate, mark, rows, kept, candidates }: Multiplex): SiteTable {
  const budget = Uint16Array.from(rows, (row) => row.budget);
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
  rules: MultiplexRules,
  deadline?: number,
): Promise<{ plan: Plan; proved: number }> {
  const { multiplex } = first;
  const { job } = problem.flanks.kernel;
  const [excuses, rows] = [multiplex.candidates.length, [...multiplex.rows.keys()]];
  const excuseCost = 2 * rows.length + 1;
  const programme = new Programme();
  programme.addChoices(excuses);
  programme.addChoices(rows.length, excuseCost);
  addCoverRows(programme, coverTable(multiplex), excuses);
  const isNew = (candidate: number): boolean => candidate >= multiplex.kept;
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
    const chosen = [...Array(multiplex.kept).keys(), ...chosenOf(values, excuses).filter(isNew)];
    const state: State = {
      poolOf: plan.state.poolOf,
      copies: Uint32Array.from(chosen.flatMap((candidate) => [candidate, 0])),
    };
    const explainer = new Explainer(problem, multiplex, rowTargets, state);
    const spoiled = rows.filter((row) => values[excuses + row] < 0.5 && explainer.isSpoiled(row));
    for (const row of spoiled) {
      const culprits = explainer.culprits(row).filter(isNew);
      programme.addRow([excuses + row], culprits, 1 - culprits.length);
    }
    plan = await MultiplexSearch.run(problem, { multiplex, rules, starts: [plan.state, state] }, async () => {});
    if (!outcome.optimal || spoiled.length === 0) break;
    if (deadline === undefined) effort -= outcome.spent + ROUND_EFFORT + ROUND_EFFORT_PER_ENTRY * programme.entryCount;
  }
  return { plan, proved: proved() };
}
