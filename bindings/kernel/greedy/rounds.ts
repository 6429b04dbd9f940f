// The banded greedy. An index of every site would take 25 times the memory of the packed flanks, so a round
//   1. ranks all primers by gain, with a pass over the sites that can still help or over those that changed,
//   2. indexes the sites of the top few per cent, the band, with a second pass, and
//   3. takes primers from the band for as long as they outrank everything outside it.
// Where gains only fall, that is exactly the plain greedy order. Live sites dwindle, so all rounds together
// cost a few passes.
//
// Where gains can rise, no order is promised, so a very large job begins with rough rounds. Those rank only the sites
// that gain most, and take primers well below the ranking's bar. They need half the passes, for 0.5% more primers.

import { PrimercoverError } from "../../model/errors.js";
import type { Flanks } from "../flanks/flanks.js";
import { HIT_BYTES } from "../generated/greedy.js";
import type { Kernel } from "../runtime/kernel.js";
import { Band } from "./band.js";
import { BucketRanking } from "./bucket-ranking.js";
import { createGoal, type Objective, type Start } from "./goal.js";
import { type Ranking, SAMPLE_SIZE, type Survey } from "./ranking.js";
import { Shortlist } from "./shortlist.js";
import { DirectRanking, ScatterRanking, SumRanking } from "./table-ranking.js";

/** A band of this many hits costs less than the round that it may save. */
const SMALL_BAND = 8192;
/** Where gains can rise, the share of the open targets that may move before the ranking catches up. */
const DRIFT = 0.6;
/** Rounds are rough while more sites than this can help, and more than this many for each word that there is. */
const ROUGH_SITES = 5e7;
const ROUGH_SITES_PER_WORD = 8;
/** A rough round's band has this share of the sites, and it takes primers down to this share of the bar. */
const ROUGH_BAND = 0.008;
const ROUGH_BAR = 0.8;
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
  /** Above 0 while rounds are rough: the least gain of a site that is ranked. */
  private roughGain: number = 0;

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
  async run(onShare?: (share: number) => void, roughSites: number = ROUGH_SITES): Promise<bigint[]> {
    const { objective } = this;
    const chosen: bigint[] = [];
    // A site that completes a target gains at least this.
    if (objective.kind === "cost" && objective.gainsRise) this.roughGain = objective.cost(0, 1);
    await this.catchUp(roughSites);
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
      await this.catchUp(stalls > 0 ? Infinity : roughSites);
    }
    return chosen;
  }

  /** Surveys the targets and brings the ranking up to date, changing to the kind that suits what is left. */
  async catchUp(roughSites: number = Infinity): Promise<void> {
    const { open, liveSites } = this.takeSurvey();
    if (open === 0) return;
    for (;;) {
      const Kind = this.suitableRanking();
      if (!(this.ranking instanceof Kind)) {
        this.kernel.release(this.base);
        this.ranking = new Kind(this.flanks, this.goalPtr, this.survey.liveSites);
      }
      const large = liveSites > Math.max(roughSites, ROUGH_SITES_PER_WORD * 4 ** this.flanks.k);
      if (!large || this.ranking.exact) this.roughGain = 0;
      if (await this.ranking.update(this.survey, this.roughGain)) return;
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
    const { liveSites } = this.survey;
    const rough = this.roughGain > 0;
    const wanted = Math.max(SMALL_BAND, Math.min(rough ? ROUGH_BAND * liveSites : ranking.bandHits(liveSites), room));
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
    if (rough) list.admitFrom(ROUGH_BAR * kernel.read("Shortlist", list.ptr).leastGain);
    for (;;) {
      const picks = await band.pick(drifts ? Math.ceil((rough ? 1 : DRIFT) * this.survey.open) : undefined);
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
