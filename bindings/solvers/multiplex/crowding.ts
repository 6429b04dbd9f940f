// In one tube, many targets cannot all be unique with short primers, since a word chosen for one flank then occurs in others
// too. How often it does so is known before any search.
import { formatCount } from "../../model/text.js";
import type { Problem } from "../../problem/problem.js";

/** Occurrences of a word in the other flanks of its tube. Human targets can all be unique at the first, and seldom past the second. */
const OCCURRENCES = { safe: 0.4, crowded: 0.8 };
/** A smaller job is searched in full, since that takes only moments. */
const FEWEST_TARGETS = 200;

/** The pools that would let the targets be unique, where the job's own are likely too few. */
export function poolsNeeded({ settings, targets, flanks, candidates }: Problem, pools: number): number | undefined {
  if (!settings.unique || candidates.length === undefined || targets.length < FEWEST_TARGETS) return undefined;
  const bases = targets.reduce((sum, target) => sum + 2 * flanks.budgets[target], 0);
  const occurrences = bases / 4 ** Math.min(candidates.length, settings.anchor ?? Infinity);
  return occurrences / pools > OCCURRENCES.crowded ? Math.ceil(occurrences / OCCURRENCES.safe) : undefined;
}

export function crowdingWarning({ settings, targets }: Problem, needed: number): string {
  const tube = (settings.pools ?? settings.maxPoolSize) ? "so few pools" : "one tube";
  const flag = settings.maxPoolSize ? `--max-pool-size ${Math.floor(targets.length / needed)}` : `--pools ${needed}`;
  return (
    `${formatCount(targets.length)} targets are too many to be unique in ${tube} with primers of ${settings.primerLength} bases, ` +
    `so only a short search was made. About ${formatCount(needed)} pools would do: try ${flag}, or longer primers (-k).`
  );
}
