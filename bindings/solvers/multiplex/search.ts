// The stages of the search on one multiplex problem. Effort is counted in the kernel's units of work, about a nanosecond
// each, on a fixed number of lanes, so that results repeat on any machine.
import {
  ADMIT,
  ANNEAL,
  BLEMISHED,
  CLASHING,
  EXPEL,
  LEFT_OUT,
  PAIRING,
  PAIRING_TRIES,
  SOUND,
  UNCOVERED,
  WALK,
} from "../../kernel/generated/multiplex.js";
import { Lanes, type Outcomes, type Totals } from "../../kernel/multiplex/lanes.js";
import type { Job } from "../../model/job.js";
import type { Multiplex, MultiplexRules, State } from "../../model/multiplex.js";
import { seededRandom } from "../../model/random.js";
import type { Problem } from "../../problem/problem.js";

/** The lanes that search a problem of one part, each in its own way. */
const REPLICAS = 2;
/** Work between two looks at the clock and the abort signal. */
const SLICE = 2e7;
/** A mending's work is the least of so much for each target, for the square root of their number, and in all. */
const MENDING_WORK = { rare: { each: 8e6, root: 2.5e8, most: 4e10 }, shared: { each: 4e6, root: 1.5e8, most: 2e10 } };
/** The work that a mending may still do after an abort. */
const GRACE = 3e8;
/** Sweeps without a gain after which the targets that are still in trouble are left so. */
const PATIENCE = 150;
/** Where words are rare, the fewest moves that a target may waste, and the most that all may. Hopeless ones cost no more. */
const TRIES = { each: 24, all: 15_000 };
/** Sweeps over the uncovered targets that no limit on work cuts short. */
const COVERING_SWEEPS = 4;
/** The share of a mending's work that may go into choosing each target's first pair. */
const FIRST_SHARE = 0.6;
/** Past this much work to try each two oligos of each pool once, dimers are only predicted and not looked for. */
const MOST_DIMER_WORK = 6e10;
/** Temperatures, in primers: for mending, and from which pools are annealed. */
const MENDING = 0.1;
const POOLING = 0.4 / 64;
/** In each episode the walks start again from the best of them. One that saves no more than this share is the last. */
const MOST_EPISODES = 8;
const LEAST_GAIN = 0.006;
/** Where pools share their primers, moving targets between them saves more than walking does past this much work. */
const POOLED_WALK = 6e8;
/** With more targets than this, moves between pools heed only the dimers that are known, unless dimers are to be avoided. */
const MANY_TARGETS = 5000;

export interface Plan extends Outcomes {
  multiplex: Multiplex;
  state: State;
  totals: Totals;
  /** Rows that are uncovered only for want of primers. */
  unaffordable?: Uint8Array;
}

export function isCovered(trouble: number): boolean {
  return trouble !== UNCOVERED && trouble !== LEFT_OUT;
}

export function isTroubled(trouble: number): boolean {
  return trouble <= PAIRING;
}

export function candidatesIn({ copies }: State): number[] {
  return [...new Set(copies.filter((_, at) => at % 2 === 0))].sort((a, b) => a - b);
}

export class MultiplexSearch {
  private readonly job: Job;
  /** Of the largest part. */
  private readonly targets: number;
  private readonly mendingWork: number;

  private constructor(
    private readonly lanes: Lanes,
    private readonly multiplex: Multiplex,
    private readonly rules: MultiplexRules,
    problem: Problem,
  ) {
    this.job = problem.flanks.kernel.job;
    const { maxTargets = Infinity } = problem.settings;
    const targets = Math.min(maxTargets, Math.max(...rules.parts.map(({ firstRow, endRow }) => endRow - firstRow)));
    const { each, root, most } = MENDING_WORK[rules.rare ? "rare" : "shared"];
    // The effort that rare words need goes into dimers, which each pool has of its own.
    const tubes = rules.rare ? rules.parts[0].pools : 1;
    this.targets = targets;
    this.mendingWork = 2e8 + Math.min(each * targets, root * Math.sqrt(targets * tubes), most);
    const dimerWork = (2 * targets ** 2 * lanes.pairWork) / rules.parts[0].pools;
    lanes.set({ blind: Number(this.job.stopped || (rules.rare && dimerWork > MOST_DIMER_WORK)) });
    if (rules.rare) lanes.set({ allowance: (FIRST_SHARE * this.mendingWork) / (2 * targets) });
  }

  /** Lends `work` a search whose lanes start from these states in turn. Returns where the best of them ends. */
  static run(
    problem: Problem,
    { multiplex, rules, starts }: { multiplex: Multiplex; rules: MultiplexRules; starts: readonly State[] },
    work: (search: MultiplexSearch) => Promise<void>,
  ): Promise<Plan> {
    const { flanks, settings } = problem;
    const { kernel } = flanks;
    const random = seededRandom(settings.seed);
    const count = Math.max(REPLICAS, settings.timeLimit === undefined ? 0 : kernel.threads);
    const seeds = Array.from({ length: Math.ceil(count / rules.parts.length) }, () => 2 ** 32 * random());
    const mostCopies = Math.max(...starts.map(({ copies }) => copies.length / 2));
    return kernel.scoped(async () => {
      const lanes = new Lanes(kernel, multiplex, rules, settings, { seeds, mostCopies });
      const search = new MultiplexSearch(lanes, multiplex, rules, problem);
      await lanes.load(starts);
      await work(search);
      return search.settle();
    });
  }

  get totals(): Totals {
    return this.lanes.totals;
  }

