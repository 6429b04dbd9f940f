// Gathers the plans of a job's batches into one solution, and lets go of their tables.
import { CLASHING, LEFT_OUT, NO_PAIR, STANDING } from "../../kernel/generated/multiplex.js";
import type { Oligo, PairTable } from "../../model/multiplex.js";
import type { Problem, Solution, UncoveredReason } from "../../problem/problem.js";
import { orderByUse } from "../order.js";
import { outOfBudget } from "../search/limited.js";
import { leftOutReason } from "./choosing.js";
import { Explainer } from "./reasons.js";
import { isCovered, type Plan } from "./search.js";
import { copiesOf, entryOf } from "./tables.js";
import { isPooled } from "./wanted.js";

export const STOPPED = {
  reason: "the search was stopped before it had covered this target",
  advice: "let it run to its end",
};

export class SolutionBuilder {
  readonly uncovered: Map<number, UncoveredReason> = new Map();
  private readonly oligos: Oligo[];
  private readonly numbers: Map<string, number> = new Map();
  private readonly poolsOf: number[][];
  private readonly poolOf: Int32Array;
  /** Two for each target: the numbers of its oligos. */
  private readonly pairs: Int32Array;
  private readonly repeats: Map<number, number> = new Map();
  private readonly mixed: Set<number> = new Set();
  private pools: number = 0;
  private wantsTargets: boolean = false;

  /** A word with more than `usualSites` lies in a repeat. Without that, no target is said to. */
  constructor(
    private readonly problem: Problem,
    private readonly usualSites?: number,
  ) {
    this.oligos = [...problem.keptPrimers];
    this.poolsOf = this.oligos.map(() => []);
    this.poolOf = new Int32Array(problem.flanks.targetCount).fill(-1);
    this.pairs = new Int32Array(2 * problem.flanks.targetCount);
  }

  get primerCount(): number {
    return this.numbers.size;
  }

  /** `targets` are the plan's rows, and `pools` is how many it had. */
  add(targets: Uint32Array, plan: Plan, pools: number): void {
    const { problem } = this;
    const { multiplex, state, troubles, refusals, pairs, unaffordable } = plan;
    const stands = (row: number): boolean => multiplex.rows[row].duty === STANDING;
    // Pools that end up empty are passed over, unless an earlier round has numbered them.
    const used = new Set(
      problem.standing ? Array(pools).keys() : state.poolOf.filter((_, row) => isCovered(troubles[row])).sort(),
    );
    const renumbered = new Map([...used].map((pool, at) => [pool, this.pools + at]));
    this.pools += used.size;
    const numberOf = (candidate: number): number =>
      candidate < multiplex.kept ? candidate : this.numberOf(multiplex.candidates[candidate]);
    for (let at = 0; at < state.copies.length; at += 2) {
      const pool = renumbered.get(state.copies[at + 1]);
      if (pool !== undefined) this.poolsOf[numberOf(state.copies[at])].push(pool);
    }
    // Where places are limited, a target that only its neighbours spoil has merely given way to them.
    const limited = (problem.settings.maxTargets ?? problem.settings.maxPrimers) !== undefined;
    const gaveWay = (row: number): boolean =>
      troubles[row] === LEFT_OUT &&
      (refusals[row] !== NO_PAIR || (limited && !problem.settings.unique && !explainer.withoutFit(row)));
    const explainer = new Explainer(problem, multiplex, targets, state);
    for (const [row, target] of targets.entries()) {
      if (isCovered(troubles[row]) || stands(row)) {
        this.poolOf[target] = renumbered.get(state.poolOf[row]) as number;
        if (stands(row)) continue;
        this.pairs.set([numberOf(pairs[2 * row]), numberOf(pairs[2 * row + 1])], 2 * target);
        if (multiplex.pairs && troubles[row] === CLASHING)
          this.judge(target, multiplex.pairs, pairs[2 * row], pairs[2 * row + 1]);
      } else if (gaveWay(row)) this.uncovered.set(target, leftOutReason(problem, plan, row));
      else if (unaffordable?.[row] && !explainer.isSpoiled(row))
        this.uncovered.set(target, outOfBudget(problem.settings.maxPrimers as number));
      else this.uncovered.set(target, problem.flanks.kernel.job.stopped ? STOPPED : explainer.reasonFor(row));
    }
    // A target that found no place for want of room alone shows that more to choose from would not have helped.
    this.wantsTargets = !troubles.some((trouble, row) => trouble === LEFT_OUT && refusals[row] === 0);
  }

  /** A given set keeps its order, but for any primer that no pool needs. Otherwise the most useful primers come first. */
  finish(given?: readonly string[]): Solution {
    const { oligos, pairs, poolOf, problem } = this;
    const kept = problem.keptPrimers.length;
    const needs = Uint32Array.from(poolOf, (pool, target) =>
      pool < 0 ? 0 : 1 + Math.max(pairs[2 * target], pairs[2 * target + 1]),
    );
    const chosen =
      given?.flatMap((sequence) => this.numbers.get(`${sequence} undefined`) ?? []) ??
      orderByUse({ primer: pairs, needs }, oligos.length, kept);
    const ofPrimer = [...Array(kept).keys(), ...chosen].map((at) => this.poolsOf[at].sort((a, b) => a - b));
    return {
      primers: chosen.map((at) => oligos[at].sequence),
      sides: chosen.map((at) => oligos[at].side),
      uncovered: this.uncovered,
      repeats: this.repeats,
      mixed: this.mixed,
      wantsTargets: this.wantsTargets,
      ...(isPooled(problem.settings) && { pools: { count: this.pools, poolOf, ofPrimer } }),
    };
  }

  private numberOf(oligo: Oligo): number {
    const key = `${oligo.sequence} ${oligo.side}`;
    if (!this.numbers.has(key)) {
      this.numbers.set(key, this.oligos.push(oligo) - 1);
      this.poolsOf.push([]);
    }
    return this.numbers.get(key) as number;
  }

  /** Notes what a target's own pair amplifies elsewhere. */
  private judge(target: number, table: PairTable, left: number, right: number): void {
    if (table.onTarget[entryOf(table, left, right)] > 1) this.mixed.add(target);
    const copies = this.usualSites && copiesOf(table, left, right, this.usualSites);
    if (copies) this.repeats.set(target, copies);
  }
}
