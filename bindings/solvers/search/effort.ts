import type { Job } from "../../model/job.js";
import { seededRandom } from "../../model/random.js";
import type { SearchLimits } from "../plain-problem.js";

/**
 * How long a search may go on, and how it stands. Without a time limit it is counted in the kernel's units of work,
 * about a nanosecond each, so that results repeat.
 */
export class Effort {
  readonly random: () => number;
  best?: number;
  lowerBound: number = 0;
  private readonly began: number = Date.now();
  readonly timeLimit?: number;
  private spent: number = 0;

  constructor(
    private readonly job: Job,
    { seed, timeLimit }: SearchLimits,
    /** The work that each of the walks that run side by side does where there is no time limit. */
    readonly work: number,
  ) {
    this.random = seededRandom(seed);
    this.timeLimit = timeLimit;
  }

  get timed(): boolean {
    return this.timeLimit !== undefined;
  }

  /** Whether the time is up or the caller has asked to stop. */
  get cut(): boolean {
    return this.job.stopped || (this.timed && this.fraction >= 1);
  }

  /** Whether more search is pointless or not allowed. */
  get over(): boolean {
    return this.cut || this.fraction >= 1 || (this.best ?? Infinity) <= this.lowerBound;
  }

  spend(work: number): void {
    this.spent += work;
    this.report("searching");
  }

  report(stage: "bounding" | "searching"): void {
    this.job.report(stage, this.fraction, { best: this.best, lowerBound: this.lowerBound || undefined });
  }

  private get fraction(): number {
    return this.timeLimit === undefined ? this.spent / this.work : (Date.now() - this.began) / (1000 * this.timeLimit);
  }
}
