// The search on packed flanks. It lists the sites of the whole problem where they are few enough, and covers a larger one
// in stages. Where those would be slow or gain little, the shaped greedy chooses, and stages replace its last primers.
import { placePrimers } from "../../kernel/flanks/place.js";
import { countLiveSites, type ListedSites, listAllSites, type Scope } from "../../kernel/search/sites.js";
import { sequenceOf } from "../../model/dna.js";
import { POTENTIAL, SHAPED } from "../greedy/objectives.js";
import { runGreedy } from "../greedy/paper.js";
import { boundUnlisted, listable } from "./bound.js";
import type { Effort } from "./effort.js";
import { coverInStages, stageable } from "./stages.js";
import { boundOf, searchTable } from "./table-search.js";

const WHOLE_SITES = 6e6;
/** Stages choose the first set of up to this many sites, and this many for each word that there is. */
const STAGED_SITES = 8e7;
const STAGED_SITES_PER_WORD = 8;
/** The sites of the first tail that is covered anew. Under a time limit each further one is three times as large. */
const TAIL_SITES = 8e6;
/** A smaller share of the sites saves too few primers to pay for finding the tail. */
const LEAST_TAIL_SHARE = 0.02;
/** Under a time limit, each new cover of the whole problem gets more effort than the last, up to this factor. */
const MOST_EFFORT = 6;
/**
 * G-POT takes as long as a large job's whole search, and needs far more primers wherever many are chosen and they are
 * shared. So it is run there only to check a set of fewer than this many, or with fewer flanks than this for each.
 */
const MANY_PRIMERS = 1000;
const SHARED_FLANKS = 3;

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

/** The leading primers of a cover, as many as leave about `most` sites that can help, and what they leave. */
async function headOf(scope: Scope, cover: readonly bigint[], most: number): Promise<{ head: bigint[]; rest: Scope }> {
  const { flanks, targets, start } = scope;
  const { budgets } = flanks;
  if (most >= countLiveSites(scope)) return { head: [], rest: scope };
  const primers = cover.map((word) => sequenceOf(word, flanks.k));
  const { needs } = await placePrimers(flanks, primers);
  // The sites of the targets that each primer completes. An open target has some 1.25 budgets' worth that still help.
  const completed = new Float64Array(cover.length + 1);
  for (const target of targets) completed[needs[target]] += 1.25 * budgets[target];
  let count = cover.length;
  for (let sites = completed[count]; count > 0 && sites <= most; sites += completed[count]) count--;
  const { reach } = await placePrimers(flanks, primers.slice(0, count));
  for (let flank = 0; flank < reach.length; flank++) reach[flank] = Math.min(reach[flank], start[flank]);
  const open = targets.filter((target) => reach[2 * target] + reach[2 * target + 1] > budgets[target]);
  return { head: cover.slice(0, count), rest: { flanks, targets: open, start: reach } };
}

async function searchLarge(scope: Scope, effort: Effort, gPot: () => Promise<bigint[]>): Promise<bigint[]> {
  const { kernel, k } = scope.flanks;
  const sites = countLiveSites(scope);
  const staged = sites <= Math.min(STAGED_SITES, STAGED_SITES_PER_WORD * 4 ** k, stageable(scope));
  const select = (share: number): boolean => {
    kernel.job.report("selecting", share);
    return false;
  };
  const first = staged ? await coverInStages(scope, effort, { others: 0, effortFactor: 1, stop: select }) : undefined;
  let best = first ?? (await runGreedy(scope, SHAPED, scope.start));
  const keepIfSmaller = (cover?: bigint[]): void => {
    if (cover && cover.length <= best.length) best = cover;
    effort.best = best.length;
  };
  const sure = best.length >= MANY_PRIMERS && SHARED_FLANKS * best.length <= 2 * scope.targets.length;
  keepIfSmaller(sure ? best : await gPot());
  kernel.job.secureResult();

  effort.lowerBound = Math.max(sure ? 1 : Math.min(2, best.length), await boundUnlisted(scope, best.length, effort));
  const stop = (): boolean => {
    effort.report("searching");
    return effort.cut;
  };
  let [most, effortFactor] = staged ? [sites, 2] : [TAIL_SITES, 1];
  const worthwhile = !staged && TAIL_SITES >= LEAST_TAIL_SHARE * sites;
  for (let more = worthwhile || effort.timed; more && !effort.over; more = effort.timed) {
    const { head, rest } = await headOf(scope, best, Math.min(most, stageable(scope)));
    const tail = await coverInStages(rest, effort, { others: head.length, effortFactor, stop });
    keepIfSmaller(tail && [...new Set([...head, ...tail])]);
    [most, effortFactor] = [3 * most, Math.min(MOST_EFFORT, most < sites ? 2 : effortFactor + 1)];
  }
  return best;
}

/** A small cover of the scope. It sets `effort.lowerBound`. */
export async function searchWords(scope: Scope, effort: Effort): Promise<bigint[]> {
  const { kernel } = scope.flanks;
  const gPot = (): Promise<bigint[]> => runGreedy(scope, POTENTIAL, scope.start);
  if (!isSmall(scope)) return searchLarge(scope, effort, gPot);
  const start = await gPot();
  // If one primer covered every target, G-POT would have taken it.
  effort.lowerBound = Math.min(2, start.length);
  kernel.job.secureResult();
  if (start.length <= 2) return start;
  const listed = await listAllSites(scope, true, start);
  const found = await searchTable(kernel, listed.table, candidatesOf(listed, start), effort);
  return found.map((candidate) => listed.words[candidate]);
}

/** The bound alone. `size` is that of a known cover. */
export async function boundWords(scope: Scope, size: number, effort: Effort): Promise<number> {
  if (!isSmall(scope)) return boundUnlisted(scope, size, effort);
  const { table } = await listAllSites(scope, true);
  return boundOf(scope.flanks.kernel, table, size, effort);
}
