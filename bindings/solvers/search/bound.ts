// Lower bounds for a problem whose sites are too many to list.
import { countLiveSites, listAllSites, listShortlist, type Scope } from "../../kernel/search/sites.js";
import { FLANK_COUNT } from "../greedy/objectives.js";
import type { Effort } from "./effort.js";
import { planFor, solveDual } from "./table-search.js";

/** More sites and rounds raise a bound slowly, and cost time in proportion. */
const SUBSET_SITES = 3e6;
const SUBSET_ROUNDS = 30;
const SHORTLIST_ROUNDS = 20;
/** A long time limit buys a longer shortlist, and three times the rounds, with about a tenth of its time. */
const LISTED_PER_SECOND = 1e5;
const MOST_LISTED = 8e6;
/** Kernel memory that the search may take for each listed site. */
const BYTES_PER_SITE = 160;

/** `wanted` sites, or as many as memory lets a search list. */
export function listable({ flanks }: Scope, wanted: number): number {
  return Math.ceil(Math.min(wanted, flanks.kernel.limit / BYTES_PER_SITE));
}

/**
 * Weighs only the first and last open element of each target, against the words that bind most flanks. No other word
 * binds more than some T flanks, so weights of at most 1 / T load none of those above 1.
 */
async function shortlistBound(scope: Scope, size: number, effort: Effort): Promise<number> {
  const { flanks, targets, start } = scope;
  const open = targets.filter((target) => start[2 * target] + start[2 * target + 1] > flanks.budgets[target]);
  // With twice the budget, a primer that binds both flanks always counts as two.
  const counted = { budgets: flanks.budgets.map((budget) => 2 * budget), reach: start, targets: open };
  const usual = 5e5 + 5 * open.length;
  const bought = Math.min(MOST_LISTED, LISTED_PER_SECOND * (effort.timeLimit ?? 0));
  const hits = listable(scope, Math.max(usual, bought));
  const { table, highestOutside } = await listShortlist(scope, FLANK_COUNT, hits, { rankFrom: counted });
  // Once a target has a site, one more can cover both its elements.
  const touched = open.some((target) => start[2 * target] + start[2 * target + 1] < 2 * flanks.budgets[target]);
  const plan = {
    points: 2,
    rounds: (bought > usual ? 3 : 1) * SHORTLIST_ROUNDS,
    spread: highestOutside * (touched ? 2 : 1),
    size,
  };
  return (await solveDual(flanks.kernel, table, plan, effort)).lowerBound;
}

/** A bound on covering some of the targets holds for all of them. */
async function subsetBound(scope: Scope, size: number, effort: Effort): Promise<number> {
  const stride = Math.ceil(countLiveSites(scope) / listable(scope, SUBSET_SITES));
  const targets = scope.targets.filter((_, at) => at % stride === 0);
  const { table } = await listAllSites({ ...scope, targets }, true);
  const plan = { ...planFor(table, size / Math.sqrt(stride)), points: 16, rounds: SUBSET_ROUNDS };
  return (await solveDual(scope.flanks.kernel, table, plan, effort)).lowerBound;
}

/** `size` is that of a known cover. Repeats, where they are not filtered out, leave only the second bound of any use. */
export async function boundUnlisted(scope: Scope, size: number, effort: Effort): Promise<number> {
  const bound = await shortlistBound(scope, size, effort);
  if (bound > size / 8 || effort.cut) return bound;
  return Math.max(bound, await subsetBound(scope, size, effort));
}
