// Shortlists words that are short enough for distant targets to share: those that a small cover is likely to hold, and for
// each flank those with fewest sites in the genome, where that matters.
import { propagateBeliefs } from "../../kernel/search/beliefs.js";
import { countLiveSites, listAllSites, listShortlist, scopeOf } from "../../kernel/search/sites.js";
import { sequenceOf } from "../../model/dna.js";
import type { SiteTable } from "../../model/sites.js";
import { countSites } from "../../pcr/survey.js";
import type { Problem, Solution } from "../../problem/problem.js";
import { SHAPED } from "../greedy/objectives.js";
import { likeliest } from "../table/core.js";
import type { Rows } from "./rows.js";
import { candidatesIn, type Plan } from "./search.js";
import { basesOf, type Shortlist, type Shortlister, sitesFor, type Word } from "./shortlist.js";
import { needsPairs } from "./wanted.js";

/** The most sites that are listed whole; of a larger problem, those of the words that bind most flanks. */
const WHOLE_SITES = 6e6;
const LISTED_SITES = 2e6;
/** Words for each flank in the first shortlist, where their sites are counted and where not, and in a wider one. */
const WORDS = { counted: 96, uncounted: 6, wide: 600 };
/** The words that all flanks together may have of their own, beside those that they share. */
const OWN_WORDS = 1.2e5;
/** After an abort, a job of more targets than this has no time for a shortlist, and keeps the primers that it has. */
const QUICK_TARGETS = 3000;
/** Pairs of a left and a right word that all the targets of a shortlist may have. It bounds the words of a flank. */
const PAIRS = 4e6;
/** Up to this many bases of flank, every word is a candidate, if their products are few enough to tabulate in a moment. */
const SMALL = 20_000;
const QUICK_PRODUCTS = 1e8;
/** Pairs of candidates with a product that a shortlist is cut to expect. */
const EXPECTED_PAIRS = 4e6;
/** Words that belief propagation chooses for each primer of the plain set, and the most in all but for two a primer. */
const CORE_RATIO = 16;
const MOST_CORE = 32_000;
const SWEEPS = 20;
/** A word with this many times the sites that chance would give it is a repeat. */
const REPEAT = 4;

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
  const listed = await (small ? listAllSites(scope, dominance) : listShortlist(scope, SHAPED, LISTED_SITES));
  return { ...listed, rowOf: (target) => rows.get(target) as number, lengths: flanks.k, whole: small && !dominance };
}

