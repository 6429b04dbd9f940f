// The banded greedy. An index of every site would take 25 times the memory of the packed flanks, so a round
//   1. ranks all primers by gain, with a pass over the sites that can still help or over those that changed,
//   2. indexes the sites of the top few per cent, the band, with a second pass, and
//   3. takes primers from the band for as long as they outrank everything outside it.
// Where gains only fall, that is exactly the plain greedy order. Live sites dwindle, so all rounds together
// cost a few passes.

import { PrimercoverError } from "../../model/errors.js";
import type { Flanks } from "../flanks/flanks.js";
import type { Kernel } from "../runtime/kernel.js";
import { Band, HIT_BYTES } from "./band.js";
import { BucketRanking } from "./bucket-ranking.js";
import { createGoal, type Objective, type Start } from "./goal.js";
import { type Ranking, SAMPLE_SIZE, type Survey } from "./ranking.js";
import { Shortlist } from "./shortlist.js";
import { DirectRanking, ScatterRanking, SumRanking } from "./table-ranking.js";

/** A band of this many hits costs less than the round that it may save. */
const SMALL_BAND = 8192;
/** Where gains can rise, the share of the open targets that may move before the ranking catches up. */
const DRIFT = 0.6;
/** Rounds in a row that take nothing before bounds are given up for exact gains. */
const MOST_STALLS = 3;
/** The highest bounds are the loosest, so fewer than this many of them must not fill a list. */
const FEWEST_LISTED = 256;
/** With fewer words than this for each site of a flank, so many recur within a target that sums are poor bounds. */
const DIRECT_WORDS_PER_SITE = 32;
/** The longest word whose table, 4 MB a thread, stays in the outer cache. */
const LONGEST_SUMMED = 10;

export class Rounds {
  survey!: Survey;
  ranking!: Ranking;
  private readonly kernel: Kernel;
  private readonly surveyPtr: number;
  private readonly goalPtr: number;
  private readonly base: number;

  private needsExactGains: boolean = false;
  /** Corrects the estimate of how much gain a band's worth of hits is. */
  private boost: number = 1;

  constructor(
    private readonly flanks: Flanks,
    private readonly objective: Objective,
    start: Start,
  ) {
    const { kernel, k } = flanks;
    const { goalPtr, open } = createGoal(kernel, objective, start);
    const lists = { openPtr: kernel.put(open), open: open.length, movedPtr: kernel.reserve(4 * open.length) };
    this.kernel = kernel;
    this.goalPtr = goalPtr;
    this.surveyPtr = kernel.struct("Survey", { goal: goalPtr, k, ...lists });
    this.base = kernel.mark();
  }

  /** Takes primers until every target is covered, and returns their words. */
  async run(onShare?: (share: number) => void): Promise<bigint[]> {
    const chosen: bigint[] = [];
    await this.catchUp();
    const sites = this.survey.liveSites;
    for (let stalls = 0; this.survey.open > 0; ) {
      onShare?.(1 - this.survey.liveSites / sites);
      const before = chosen.length;
      await this.ranking.thin?.();
      await this.kernel.scoped(() => this.round(chosen));
      stalls = chosen.length > before ? 0 : stalls + 1;
      if (stalls > 0 && this.ranking.exact) throw new PrimercoverError("INTERNAL", "no primer helps an open target");
      if (stalls >= MOST_STALLS) this.needsExactGains = true;
      if (stalls > 0) this.boost *= 2;
      await this.catchUp();
    }
    return chosen;
  }

  /** Surveys the targets and brings the ranking up to date, changing to the kind that suits what is left. */
  async catchUp(): Promise<void> {
    if (this.takeSurvey().open === 0) return;
    for (;;) {
      const Kind = this.suitableRanking();
      if (!(this.ranking instanceof Kind)) {
        this.kernel.release(this.base);
        this.ranking = new Kind(this.flanks, this.goalPtr, this.survey.liveSites);
      }
      if (await this.ranking.update(this.survey)) return;
      this.needsExactGains = true;
    }
  }

  /** Lists the top-ranked primers that have about `hits` hits together. */
  async shortlist(hits: number): Promise<Shortlist> {
    const mass = hits * this.survey.meanGain * this.boost;
    const cap = this.ranking.exact ? Infinity : mass / FEWEST_LISTED;
    const most = Math.max(Math.min(Math.ceil(hits / 2), 4 ** this.flanks.k), SAMPLE_SIZE);
    const list = new Shortlist(this.kernel, 2 * most + 32 * SAMPLE_SIZE);
    if (this.survey.liveSites > list.capacity) {
      const share = await this.ranking.sample(list);
      // A sample too thin to cut says nothing of the rest, and neither does one heavy word in it.
      if (list.count > SAMPLE_SIZE / 16 && list.count <= list.capacity)
        list.trim(Math.max(8, 0.8 * most * share), mass * share, (mass * share) / 16);
    }
    do {
      if (list.count > list.capacity) list.trim(most, Infinity);
      list.clear();
      await this.ranking.collect(list);
    } while (list.count > list.capacity);
    list.trim(most, 1.3 * mass, cap);
    list.shrink();
    return list;
  }

  takeSurvey(): Survey {
    this.kernel.exports.takeSurvey(this.surveyPtr);
    this.survey = this.kernel.read("Survey", this.surveyPtr);
    return this.survey;
  }

  private suitableRanking(): new (flanks: Flanks, goalPtr: number, sites: number) => Ranking {
    const { k, layout } = this.flanks;
    const words = 4 ** k;
    const direct = this.needsExactGains || words <= DIRECT_WORDS_PER_SITE * layout.stride;
    const fits = (direct ? 12 : 5) * words < this.kernel.limit / 4;
    // Most of what a table costs is the first touch of its pages.
    const fewestSites = words / (this.ranking && !(this.ranking instanceof BucketRanking) ? 32 : 6);
    if (k > 13 || !fits || this.survey.liveSites < fewestSites) return BucketRanking;
    if (direct) return DirectRanking;
    return k <= LONGEST_SUMMED ? SumRanking : ScatterRanking;
  }

  private async round(chosen: bigint[]): Promise<void> {
    const { kernel, ranking } = this;
    const room = kernel.limit / 16 / HIT_BYTES;
    const wanted = Math.max(SMALL_BAND, Math.min(ranking.bandHits(this.survey.liveSites), room));
    const list = await this.shortlist(wanted);
    let band: Band | undefined;
    for (const mark = kernel.mark(); ; kernel.release(mark)) {
      band = await Band.ofFlanks(this.flanks, this.survey, list, 2 * wanted + this.survey.open, ranking.flanksPtr);
      if (band) break;
      this.boost /= 3;
      list.trim(Math.ceil(list.count / 2), wanted * this.survey.meanGain * this.boost);
    }
    this.boost = Math.min(64, this.boost * Math.min(2, Math.sqrt(wanted / (band.hits + 1))));

    const drifts = this.objective.kind === "cost" && this.objective.gainsRise;
    for (;;) {
      const picks = await band.pick(drifts ? Math.ceil(DRIFT * this.survey.open) : undefined);
      const words = kernel.u64(list.wordsPtr, band.primerCount);
      for (const place of picks) chosen.push(words[place]);
      // A band may serve again once the gains outside it are known to have fallen too.
      const { highestUnlisted } = ranking;
      if (picks.length === 0 || !highestUnlisted) return;
      if (!(await ranking.update(this.takeSurvey()))) return;
      list.admitFrom(highestUnlisted(list) + 1);
    }
  }
}
