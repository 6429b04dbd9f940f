// The stages of the search on one panel. Effort is counted in the kernel's units of work, about a nanosecond each, on a
// fixed number of lanes, so that results repeat on any machine.
import { Lanes, type Totals } from "../../kernel/multiplex/lanes.js";
import type { Job } from "../../model/job.js";
import type { Assignment, Panel, PanelRules } from "../../model/panel.js";
import { seededRandom } from "../../model/random.js";
import type { Problem } from "../../problem/problem.js";

const FIXED_LANES = 2;
/** Work between two looks at the clock and the abort signal. */
const SLICE = 1e7;
/** Sweeps without a gain after which the targets that are still in trouble are left so. */
const PATIENCE = 150;
/** Temperatures, in primers: for mending, and from which pools are annealed. */
const MENDING = 0.1;
const POOLING = 0.4 / 64;
/** In each episode the walks start again from the best of them. One that saves no more than this share is the last. */
const MOST_EPISODES = 8;
const LEAST_GAIN = 0.006;

export interface Outcome {
  state: Assignment;
  totals: Totals;
  /** For each row: 0, UNCOVERED or CLASHING. */
  troubles: Uint8Array;
}

export class PanelSearch {
  private readonly job: Job;
  private readonly targets: number;

  private constructor(
    private readonly lanes: Lanes,
    private readonly panel: Panel,
    problem: Problem,
  ) {
    this.job = problem.flanks.kernel.job;
    this.targets = panel.start.length;
  }

  /** Lends `work` a search whose lanes start from these states in turn. Returns where the best of them ends. */
  static run(
    problem: Problem,
    { panel, rules, starts }: { panel: Panel; rules: PanelRules; starts: readonly Assignment[] },
    work: (search: PanelSearch) => Promise<void>,
  ): Promise<Outcome> {
    const { flanks, settings } = problem;
    const { kernel } = flanks;
    const random = seededRandom(settings.seed);
    const count = Math.max(FIXED_LANES, settings.timeLimit === undefined ? 0 : kernel.threads);
    const seeds = Array.from({ length: count }, () => 2 ** 32 * random());
    const mostCopies = Math.max(...starts.map(({ copies }) => copies.length / 2));
    return kernel.scoped(async () => {
      const lanes = new Lanes(kernel, panel, rules, settings, { seeds, mostCopies });
      await lanes.load(starts);
      await work(new PanelSearch(lanes, panel, problem));
      const troubles = await lanes.settle();
      return { state: lanes.best, totals: lanes.totals, troubles };
    });
  }

  /** Works on the targets that are uncovered or clash, until none does or no more can be done. An abort only shortens it. */
  async mend(): Promise<void> {
    const { lanes, job } = this;
    const work = 2e8 + Math.min(4e6 * this.targets, 1.5e8 * Math.sqrt(this.targets), 2e10);
    for (let done = 0; done < (job.stopped ? work / 8 : work); done += SLICE) {
      job.report("selecting", done / work, { best: lanes.totals.primers });
      if (!(await lanes.anneal(SLICE, { temperature: MENDING, everyTarget: false, patience: PATIENCE }))) break;
    }
    await lanes.settle();
  }

  /** Looks for fewer primers, down to `floor`, until the gains stop. With a deadline it goes on until then. */
  async shrink(floor: number, deadline?: number): Promise<void> {
    const { lanes, job } = this;
    const episode = Math.min(4e3 * this.panel.candidate.length, 3e6 * Math.sqrt(this.targets), 1e9);
    const [began, slice] = [Date.now(), Math.min(SLICE, episode)];
    const share = (done: number): number =>
      deadline === undefined
        ? done / (MOST_EPISODES * episode)
        : (Date.now() - began + 1) / Math.max(1, deadline - began);
    const over = (done: number): boolean =>
      job.stopped || share(done) >= 1 || lanes.totals.primers <= Math.max(1, floor);
    for (let done = 0; !over(done); ) {
      const before = lanes.totals.primers;
      await lanes.load([lanes.best]);
      lanes.beginWalk();
      for (const end = done + Math.max(episode, done / 4); done < end && !over(done); done += slice) {
        await lanes.walk(slice, floor);
        job.report("searching", share(done + slice), { best: lanes.totals.primers, lowerBound: floor || undefined });
      }
      if (deadline === undefined && lanes.totals.primers >= (1 - LEAST_GAIN) * before) break;
    }
    await lanes.settle();
  }

  /** Cuts the set down to the rules' limit, and looks for the set of that size that covers most targets. */
  async limit(most: number): Promise<void> {
    const { lanes, job } = this;
    const work = Math.min(5e3 * this.panel.candidate.length, 2e7 * Math.sqrt(this.targets));
    await lanes.load([lanes.best]);
    lanes.beginWalk();
    for (let done = 0; lanes.totals.primers > most || (done < work && !job.stopped); done += SLICE / 4)
      await lanes.walk(SLICE / 4, 0);
    await lanes.settle();
  }

  /** Moves targets between pools, so that each primer is in few and dimers are parted. */
  async gather(): Promise<void> {
    const { lanes, job } = this;
    const work = Math.min(1e6 * this.targets, 1e9);
    const slice = Math.min(SLICE, Math.ceil(work / 16));
    // Heat pays only where there is the effort to cool down again. The last tenth of it is spent cold.
    const heat = (POOLING * work) / (1e6 * this.targets);
    await lanes.load([lanes.best]);
    for (let done = 0; done < work && !job.stopped; done += slice) {
      await lanes.anneal(slice, {
        temperature: Math.max(0, heat * (0.9 - done / work)),
        everyTarget: true,
        patience: 2 ** 31,
      });
    }
  }
}
