// What a pattern's sites are worth, given the primers chosen so far.
import { CoverState, REACH_BITS, REACH_MASK } from "./sites";

/** One thread's view of the cover, with a trial pattern's sites laid over it. */
@unmanaged
export class CoverTrial {
  state: CoverState;
  /** Nonzero for the shaped cost, else G-POT's potential. bindings/solvers/patterns/pattern-cover.ts has the same two. */
  shaped: u32;
  /** u16 a flank, zero between trials: how much nearer the trial's sites come. */
  nearerPtr: usize;

  @inline reach(flank: u32): i32 {
    return this.state.reach(flank) - i32(load<u16>(this.nearerPtr + (flank << 1)));
  }

  @inline cost(missing: i32, budget: i32): f32 {
    if (missing <= 0) return 0;
    if (!this.shaped) return f32(missing);
    const share = f32(missing) / f32(budget);
    return missing === budget ? 1 : 0.36 + 0.525 * share * share;
  }

  /** What one more site would add. */
  gain(key: u32): f32 {
    const flank = key >>> REACH_BITS;
    const reach = this.reach(flank);
    const nearer = reach - i32(key & REACH_MASK);
    if (nearer <= 0) return 0;
    const budget = this.state.budget(flank);
    const missing = reach + this.reach(flank ^ 1) - budget;
    return this.cost(missing, budget) - this.cost(missing - nearer, budget);
  }

  /** Adds a site to the trial and returns its gain. */
  add(key: u32): f32 {
    const gain = this.gain(key);
    const flank = key >>> REACH_BITS;
    if (gain > 0) store<u16>(this.nearerPtr + (flank << 1), this.state.reach(flank) - i32(key & REACH_MASK));
    return gain;
  }

  @inline clear(key: u32): void {
    store<u16>(this.nearerPtr + ((key >>> REACH_BITS) << 1), 0);
  }
}
