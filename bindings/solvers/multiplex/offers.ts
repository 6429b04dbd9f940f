// The words that a multiplex search may be given. A panel lists every site of each of its candidates, and with
// off-target costs every product of each two, so it can hold only a shortlist: the words that look best for their flanks.

import { propagateBeliefs } from "../../kernel/search/beliefs.js";
import { countLiveSites, listAllSites, listShortlist, scopeOf } from "../../kernel/search/sites.js";
import { sequenceOf } from "../../model/dna.js";
import type { SiteTable } from "../../model/sites.js";
import { countSites } from "../../pcr/survey.js";
import type { Problem } from "../../problem/problem.js";
import { SHAPED } from "../greedy/objectives.js";
import { likeliest } from "../table/core.js";

/** The most sites that are listed whole; of a larger problem, those of the words that bind most flanks. */
const WHOLE_SITES = 6e6;
const POOL_SITES = 2e6;
/** Words that belief propagation chooses, for each primer of the plain set. */
const CORE_RATIO = 16;
const SWEEPS = 20;
/** A word with this many times the sites that chance would give it is a repeat. */
const REPEAT = 4;

export interface Offer {
  sequence: string;
  /** In the reference and the background, where they were counted. */
  sites?: number;
}

interface Listing {
  /** Row t is target t of the input, or of the problem. */
  table: SiteTable;
  rowOf: (target: number) => number;
  words: BigUint64Array;
  lengths: Uint8Array | number;
  whole: boolean;
  spell?(word: number): string;
}

async function listWords(problem: Problem, dominance: boolean): Promise<Listing> {
  const { flanks, targets, candidates } = problem;
  const rows = new Map(Array.from(targets, (target, row) => [target, row]));
  if (candidates.length === undefined)
    return { ...(await candidates.list(targets)), rowOf: (target) => rows.get(target) as number, whole: true };
  const scope = await scopeOf({ flanks, targets, kept: [] });
  const small = countLiveSites(scope) <= WHOLE_SITES;
  const listed = await (small ? listAllSites(scope, dominance) : listShortlist(scope, SHAPED, POOL_SITES));
  return { ...listed, rowOf: (target) => rows.get(target) as number, lengths: flanks.k, whole: small && !dominance };
}

/** Up to `count` of some items, evenly spread, the first among them. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  const taken = Math.min(count, items.length);
  return Array.from({ length: taken }, (_, at) => items[Math.floor((at * items.length) / taken)]);
}

/** The bases of the reference and the background together. */
export async function basesOf({ flanks, reference, background }: Problem): Promise<number> {
  let bases = 0;
  for (const sample of background ? [reference, background] : [reference]) {
    for (const { length } of await sample.contigs(flanks.kernel)) bases += length;
  }
  return bases;
}

export class Offers {
  private listing?: Listing;
  /** For each word of the listing. */
  private counts?: Uint32Array;
  private bases: number = 0;

  constructor(private readonly problem: Problem) {}

  /** Counts every word's sites in one pass over the reference and the background. */
  async survey(): Promise<void> {
    const { flanks, reference, background, settings } = this.problem;
    this.listing = await listWords(this.problem, false);
    this.counts = await countSites(
      flanks.kernel,
      background ? [reference, background] : [reference],
      this.listing,
      settings,
    );
    this.bases = await basesOf(this.problem);
  }

  /** The words that a small cover is likely to hold, best first. `size` is that of a known cover. */
  async shared(size: number): Promise<Offer[]> {
    const { flanks, settings } = this.problem;
    const listing = await listWords(this.problem, true);
    const { table, words } = listing;
    const plan = { sweeps: SWEEPS, seed: settings.seed, stop: () => flanks.kernel.job.stopped };
    const { fields } = await propagateBeliefs(flanks.kernel, table, plan);
    const core = likeliest(table, fields, CORE_RATIO * size + 1000).sort((a, b) => fields[b] - fields[a] || a - b);
    return core.map((word) => ({ sequence: sequenceOf(words[word], flanks.k) }));
  }

