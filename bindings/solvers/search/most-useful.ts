import { placePrimers } from "../../kernel/flanks/place.js";
import { orderByUse } from "../order.js";
import type { PlainProblem } from "../plain-problem.js";

/** Orders new plain primers so that each leading run of them covers many targets, and drops unused ones. */
export async function mostUsefulFirst({ flanks, kept }: PlainProblem, primers: readonly string[]): Promise<string[]> {
  const all = [...kept, ...primers];
  const placements = await placePrimers(flanks, all);
  const used = new Uint8Array(all.length);
  for (const index of placements.primer) if (index >= 0) used[index] = 1;
  return orderByUse(placements, all.length, kept.length)
    .filter((index) => used[index])
    .map((index) => all[index]);
}