/** Up to `count` of some items, evenly spread, the first among them. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  const taken = Math.min(count, items.length);
  return Array.from({ length: taken }, (_, at) => items[Math.floor((at * items.length) / taken)]);
}

function wordsEach(wanted: number, targets: number): number {
  return Math.max(4, Math.min(wanted, Math.floor(Math.sqrt(PAIRS / targets))));
}

export class SharedWords implements Shortlister {
  private listing?: Listing;
  /** For each word of the listing. */
  private counts?: Uint32Array;
  private bases: number = 0;
  private spares: Word[] = [];
  private readonly problem: Problem;

  /** `start` covers the targets, but knows nothing of what makes the problem a multiplex. */
  constructor(
    problem: Problem,
    private readonly rows: Rows,
    private readonly start: Solution,
  ) {
    const targets = problem.targets.filter((target) => (problem.standing?.pairOf[2 * target] ?? -1) < 0);
    this.problem = { ...problem, targets };
  }

  async first(): Promise<Shortlist> {
    const { problem, start } = this;
    const { settings, flanks } = problem;
    const open = new Set(problem.targets);
    const targets = this.rows.targets.filter((target) => open.has(target));
    const counted = needsPairs(settings);
    if (counted) await this.survey();
    if (flanks.kernel.job.stopped && start.primers.length > 0 && targets.length > QUICK_TARGETS)
      return { required: this.withSites(start.primers), spares: [] };
    let complete = targets.reduce((sum, target) => sum + 2 * flanks.budgets[target], 0) <= SMALL;
    if (counted && complete) {
      const counts = new Map(this.near(targets, SMALL).map(({ sequence, sites = 0 }) => [sequence, sites]));
      complete =
        [...counts.values()].reduce((sum, count) => sum + count, 0) <= sitesFor(QUICK_PRODUCTS, this.bases, problem);
    }
    const each = complete ? SMALL : wordsEach(counted ? WORDS.counted : WORDS.uncounted, targets.length);
    const specific = settings.maxOffTarget !== undefined;
    const shared = complete || specific ? [] : await this.shared(start.primers.length);
    const near = this.near(
      targets,
      specific || complete ? each : Math.min(each, 3 * WORDS.uncounted, Math.ceil(OWN_WORDS / (2 * targets.length))),
    );
    const alternatives = (start.alternatives ?? []).map((sequence) => ({ sequence }));
    this.spares = [...near.slice(0, 8 * targets.length), ...alternatives, ...shared, ...near.slice(8 * targets.length)];
    const required = this.withSites([...start.primers, ...(start.primers.length === 0 ? this.nearest(targets) : [])]);
    return { required, spares: complete ? this.spares : this.affordable(), complete };
  }

  async wider({ multiplex, state }: Plan, rows: readonly number[]): Promise<Shortlist | undefined> {
    const troubled = rows.map((row) => this.rows.targets[row]);
    const each = wordsEach(WORDS.wide, troubled.length);
    if (each <= 2 * WORDS.uncounted) return undefined;
    this.spares = [...this.near(troubled, each), ...this.spares];
    const chosen = candidatesIn(state).map((candidate) => multiplex.candidates[candidate].sequence);
    return { required: this.withSites([...chosen, ...this.nearest(troubled)]), spares: this.affordable() };
  }

  private withSites(sequences: readonly string[]): Word[] {
    const known = new Map(this.counts && this.spares.map((word) => [word.sequence, word]));
    return sequences.map((sequence) => known.get(sequence) ?? { sequence });
  }

  /** The first spares, as far as their sites allow. */
  private affordable(): Word[] {
    const { problem, spares, bases } = this;
    const { settings } = problem;
    if (!needsPairs(settings)) return spares;
    const usual = 1 + (2 * bases) / 4 ** (settings.anchor ?? settings.primerLength);
    let spare = sitesFor(EXPECTED_PAIRS, bases, problem);
    return [...new Map(spares.map((word) => [word.sequence, word])).values()].filter(({ sites = usual }) => {
      // One repeat must not crowd out the words of many flanks.
      if (sites > spare / 8) return false;
      spare -= sites;
      return true;
    });
  }

  /** Counts every word's sites in one pass over the reference and the background. */
  private async survey(): Promise<void> {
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
  private async shared(size: number): Promise<Word[]> {
    const { flanks, settings } = this.problem;
    const listing = await listWords(this.problem, true);
    const { table, words } = listing;
    const plan = { sweeps: SWEEPS, seed: settings.seed, stop: () => flanks.kernel.job.stopped };
    const { fields } = await propagateBeliefs(flanks.kernel, table, plan);
    const core = likeliest(table, fields, Math.min(CORE_RATIO * size, MOST_CORE + 2 * size) + 1000).sort(
      (a, b) => fields[b] - fields[a] || a - b,
    );
    return core.map((word) => ({ sequence: sequenceOf(words[word], flanks.k) }));
  }

  /**
   * Up to `count` words for each flank of these targets, the best of every flank first. Where sites were counted, the
   * best have fewest, among those that bind about as many flanks; otherwise they are spread over the flank.
   */
  private near(targets: Iterable<number>, count: number): Word[] {
    const ranks: Word[][] = Array.from({ length: count }, () => []);
    const choose = this.counts ? this.specificWords(count) : undefined;
    for (const target of targets) {
      for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
        const entries = choose?.(flank) ?? [];
        if (!this.listing?.whole) entries.push(...this.spreadWords(flank, choose ? Math.ceil(count / 4) : count));
        for (const [rank, entry] of entries.entries()) ranks[Math.min(rank, count - 1)].push(entry);
      }
    }
    return ranks.flat();
  }

  /** The nearest word of each flank of these targets, with which each can be covered. */
  private nearest(targets: Iterable<number>): string[] {
    const { listing } = this;
    const wordOf = (flank: number): string =>
      listing?.spell?.(listing.table.candidate[listing.table.first[2 * listing.rowOf(flank >> 1) + (flank & 1)]]) ??
      this.spreadWords(flank, 1)[0].sequence;
    return [...targets].flatMap((target) => [wordOf(2 * target), wordOf(2 * target + 1)]);
  }

  private specificWords(count: number): (flank: number) => Word[] {
    const { table, words, lengths, rowOf } = this.listing as Listing;
    const counts = this.counts as Uint32Array;
    const bound = new Uint32Array(words.length);
    for (const word of table.candidate) bound[word]++;
    const entryOf = (word: number): Word => ({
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
    // A key holds a count of 32 bits, 6 random bits and a place in a flank of 15, which is all that a double can.
    const keyOf = (word: number, at: number): number =>
      (counts[word] * 64 + (Math.imul(word, 0x9e3779b1) >>> 26)) * 2 ** 15 + at;
    return (flank) => {
      const own = 2 * rowOf(flank >> 1) + (flank & 1);
      const row = table.candidate.subarray(table.first[own], table.first[own + 1]);
      const classes: number[][] = [];
      for (const [at, word] of row.entries()) {
        const kind = isRepeat(word) ? 0 : Math.round(2 * Math.log2(bound[word]));
        classes[kind] ??= [];
        classes[kind].push(keyOf(word, at));
      }
      const lists = classes.filter(Boolean).map((keys) => Float64Array.from(keys).sort());
      const chosen = new Set<number>();
      for (let rank = 0; chosen.size < Math.min(count, row.length); rank++) {
        for (const keys of lists) if (rank < keys.length) chosen.add(row[keys[rank] % 2 ** 15]);
      }
      return Array.from(chosen, entryOf);
    };
  }

  private spreadWords(flank: number, count: number): Word[] {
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