  /**
   * Up to `count` words for each flank of these targets, the best of every flank first. Where sites were counted, the
   * best have fewest, among those that bind about as many flanks; otherwise they are spread over the flank.
   */
  near(targets: Iterable<number>, count: number): Offer[] {
    const ranks: Offer[][] = Array.from({ length: count }, () => []);
    const choose = this.counts ? this.specificWords(count) : undefined;
    for (const target of targets) {
      for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
        const offers = choose?.(flank) ?? [];
        if (!this.listing?.whole) offers.push(...this.spreadWords(flank, choose ? Math.ceil(count / 4) : count));
        for (const [rank, offer] of offers.entries()) ranks[Math.min(rank, count - 1)].push(offer);
      }
    }
    return ranks.flat();
  }

  /** The nearest word of each flank of these targets, with which each can be covered. */
  nearest(targets: Iterable<number>): string[] {
    const { listing } = this;
    const wordOf = (flank: number): string =>
      listing?.spell?.(listing.table.candidate[listing.table.first[2 * listing.rowOf(flank >> 1) + (flank & 1)]]) ??
      this.spreadWords(flank, 1)[0].sequence;
    return [...targets].flatMap((target) => [wordOf(2 * target), wordOf(2 * target + 1)]);
  }

  private specificWords(count: number): (flank: number) => Offer[] {
    const { table, words, lengths, rowOf } = this.listing as Listing;
    const counts = this.counts as Uint32Array;
    const bound = new Uint32Array(words.length);
    for (const word of table.candidate) bound[word]++;
    const offerOf = (word: number): Offer => ({
      sequence:
        this.listing?.spell?.(word) ?? sequenceOf(words[word], typeof lengths === "number" ? lengths : lengths[word]),
      sites: counts[word],
    });
    const { anchor = Infinity } = this.problem.settings;
    const chance = Array.from({ length: 33 }, (_, length) => (2 * this.bases) / 4 ** Math.min(length, anchor));
    // A repeat binds several flanks, but that is no reason to want it.
    const isRepeat = (word: number): boolean =>
      counts[word] > REPEAT * (1 + chance[typeof lengths === "number" ? lengths : lengths[word]]) + bound[word];
    // Ties fall at random, so that the words chosen do not all lie side by side.
    const keyOf = (word: number): number => (counts[word] * 64 + (Math.imul(word, 0x9e3779b1) >>> 26)) * 2 ** 25 + word;
    return (flank) => {
      const own = 2 * rowOf(flank >> 1) + (flank & 1);
      const row = table.candidate.subarray(table.first[own], table.first[own + 1]);
      const classes: number[][] = [];
      for (const word of row) {
        const kind = isRepeat(word) ? 0 : Math.round(2 * Math.log2(bound[word]));
        classes[kind] ??= [];
        classes[kind].push(keyOf(word));
      }
      const lists = classes.filter(Boolean).map((keys) => Float64Array.from(keys).sort());
      const chosen = new Set<number>();
      for (let rank = 0; chosen.size < Math.min(count, row.length); rank++) {
        for (const keys of lists) if (rank < keys.length) chosen.add(keys[rank] % 2 ** 25);
      }
      return Array.from(chosen, offerOf);
    };
  }

  private spreadWords(flank: number, count: number): Offer[] {
    const { kernel, layout, k } = this.problem.flanks;
    const { stride } = layout;
    const allowed = kernel.u32(layout.allowedPtr + (flank * stride) / 8, stride / 32);
    const bases = kernel.u8(layout.basesPtr + (flank * stride) / 4, stride / 4 + 8);
    const sites: number[] = [];
    for (let site = 0; site < stride; site++) if ((allowed[site >> 5] >>> site) & 1) sites.push(site);
    return spread(sites, count).map((site) => {
      let sequence = "";
      for (let at = site + k - 1; at >= site; at--) sequence += "ACGT"[(bases[at >> 2] >> (2 * (at & 3))) & 3];
      return { sequence };
    });
  }
}
