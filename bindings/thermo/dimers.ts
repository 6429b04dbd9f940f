// Finds the pairs of oligos that form a strong dimer, without trying every pair.
//
// A dimer is one unbroken stretch, so a plain oligo has a few shortest stretches that a partner must hold. They are
// looked up in a table of all suffixes, and only the hits are scored: the cost follows the oligos plus the dimers.
// A degenerate oligo is scored against every other. Past the limits below the search stops and says so.
import { reverseComplement } from "../model/dna.js";
import type { Job } from "../model/job.js";
import type { Dimer } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { formatCount } from "../model/text.js";
import { type Conditions, DUPLEX_INITIATION } from "./nearest-neighbour.js";
import { pairingTail } from "./oligo.js";
import { Scorer, Strand } from "./scorer.js";
import { SuffixTable } from "./suffix-table.js";

export type DimerSettings = Conditions & Pick<Settings, "dimerLimit">;

/** Pairs of bases that one search may compare, which take some five seconds, and dimers that it may hold. */
const MOST_WORK = 3e9;
const MOST_DIMERS = 2_000_000;
const MOST_LISTED = 1000;
const PLAIN = /^[ACGT-]*$/;

export interface Oligo {
  sequence: string;
  /** A tail and then `sequence`. */
  oligo?: string;
}

/** The strong dimers of a list of oligos. Oligos are known by their place in the list. */
export class DimerSearch {
  /** Dimer i is of `a[i]` and `b[i]`, which is not the lesser, and has `energy[i]` hundredths of a kcal/mol. */
  readonly a: number[] = [];
  readonly b: number[] = [];
  readonly energy: number[] = [];
  /** As they pair: with their tails. */
  readonly oligos: readonly string[];
  private readonly scorer: Scorer;
  private readonly limit: number;
  private readonly own: Strand;
  private readonly other: Strand;
  private work: number = 0;

  constructor(
    primers: readonly Oligo[],
    settings: DimerSettings,
    private readonly job: Job,
  ) {
    const longest = primers.reduce((most, { sequence, oligo = sequence }) => Math.max(most, oligo.length), 0);
    this.scorer = new Scorer(settings, longest);
    this.own = new Strand(longest);
    this.other = new Strand(longest);
    this.limit = Math.min(-1, Math.floor(100 * settings.dimerLimit + 1e-9));
    const tails = new Map<string, string>();
    this.oligos = primers.map(({ sequence, oligo = sequence }) => {
      const tail = oligo.slice(0, oligo.length - sequence.length);
      if (!tails.has(tail)) tails.set(tail, this.scoredTail(tail));
      return tails.get(tail) + sequence;
    });
  }

  /** The shortest plain stretches of which a partner of plain oligo `index` must hold one. */
  seeds(index: number): string[] {
    const { energy } = this.scorer;
    const partner = reverseComplement(this.oligos[index]);
    const { steps } = this.scorer.read(partner, this.other);
    const seeds: string[] = [];
    let sum = DUPLEX_INITIATION;
    for (let start = 0, last = 0; last < partner.length - 1; last++) {
      sum += energy[steps[last]];
      if (energy[steps[last]] === 0) [start, sum] = [last + 1, DUPLEX_INITIATION];
      if (sum > this.limit) continue;
      while (sum <= this.limit) sum -= energy[steps[start++]];
      seeds.push(partner.slice(start - 1, last + 2));
    }
    return seeds;
  }

  async run(): Promise<void> {
    const { oligos } = this;
    const plain = oligos.map((oligo) => PLAIN.test(oligo));
    const degenerate = [...oligos.keys()].filter((index) => !plain[index]);
    const shortest = 1 + Math.ceil((this.limit - DUPLEX_INITIATION) / Math.min(...this.scorer.energy));
    const table = new SuffixTable(
      oligos.map((oligo, index) => (plain[index] ? oligo : "")),
      shortest,
    );
    const triedBy = new Int32Array(oligos.length).fill(-1);
    for (let a = 0; a < oligos.length; a++) {
      if (this.work > MOST_WORK || this.a.length > MOST_DIMERS) return this.giveUp(a);
      const partners = plain[a] ? [degenerate, ...this.seeds(a).map((seed) => table.owners(seed))] : [oligos.keys()];
      this.scorer.read(oligos[a], this.own);
      for (const group of partners) {
        for (const b of group) {
          this.work += 4;
          if (b >= a && triedBy[b] !== a) this.score(a, b);
          triedBy[b] = a;
        }
      }
      await this.job.yield();
    }
  }

  private score(a: number, b: number): void {
    const { scorer, own, other } = this;
    const energy = scorer.dimer(own, scorer.read(this.oligos[b], other));
    this.work += own.length * other.length;
    if (energy > this.limit) return;
    this.a.push(a);
    this.b.push(b);
    this.energy.push(energy);
  }

  /** A tail that is a strong dimer by itself would make every pair one, whatever the primers, so it is left out. */
  private scoredTail(tail: string): string {
    const strand = this.scorer.read(pairingTail(tail), this.own);
    if (this.scorer.dimer(strand, strand) > this.limit) return pairingTail(tail);
    this.warn(`the tail ${tail} forms a strong dimer with itself; dimers were searched for without it`);
    return "";
  }

  private giveUp(done: number): void {
    this.warn(
      `the search for dimers reached its limit after ${formatCount(done)} of ${formatCount(this.oligos.length)} ` +
        "primers, so it missed some; use fewer primers or a lower --dimer-limit",
    );
  }

  private warn(warning: string): void {
    if (!this.job.warnings.includes(warning)) this.job.warnings.push(warning);
  }
}

/** For each primer, those with which it forms a strong dimer, itself included. */
export async function dimerPartners(search: DimerSearch): Promise<number[][]> {
  await search.run();
  const partners = search.oligos.map((): number[] => []);
  for (const [at, a] of search.a.entries()) {
    partners[a].push(search.b[at]);
    if (search.b[at] !== a) partners[search.b[at]].push(a);
  }
  return partners;
}

/** How many strong dimers each pool has, and the strongest of them all. `job` is told of any that are left out. */
export async function dimersInPools(
  pools: readonly (readonly (Oligo & { name: string })[])[],
  settings: DimerSettings,
  job: Job,
): Promise<{ counts: number[]; strongest: Dimer[] }> {
  const counts: number[] = [];
  const distinct = new Map<string, Dimer>();
  for (const pool of pools) {
    const search = new DimerSearch(pool, settings, job);
    await search.run();
    const { a, b, energy } = search;
    counts.push(a.length);
    const order = [...a.keys()].sort((i, j) => energy[i] - energy[j] || a[i] - a[j] || b[i] - b[j]);
    for (const at of order.slice(0, MOST_LISTED + 1)) {
      const dimer = { a: pool[a[at]].name, b: pool[b[at]].name, deltaG: energy[at] / 100 };
      distinct.set(`${dimer.a}\n${dimer.b}`, dimer);
    }
  }
  if (distinct.size > MOST_LISTED) {
    const all = counts.reduce((sum, count) => sum + count);
    job.notes.push(`Of ${formatCount(all)} strong dimers, the ${formatCount(MOST_LISTED)} strongest are listed.`);
  }
  return { counts, strongest: [...distinct.values()].sort((a, b) => a.deltaG - b.deltaG).slice(0, MOST_LISTED) };
}
