// Covers a problem whose sites are too many to list, in stages. A stage lists the sites of a shortlist of the words of
// most gain, covers those by belief propagation, and holds the most used primers of that set. Fewer sites can then help,
// so the next shortlist goes deeper, until all that is left can be listed.
import { propagateBeliefs } from "../../kernel/search/beliefs.js";
import {
  countLiveSites,
  listAllSites,
  listShortlist,
  type Scope,
  type ShortlistSites,
} from "../../kernel/search/sites.js";
import { SHAPED } from "../greedy/objectives.js";
import { runGreedy } from "../greedy/paper.js";
import { byCandidate } from "../table/by-candidate.js";
import { coreOf, sharedOrNearest } from "../table/core.js";
import { listable } from "./bound.js";
import type { Effort } from "./effort.js";
import { searchEpisode } from "./table-search.js";

/** A shortlist has this share of the sites that can help, within these limits. */
const SHORTLIST_SHARE = 0.02;
const FEWEST_LISTED = 8e5;
const MOST_LISTED = 1e7;
const LAST_STAGE_SITES = 2.5e6;
/** Sites for each word of a shortlist from which next to none has only one. */
const DENSE = 4;
/** A stage keeps only part of its set, so it takes fewer sweeps, at a lower price a primer, than a whole search. */
const SWEEPS = 20;
const PRICE = 14;
/** A stage holds primers for up to this share of the flanks that its set serves. */
const HELD_SHARE = 0.65;
/** A primer is held only if it gains this share of what a word outside the shortlist might. */
const LEAST_GAIN = 0.8;
/** A stage that leaves this share of the sites has stalled, as among many like primers, and the greedy does the rest. */
const STALLED_SHARE = 0.93;

/** Holds the most used of `chosen`. Returns their words, and what is left to cover. */
function hold(scope: Scope, listed: ShortlistSites, chosen: readonly number[]): { held: bigint[]; rest: Scope } {
  const { table } = coreOf(listed.table, chosen);
  const { budget } = table;
  const uses = new Uint32Array(chosen.length);
  for (let flank = 0; flank < table.start.length; flank++) {
    if (table.first[flank] < table.first[flank + 1]) uses[table.candidate[table.first[flank]]]++;
  }
  const { cost, untouched } = SHAPED;
  const longest = scope.flanks.budgets.reduce((a, b) => Math.max(a, b));
  const costs = new Float32Array(longest + 1).map((_, deficit) => deficit && cost(deficit, longest));
  const now = table.start.slice();
  const sites = byCandidate(table);
  const held: bigint[] = [];
  let unserved = HELD_SHARE * uses.reduce((a, b) => a + b, 0);
  for (const primer of [...chosen.keys()].sort((a, b) => uses[b] - uses[a])) {
    const [first, end] = [sites.first[primer], sites.first[primer + 1]];
    let gain = 0;
    for (let at = first; at < end; at++) {
      const flank = sites.flank[at];
      const room = budget[flank >> 1] - now[flank ^ 1];
      gain += Math.max(0, costs[Math.max(0, now[flank] - room)] - costs[Math.max(0, sites.reach[at] - room)]);
      if (room === 0 && now[flank] === budget[flank >> 1]) gain += untouched;
    }
    if (held.length > 0 && gain < LEAST_GAIN * listed.highestOutside) continue;
    for (let at = first; at < end; at++) now[sites.flank[at]] = Math.min(now[sites.flank[at]], sites.reach[at]);
    held.push(listed.words[chosen[primer]]);
    unserved -= uses[primer];
    if (unserved < 0) break;
  }
  const start = scope.start.slice();
  for (let flank = 0; flank < now.length; flank++) start[2 * scope.targets[flank >> 1] + (flank & 1)] = now[flank];
  const targets = scope.targets.filter((_, row) => now[2 * row] + now[2 * row + 1] > budget[row]);
  return { held, rest: { flanks: scope.flanks, targets, start } };
}

export interface StagePlan {
  /** Primers of the whole set that lie outside the scope. */
  others: number;
  /** From 1 up: it makes shortlists and sweeps that many times larger. */
  effortFactor: number;
  /** Asked with the share of the work that is done. */
  stop: (share: number) => boolean;
}

/** A cover of the scope, or nothing if it is told to stop. */
export async function coverInStages(
  scope: Scope,
  effort: Effort,
  { others, effortFactor, stop }: StagePlan,
): Promise<bigint[] | undefined> {
  const { kernel } = scope.flanks;
  const words = new Set<bigint>();
  const all = countLiveSites(scope);
  let rest = scope;
  for (let sites = all; sites > listable(rest, LAST_STAGE_SITES); sites = countLiveSites(rest)) {
    const halt = (): boolean => stop(1 - sites / all);
    const hits = Math.min(effortFactor * Math.max(FEWEST_LISTED, SHORTLIST_SHARE * sites), MOST_LISTED);
    const listed = await listShortlist(rest, SHAPED, listable(rest, hits));
    const plan = { sweeps: effortFactor * SWEEPS, price: PRICE, seed: 2 ** 32 * effort.random(), stop: halt };
    // Where targets are dense nearly every word of the shortlist is shared, and a core would drop next to nothing.
    const core =
      listed.table.candidate.length < DENSE * listed.words.length &&
      coreOf(listed.table, sharedOrNearest(listed.table));
    const believed = (await propagateBeliefs(kernel, core ? core.table : listed.table, plan)).chosen;
    const chosen = core ? believed.map((candidate) => core.original[candidate]) : believed;
    if (halt()) return undefined;
    const stage = hold(rest, listed, chosen);
    for (const word of stage.held) words.add(word);
    rest = stage.rest;
    if (countLiveSites(rest) < STALLED_SHARE * sites) continue;
    for (const word of await runGreedy(rest, SHAPED, rest.start, () => {})) words.add(word);
    return [...words];
  }
  const last = await listAllSites(rest, true);
  const found = await searchEpisode(kernel, last, undefined, effort, { others: others + words.size });
  for (const candidate of found) words.add(last.words[candidate]);
  return [...words];
}

/** The most sites that stages can begin with, in the memory that there is. */
export function stageable(scope: Scope): number {
  return listable(scope, MOST_LISTED) / SHORTLIST_SHARE;
}
