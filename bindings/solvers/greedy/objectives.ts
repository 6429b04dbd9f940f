// The objectives of the greedy algorithms, and where each starts from.

import type { Objective } from "../../kernel/greedy/goal.js";

/** G-POT's potential: a target costs the credit that it still lacks. */
export const POTENTIAL: Objective = { kind: "cost", cost: (deficit) => deficit, untouched: 0, gainsRise: false };

export const FLANK_COUNT: Objective = { kind: "flanks" };

/**
 * A cost that knows that a target with any deficit still needs another primer, which G-POT's does not.
 * The constants were tuned on generated targets.
 */
export const SHAPED: Extract<Objective, { kind: "cost" }> = {
  kind: "cost",
  cost: (deficit, budget) => 400 + 500 * (deficit / budget) ** 2,
  untouched: 100,
  gainsRise: true,
};

export interface FlankFacts {
  budgets: Uint16Array;
  /** For each flank, the reach of its nearest site, and of its nearest kept one. The budget where it has none. */
  nearest: Uint16Array;
  kept: Uint16Array;
}

/**
 * The starting state of a flank count: one more than the farthest reach that counts on each flank.
 * G-FIX stays within half the budget, and leaves alone a target with a flank that has no site there.
 * G-VAR counts a site if the other flank has a site that fits with it.
 */
export function flankLimits(algorithm: "g-fix" | "g-var", { budgets, nearest, kept }: FlankFacts): Uint16Array {
  const limits = new Uint16Array(nearest.length);
  for (let target = 0; target < budgets.length; target++) {
    const budget = budgets[target];
    const [left, right] = [2 * target, 2 * target + 1];
    if (kept[left] + kept[right] <= budget) continue;
    const leftMost = algorithm === "g-fix" ? budget >> 1 : budget - nearest[right];
    const rightMost = algorithm === "g-fix" ? budget >> 1 : budget - nearest[left];
    if (nearest[left] > leftMost || nearest[right] > rightMost) continue;
    if (kept[left] <= leftMost && (kept[right] > rightMost || kept[left] <= kept[right])) {
      limits[right] = Math.min(rightMost, budget - kept[left]) + 1;
    } else if (kept[right] <= rightMost) {
      limits[left] = Math.min(leftMost, budget - kept[right]) + 1;
    } else {
      limits[left] = leftMost + 1;
      limits[right] = rightMost + 1;
    }
  }
  return limits;
}
