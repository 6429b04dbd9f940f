// The search on a table that lists every candidate. Belief propagation finds a small cover, and shows which other
// candidates matter: walks that are held to a core of those get much further than walks among all.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { propagateBeliefs } from "../../kernel/search/beliefs.js";
import { Bounder, type BoundPlan } from "../../kernel/search/bounder.js";
import { advanceLanes } from "../../kernel/search/lanes.js";
import { LoadedTable } from "../../kernel/search/loaded-table.js";
import type { SiteTable } from "../../model/sites.js";
import { coreOf, likeliest } from "./core.js";
import type { Effort } from "./effort.js";
import { type Outing, SLICE, walk } from "./walks.js";

/** About how many sites all rounds of the dual may visit. */
const DUAL_VISITS = 4e7;
/** Candidates in the first core for each primer of the set. Later cores have from half to twice as many. */
const CORE_RATIO = 15;
/** Cores that the default effort walks on. */
const EPISODES = 2;
/** Sweeps of the first episode. Each later one has this many more, up to so many times as many. */
const SWEEPS = 60;
const MOST_CARE = 16;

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
      await advanceLanes(kernel, [bounder], SLICE);
    } while (!bounder.finished && !effort.cut);
    return bounder.certify();
  });
}

/** More points and rounds give a higher bound; large tables get fewer. */
export function planFor(table: SiteTable, size: number): BoundPlan {
  const sites = table.candidate.length;
  const largestBudget = table.budget.reduce((a, b) => Math.max(a, b), 2);
  const points = Math.min(largestBudget, sites < 5e5 ? 128 : 64);
  return { points, rounds: Math.max(30, Math.min(150, Math.round(DUAL_VISITS / (sites + 1)))), spread: 0, size };
}

/** One run of belief propagation, then walks from the set that it gives, or from `best` if that is smaller. */
async function searchOnce(
  kernel: Kernel,
  table: SiteTable,
  best: readonly number[] | undefined,
  effort: Effort,
  { sweeps, spread, ...outing }: Outing & { sweeps: number; spread: number },
): Promise<number[]> {
  const { fields, chosen } = await propagateBeliefs(kernel, table, {
    sweeps,
    seed: 2 ** 32 * effort.random(),
    stop: () => (best ? effort.cut : kernel.job.stopped),
  });
  const start = best && (effort.cut || best.length < chosen.length) ? best : chosen;
  const core = coreOf(table, [
    ...start,
    ...(best ?? []),
    ...likeliest(table, fields, start.length * CORE_RATIO * spread),
  ]);
  const found = await walk(kernel, core.table, [...start.keys()], effort, outing);
  return best && best.length < found.length ? [...best] : found.map((candidate) => core.original[candidate]);
}

/** A cover of the table, no larger than `start`. It searches until the effort is over or `work` is done. */
export async function coverTable(
  kernel: Kernel,
  table: SiteTable,
  start: readonly number[] | undefined,
  effort: Effort,
  { work, others }: Outing,
): Promise<number[]> {
  const share = effort.work / EPISODES;
  let best = await searchOnce(kernel, table, start, effort, { sweeps: SWEEPS, spread: 1, work: share, others });
  for (let episode = 1; episode * share < work && !effort.over; episode++) {
    const sweeps = SWEEPS * Math.min(episode + 1, MOST_CARE);
    const spread = 2 ** (2 * effort.random() - 1);
    best = await searchOnce(kernel, table, best, effort, { sweeps, spread, work: share, others });
  }
  return best;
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
  const { lowerBound } = await solveDual(kernel, table, planFor(table, start.length), effort);
  effort.lowerBound = Math.max(effort.lowerBound, lowerBound);
  return effort.over ? [...start] : coverTable(kernel, table, start, effort, { work: Infinity });
}

/** The default work of a lane, for this many sites. */
export function workFor(sites: number): number {
  return Math.min(1000 * sites, 6e7);
}
