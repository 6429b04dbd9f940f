// The greedy algorithms and `auto` on listed sites, whatever a candidate stands for.
import { Band } from "../kernel/greedy/band.js";
import { createGoal } from "../kernel/greedy/goal.js";
import type { Kernel } from "../kernel/kernel.js";
import { Bounder } from "../kernel/search/bounder.js";
import { advanceLanes } from "../kernel/search/lanes.js";
import { LoadedTable } from "../kernel/search/loaded-table.js";
import { Walker } from "../kernel/search/walker.js";
import type { Settings } from "../model/settings.js";
import type { SiteTable } from "../model/sites.js";
import { FLANK_COUNT, flankLimits, POTENTIAL, shaped } from "./objectives.js";

/** Ties go to the lowest candidate. */
export function greedyOnTable(
  kernel: Kernel,
  table: SiteTable,
  algorithm: "g-pot" | "g-fix" | "g-var" | "shaped",
): Promise<number[]> {
  const { budget: budgets, start, first } = table;
  const counts = algorithm === "g-fix" || algorithm === "g-var";
  const nearest = start.map((reach, flank) =>
    first[flank] < first[flank + 1] ? Math.min(reach, table.reach[first[flank]]) : reach,
  );
  const reach = counts ? flankLimits(algorithm, { budgets, nearest, kept: start }) : start;
  const objective = counts ? FLANK_COUNT : algorithm === "shaped" ? shaped(0.36, 0.525, 0.115) : POTENTIAL;
  return kernel.scoped(() => {
    const targets = new Uint32Array(budgets.length).map((_, target) => target);
    return Band.ofTable(kernel, createGoal(kernel, objective, { budgets, reach, targets }).goalPtr, table).pick();
  });
}

export async function autoOnTable(
  kernel: Kernel,
  table: SiteTable,
  settings: Pick<Settings, "seed" | "timeLimit">,
  start?: number[],
): Promise<{ chosen: number[]; lowerBound: number }> {
  const starts = [await greedyOnTable(kernel, table, "g-pot"), await greedyOnTable(kernel, table, "shaped")];
  const chosen = [...starts, ...(start ? [start] : [])].reduce((a, b) => (b.length < a.length ? b : a));
  if (chosen.length === 0) return { chosen, lowerBound: 0 };
  return kernel.scoped(async () => {
    const loaded = new LoadedTable(kernel, table);
    const walker = new Walker(loaded, chosen, settings.seed);
    const points = Math.max(2, Math.min(loaded.largestBudget, 128));
    const bounder = new Bounder(loaded, { points, rounds: 200, spread: 0, size: chosen.length });
    const work = Math.min(1e7, 200 * loaded.sites);
    for (let slice = 0; slice < 100; slice++) await advanceLanes(kernel, [walker, bounder], work);
    return { chosen: walker.best, lowerBound: bounder.certify() };
  });
}
