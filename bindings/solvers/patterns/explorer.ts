// The greedy algorithm where primers are too many to list. Each step runs a batch of climbs in the kernel, adds
// their results to a shortlist that lives on from step to step, and takes the shortlist's best. Every primer found
// is also remembered, for the search that follows.

import { type Candidate, compareCandidates } from "../../kernel/patterns/candidate.js";
import { Climbs } from "../../kernel/patterns/climb.js";
import { seededRandom } from "../../model/random.js";
import type { PatternCover } from "./pattern-cover.js";
import { refine } from "./refine.js";
import type { Space } from "./space.js";

const SHORTLIST = 1500;
/** How many results of each batch of climbs are shortlisted. */
const BEST_OF_BATCH = 128;
/** Climbs that start from sites of the shortlist's best primers, in each step. */
const RESTARTS = 12;
/** No more primers are remembered once they have this many sites, each primer counting as a few more. */
const MOST_FOUND_SITES = 1_500_000;
const PRIMER_SITES = 8;
/** About the nanoseconds that the host spends on one new primer, beside those for its sites. */
const CANDIDATE_WORK = 6000;
/** The live sites are listed again once the deficit has fallen to this share. */
const REFOCUS = 0.85;
const FIRST_SHARE = 0.1;
/** Nanoseconds of search for each site of a small job. Past SMALL_JOB sites the effort grows as their square root. */
const SITE_WORK = 3000;
const SMALL_JOB = 200_000;

export interface Extension {
  shaped: boolean;
  /** About the nanoseconds to spend on all steps together. */
  work: number;
  shortlist?: Iterable<Candidate>;
  /** Whether to give up, with this many primers chosen. */
  giveUp?: (chosen: number) => boolean;
  onShare?: (share: number) => void;
}

export class Explorer {
  readonly found: Map<string, Candidate> = new Map();
  readonly random: () => number;
  private readonly climbs: Climbs[];
  private foundSites: number = 0;
  private hostWork: number = 0;

  constructor(
    readonly space: Space,
    seed: number,
  ) {
    this.random = seededRandom(seed);
    this.climbs = space.indexes.map((index) => new Climbs(index, space.shape.budget));
  }

  /** About the nanoseconds that one greedy run is worth. */
  get effort(): number {
    const { siteCount } = this.space;
    return SITE_WORK * Math.min(siteCount, Math.sqrt(siteCount * SMALL_JOB));
  }

  /** About the nanoseconds spent so far, counted from steps. */
  get work(): number {
    return this.climbs.reduce((sum, { work }) => sum + work, this.hostWork);
  }

  /** Adds primers to `state` until it covers every target, and returns them. */
  async extend(state: PatternCover, extension: Extension): Promise<Candidate[]> {
    const { shaped, giveUp } = extension;
    const chosen: Candidate[] = [];
    const atStart = state.deficit;
    let shortlist = new Set(extension.shortlist);
    let focused = Infinity;
    let openTarget = 0;
    // A step gets the share of the work that the step before it took of the deficit.
    let share = FIRST_SHARE;
    while (state.deficit > 0 && !giveUp?.(chosen.length)) {
      if (state.deficit <= REFOCUS * focused) {
        for (const climbs of this.climbs) climbs.focus(state.reach);
        focused = state.deficit;
      }
      // One of these always helps, whatever the climbs find.
      while (state.deficitOf(openTarget) === 0) openTarget++;
      for (const flank of [2 * openTarget, 2 * openTarget + 1]) {
        const primer = this.space.nearest.get(flank);
        if (primer) shortlist.add(this.candidate(primer));
      }
      const leaders = this.rank(shortlist, state, shaped).slice(0, SHORTLIST);
      shortlist = new Set(leaders);
      const contenders = [leaders[0]];
      for (const climbs of this.climbs) {
        const restarts = leaders.slice(0, RESTARTS).filter(({ sequence }) => sequence.length === climbs.index.k);
        const found = await climbs.run({
          reach: state.reach,
          shaped,
          work: (share * extension.work) / this.climbs.length,
          seed: Math.floor(this.random() * 2 ** 32),
          restarts: restarts.map(({ sequence }) => sequence),
          keep: BEST_OF_BATCH,
        });
        contenders.push(...found.map((sequence) => this.candidate(sequence)));
      }
      for (const contender of contenders) shortlist.add(contender);
      const [best] = this.rank(contenders, state, shaped);
      share = state.gain(best) / atStart;
      // G-POT's steps are final. The search that follows a shaped run has a use for spare sites.
      chosen.push(shaped ? best : refine(this.space, best, state));
      state.add(chosen[chosen.length - 1]);
      extension.onShare?.(1 - state.deficit / atStart);
    }
    return chosen;
  }

  private candidate(sequence: string): Candidate {
    const known = this.found.get(sequence);
    if (known) return known;
    const candidate = this.space.candidate(sequence);
    this.hostWork += CANDIDATE_WORK + 100 * candidate.keys.length;
    if (this.foundSites < MOST_FOUND_SITES) {
      this.foundSites += PRIMER_SITES + candidate.keys.length;
      this.found.set(sequence, candidate);
    }
    return candidate;
  }

  /** Those that would help, best first. */
  private rank(candidates: Iterable<Candidate>, state: PatternCover, shaped: boolean): Candidate[] {
    const scored: { candidate: Candidate; gain: number }[] = [];
    for (const candidate of candidates) {
      const gain = state.gain(candidate, shaped);
      if (gain > 0) scored.push({ candidate, gain });
      this.hostWork += 300 + 10 * candidate.keys.length;
    }
    scored.sort((a, b) => b.gain - a.gain || compareCandidates(a.candidate, b.candidate));
    return scored.map(({ candidate }) => candidate);
  }
}