  /** The best state so far, less its spare primers. */
  async settle(): Promise<Plan> {
    const { lanes, multiplex } = this;
    return { ...(await lanes.settle()), multiplex, state: lanes.best, totals: lanes.totals };
  }

  /** Goes on from this state, or from the best so far, under these limits. */
  restart(limits: Parameters<Lanes["limit"]>[0] = {}, state: State = this.lanes.best): Promise<void> {
    this.lanes.limit(limits);
    return this.lanes.load([state]);
  }

  /**
   * Covers every target that it can, however long that takes. Then works on those that are still uncovered or clash, until
   * none does or this share of its effort is spent. An abort only shortens it.
   */
  async mend(share: number = 1): Promise<void> {
    const { lanes, job, rules, targets } = this;
    const work = share * this.mendingWork;
    const tries = rules.rare ? Math.min(PATIENCE, Math.max(TRIES.each, Math.ceil(TRIES.all / targets))) : 2 ** 16;
    const plan = { temperature: MENDING, patience: rules.rare ? PAIRING_TRIES * tries : PATIENCE, tries };
    let [done, grace] = [0, GRACE];
    const anneal = async (): Promise<boolean> => {
      if (job.stopped) lanes.set({ blind: 1 });
      if (job.stopped) grace -= SLICE;
      job.report("selecting", done / work, {
        best: lanes.totals.uncovered < targets ? lanes.totals.primers : undefined,
      });
      done += SLICE;
      return lanes.step(ANNEAL, SLICE);
    };
    lanes.begin({ ...plan, scope: UNCOVERED, mostSweeps: rules.rare ? COVERING_SWEEPS : 1 });
    // Rare words cover their targets in a moment once dimers are no longer looked for.
    while ((await anneal()) && (rules.rare || grace > 0));
    // Dimers can take any effort, so worse faults have their turn first.
    lanes.begin({ ...plan, scope: CLASHING, mostSweeps: COVERING_SWEEPS });
    for (done = Math.min(done, work / 2); rules.rare && done < work && !job.stopped && (await anneal()); );
    lanes.begin({ ...plan, scope: BLEMISHED });
    for (done = Math.min(done, work / 2); done < work && grace > 0 && (await anneal()); );
  }

  /** Looks for fewer primers, down to `floor`, until the gains stop. With a deadline it goes on until then. */
  async shrink(floor: number, deadline?: number): Promise<void> {
    const { lanes, job, multiplex, rules } = this;
    const episode = Math.min(
      (4e3 * multiplex.candidate.length) / rules.parts.length,
      3e6 * Math.sqrt(this.targets),
      1e9,
    );
    const [began, slice] = [Date.now(), Math.min(SLICE / 2, episode)];
    const work = Math.min(MOST_EPISODES * episode, !rules.rare && rules.parts[0].pools > 1 ? POOLED_WALK : Infinity);
    const share = (done: number): number =>
      deadline === undefined ? done / work : (Date.now() - began + 1) / Math.max(1, deadline - began);
    const over = (done: number): boolean =>
      job.stopped || share(done) >= 1 || lanes.totals.primers <= Math.max(1, floor);
    for (let done = 0; !over(done); ) {
      const before = lanes.totals.primers;
      await this.restart();
      lanes.beginWalk(rules.parts.length > 1 ? 0 : floor);
      for (const end = done + Math.max(episode, done / 4); done < end && !over(done); done += slice) {
        await lanes.step(WALK, slice);
        job.report("searching", share(done + slice), { best: lanes.totals.primers, lowerBound: floor || undefined });
      }
      if (deadline === undefined && lanes.totals.primers >= (1 - LEAST_GAIN) * before) break;
    }
  }

  /** Cuts the set down to the limit on primers, and looks for the set of that size that covers most targets. */
  async limit(most: number): Promise<void> {
    const { lanes, job } = this;
    const work = Math.min(5e3 * this.multiplex.candidate.length, 2e7 * Math.sqrt(this.targets));
    lanes.beginWalk(0);
    for (let done = 0; lanes.totals.primers > most || (done < work && !job.stopped); done += SLICE / 8)
      await lanes.step(WALK, SLICE / 8);
  }

  /** Leaves out targets until those that may go have no clash. */
  async expel(): Promise<void> {
    this.lanes.begin();
    while (await this.lanes.step(EXPEL, SLICE)) this.job.report("searching", 0, { best: this.totals.primers });
  }

  /** Lets in the targets, best first and up to the limits, whose clashes would cost no more than `tolerance`. */
  async admit(tolerance: number, share: number): Promise<void> {
    const { lanes, job } = this;
    lanes.begin({ tolerance });
    do {
      if (job.stopped) lanes.set({ allowance: 0 });
      job.report("searching", share, { best: this.totals.primers });
    } while (await lanes.step(ADMIT, SLICE));
  }

  /** Moves targets between pools, so that each primer is in few and dimers are parted. */
  async gather(): Promise<void> {
    const { lanes, job } = this;
    const work = Math.min(1e6 * this.targets, 1e9);
    const slice = Math.min(SLICE / 2, Math.ceil(work / 16));
    // Heat pays only where there is the effort to cool down again. The last tenth of it is spent cold.
    const heat = (POOLING * work) / (1e6 * this.targets);
    lanes.begin({ scope: SOUND, patience: 2 ** 31 });
    if (this.rules.dimers === "tie" && !this.rules.given && this.targets > MANY_TARGETS) lanes.set({ blind: 1 });
    for (let done = 0; done < work && !job.stopped; done += slice) {
      lanes.set({ temperature: Math.max(0, heat * (0.9 - done / work)) });
      await lanes.step(ANNEAL, slice);
      job.report("searching", done / work, { best: lanes.totals.primers });
    }
  }
}
