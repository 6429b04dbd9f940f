// Lists sites from the packed flanks as a SiteTable: all of them, or those of a pool of primers.
import { PrimercoverError } from "../../model/errors.js";
import type { SiteTable } from "../../model/sites.js";
import type { Flanks } from "../flanks/flanks.js";
import { keptReach } from "../flanks/place.js";
import { Band } from "../greedy/band.js";
import type { Objective, Start } from "../greedy/goal.js";
import { Rounds } from "../greedy/rounds.js";
import { Shortlist } from "../greedy/shortlist.js";

interface Given {
  flanks: Flanks;
  targets: Uint32Array;
  kept: readonly string[];
}

export interface ListedSites {
  /** Row i is the problem's target i. */
  table: SiteTable;
  /** Each candidate's word. */
  words: BigUint64Array;
}

/** Some targets, and the reach that each flank has before any choice. */
export interface Scope {
  flanks: Flanks;
  targets: Uint32Array;
  start: Uint16Array;
}

/** A problem's targets, from where its kept primers leave them. */
export async function scopeOf({ flanks, targets, kept }: Given): Promise<Scope> {
  return { flanks, targets, start: await keptReach(flanks, kept) };
}

/** Gives every site that brings a target nearer a gain. */
const ANY_GAIN: Objective = { kind: "cost", cost: (deficit) => deficit, untouched: 0, gainsRise: false };

function roundsOf({ flanks, targets, start }: Scope): Rounds {
  return new Rounds(flanks, ANY_GAIN, { budgets: flanks.budgets, reach: start, targets });
}

async function tabulate(
  { flanks, targets, start }: Scope,
  band: Band,
  fewestFlanks: number,
  required: readonly bigint[] = [],
): Promise<ListedSites> {
  const { kernel } = flanks;
  const out = {
    firstPtr: kernel.alloc(8 * targets.length + 4),
    candidatePtr: kernel.reserve(8 * band.hits),
    reachPtr: kernel.reserve(4 * band.hits),
  };
  const sites = kernel.struct("Sites", out);
  const wordsPtr = kernel.reserve(8 * band.primerCount);
  const marksPtr = kernel.alloc(4 * band.primerCount);
  const targetsPtr = kernel.put(targets);
  const workPtr = kernel.struct("Tabulation", { band: band.ptr, sites, targetsPtr, marksPtr, wordsPtr, fewestFlanks });
  const rows = { count: targets.length, cost: 10 + (5 * band.hits) / (targets.length + 1), threads: 1 };
  if (fewestFlanks > 0) await kernel.each("countBoundFlanks", [workPtr], rows);
  for (const word of required) kernel.exports.requireWord(workPtr, word);
  await kernel.each("tabulateRows", [workPtr], rows);

  const first = kernel.u32(out.firstPtr, 2 * targets.length + 1).slice();
  const candidateCount = kernel.read("Sites", sites).candidates;
  const table = {
    candidateCount,
    budget: Uint16Array.from(targets, (target) => flanks.budgets[target]),
    start: new Uint16Array(2 * targets.length).map((_, flank) => start[2 * targets[flank >> 1] + (flank & 1)]),
    first,
    candidate: kernel.u32(out.candidatePtr, first[first.length - 1]).slice(),
    reach: kernel.u16(out.reachPtr, first[first.length - 1]).slice(),
  };
  return { table, words: kernel.u64(wordsPtr, candidateCount).slice() };
}

/** Every allowed site that brings a target nearer. `dominance` spares the `required` words. */
export function listAllSites(scope: Scope, dominance: boolean, required: readonly bigint[] = []): Promise<ListedSites> {
  const { flanks } = scope;
  return flanks.kernel.scoped(async () => {
    const rounds = roundsOf(scope);
    await rounds.catchUp();
    const { survey } = rounds;
    // The survey's count is a float, rounded to 24 bits.
    const sites = Math.ceil(survey.liveSites * (1 + 2 ** -20));
    const list = new Shortlist(flanks.kernel, Math.min(sites, 4 ** flanks.k));
    if (survey.open > 0) await rounds.ranking.collect(list);
    return tabulate(scope, (await Band.ofFlanks(flanks, survey, list, sites)) as Band, dominance ? 2 : 0, required);
  });
}

/** How many sites can bring a target nearer, were all allowed. */
export function countLiveSites({ flanks, targets, start }: Scope): number {
  let sites = 0;
  for (const target of targets) {
    const [left, right] = [start[2 * target], start[2 * target + 1]];
    if (left + right > flanks.budgets[target]) sites += left + right - 2 * flanks.k;
  }
  return sites;
}

export interface Pool extends ListedSites {
  /** No word outside the pool has a higher gain. 0 where the pool holds every word with a gain. */
  highestOutside: number;
}

/** The sites of the words that rank highest from `start`, about `hits` of them, and of `required` as well. */
export function listPool(
  scope: Scope,
  ranked: { objective: Objective; start: Start },
  hits: number,
  required: readonly bigint[] = [],
): Promise<Pool> {
  const { flanks } = scope;
  const { kernel } = flanks;
  return kernel.scoped(async () => {
    const { words, gains, leastGain } = await kernel.scoped(async () => {
      const rounds = new Rounds(flanks, ranked.objective, ranked.start);
      await rounds.catchUp();
      return (await rounds.shortlist(hits)).ranked();
    });
    for (let count = words.length; ; count >>= 1) {
      const pool = BigUint64Array.from(new Set([...required, ...words.subarray(0, count)]));
      const listed = await listSitesOf(scope, pool, count > 0 ? 3 * hits : kernel.spare / 64);
      if (listed) return { ...listed, highestOutside: gains[count] ?? leastGain };
      if (count === 0) throw new PrimercoverError("LIMIT_EXCEEDED", "the search needs more memory");
    }
  });
}

/** The sites of some distinct words, unless they make more than `mostHits` pairs of a word and a target. */
export function listSitesOf(scope: Scope, words: BigUint64Array, mostHits: number): Promise<ListedSites | undefined> {
  const { flanks } = scope;
  return flanks.kernel.scoped(async () => {
    const band = await Band.ofFlanks(
      flanks,
      roundsOf(scope).takeSurvey(),
      Shortlist.of(flanks.kernel, words),
      mostHits,
    );
    return band && tabulate(scope, band, 0);
  });
}

/**
 * Every allowed site of a problem. With `dominance`, a primer that binds only one flank is listed only if it is
 * that flank's nearest, which keeps the optimum.
 */
export async function listSites(problem: Given, { dominance }: { dominance: boolean }): Promise<ListedSites> {
  return listAllSites(await scopeOf(problem), dominance);
}
