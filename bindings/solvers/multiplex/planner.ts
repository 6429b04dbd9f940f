// Runs the search on one shortlist after another: targets that stay in trouble get more candidates. Then the set shrinks,
// and where not all targets may stay, the best are chosen.
import { OPTIONAL, STANDING, UNCOVERED } from "../../kernel/generated/multiplex.js";
import type { Multiplex, MultiplexRules, Oligo, State } from "../../model/multiplex.js";
import type { Problem, Solution } from "../../problem/problem.js";
import { choose, choosesTargets } from "./choosing.js";
import { crowdingWarning, poolsNeeded } from "./crowding.js";
import { firstState } from "./pools.js";
import type { Rows } from "./rows.js";
import { isTroubled, MultiplexSearch, type Plan } from "./search.js";
import type { Shortlist, Shortlister } from "./shortlist.js";
import { buildMultiplex } from "./tables.js";

/** Each costs a pass over the genome. Rare words in repeats need only one to be priced. */
const WIDENINGS = { rare: 1, shared: 2 };
/** The share of the effort that a wider list of rare words gets, since most targets keep the pairs that they have. */
const LATER_MENDING = 0.3;
/** Where the pools look too few, this share of a mending is tried. The search goes on only if that leaves no more than this share uncovered. */
const TRIAL = { share: 0.1, uncovered: 0.03 };
/** Where further pools add no more than this share to the primers, nothing is to be won by moving targets. */
const FEW_COPIES = 0.02;

/** The same state among other candidates. */
function translate({ state: { poolOf, copies }, multiplex: from }: Plan, to: Multiplex): State {
  const keyOf = ({ sequence, side }: Oligo): string => `${sequence} ${side}`;
  const wanted = new Set(Array.from(copies, (value, at) => (at & 1 ? "" : from.candidates[value].sequence)));
  const numbers = new Map(
    to.candidates.flatMap((oligo, number) => (wanted.has(oligo.sequence) ? [[keyOf(oligo), number]] : [])),
  );
  const numberOf = (candidate: number): number =>
    candidate < from.kept ? candidate : (numbers.get(keyOf(from.candidates[candidate])) as number);
  return { poolOf, copies: copies.map((value, at) => (at & 1 ? value : numberOf(value))) };
}

/** Whether any candidate could serve two targets, or both sides of one. */
function canShare({ candidate, mark, candidates }: Multiplex): boolean {
  const seen = new Uint8Array(candidates.length);
  return candidate.some((own, site) => (mark[site] & 1) === 0 && seen[own]++ > 0);
}

export class Planner {
  /** Whether every allowed word is a candidate. */
  complete: boolean = false;
  private first?: Multiplex;
  private isDraft: boolean = false;

  /** `start` covers the problem's targets, but knows nothing of what makes it a multiplex. */
  constructor(
    private readonly problem: Problem,
    readonly rows: Rows,
    private readonly start: Solution,
    private readonly shortlister: Shortlister,
  ) {}

  /** Whether to look for fewer primers, and not only mend the set. */
  private get searching(): boolean {
    const { algorithm } = this.problem.settings;
    return algorithm === "auto" || algorithm === "exact";
  }

  /** Pools for the start as it is. */
  async distribute(rules: MultiplexRules): Promise<Plan> {
    const required = this.start.primers.map((sequence) => ({ sequence }));
    const multiplex = await buildMultiplex(this.problem, this.rows, { required, spares: [] });
    const starts = [firstState(multiplex, rules, multiplex.candidates.keys())];
    return MultiplexSearch.run(this.problem, { multiplex, rules, starts }, async (search) => {
      await search.mend();
      await search.settle();
      await search.restart();
      if (rules.parts[0].pools > 1) await search.gather();
    });
  }

  /** The start once its targets are mended, on the first shortlist. */
  async mend(rules: MultiplexRules): Promise<Plan> {
    return MultiplexSearch.run(this.problem, await this.opening(rules), (search) => search.mend());
  }

