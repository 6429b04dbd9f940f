// The search on a table that lists every candidate. The dual weights prove the bound, and also show which candidates
// matter: walks that are held to a core of those get much further than walks among all.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { Bounder, type BoundPlan } from "../../kernel/search/bounder.js";
import { advanceLanes } from "../../kernel/search/lanes.js";
import { LoadedTable } from "../../kernel/search/loaded-table.js";
import type { SiteTable } from "../../model/sites.js";
import { coreOf } from "./core.js";
import type { Effort } from "./effort.js";
import { type Outing, SLICE, walk } from "./walks.js";

/** About how many sites all rounds of the dual may visit. */
const DUAL_VISITS = 1e8;
/** Cores that the default effort walks on. */
const EPISODES = 4;
/** Candidates in the first core for each primer of the set. Later cores have from half to twice as many. */
const CORE_RATIO = 25;
/** Up to this is added to each load, whose most is about 1, so that later cores differ. */
const LOAD_NOISE = 0.1;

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

/** Walks from `start` on one core after another. */
export async function walkCores(
  kernel: Kernel,
  { table, loads }: { table: SiteTable; loads: Float32Array },
  start: readonly number[],
  effort: Effort,
  { work, others }: Outing,
): Promise<number[]> {
  let best = [...start];
  const share = effort.work / EPISODES;
  for (let episode = 0; episode === 0 || (episode * share < work && !effort.over); episode++) {
    const size = best.length * CORE_RATIO * 2 ** (episode && 2 * (effort.random() - 0.5));
    const noise = episode && LOAD_NOISE;
    const core = coreOf(
      table,
      loads.map((load) => load + noise * effort.random()),
      size,
      best,
    );
    const found = await walk(kernel, core.table, [...best.keys()], effort, { work: share, others });
    best = found.map((candidate) => core.original[candidate]);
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
  const { lowerBound, loads } = await solveDual(kernel, table, planFor(table, start.length), effort);
  effort.lowerBound = Math.max(effort.lowerBound, lowerBound);
  return walkCores(kernel, { table, loads }, start, effort, { work: Infinity });
}

/** The default work of a lane, for this many sites. */
export function workFor(sites: number): number {
  return Math.min(2000 * sites, 1.5e6 * Math.sqrt(sites), 2e9);
}
