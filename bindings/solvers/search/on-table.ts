// The greedy algorithms and `auto` on listed sites, whatever a candidate stands for.

import { Band } from "../../kernel/greedy/band.js";
import { createGoal } from "../../kernel/greedy/goal.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { SiteTable } from "../../model/sites.js";
import { FLANK_COUNT, flankLimits, POTENTIAL, SHAPED } from "../greedy/objectives.js";
import type { SearchLimits } from "../plain-problem.js";
import { nearestReach, reduceTable } from "../table/reduce.js";
import { Effort } from "./effort.js";
import { boundOf, searchTable, workFor } from "./table-search.js";

/** Ties go to the lowest candidate. */
export function greedyOnTable(
  kernel: Kernel,
  table: SiteTable,
  algorithm: "g-pot" | "g-fix" | "g-var" | "shaped",
): Promise<number[]> {
  const { budget: budgets, start } = table;
  const counts = algorithm === "g-fix" || algorithm === "g-var";
  const reach = counts ? flankLimits(algorithm, { budgets, nearest: nearestReach(table), kept: start }) : start;
  const objective = counts ? FLANK_COUNT : algorithm === "shaped" ? SHAPED : POTENTIAL;
  return kernel.scoped(() => {
    const targets = new Uint32Array(budgets.length).map((_, target) => target);
    return Band.ofTable(kernel, createGoal(kernel, objective, { budgets, reach, targets }).goalPtr, table).pick();
  });
}

export async function autoOnTable(
  kernel: Kernel,
  table: SiteTable,
  limits: SearchLimits,
  start?: number[],
): Promise<{ chosen: number[]; lowerBound: number }> {
  const starts = [await greedyOnTable(kernel, table, "g-pot"), await greedyOnTable(kernel, table, "shaped")];
  const shortest = [...starts, ...(start ? [start] : [])].reduce((a, b) => (b.length < a.length ? b : a));
  const effort = new Effort(kernel.job, limits, workFor(table.candidate.length));
  return { chosen: await searchTable(kernel, table, shortest, effort), lowerBound: effort.lowerBound };
}

/** A proved bound on the candidates that cover a table. */
export async function boundOfTable(kernel: Kernel, whole: SiteTable, seed: number): Promise<number> {
  const { table } = await reduceTable(whole, kernel.job);
  const { length: size } = await greedyOnTable(kernel, table, "shaped");
  return boundOf(kernel, table, size, new Effort(kernel.job, { seed }, 1));
}
