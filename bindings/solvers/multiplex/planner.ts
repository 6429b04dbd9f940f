// Runs the search on one shortlist after another: targets that stay in trouble get more candidates, and then the set shrinks.
import { UNCOVERED } from "../../kernel/multiplex/lanes.js";
import type { Assignment, Panel, PanelRules } from "../../model/panel.js";
import type { Problem, Solution } from "../../problem/problem.js";
import { type Offer, Offers } from "./offers.js";
import { areFew, buildPanel, needsPairs } from "./panel.js";
import { type Outcome, PanelSearch } from "./search.js";
import { seat } from "./seating.js";

/** Words for each flank in the first shortlist, where their sites are counted and where not, and in a wider one. */
const WORDS = { counted: 96, uncounted: 6, wide: 600 };
/** Pairs of a left and a right word that all the targets of a shortlist may have. It bounds the words of a flank. */
const PAIRS = 4e6;
/** Up to this many bases of flank, every word is a candidate. */
const SMALL = 20_000;
const WIDENINGS = 2;
/** Where further pools add no more than this share to the primers, nothing is to be won by moving targets. */
const FEW_COPIES = 0.02;

export interface Plan extends Outcome {
  panel: Panel;
  /** Rows that are uncovered only for want of primers. */
  unaffordable?: Uint8Array;
}

function wordsEach(wanted: number, targets: number): number {
  return Math.max(4, Math.min(wanted, Math.floor(Math.sqrt(PAIRS / targets))));
}

/** The same state on another panel. */
function translate({ poolOf, copies }: Assignment, from: Panel, to: Panel): Assignment {
  const numbers = new Map(to.candidates.map(({ sequence, side }, number) => [`${sequence} ${side}`, number]));
  const numberOf = ({ sequence, side }: Panel["candidates"][number]): number =>
    numbers.get(`${sequence} ${side}`) as number;
  return { poolOf, copies: copies.map((value, at) => (at & 1 ? value : numberOf(from.candidates[value]))) };
}

export function candidatesIn({ copies }: Assignment): number[] {
  return [...new Set(copies.filter((_, at) => at % 2 === 0))].sort((a, b) => a - b);
}

export class Planner {
  /** The targets by position. */
  readonly rows: Uint32Array;
  /** Whether every allowed word is in the first panel. */
  complete: boolean;
  private readonly offers: Offers;
  private spares: Offer[] = [];
  private first?: Panel;

  /** `start` covers the problem's targets, but knows nothing of what makes it a multiplex. */
  constructor(
    private readonly problem: Problem,
    private readonly start: Solution,
    /** Whether to look for fewer primers, and not only mend the set. */
    private readonly searching: boolean,
  ) {
    const { loci, targets, flanks } = problem;
    this.rows = targets
      .slice()
      .sort((a, b) => loci.offset[a] - loci.offset[b] || loci.targets.end[b] - loci.targets.end[a] || a - b);
    this.offers = new Offers(problem);
    this.complete = targets.reduce((sum, target) => sum + 2 * flanks.budgets[target], 0) <= SMALL;
  }

  /** Pools for the start as it is. */
  async distribute(rules: PanelRules): Promise<Plan> {
    const panel = await buildPanel(this.problem, this.rows, this.start.primers, []);
    const starts = [seat(panel, rules, panel.candidates.keys())];
    const outcome = await PanelSearch.run(this.problem, { panel, rules, starts }, async (search) => {
      await search.mend();
      if (rules.pools > 1) await search.gather();
    });
    return { ...outcome, panel };
  }

  /** The start once its targets are mended, on the first panel. */
  async mend(rules: PanelRules, from?: Plan): Promise<Plan> {
    this.first ??= await this.firstPanel();
    const { first: panel, start } = this;
    const primers = new Set(start.primers);
    const chosen = [...panel.candidates.keys()].filter((candidate) =>
      primers.has(panel.candidates[candidate].sequence),
    );
    const starts = [from ? translate(from.state, from.panel, panel) : seat(panel, rules, chosen)];
    // Where primers are short or the limits are tight, a fresh start can be better than any repair.
    if (this.searching && !from && primers.size > 0) starts.push(seat(panel, rules, []));
    return { ...(await PanelSearch.run(this.problem, { panel, rules, starts }, (search) => search.mend())), panel };
  }

