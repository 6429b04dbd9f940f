// The search on packed flanks. It lists the sites of the whole problem where they are few enough. In a larger one the
// first primers each serve too many targets for any exchange to replace them, so it holds those and searches the tail.
import { placePrimers } from "../../kernel/flanks/place.js";
import { countLiveSites, type ListedSites, listAllSites, type Scope } from "../../kernel/search/sites.js";
import { sequenceOf } from "../../model/dna.js";
import { orderByUse } from "../order.js";
import { boundUnlisted, listable } from "./bound.js";
import type { Effort } from "./effort.js";
import { planFor, searchTable, solveDual, walkCores } from "./table-search.js";

const WHOLE_SITES = 6e6;
const TAIL_SITES = 3e6;
/** How far a primer may stray from its place in the order of use, as a share of the tail, in each further tail. */
const JITTER = 1;

export function candidatesOf({ words }: Pick<ListedSites, "words">, chosen: readonly bigint[]): number[] {
  const wanted = new Set(chosen);
  const candidates: number[] = [];
  for (let candidate = 0; candidate < words.length; candidate++)
    if (wanted.has(words[candidate])) candidates.push(candidate);
  return candidates;
}

function isSmall(scope: Scope): boolean {
  return countLiveSites(scope) <= listable(scope, WHOLE_SITES);
}

/** Splits a cover into the primers to hold, and a tail whose targets have few enough sites to list. */
async function splitTail(
  scope: Scope,
  cover: readonly bigint[],
  jitter: () => number,
): Promise<{ held: bigint[]; tail: bigint[]; rest: Scope }> {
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
  for (let most = listable(scope, TAIL_SITES); ; most *= 0.7) {
    let count = cover.length;
    for (let sites = completed[count]; count > 0 && sites <= most; sites += completed[count]) count--;
    const reach = (await place(ordered.slice(0, count))).reach.map((own, flank) => Math.min(own, start[flank]));
    const open = targets.filter((target) => reach[2 * target] + reach[2 * target + 1] > budgets[target]);
    const rest = { flanks, targets: open, start: reach };
    if (isSmall(rest)) return { held: ordered.slice(0, count), tail: ordered.slice(count), rest };
  }
}

async function searchTails(scope: Scope, start: readonly bigint[], effort: Effort): Promise<bigint[]> {
  const { kernel } = scope.flanks;
  let best = [...start];
  for (let stray = 0; !effort.over; ) {
    const { held, tail, rest } = await splitTail(scope, best, () => stray * effort.random());
    if (rest.targets.length === 0) return held;
    const listed = await listAllSites(rest, true, tail);
    const { loads } = await solveDual(kernel, listed.table, planFor(listed.table, tail.length), effort);
    const outing = { work: effort.timed ? 2 * effort.work : effort.work, others: held.length };
    const found = await walkCores(kernel, { ...listed, loads }, candidatesOf(listed, tail), effort, outing);
    best = [...held, ...found.map((candidate) => listed.words[candidate])];
    stray = JITTER * tail.length;
  }
  return best;
}

/** Improves a cover of the scope, and sets `effort.lowerBound`. */
export async function searchWords(scope: Scope, start: readonly bigint[], effort: Effort): Promise<bigint[]> {
  if (!isSmall(scope)) {
    effort.lowerBound = Math.max(effort.lowerBound, await boundUnlisted(scope, start.length, effort));
    return searchTails(scope, start, effort);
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
