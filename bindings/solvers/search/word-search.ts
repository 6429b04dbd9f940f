// The search on packed flanks. It lists the sites of the whole problem where they are few enough, and covers a larger one
// in stages. In a problem too large even for that, the shaped greedy chooses the first primers.
import { placePrimers } from "../../kernel/flanks/place.js";
import { countLiveSites, type ListedSites, listAllSites, type Scope } from "../../kernel/search/sites.js";
import { sequenceOf } from "../../model/dna.js";
import { SHAPED } from "../greedy/objectives.js";
import { runGreedy } from "../greedy/paper.js";
import { orderByUse } from "../order.js";
import { boundUnlisted, listable } from "./bound.js";
import type { Effort } from "./effort.js";
import { coverInStages, POOL_SHARE } from "./stages.js";
import { planFor, searchTable, solveDual } from "./table-search.js";

const WHOLE_SITES = 6e6;
/** The largest pool that stages begin with, and the sites of a tail that they cover anew. */
const MOST_POOLED = 5e6;
const TAIL_SITES = 3e7;
/** How far a primer may stray from its place in the order of use, as a share of the tail, in each further tail. */
const JITTER = 1;

export function candidatesOf({ words }: Pick<ListedSites, "words">, chosen: readonly bigint[]): number[] {
  const wanted = new Set(chosen);
  // Making a bigint of every word is slow, so their last bases turn most away.
  const endings = new Uint8Array(2 ** 16);
  for (const word of chosen) endings[Number(word & 0xffffn)] = 1;
  const quarters = new Uint16Array(words.buffer, words.byteOffset, 4 * words.length);
  const candidates: number[] = [];
  for (let candidate = 0; candidate < words.length; candidate++) {
    if (endings[quarters[4 * candidate]] && wanted.has(words[candidate])) candidates.push(candidate);
  }
  return candidates;
}

function isSmall(scope: Scope): boolean {
  return countLiveSites(scope) <= listable(scope, WHOLE_SITES);
}

/** The primers of a cover that are most used, as many as leave about `most` sites that can help, and what they leave. */
async function headOf(
  scope: Scope,
  cover: readonly bigint[],
  most: number,
  jitter: () => number,
): Promise<{ held: bigint[]; rest: Scope }> {
  const { flanks, targets, start } = scope;
  const { budgets } = flanks;
  const place = (words: readonly bigint[]): ReturnType<typeof placePrimers> =>
    placePrimers(
      flanks,
      words.map((word) => sequenceOf(word, flanks.k)),
    );
  const ordered = orderByUse(await place(cover), cover.length, 0)
    .map((index, at) => ({ word: cover[index], key: at + jitter() }))
    .sort((a, b) => a.key - b.key)
    .map(({ word }) => word);
  const { needs } = await place(ordered);
  // The sites of the targets that each primer completes. An open target has some 1.25 budgets' worth that still help.
  const completed = new Float64Array(cover.length + 1);
  for (const target of targets) completed[needs[target]] += 1.25 * budgets[target];
  let count = cover.length;
  for (let sites = completed[count]; count > 0 && sites <= most; sites += completed[count]) count--;
  const reach = (await place(ordered.slice(0, count))).reach.map((own, flank) => Math.min(own, start[flank]));
  const open = targets.filter((target) => reach[2 * target] + reach[2 * target + 1] > budgets[target]);
  return { held: ordered.slice(0, count), rest: { flanks, targets: open, start: reach } };
}

async function searchLarge(scope: Scope, start: readonly bigint[], effort: Effort): Promise<bigint[]> {
  const { job } = scope.flanks.kernel;
  let best = [...start];
  const offer = (cover?: bigint[]): void => {
    if (cover && cover.length <= best.length) best = cover;
    effort.best = best.length;
  };
  const staged = POOL_SHARE * countLiveSites(scope) <= listable(scope, MOST_POOLED);
  // A time limit does not cut the first set short: G-POT's is a tenth larger.
  if (staged) offer(await coverInStages(scope, effort, { others: 0, care: 1, stop: () => job.stopped }));
  else offer(await runGreedy(scope, SHAPED, scope.start, () => effort.report("searching")));
  const most = Math.min(TAIL_SITES, countLiveSites(scope) / 2, listable(scope, MOST_POOLED) / POOL_SHARE);
  for (let stray = 0; !effort.over; ) {
    const { held, rest } = await headOf(scope, best, most, () => stray * effort.random());
    const tail = await coverInStages(rest, effort, { others: held.length, care: 2, stop: () => effort.cut });
    offer(tail && [...new Set([...held, ...tail])]);
    stray = JITTER * (best.length - held.length);
  }
  return best;
}

/** Improves a cover of the scope, and sets `effort.lowerBound`. */
export async function searchWords(scope: Scope, start: readonly bigint[], effort: Effort): Promise<bigint[]> {
  if (!isSmall(scope)) {
    effort.lowerBound = Math.max(effort.lowerBound, await boundUnlisted(scope, start.length, effort));
    return searchLarge(scope, start, effort);
  }
  const listed = await listAllSites(scope, true, start);
  const found = await searchTable(scope.flanks.kernel, listed.table, candidatesOf(listed, start), effort);
  return found.map((candidate) => listed.words[candidate]);
}

/** The bound alone. `size` is that of a known cover. */
export async function boundWords(scope: Scope, size: number, effort: Effort): Promise<number> {
  if (!isSmall(scope)) return boundUnlisted(scope, size, effort);
  const { table } = await listAllSites(scope, true);
  return (await solveDual(scope.flanks.kernel, table, planFor(table, size), effort)).lowerBound;
}