  async solve(rules: PanelRules, deadline?: number, from?: Plan): Promise<Plan> {
    const { problem, start } = this;
    const { job } = problem.flanks.kernel;
    const unlimited = { ...rules, maxPrimers: undefined };
    let plan = await this.mend(unlimited, from);
    job.secureResult();
    plan = await this.widen(plan, unlimited);
    const run = async (own: PanelRules, work: (search: PanelSearch) => Promise<void>): Promise<void> => {
      plan = {
        ...plan,
        ...(await PanelSearch.run(problem, { panel: plan.panel, rules: own, starts: [plan.state] }, work)),
      };
    };
    const { maxPrimers = Infinity } = rules;
    const floor = plan.totals.uncovered > 0 ? 0 : (start.lowerBound ?? 0);
    if (this.searching && plan.totals.primers > floor) {
      await run(unlimited, async (search) => {
        await search.shrink(floor);
        if (deadline !== undefined) await search.shrink(floor, deadline);
      });
    }
    let last = rules;
    if (plan.totals.primers > maxPrimers) {
      plan.unaffordable = plan.troubles.map((trouble) => Number(trouble !== UNCOVERED));
      // Some targets must go anyway, so none is worth a clash that the whole set did without.
      last = { ...rules, mostClashes: plan.totals.clashes };
      await run(last, async (search) => {
        await search.limit(maxPrimers);
        await search.mend();
      });
    }
    if (rules.pools > 1 && plan.totals.copies > (1 + FEW_COPIES) * plan.totals.primers)
      await run(last, (search) => search.gather());
    return plan;
  }

  private async firstPanel(): Promise<Panel> {
    const { problem, offers, rows, start } = this;
    const counted = needsPairs(problem.settings);
    if (counted) await offers.survey();
    if (counted && this.complete) this.complete = await areFew(problem, offers.near(rows, SMALL));
    const each = this.complete ? SMALL : wordsEach(counted ? WORDS.counted : WORDS.uncounted, rows.length);
    const rare = problem.settings.maxOffTarget !== undefined;
    const shared = this.complete || rare ? [] : await offers.shared(start.primers.length);
    const near = offers.near(rows, rare || this.complete ? each : Math.min(each, 3 * WORDS.uncounted));
    const alternatives = (start.alternatives ?? []).map((sequence) => ({ sequence }));
    this.spares = [...near.slice(0, 8 * rows.length), ...alternatives, ...shared, ...near.slice(8 * rows.length)];
    const nearest = problem.candidates.length === undefined ? offers.nearest(rows) : [];
    return buildPanel(problem, rows, [...start.primers, ...nearest], this.spares, this.complete);
  }

  private async widen(first: Plan, rules: PanelRules): Promise<Plan> {
    const { problem, offers, rows } = this;
    const widened = new Uint8Array(rows.length);
    let [plan, spares] = [first, this.spares];
    for (let round = 0; round < WIDENINGS && !this.complete && !problem.flanks.kernel.job.stopped; round++) {
      const troubled = rows.filter((_, row) => plan.troubles[row] > 0);
      if (rows.every((_, row) => plan.troubles[row] === 0 || widened[row] === 1)) break;
      for (const [row, trouble] of plan.troubles.entries()) widened[row] |= Math.sign(trouble);
      const each = wordsEach(WORDS.wide, troubled.length);
      if (each <= 2 * WORDS.uncounted) break;
      spares = [...offers.near(troubled, each), ...spares];
      const required = candidatesIn(plan.state).map((candidate) => plan.panel.candidates[candidate].sequence);
      const panel = await buildPanel(problem, rows, [...required, ...offers.nearest(troubled)], spares);
      // A panel that is too large to price would undo what the last one achieved.
      if (plan.panel.pairs && !panel.pairs) break;
      const starts = [translate(plan.state, plan.panel, panel)];
      plan = { ...(await PanelSearch.run(problem, { panel, rules, starts }, (search) => search.mend())), panel };
    }
    return plan;
  }
}
