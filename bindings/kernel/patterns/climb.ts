import { PATTERN_BYTES, SCORE_BYTES } from "../generated/patterns.js";
import { PATTERN_WORDS, readPattern, writePattern } from "./codec.js";
import type { PatternIndex } from "./pattern-index.js";

/** The most climbs in one batch. */
const MOST_CLIMBS = 16_384;
/** On random DNA a climb should test about this many sites at most, and list about this many. */
const SCANNED_SITES = 20_000;
const LISTED_SITES = 8000;
const LIST_CAPACITY = 65_536;
/** A batch begins with this many random starts. It then grows, by at most GROWTH times at once, to use its work. */
const FIRST_STARTS = 4;
const GROWTH = 32;
/** From this degeneracy on, added bases do all that replaced ones would. */
const NO_SWAPS = 16;

/** The share of random words of `length` bases that differ from a given one in at most `radius`. */
export function shareWithin(length: number, radius: number): number {
  let [share, term] = [0, 4 ** -length];
  for (let differing = 0; differing <= Math.min(radius, length); differing++) {
    share += term;
    term *= (3 * (length - differing)) / (differing + 1);
  }
  return share;
}

export interface ClimbRequest {
  /** Each flank's reach under the primers chosen so far. */
  reach: Uint16Array;
  shaped: boolean;
  /** About the nanoseconds to spend. The kernel counts them from its steps, so they are the same on any machine. */
  work: number;
  seed: number;
  /** Primers from whose sites to start, beside the random starts. */
  restarts: readonly string[];
  /** How many of the best results to return. */
  keep: number;
}

/** Runs batches of the heuristic search in assembly/patterns/climb.ts over an index's live sites. */
export class Climbs {
  /** All the work done so far. */
  work: number = 0;
  private workPerClimb: number = 200_000;
  private readonly reachPtr: number;
  private readonly statePtr: number;
  private readonly trialPtrs: number[] = [];
  private readonly taskPtr: number;
  private readonly patternsPtr: number;
  private readonly gainsPtr: number;
  private readonly workPtr: number;

  constructor(
    readonly index: PatternIndex,
    budget: Uint16Array,
  ) {
    const { kernel, live } = index;
    this.reachPtr = kernel.reserve(4 * budget.length);
    this.statePtr = kernel.struct("CoverState", { budgetsPtr: kernel.put(budget), reachPtr: this.reachPtr });
    const capacity = Math.min(LIST_CAPACITY, index.all.count);
    const climbers = Uint32Array.from({ length: kernel.threads }, () => {
      const trial = kernel.struct("CoverTrial", { state: this.statePtr, nearerPtr: kernel.alloc(4 * budget.length) });
      this.trialPtrs.push(trial);
      const [pattern, foundPtr] = [kernel.reserve(PATTERN_BYTES), kernel.reserve(4 * capacity)];
      const query = kernel.struct("NearQuery", { sites: live.ptr, pattern, foundPtr, capacity });
      const [wordsPtr, keysPtr] = [kernel.reserve(8 * capacity), kernel.reserve(4 * capacity)];
      const list = kernel.struct("PatternSites", { wordsPtr, keysPtr });
      return kernel.struct("Climber", { query, list, trial, scoresPtr: kernel.reserve(SCORE_BYTES) });
    });
    this.patternsPtr = kernel.reserve(PATTERN_BYTES * MOST_CLIMBS);
    this.gainsPtr = kernel.reserve(4 * MOST_CLIMBS);
    this.workPtr = kernel.reserve(4 * MOST_CLIMBS);
    const { patternsPtr, gainsPtr, workPtr } = this;
    const climbersPtr = kernel.put(climbers);
    this.taskPtr = kernel.struct("PatternClimb", { rule: index.rulePtr, climbersPtr, patternsPtr, gainsPtr, workPtr });
  }

  /** Narrows the search to the sites that can still help, which costs a pass over all sites. */
  focus(reach: Uint16Array): void {
    const { kernel, all, live, rule, k } = this.index;
    kernel.u16(this.reachPtr, reach.length).set(reach);
    live.keepLive(all, this.statePtr);
    this.work += 4 * all.count + 4 * live.count;

    const swaps = rule.degeneracy < NO_SWAPS ? rule.mismatches : 0;
    let radius = rule.mismatches + swaps + 31 - Math.clz32(rule.degeneracy);
    while (radius > rule.mismatches + 1 && live.count * shareWithin(k, radius) > LISTED_SITES) radius--;
    const scanned = (within: number): number => live.count * shareWithin(live.layout.depth, within);
    let bucketRadius = radius;
    while (bucketRadius > rule.mismatches + 1 && scanned(bucketRadius) > SCANNED_SITES) bucketRadius--;
    // Choosing a seed should cost about as much as the query round it.
    const stretchBits = 32 - Math.clz32(64 + scanned(bucketRadius) / 4);
    kernel.write("PatternClimb", this.taskPtr, { swaps, radius, bucketRadius, stretchBits });
  }

  /** The best distinct primers of one batch, best first. */
  async run(request: ClimbRequest): Promise<string[]> {
    const { reach, shaped, work, seed, keep } = request;
    const { kernel, live, k } = this.index;
    if (live.count === 0) return [];
    // They may take up to half of the work.
    const restarts = request.restarts.slice(0, Math.ceil(work / this.workPerClimb / 2));
    kernel.u16(this.reachPtr, reach.length).set(reach);
    for (const ptr of this.trialPtrs) kernel.write("CoverTrial", ptr, { shaped: Number(shaped) });
    kernel.write("PatternClimb", this.taskPtr, { seed, restarts: restarts.length });
    const patterns = (): Uint32Array => kernel.u32(this.patternsPtr, PATTERN_WORDS * MOST_CLIMBS);
    for (const [at, sequence] of restarts.entries()) writePattern(sequence, patterns(), PATTERN_WORDS * at);
    const most = Math.min(MOST_CLIMBS, restarts.length + Math.max(FIRST_STARTS, live.count));
    let [count, spent] = [0, 0];
    for (let more = restarts.length + FIRST_STARTS; more > 0; ) {
      await kernel.each("climbPatterns", [this.taskPtr, count], { count: more, cost: this.workPerClimb });
      const added = kernel.u32(this.workPtr + 4 * count, more).reduce((sum, one) => sum + one, 0);
      this.workPerClimb = added / more;
      count += more;
      spent += added;
      more = Math.min(most - count, GROWTH * count, Math.floor((work - spent) / this.workPerClimb));
    }
    this.work += spent;

    const gains = kernel.f32(this.gainsPtr, count);
    const least = gains.slice().sort()[Math.max(0, count - 4 * keep)];
    const ranked: number[] = [];
    for (let at = 0; at < count; at++) if (gains[at] > 0 && gains[at] >= least) ranked.push(at);
    ranked.sort((a, b) => gains[b] - gains[a] || a - b);
    const results = patterns();
    const found = new Set<string>();
    for (const at of ranked.slice(0, 4 * keep))
      if (found.size < keep) found.add(readPattern(results, PATTERN_WORDS * at, k));
    return [...found];
  }
}
