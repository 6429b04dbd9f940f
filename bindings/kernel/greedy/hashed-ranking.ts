import type { Flanks } from "../flanks/flanks.js";
import { type Ranking, SAMPLE_SIZE, type Survey } from "./ranking.js";
import type { Shortlist } from "./shortlist.js";

const SLOT_BYTES = 16;
/** Slots for each word that a part is expected to hold. */
const SLOTS_PER_WORD = 1.6;
const MOST_LANE_BYTES = 256 * 2 ** 20;
/** Sites between two returns from the kernel, so that V8 can optimise it and an abort is seen. */
const STEP_SITES = 50_000;
/** Nanoseconds for each site. */
const COST = 10;

/** See assembly/greedy/tally-hashed.ts. It keeps no table between rounds. */
export class HashedRanking implements Ranking {
  readonly exact: boolean = true;
  private survey!: Survey;
  /** At least the number of words that have a live site. */
  private distinctWords: number = Infinity;

  constructor(
    private readonly flanks: Flanks,
    private readonly goalPtr: number,
  ) {}

  bandHits(liveSites: number): number {
    return 0.1 * liveSites;
  }

  async update(survey: Survey): Promise<boolean> {
    this.survey = survey;
    return true;
  }

  async sample(list: Shortlist): Promise<number> {
    const parts = Math.ceil(this.mostWords / SAMPLE_SIZE);
    await this.tally(list, parts, 1, 1);
    // Where sites repeat, this saves passes in proportion. The margin is six standard deviations and more.
    this.distinctWords = Math.min(this.distinctWords, parts * (list.count + 6 * Math.sqrt(list.count) + 40));
    return 1 / parts;
  }

  collect(list: Shortlist): Promise<void> {
    const { kernel } = this.flanks;
    const threads = kernel.threadsFor(COST * this.survey.liveSites);
    const laneBytes = Math.min(MOST_LANE_BYTES, kernel.spare / 2 / threads);
    const parts = threads * Math.ceil((this.mostWords * SLOTS_PER_WORD * SLOT_BYTES) / laneBytes / threads);
    return this.tally(list, parts, parts, threads);
  }

  private get mostWords(): number {
    return Math.max(1, Math.min(this.survey.liveSites, this.distinctWords, 4 ** this.flanks.k));
  }

  /** Splits the words into `parts`, and offers those of the first `wanted` parts, `lanes` parts at a time. */
  private tally(list: Shortlist, parts: number, wanted: number, lanes: number): Promise<void> {
    const { flanks, survey } = this;
    const { kernel } = flanks;
    return kernel.scoped(async () => {
      const slots = 4 * Math.ceil((this.mostWords / parts) * (SLOTS_PER_WORD / 4)) + 256;
      const laneBytes = 4 * flanks.layout.stride + SLOT_BYTES * slots + 64;
      const lanesPtr = kernel.reserve(lanes * laneBytes);
      const targetsPtr = survey.openPtr;
      const tally = kernel.struct("Tally", { flanks: flanks.ptr, goal: this.goalPtr, targetsPtr, lanesPtr, laneBytes });
      const hashedPtr = kernel.struct("Hashed", { tally, slots, parts });
      const stepSites = Math.max(STEP_SITES, survey.liveSites / 256);
      const step = Math.ceil(survey.open * Math.min(1, stepSites / (survey.liveSites + 1)));
      const cost = (COST * Math.min(stepSites, survey.liveSites)) / lanes;
      for (let firstPart = 0; firstPart < wanted; firstPart += lanes) {
        kernel.write("Hashed", hashedPtr, { firstPart });
        for (let start = 0; start < survey.open; start += step) {
          await kernel.each("tallyHashed", [hashedPtr, start, Math.min(start + step, survey.open)], {
            count: lanes,
            cost,
          });
        }
        await kernel.each("collectHashed", [hashedPtr, list.ptr], { count: lanes, cost: 2 * slots });
      }
    });
  }
}
