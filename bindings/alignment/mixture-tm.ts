// The range of Tm over the members of a degenerate word, without listing them. A duplex melts at T or above where
// 1000 ΔH - T ΔS is not negative. That is a sum over its steps, so the least and the most over all members follow from one
// walk along the word, as in Viterbi's algorithm.
import { primerKind } from "../model/primer-kind.js";
import type { Settings } from "../model/settings.js";
import {
  END_ENTHALPY,
  END_ENTROPY,
  entropyOffset,
  STEP_ENTHALPY,
  STEP_ENTROPY,
  ZERO_CELSIUS,
} from "../thermo/nearest-neighbour.js";

/** In °C from `tm`: the range of plain primers, which the middle of a mixture's must reach, and the furthest that a member may lie. */
const TM = { below: 1, above: 2, most: 7 };
/** Degrees are worked out with one member's entropy for all, which can be off by this much. */
const MARGIN = 0.2;

export class MixtureTm {
  /** Of the word last fitted: by how many °C its furthest member melts outside the range of plain primers. */
  excess: number = 0;
  /** Even its weakest member is above that range, so it is no primer until it has been widened. */
  warm: boolean = false;
  readonly longest: number;
  private readonly shortest: number;
  private readonly kelvin: number;
  /** By step, as it is met when walking along the plus strand and against it. */
  private readonly steps: Float64Array[];
  private readonly ends: Float64Array;
  private readonly offsets: Float64Array;
  /** The least and the most sums by last base, for the present position and the one before. */
  private readonly sums: Float64Array = new Float64Array(16);

  constructor(tm: number, settings: Settings) {
    ({ shortest: this.shortest, longest: this.longest } = primerKind({ ...settings, tm }));
    const kelvin = tm - TM.below + ZERO_CELSIUS;
    const along = Float64Array.from(STEP_ENTHALPY, (enthalpy, step) => 1000 * enthalpy - kelvin * STEP_ENTROPY[step]);
    this.kelvin = kelvin;
    this.steps = [along, along.map((_, step) => along[4 * (step & 3) + (step >> 2)])];
    this.ends = Float64Array.from(END_ENTHALPY, (enthalpy, base) => 1000 * enthalpy - kelvin * END_ENTROPY[base]);
    this.offsets = Float64Array.from({ length: this.longest + 1 }, (_, length) =>
      entropyOffset(settings, length, false),
    );
  }

  /**
   * The fewest bases, and at least `fewest`, at which it melts high enough, or 0 where there are none or it melts too high.
   * `sets` are bases of the plus strand from the primer's 3' end on, and 0 where there is none.
   */
  fit(sets: Uint8Array, minus: boolean, fewest: number = this.shortest): number {
    const { sums, ends, offsets } = this;
    const steps = this.steps[minus ? 0 : 1];
    let entropy = 0;
    for (let at = 0; at < this.longest && sets[at] > 0; at++) {
      const now = 8 * (at & 1);
      let least = Infinity;
      let most = -Infinity;
      for (let rest = sets[at]; rest; rest &= rest - 1) {
        const base = 31 - Math.clz32(rest & -rest);
        let low = at === 0 ? ends[base] : Infinity;
        let high = at === 0 ? ends[base] : -Infinity;
        for (let others = at === 0 ? 0 : sets[at - 1]; others; others &= others - 1) {
          const before = 31 - Math.clz32(others & -others);
          low = Math.min(low, sums[8 - now + before] + steps[4 * before + base]);
          high = Math.max(high, sums[12 - now + before] + steps[4 * before + base]);
        }
        sums[now + base] = low;
        sums[now + 4 + base] = high;
        least = Math.min(least, low + ends[base]);
        most = Math.max(most, high + ends[base]);
      }
      if (at > 0) {
        const one = 31 - Math.clz32(sets[at - 1]);
        const other = 31 - Math.clz32(sets[at]);
        entropy += STEP_ENTROPY[minus ? 4 * one + other : 4 * other + one];
      }
      const needed = this.kelvin * offsets[at + 1];
      if (least + most < 2 * needed || at + 1 < fewest) continue;
      const weakest = (least - needed) / (entropy + offsets[at + 1]) - TM.below;
      const strongest = (most - needed) / (entropy + offsets[at + 1]) - TM.below;
      if (weakest < MARGIN - TM.most) continue;
      this.excess = Math.max(0, -TM.below - weakest, strongest - TM.above);
      this.warm = weakest > TM.above - MARGIN;
      return strongest <= TM.most - MARGIN ? at + 1 : 0;
    }
    return 0;
  }
}
