// Lists sites from the packed flanks as a SiteTable: all of them, or those of a shortlist of words.
import { PrimercoverError } from "../../model/errors.js";
import type { SiteTable } from "../../model/sites.js";
import type { Flanks } from "../flanks/flanks.js";
import { keptReach } from "../flanks/place.js";
import type { Objective, Start } from "../greedy/goal.js";
import { Rounds } from "../greedy/rounds.js";
import { createWordSet } from "../lib/word-set.js";
import type { Fields } from "../runtime/arena.js";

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

/** Sites whose marks are held at once. */
const BATCH_SITES = 2 ** 24;
/** Of the words that occur once, about one in this many is taken for one that recurs. */
const HASHES_PER_SITE = 64;
const MOST_SEEN_BITS = 28;

/** Which sites are wanted, and the most sites and words that they can make. */
interface Wanted {
  fields: Partial<Fields<"Listing">>;
  sites: number;
  words: number;
}

/** Makes a `Listing` (assembly/search/list.ts) with no sites yet. */
function createListing({ flanks, targets, start }: Scope): { rows: Pick<SiteTable, "budget" | "start">; ptr: number } {
  const { kernel } = flanks;
  const rows = { budget: new Uint16Array(targets.length), start: new Uint16Array(2 * targets.length) };
  for (let row = 0; row < targets.length; row++) {
    rows.budget[row] = flanks.budgets[targets[row]];
    rows.start[2 * row] = start[2 * targets[row]];
    rows.start[2 * row + 1] = start[2 * targets[row] + 1];
  }
  const sites = kernel.struct("Sites", { budgetPtr: kernel.put(rows.budget), startPtr: kernel.put(rows.start) });
  return { rows, ptr: kernel.struct("Listing", { flanks: flanks.ptr, sites, targetsPtr: kernel.put(targets) }) };
}

/** Lists what `choose` asks for, unless there turn out to be more sites than it said. */
function list(scope: Scope, choose: (listingPtr: number) => Promise<Wanted>): Promise<ListedSites | undefined> {
  const { flanks, targets } = scope;
  const { kernel, layout } = flanks;
  return kernel.scoped(async () => {
    const { rows, ptr } = createListing(scope);
    const wanted = await choose(ptr);
    const capacity = Math.ceil(Math.min(wanted.sites, countLiveSites(scope))) + 1;
    const words = Math.min(wanted.words, capacity, 4 ** flanks.k);
    const slotBits = Math.ceil(Math.log2(1.5 * words + 2));
    const batch = Math.min(targets.length, Math.ceil(BATCH_SITES / 2 / layout.stride));
    const wordsPtr = kernel.reserve(8 * words);
    kernel.write("Listing", ptr, {
      ...wanted.fields,
      masksPtr: kernel.reserve((batch * layout.stride) / 4),
      slotsPtr: kernel.alloc(4 * 2 ** slotBits),
      slotBits,
      wordsPtr,
      latestPtr: kernel.reserve(4 * words),
      capacity,
    });
    const { sites } = kernel.read("Listing", ptr);
    const out = {
      firstPtr: kernel.alloc(8 * targets.length + 4),
      candidatePtr: kernel.reserve(4 * capacity),
      reachPtr: kernel.reserve(2 * capacity),
    };
    kernel.write("Sites", sites, out);
    for (let done = 0; done < targets.length; done += batch) {
      const size = flanks.pass(1, Math.min(batch, targets.length - done));
      await kernel.each("markRows", [ptr, done], size);
      await kernel.each("listRows", [ptr, done], { ...size, threads: 1 });
    }

    const first = kernel.u32(out.firstPtr, 2 * targets.length + 1).slice();
    const count = first[first.length - 1];
    if (count === capacity) return undefined;
    const candidateCount = kernel.read("Sites", sites).candidates;
    const [candidate, reach] = [kernel.u32(out.candidatePtr, count).slice(), kernel.u16(out.reachPtr, count).slice()];
    const table = { candidateCount, ...rows, first, candidate, reach };
    return { table, words: kernel.u64(wordsPtr, candidateCount).slice() };
  });
}

/**
 * Every allowed site that brings a target nearer. With `dominance`, nearly every word with only one site is left out,
 * unless it is `required` or its flank's nearest, which keeps the optimum.
 */
export function listAllSites(scope: Scope, dominance: boolean, required: readonly bigint[] = []): Promise<ListedSites> {
  const { flanks, targets } = scope;
  const { kernel } = flanks;
  return list(scope, async (listingPtr) => {
    if (!dominance) return { fields: {}, sites: Infinity, words: Infinity };
    const hashes = HASHES_PER_SITE * (countLiveSites(scope) + 1);
    const seenBits = Math.min(2 * flanks.k, MOST_SEEN_BITS, Math.ceil(Math.log2(hashes)));
    kernel.write("Listing", listingPtr, { seenPtr: kernel.alloc(2 ** seenBits / 4), seenBits });
    for (const word of [...required, ...required]) kernel.exports.seeWord(listingPtr, word);
    await kernel.each("seeRows", [listingPtr], { ...flanks.pass(2, targets.length), threads: 1 });
    const sites = kernel.read("Listing", listingPtr).recurring + 2 * targets.length;
    return { fields: { withNearest: 1 }, sites, words: sites };
  }) as Promise<ListedSites>;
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

export interface ShortlistSites extends ListedSites {
  /** No word outside the shortlist has a higher gain. 0 where the shortlist holds every word with a gain. */
  highestOutside: number;
}

/**
 * The sites of the words that rank highest, about `hits` of them, and of `required` as well. Each flank's
 * nearest site is there too, so the shortlist holds a cover. Words are ranked as the scope stands, or else by `rankFrom`.
 */
export function listShortlist(
  scope: Scope,
  objective: Objective,
  hits: number,
  { required = [], rankFrom }: { required?: readonly bigint[]; rankFrom?: Start } = {},
): Promise<ShortlistSites> {
  const { flanks } = scope;
  const { kernel } = flanks;
  return kernel.scoped(async () => {
    const rounds = new Rounds(
      flanks,
      objective,
      rankFrom ?? { budgets: flanks.budgets, reach: scope.start, targets: scope.targets },
    );
    await rounds.catchUp();
    const top = await rounds.shortlist(hits);
    for (let room = 2 * hits; ; top.trim(top.count >> 1, Infinity)) {
      if (top.count <= 1) room = kernel.spare / 64;
      const words = new BigUint64Array(required.length + top.count);
      words.set(required);
      words.set(kernel.u64(top.wordsPtr, top.count), required.length);
      const listed = await listSitesOf(scope, words, room, true);
      if (listed) return { ...listed, highestOutside: kernel.read("Shortlist", top.ptr).leastGain };
      if (top.count <= 1) throw new PrimercoverError("LIMIT_EXCEEDED", "the search needs more memory");
    }
  });
}

/** The sites of some words, unless they make more than `mostHits` pairs of a word and a target, on both its flanks. */
export function listSitesOf(
  scope: Scope,
  words: BigUint64Array,
  mostHits: number,
  withNearest: boolean = false,
): Promise<ListedSites | undefined> {
  const { kernel, k } = scope.flanks;
  const nearest = withNearest ? 2 * scope.targets.length : 0;
  return list(scope, async () => ({
    fields: { onlyPtr: createWordSet(kernel, k, kernel.put(words), words.length), withNearest: Number(withNearest) },
    sites: 2 * mostHits + nearest,
    words: words.length + nearest,
  }));
}
