// Ruin and recreate: take a few primers out of a cover, search for new ones for just the flanks that this opens,
// and keep the result unless it is worse. Few sites are live then, so the climbs are quick and thorough.
import { type Candidate, flankOf } from "../../model/candidate.js";
import type { Explorer } from "./explorer.js";
import { totalDegeneracy } from "./refine.js";
import type { Standing } from "./standing.js";

export interface Rebuilding {
  /** Whether to go on, given the size of the best cover. */
  proceed(best: number): boolean;
  /** About the nanoseconds to spend on the climbs of one round. */
  roundWork: number;
  /** The most that the degeneracies may sum to. */
  total: number;
}

const FEWEST_TAKEN = 2;
const MOST_TAKEN = 8;

/** Takes the primers that are not needed out of `standing`, last first, and returns those that stay. */
export function prune(standing: Standing, cover: readonly Candidate[]): Candidate[] {
  const needed = cover.toReversed().filter((primer) => {
    standing.remove(primer);
    if (standing.missing === 0) return false;
    standing.add(primer);
    return true;
  });
  return needed.reverse();
}

/** The sum of squared losses. Of two covers of one size, the one with more has weaker primers to get rid of. */
function spread(standing: Standing, cover: readonly Candidate[]): number {
  let sum = 0;
  for (const primer of cover) {
    standing.remove(primer);
    const loss = standing.gain(primer, true);
    sum += loss * loss;
    standing.add(primer);
  }
  return sum;
}

export async function rebuild(explorer: Explorer, start: readonly Candidate[], plan: Rebuilding): Promise<Candidate[]> {
  const { space, random } = explorer;
  const standing = space.standing(start);
  let cover = prune(standing, start);
  let merit = spread(standing, cover);
  while (cover.length > 1 && plan.proceed(cover.length)) {
    const taken = new Set<Candidate>();
    const wanted = Math.min(cover.length, FEWEST_TAKEN + Math.floor(random() * (MOST_TAKEN - FEWEST_TAKEN + 1)));
    while (taken.size < wanted) {
      const [one, other] = [0, 1].map(() => cover[Math.floor(random() * cover.length)]);
      taken.add(one.keys.length <= other.keys.length ? one : other);
    }
    for (const primer of taken) standing.remove(primer);
    const opened = [...taken].flatMap(({ keys }) => Array.from(keys, flankOf));
    const known = new Set(
      opened.flatMap((flank) => (standing.missingOf(flank >> 1) > 0 ? explorer.binding[flank] : [])),
    );
    // Otherwise most rounds would put back what they took.
    for (const primer of taken) known.delete(primer);
    const giveUp = (chosen: number): boolean => chosen > wanted;
    const extension = { shaped: true, work: plan.roundWork, keep: 8, shortlist: known, giveUp };
    const added = await explorer.extend(standing, extension);
    let next = [...added, ...cover.filter((primer) => !taken.has(primer))];
    if (standing.missing === 0) {
      next = prune(standing, next);
      if (next.length <= cover.length && totalDegeneracy(next) <= plan.total) {
        const nextMerit = spread(standing, next);
        if (next.length < cover.length || nextMerit >= merit * 0.995) {
          [cover, merit] = [next, nextMerit];
          continue;
        }
      }
    }
    for (const primer of next) standing.remove(primer);
    for (const primer of cover) standing.add(primer);
  }
  return cover;
}
