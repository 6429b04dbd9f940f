import { type Candidate, flankOf, reachOf } from "../../model/candidate.js";

/** A target's remaining cost. assembly/patterns/gain.ts has the same two. */
function cost(missing: number, budget: number, shaped: boolean): number {
  if (missing <= 0) return 0;
  if (!shaped) return missing;
  const share = missing / budget;
  return missing === budget ? 1 : 0.36 + 0.525 * share * share;
}

/** How far a set of primers has come towards covering the targets. Primers can be added and taken out. */
export class CoverState {
  /** For each flank, the reach of its nearest site. */
  readonly reach: Uint16Array;
  /** The credit that all targets still lack: 0 once they are covered. */
  missing: number = 0;
  /** For each flank, the reaches of all its chosen sites. */
  private readonly sites: number[][];

  /** `budget` and `start` are as in a SiteTable. */
  constructor(
    readonly budget: Uint16Array,
    readonly start: Uint16Array,
    primers: readonly Candidate[] = [],
  ) {
    this.reach = start.slice();
    this.sites = Array.from(start, () => []);
    for (let target = 0; target < budget.length; target++) this.missing += this.missingOf(target);
    for (const primer of primers) this.add(primer);
  }

  missingOf(target: number): number {
    return Math.max(0, this.reach[2 * target] + this.reach[2 * target + 1] - this.budget[target]);
  }

  /** How much a primer would lower G-POT's missing credit, or the shaped cost. */
  gain({ keys }: Candidate, shaped: boolean = false): number {
    const { reach, budget } = this;
    let gain = 0;
    for (let at = 0; at < keys.length; ) {
      const target = flankOf(keys[at]) >> 1;
      let nearer = 0;
      for (; at < keys.length && flankOf(keys[at]) >> 1 === target; at++) {
        nearer += Math.max(0, reach[flankOf(keys[at])] - reachOf(keys[at]));
      }
      const missing = this.missingOf(target);
      gain += cost(missing, budget[target], shaped) - cost(missing - nearer, budget[target], shaped);
    }
    return gain;
  }

  add({ keys }: Candidate): void {
    for (const key of keys) {
      const flank = flankOf(key);
      this.sites[flank].push(reachOf(key));
      if (reachOf(key) < this.reach[flank]) this.move(flank, reachOf(key));
    }
  }

  remove({ keys }: Candidate): void {
    for (const key of keys) {
      const flank = flankOf(key);
      const sites = this.sites[flank];
      sites[sites.indexOf(reachOf(key))] = sites[sites.length - 1];
      sites.pop();
      if (reachOf(key) === this.reach[flank]) this.move(flank, Math.min(this.start[flank], ...sites));
    }
  }

  private move(flank: number, reach: number): void {
    this.missing -= this.missingOf(flank >> 1);
    this.reach[flank] = reach;
    this.missing += this.missingOf(flank >> 1);
  }
}
