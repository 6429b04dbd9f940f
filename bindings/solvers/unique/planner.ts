// Runs the search for a unique tube and keeps the best set that is certain. For uniqueness in the genome the search
// assumes that a pair is clean until the reference has been read for it. Each round then reads the reference for the
// set at hand and for the candidates of the targets that it lets down, and repairs those targets from what is known.
import type { CleanSites } from "../../kernel/search/clean-sites.js";
import type { Job } from "../../model/job.js";
import type { Problem } from "../../problem/problem.js";
import { Offers } from "./offers.js";
import { ReferenceSites } from "./reference-sites.js";
import { TubeSearch } from "./search.js";
import { Tube } from "./tube.js";

/** The effort of the search, in sites read: so many for each site of the problem, up to a ceiling. */
const WORK_PER_SITE = 300;
const MOST_WORK = 4e7;
/** The share of that effort which a repair may take. */
const REPAIR_SHARE = 0.15;
const ROUNDS = 5;
/** Where the reference lets down more than this share of the targets, the search starts afresh with what it has learnt. */
const AFRESH = 0.1;
/** About the most sites in the reference that one round collects. */
const ROUND_SITES = 3_000_000;

export class Planner {
  readonly tube: Tube;
  readonly search: TubeSearch;
  readonly genome?: ReferenceSites;
  readonly job: Job;
  /** Targets whose private primers are ordinary candidates. */
  readonly released: Set<number> = new Set();
  /** The best certain set: all its new primers, and its `Tube.score`. */
  best: { primers: number[]; score: number } = { primers: [], score: Infinity };
  private readonly work: number;

  constructor(problem: Problem, sites: CleanSites) {
    const genome = problem.settings.unique === "genome" ? new ReferenceSites(problem, sites.words) : undefined;
    const usable = (candidate: number, target: number): boolean => {
      if (!genome?.knows(candidate)) return !genome || !this.released.has(target);
      // A product of a primer with itself leaves room for no other, so it must be the target's own.
      const own = genome.ownProducts(candidate);
      return own === 0 || (own === 1 && this.tube.bindsBothSides(candidate, target));
    };
    this.genome = genome;
    this.job = problem.flanks.kernel.job;
    this.tube = new Tube(sites, genome && ((left, right) => genome.strays(left, right)));
    this.search = new TubeSearch(this.tube, problem.settings.seed, this.job, new Offers(this.tube, usable));
    this.work = Math.min(MOST_WORK, WORK_PER_SITE * sites.mark.length);
  }

  /** Searches from a plain cover once it is repaired, or from a greedy fill if that is better, as with short primers. */
  async optimise(cover: Iterable<number>, deadline?: number): Promise<void> {
    const { tube, search, job } = this;
    job.secureResult();
    await search.fill();
    const filled = { primers: [...tube.chosen], score: tube.score };
    tube.load(cover);
    await search.anneal({ work: REPAIR_SHARE * this.work, repairOnly: true });
    if (filled.score < tube.score) tube.load(filled.primers);
    await search.anneal({ work: this.work, deadline });
    await this.settle(true);
  }

  /** Searches on from the best set, each time for twice as long, until the deadline or a set of `enough` primers. */
  async persist(deadline: number, enough: number): Promise<void> {
    for (let work = 2 * this.work; Date.now() < deadline && !this.job.stopped && this.best.score > enough; work *= 2) {
      this.tube.load(this.best.primers);
      await this.search.anneal({ work, deadline });
      await this.settle(false);
    }
  }

  /** Gives up as few targets as it can to make do with so many new primers. */
  async limitTo(capacity: number, deadline?: number): Promise<void> {
    const { search } = this;
    this.listAll();
    await search.cutTo(capacity);
    this.best = { primers: [], score: Infinity };
    await search.anneal({ work: this.work, deadline });
    await this.settle(false);
  }

  /** Makes the targets of a given set unique, and leaves alone those that are. */
  async repair(primers: Iterable<number>): Promise<void> {
    this.job.secureResult();
    this.tube.load(primers);
    this.search.prune();
    await this.settle(false);
  }

  /** Reads the reference for the tube's primers, so that every target that does not fail is certain. Returns those let down. */
  async confirm(): Promise<number[]> {
    const { tube, genome } = this;
    if (!genome) return [];
    const hopeful = tube.standing();
    const pairs = hopeful.map((target) => tube.pairOf(target));
    await genome.learn([...pairs.flat(), ...tube.chosen, ...Array(tube.sites.keptCount).keys()]);
    const letDown = hopeful.filter((_, at) => genome.strays(...pairs[at]));
    this.release(letDown);
    return letDown;
  }

  /** Puts the best set in the tube with every primer listed, and none to spare. */
  conclude(): void {
    this.listAll();
    this.search.prune();
  }

  private listAll(): void {
    for (const target of this.tube.cost.keys()) this.tube.privates.release(target);
    this.search.forget();
    this.tube.load(this.best.primers);
  }

  private async settle(mayStartAfresh: boolean): Promise<void> {
    const { tube, search, job } = this;
    for (let round = 0; round < ROUNDS; round++) {
      await search.anneal({ work: REPAIR_SHARE * this.work, repairOnly: true });
      const letDown = await this.confirm();
      if (tube.score < this.best.score) {
        const primers = new Set(tube.chosen);
        for (const target of tube.standing()) for (const primer of tube.pairOf(target)) primers.add(primer);
        this.best = { primers: [...primers].filter((primer) => primer >= tube.sites.keptCount), score: tube.score };
      }
      if (!this.genome || job.stopped || round === ROUNDS - 1) return;
      // A target can also fail on what was learnt for others.
      const failing = search.capacity < Infinity ? [] : tube.failures();
      const wanting = new Set([...letDown, ...failing.filter((target) => !this.released.has(target))]);
      if (wanting.size === 0) return;
      await this.study([...wanting], this.genome);
      if (mayStartAfresh && round < 2 && letDown.length > AFRESH * tube.cost.length) {
        await search.anneal({ work: this.work / 2 });
      }
    }
  }

  /** Reads the reference for these targets' candidates, or for an even sample of them where they would be too many. */
  private async study(targets: readonly number[], genome: ReferenceSites): Promise<void> {
    const { first, candidate } = this.tube.sites;
    const total = targets.reduce((sum, target) => sum + first[2 * target + 2] - first[2 * target], 0);
    const step = Math.ceil((total * (10 + genome.sitesEach)) / ROUND_SITES);
    const wanted: number[] = [];
    for (const target of targets) {
      for (let site = first[2 * target]; site < first[2 * target + 2]; site += step) wanted.push(candidate[site]);
    }
    await genome.learn(wanted);
    this.release(targets);
  }

  private release(targets: readonly number[]): void {
    for (const target of targets) {
      this.tube.privates.release(target);
      this.released.add(target);
    }
    this.search.forget();
  }
}
