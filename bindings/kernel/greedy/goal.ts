import { SIZE_OF } from "../generated/interface.js";
import { offsetOf } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";

/** What a greedy step maximises. */
export type Objective =
  /** The number of flanks covered. */
  | { kind: "flanks" }
  /** The fall in the targets' costs. `cost` rises with the deficit, to at most 32,767 less `untouched`. */
  | { kind: "cost"; cost: (deficit: number, budget: number) => number; untouched: number; gainsRise: boolean };

/** Where a greedy run begins. `TargetState` in assembly/greedy/goal.ts says what `reach` holds for each flank. */
export interface Start {
  budgets: Uint16Array;
  reach: Uint16Array;
  /** The targets to cover. */
  targets: Uint32Array;
}

/** The size of a `TargetState` and the places of its fields, counted in u16. */
const TARGET_STATE = SIZE_OF.TargetState / 2;
const [LEFT, RIGHT, BUDGET] = (["left", "right", "budget"] as const).map((name) => offsetOf("TargetState", name) / 2);

/** Makes a `Goal`, and lists the targets that are still open. */
export function createGoal(kernel: Kernel, objective: Objective, start: Start): { goalPtr: number; open: Uint32Array } {
  const { budgets, reach } = start;
  const most = budgets.reduce((a, b) => Math.max(a, b), 0);
  const costPtr = kernel.alloc(4 * most + 64) + 2 * most;
  const statesPtr = kernel.alloc(2 * TARGET_STATE * budgets.length);
  if (objective.kind === "cost") {
    const costs = kernel.u16(costPtr, most + 1);
    for (let deficit = 1; deficit <= most; deficit++) costs[deficit] = Math.round(objective.cost(deficit, most));
  }
  const states = kernel.u16(statesPtr, TARGET_STATE * budgets.length);
  const open = new Uint32Array(start.targets.length);
  let count = 0;
  for (let at = 0; at < open.length; at++) {
    const target = start.targets[at];
    const left = reach[2 * target];
    const right = reach[2 * target + 1];
    states[TARGET_STATE * target + BUDGET] = budgets[target];
    if (left + right <= (objective.kind === "cost" ? budgets[target] : 0)) continue;
    states[TARGET_STATE * target + LEFT] = left;
    states[TARGET_STATE * target + RIGHT] = right;
    open[count++] = target;
  }
  const shape = objective.kind === "cost" ? { untouched: objective.untouched } : { countsFlanks: 1 };
  return { goalPtr: kernel.struct("Goal", { ...shape, costPtr, statesPtr }), open: open.subarray(0, count) };
}
