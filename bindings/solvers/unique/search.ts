// Finds a small tube in which each target has one product. A greedy pass fills it, and annealing improves it by ruin
// and recreate: take out up to three related primers, refill the targets that they leave short, and keep the result if
// it is not much worse. Every gain counts the targets that a primer would spoil. A move reads the flanks of a few
// targets. The search runs on one thread, its effort is counted in sites read, and it has no guarantee of quality.
import type { Job } from "../../model/job.js";
import { seededRandom } from "../../model/random.js";
import type { Offers } from "./offers.js";
import type { Tube } from "./tube.js";

/** Temperatures, in primers. */
const HOT = 0.12;
const COLD = 0.04;
/** Up to this much is added at random to each gain, so that a refill does not always make the same choice. */
const NOISE = 0.2;
/** The same for a failing target, whose only good pair may start at any of its sites. */
const FAILING_NOISE = 1;
/** Each sweep of the greedy pass takes the primers that gain at least this share of the best gain of the last sweep. */
const SWEEP_SHARE = 0.85;
/** The share of moves that go to a failing target, while there is one. */
const FOCUS = 0.25;
/** The chance that a move takes out one more primer. */
const MORE = 0.3;
/** The greedy pass cannot take a primer back, so it is warier of leaving a target little room. */
const CROWDING = { filling: 1.05, annealing: 0.3 };
const MOVES_PER_BREATH = 32;
/** In a full tube, the primers from which the least useful is picked to make room: when first cut to size, and in a move. */
const SAMPLE = { cutting: 200, moving: 12 };
/** In a full tube a move trades targets, which cost several primers each, so it needs more heat. */
const FULL_HEAT = 3;

export interface Effort {
  /** Sites to read. */
  work: number;
  /** Where given, the search also cools fast enough to end by then. */
  deadline?: number;
  /** Work only on failing targets, and stop when there is none. */
  repairOnly?: boolean;
}

export class TubeSearch {
  /** The most primers that the tube may hold. Set by `cutTo`. */
  capacity: number = Infinity;
  private readonly random: () => number;
  /** The changes of the current move: a candidate that was added, or the complement of one that was removed. */
  private readonly journal: number[] = [];
  private readonly touched: Set<number> = new Set();

  constructor(
    readonly tube: Tube,
    seed: number,
    private readonly job: Job,
    private readonly offers: Offers,
  ) {
    this.random = seededRandom(seed);
  }

  /** To be called when private sites were released or more is known of the candidates. */
  forget(): void {
    this.offers.forget();
    this.tube.reprice();
  }

  async fill(): Promise<void> {
    const { tube, job } = this;
    tube.crowding = CROWDING.filling;
    tube.reprice();
    for (let threshold = Infinity; threshold > 0 && !job.stopped; ) {
      let best = 0;
      for (let candidate = 0; candidate < tube.has.length; candidate++) {
        if (candidate % 65_536 === 0) await job.yield();
        if (tube.has[candidate] || tube.privates.isPrivate[candidate]) continue;
        const gain = tube.gain(candidate);
        if (gain >= threshold) tube.add(candidate);
        else best = Math.max(best, gain);
      }
      threshold = best > 0.01 ? best * SWEEP_SHARE : 0;
      job.report("selecting", 1 / (1 + threshold));
    }
  }

  /** Drops the least useful primers until `capacity` are left, and holds the tube to that. None may be implied. */
  async cutTo(capacity: number): Promise<void> {
    this.capacity = capacity;
    while (this.tube.chosen.size > capacity) {
      this.tube.remove(this.leastUseful(SAMPLE.cutting));
      await this.job.yield();
    }
  }

  /** Leaves the tube at the best set that it meets, less every primer that it can do without. */
  async anneal({ work, deadline = Infinity, repairOnly }: Effort): Promise<void> {
    const { tube, job, random } = this;
    tube.crowding = CROWDING.annealing;
    tube.reprice();
    const [began, startWork] = [Date.now(), tube.work];
    const elapsed = (): number =>
      Math.max((Date.now() - began) / Math.max(1, deadline - began), (tube.work - startWork) / work);
    const heat = this.capacity < Infinity ? FULL_HEAT : 1;
    const targets = Array.from(tube.cost.keys());
    let best = { score: tube.score, size: tube.size, chosen: [...tube.chosen] };
    let failing: number[] = [];
    for (let share = 0, round = 0; share < 1 && !job.stopped; share = elapsed(), round++) {
      if (round % 8 === 0 || failing.length < 256) failing = tube.failing ? tube.failures() : [];
      if (repairOnly && failing.length === 0) break;
      const temperature = heat * (repairOnly ? COLD : HOT + (COLD - HOT) * share);
      for (let move = 0; move < MOVES_PER_BREATH; move++) {
        const focused =
          repairOnly || (failing.length > 0 && random() < Math.min(FOCUS, (20 * failing.length) / targets.length));
        const target = this.pick(focused ? failing : targets);
        if (!repairOnly || tube.fails(target)) this.move(target, temperature);
        if (tube.score < best.score) best = { score: tube.score, size: tube.size, chosen: [...tube.chosen] };
      }
      if (round % 16 === 0) job.report("searching", share, { best: best.size });
      await job.yield();
    }
    tube.load(best.chosen);
    this.prune();
  }

