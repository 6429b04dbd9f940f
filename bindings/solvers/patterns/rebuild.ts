// Ruin and recreate: take some primers out of a cover, search for new ones for just the flanks that this opens, and
// keep the result unless it is larger. Its main use is to find primers that fit the rest of a good cover.

import { prune } from "../../graph/cover.js";
import type { Candidate } from "../../kernel/patterns/candidate.js";
import type { Explorer } from "./explorer.js";
import { totalDegeneracy } from "./refine.js";

export interface Rebuilding {
  /** Whether to go on, given the size of the best cover. */
  proceed(best: number): boolean;
  /** About the nanoseconds that the climbs for a whole cover may take. A round gets its share. */
  work: number;
  /** The most that the degeneracies may sum to. */
  total: number;
}

export async function rebuild(explorer: Explorer, start: readonly Candidate[], plan: Rebuilding): Promise<Candidate[]> {
  const { space, random } = explorer;
  const state = space.coverState(start);
  let cover = prune(state);
  while (cover.length > 1 && plan.proceed(cover.length)) {
    const share = (random() * random()) / 2;
    const taken = new Set<Candidate>();
    while (taken.size < Math.max(2, share * cover.length)) {
      const [one, other] = [0, 1].map(() => cover[Math.floor(random() * cover.length)]);
      taken.add(one.keys.length <= other.keys.length ? one : other);
    }
    for (const primer of taken) state.remove(primer);
    const shortlist = new Set(explorer.found.values());
    // Otherwise most rounds would put back what they took.
    for (const primer of taken) shortlist.delete(primer);
    const giveUp = (chosen: number): boolean => chosen > 2 * taken.size || !plan.proceed(cover.length);
    const added = await explorer.extend(state, { shaped: true, work: share * plan.work, shortlist, giveUp });
    let next = [...added, ...cover.filter((primer) => !taken.has(primer))];
    if (state.missing === 0) next = prune(state, next.toReversed());
    if (state.missing === 0 && next.length <= cover.length && totalDegeneracy(next) <= plan.total) cover = next;
    else {
      for (const primer of next) state.remove(primer);
      for (const primer of cover) state.add(primer);
    }
  }
  return cover;
}