  async solve(rules: MultiplexRules, deadline?: number, from?: Plan): Promise<Plan> {
    const { problem, rows, shortlister } = this;
    const widened = new Set<number>();
    let setting = await this.opening(rules, from);
    const needed = deadline === undefined ? poolsNeeded(problem, rules.parts[0].pools) : undefined;
    if (needed !== undefined) {
      const plan = await MultiplexSearch.run(problem, setting, (search) => search.mend(TRIAL.share));
      const hopeless = plan.totals.uncovered > TRIAL.uncovered * rows.rows.length;
      if (hopeless) problem.flanks.kernel.job.warnings.push(crowdingWarning(problem, needed));
      if (hopeless && !choosesTargets(problem) && problem.settings.maxPrimers === undefined) return plan;
      setting = { ...setting, starts: [plan.state] };
    }
    if (this.isDraft) {
      const draft = await MultiplexSearch.run(problem, setting, async (search) => {
        await search.mend();
        if (canShare(setting.multiplex)) await search.shrink(0);
      });
      if (problem.flanks.kernel.job.stopped) return draft;
      const troubled = [...rows.rows.keys()].filter((row) => isTroubled(draft.troubles[row]));
      const multiplex = await buildMultiplex(problem, rows, (await shortlister.wider(draft, troubled)) as Shortlist);
      setting = { multiplex, rules, starts: [translate(draft, multiplex)] };
      this.first = undefined;
    }
    for (let rounds = this.complete ? 0 : WIDENINGS[rules.rare ? "rare" : "shared"], mends = true; ; rounds--) {
      let wider: Awaited<ReturnType<Shortlister["wider"]>>;
      let unaffordable: Plan["unaffordable"];
      const plan = await MultiplexSearch.run(problem, setting, async (search) => {
        if (mends) await search.mend(rules.rare && (widened.size > 0 || this.isDraft) ? LATER_MENDING : 1);
        const mended = await search.settle();
        const troubled = [...rows.rows.keys()].filter(
          (row) => isTroubled(mended.troubles[row]) && rows.rows[row].duty !== STANDING,
        );
        if (rounds > 0 && !problem.flanks.kernel.job.stopped && troubled.some((row) => !widened.has(row))) {
          for (const row of troubled) widened.add(row);
          wider = await shortlister.wider(mended, troubled);
        }
        if (!wider) unaffordable = await this.finish(search, mended, rules, deadline);
      });
      if (!wider) return { ...plan, unaffordable };
      const multiplex = await buildMultiplex(problem, rows, wider);
      // A shortlist that is too large to price would undo what the last one achieved.
      mends = !plan.multiplex.pairs || multiplex.pairs !== undefined;
      if (!mends) rounds = 0;
      setting = mends
        ? { multiplex, rules, starts: [translate(plan, multiplex)] }
        : { ...setting, starts: [plan.state] };
    }
  }

  private async opening(rules: MultiplexRules, from?: Plan): Promise<Parameters<typeof MultiplexSearch.run>[1]> {
    const { problem, rows, start } = this;
    if (!this.first) {
      const shortlist = await this.shortlister.first();
      this.complete = shortlist.complete === true;
      this.isDraft = shortlist.draft === true;
      this.first = await buildMultiplex(problem, rows, shortlist);
    }
    const multiplex = this.first;
    if (from) return { multiplex, rules, starts: [translate(from, multiplex)] };
    const primers = new Set(start.primers);
    const chosen = [...multiplex.candidates.keys()].filter((at) => primers.has(multiplex.candidates[at].sequence));
    const best = new Set(rows.queue?.subarray(0, problem.settings.maxTargets));
    const inside = rows.queue && ((row: number): boolean => best.has(row) || rows.rows[row].duty !== OPTIONAL);
    const starts = [firstState(multiplex, rules, chosen, inside)];
    // Where primers are short or the limits are tight, a fresh start can be better than any repair.
    if (this.searching && chosen.length > 0) starts.push(firstState(multiplex, rules, [], inside));
    return { multiplex, rules, starts };
  }

  /** Returns the rows that were covered before the limit on primers was applied, if it had to be. */
  private async finish(
    search: MultiplexSearch,
    mended: Plan,
    rules: MultiplexRules,
    deadline?: number,
  ): Promise<Plan["unaffordable"]> {
    const { problem, start } = this;
    const { maxPrimers } = problem.settings;
    const floor = mended.totals.uncovered + mended.totals.leftOut > 0 ? 0 : (start.lowerBound ?? 0);
    if (this.searching && mended.totals.primers > floor && canShare(mended.multiplex)) {
      await search.shrink(floor);
      if (deadline !== undefined) await search.shrink(floor, deadline);
    }
    let limits: Parameters<MultiplexSearch["restart"]>[0] = { maxPrimers };
    let unaffordable: Plan["unaffordable"];
    if (choosesTargets(problem)) await choose(search, problem.settings);
    else if (search.totals.primers > (maxPrimers ?? Infinity)) {
      const { troubles, totals } = await search.settle();
      unaffordable = troubles.map((trouble) => Number(trouble !== UNCOVERED));
      // Some targets must go anyway, so none is worth a clash that the whole set did without.
      limits = { maxPrimers, mostClashes: totals.clashes };
      await search.restart(limits);
      await search.limit(maxPrimers as number);
      // Settling takes the weight off the uncovered targets, so that the mending drops primers which only half serve them.
      await search.settle();
      await search.mend();
    }
    const { copies, primers } = search.totals;
    if (rules.parts[0].pools > 1 && copies > (1 + FEW_COPIES) * (primers + rules.pins.length / 2)) {
      await search.restart(limits);
      await search.gather();
    }
    return unaffordable;
  }
}