  /** Removes every primer whose leaving does not worsen the score. */
  prune(): void {
    const { tube } = this;
    for (let size = Infinity; tube.chosen.size < size; ) {
      size = tube.chosen.size;
      for (const candidate of [...tube.chosen]) {
        const { score } = tube;
        tube.remove(candidate);
        if (tube.score > score) tube.add(candidate);
      }
    }
  }

  private move(target: number, temperature: number): void {
    const { tube, journal, touched, random } = this;
    const { energy } = tube;
    journal.length = 0;
    touched.clear();
    touched.add(target);
    tube.work += 50;
    const barred = this.evict(target);
    for (let more = 2; more > 0 && random() < MORE; more--) this.evict(this.pick([...touched]));
    this.refill(barred);
    for (const near of [...touched]) this.dropSpare(near);
    while (tube.chosen.size > this.capacity) {
      const candidate = this.leastUseful(SAMPLE.moving);
      tube.remove(candidate);
      journal.push(~candidate);
    }
    // Waiting for a random share to beat a power stands in for exp(), whose last bits differ between platforms.
    let chance = Math.max(0, 1 - (tube.energy - energy) / (16 * temperature));
    for (let squarings = 0; squarings < 4; squarings++) chance *= chance;
    if (random() < chance) return;
    for (const change of journal.reverse()) {
      if (change >= 0) tube.remove(change);
      else tube.add(~change);
    }
  }

  /** Removes one of the new primers that bind a target, and returns it, or -1 if there is none. */
  private evict(target: number): number {
    const listed = this.listedAt(target);
    if (listed.length === 0) return -1;
    const candidate = this.pick(listed);
    this.tube.remove(candidate);
    this.record(~candidate);
    return candidate;
  }

  /** Adds the best primers for the touched targets while any pays. Gains are found once, then checked in turn. */
  private refill(barred: number): void {
    const { tube, touched } = this;
    for (let short = [...touched], pass = 0; short.length > 0 && pass < 3; pass++) {
      const options: { candidate: number; gain: number; noise: number }[] = [];
      for (const target of short) {
        for (let flank = 2 * target; flank < 2 * target + 2 && tube.cost[target] > 0; flank++) {
          const option = this.bestOffer(flank, barred);
          if (option) options.push(option);
        }
      }
      options.sort((a, b) => b.gain + b.noise - a.gain - a.noise);
      const before = this.journal.length;
      for (const { candidate, gain } of options) {
        if (tube.has[candidate] || tube.gain(candidate) < gain) continue;
        tube.add(candidate);
        this.record(candidate);
      }
      short = this.journal.length > before ? short.filter((target) => tube.cost[target] > 0) : [];
    }
  }

  private bestOffer(flank: number, barred: number): { candidate: number; gain: number; noise: number } | undefined {
    const { tube, random } = this;
    const budget = tube.sites.budget[flank >> 1];
    // A site helps only if it is the nearest and makes at most one product; where one primer is lacking, exactly one.
    const floor = budget - tube.reach(flank ^ 1, 1);
    const fits = tube.needs(flank >> 1) === 1 ? budget - tube.reach(flank ^ 1, 0) : budget;
    const ceiling = Math.min(tube.reach(flank, 0) - 1, fits);
    let best: ReturnType<TubeSearch["bestOffer"]>;
    let mark = 0;
    const mostNoise = tube.fails(flank >> 1) && this.capacity === Infinity ? FAILING_NOISE : NOISE;
    for (const candidate of this.offers.within(flank, floor, ceiling)) {
      if (candidate === barred) continue;
      const least = Math.max(0, mark - mostNoise);
      const gain = tube.gain(candidate, least);
      if (gain <= least) continue;
      const noise = mostNoise * random();
      if (gain + noise <= mark) continue;
      mark = gain + noise;
      best = { candidate, gain, noise };
    }
    return best;
  }

  /** Removes the primers of a target that the last additions have made a burden. */
  private dropSpare(target: number): void {
    const { tube } = this;
    if (tube.bound[2 * target].length < 2 && tube.bound[2 * target + 1].length < 2) return;
    for (const candidate of this.listedAt(target)) {
      if (!tube.has[candidate]) continue;
      const { energy } = tube;
      tube.remove(candidate);
      if (tube.energy < energy) this.journal.push(~candidate);
      else tube.add(candidate);
    }
  }

  /** Of so many primers of the tube, taken at random, the one whose leaving costs least. */
  private leastUseful(sample: number): number {
    const { tube } = this;
    const chosen = [...tube.chosen];
    let least = { candidate: -1, energy: Infinity };
    for (let tries = 0; tries < sample; tries++) {
      const candidate = this.pick(chosen);
      tube.remove(candidate);
      if (tube.energy < least.energy) least = { candidate, energy: tube.energy };
      tube.add(candidate);
    }
    return least.candidate;
  }

  private listedAt(target: number): number[] {
    const { bound, sites } = this.tube;
    const listed: number[] = [];
    for (let flank = 2 * target; flank < 2 * target + 2; flank++) {
      for (const { candidate } of bound[flank]) if (candidate >= sites.keptCount) listed.push(candidate);
    }
    return listed;
  }

  private record(change: number): void {
    const { first, flank } = this.tube.entries;
    const candidate = change < 0 ? ~change : change;
    this.journal.push(change);
    for (let at = first[candidate]; at < first[candidate + 1]; at++) this.touched.add(flank[at] >> 1);
  }

  private pick(items: readonly number[]): number {
    return items[Math.floor(this.random() * items.length)];
  }
}
