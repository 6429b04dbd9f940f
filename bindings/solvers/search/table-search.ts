// The search on a table that lists every candidate. Belief propagation finds a small cover, and shows which other
// candidates matter: walks that are held to a core of those get much further than walks among all.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { propagateBeliefs } from "../../kernel/search/beliefs.js";
import { Bounder, type BoundPlan } from "../../kernel/search/bounder.js";
import { LoadedTable } from "../../kernel/search/loaded-table.js";
import type { SiteTable } from "../../model/sites.js";
import { coreOf, likeliest } from "../table/core.js";
import type { Effort } from "./effort.js";
import { type WalkOptions, walk } from "./walks.js";

/** About how many sites all rounds of the dual may visit. */
const DUAL_VISITS = 4e7;
/** Candidates in a core for each primer of the set. From the third episode on it has half to twice as many. */
const CORE_RATIO = 15;
/** The default effort is two episodes, or this many on a table small enough for them to cost little. */
const SMALL_EPISODES = 5;
const SMALL_SITES = 1e5;
/** Sweeps of the first episode. Each later one has this many more, up to so many times as many. */
const SWEEPS = 60;
const MOST_SWEEP_FACTOR = 16;
/** The most times that walks are made longer where each of their steps is dear. */
const MOST_WORK_FACTOR = 10;
/**
 * Bits by which beliefs favour a candidate with a load of 1 over one with none. The dual sees through the shared repeats
 * that mislead beliefs, and is the better guide where its bound is within a few primers of the best set.
 */
const TRUST = 8;
const NEAR_TRUST = 60;
const NEAR = 5;

/** Runs the dual to its last round, or until the effort is cut. */
export function solveDual(
  kernel: Kernel,
  table: SiteTable,
  plan: BoundPlan,
  effort: Effort,
): Promise<{ lowerBound: number; loads: Float32Array }> {
  return kernel.scoped(async () => {
    const bounder = new Bounder(new LoadedTable(kernel, table), plan);
    do {
      effort.report("bounding");
      await bounder.step();
    } while (!bounder.finished && !effort.cut);
    return bounder.certify();
  });
}

/** More points and rounds give a higher bound; large tables get fewer. */
export function planFor(table: SiteTable, size: number): BoundPlan {
  const sites = table.candidate.length;
  const largestBudget = table.budget.reduce((a, b) => Math.max(a, b), 2);
  const points = Math.min(largestBudget, sites < SMALL_SITES ? 128 : 64);
  return { points, rounds: Math.max(30, Math.min(150, Math.round(DUAL_VISITS / (sites + 1)))), spread: 0, size };
}

/** A proved bound for a table that lists every candidate. `size` is that of a known cover. */
export async function boundOf(kernel: Kernel, table: SiteTable, size: number, effort: Effort): Promise<number> {
  return (await solveDual(kernel, table, planFor(table, size), effort)).lowerBound;
}

/** A table, with the dual's loads where it has been solved. */
interface Priced {
  table: SiteTable;
  loads?: Float32Array;
}

/**
 * One run of belief propagation, then walks from the set that it gives, or from `best` if that is smaller. The first is
 * episode 0. Returns a cover, no larger than `best`.
 */
export async function searchEpisode(
  kernel: Kernel,
  { table, loads }: Priced,
  best: readonly number[] | undefined,
  effort: Effort,
  { episode = 0, ...options }: { episode?: number } & Omit<WalkOptions, "work">,
): Promise<number[]> {
  const stop = (): boolean => (episode > 0 ? effort.cut : kernel.job.stopped);
  const episodes = table.candidate.length < SMALL_SITES ? SMALL_EPISODES : 2;
  const vary = (): number => (episode < 2 ? 1 : 2 ** (2 * effort.random() - 1));
  const near = episode % 4 !== 0 && (effort.best ?? Infinity) <= effort.lowerBound + NEAR;
  const trust = (near ? NEAR_TRUST : TRUST) * vary();
  const { fields, chosen } = await propagateBeliefs(kernel, table, {
    sweeps: SWEEPS * Math.min(episode + 1, MOST_SWEEP_FACTOR),
    seed: 2 ** 32 * effort.random(),
    stop,
    favour: loads?.map((load) => trust * (load - 1)),
  });
  const start = best && (stop() || best.length < chosen.length) ? best : chosen;
  const core = coreOf(table, [
    ...start,
    ...(best ?? []),
    ...likeliest(table, fields, start.length * CORE_RATIO * vary()),
  ]);
  const work = Math.ceil(effort.work / episodes);
  const found = await walk(kernel, core.table, [...start.keys()], effort, { ...options, work });
  return best && best.length < found.length ? [...best] : found.map((candidate) => core.original[candidate]);
}

/** Improves a cover of the table, and raises `effort.lowerBound`. */
export async function searchTable(
  kernel: Kernel,
  table: SiteTable,
  start: readonly number[],
  effort: Effort,
): Promise<number[]> {
  effort.best = start.length;
  if (start.length === 0) return [];
  const { lowerBound, loads } = await solveDual(kernel, table, planFor(table, start.length), effort);
  effort.lowerBound = Math.max(effort.lowerBound, lowerBound);
  let best = [...start];
  // A step visits its primers' sites, so it is dearer where each serves many targets.
  const workFactor = Math.min(MOST_WORK_FACTOR, Math.max(1, table.budget.length / 2 / start.length));
  // A time limit that is already over still allows one episode, which gains far more than all later ones.
  for (let episode = 0; episode === 0 ? best.length > effort.lowerBound : !effort.over; episode++) {
    best = await searchEpisode(kernel, { table, loads }, best, effort, { episode, workFactor });
  }
  return best;
}

/** The default work of a walk, for this many sites. */
export function workFor(sites: number): number {
  return Math.min(1000 * sites, 6e7);
}
