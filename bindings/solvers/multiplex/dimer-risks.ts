// Predicts which words will form dimers in a tube, from the short stretches of the oligos that it is likely to hold. A
// dimer starts where one oligo's 3' end pairs with a stretch of another, the more likely the stronger that stretch is.
// When words are drawn again and again against the last draw, their ends settle on stretches whose complements are rare.
import { RISK_BASES } from "../../kernel/generated/multiplex.js";
import type { Risks } from "../../kernel/multiplex/shortlist.js";
import { type Conditions, stepEnergies } from "../../thermo/nearest-neighbour.js";

/** A paired stretch is e to this power more likely to grow into a dimer for each kcal/mol of its own. */
const GROWTH = 1.2;
/** Stretches of each of these lengths give an estimate. Short ones see the tube's make-up, and long ones its tails. */
const LENGTHS = [4, RISK_BASES];
/** Before anything is drawn, the tube is taken to hold this many oligos of random bases, of about this length. */
const PRIOR = { oligos: 100, bases: 20 };

/** The reverse complement of a stretch whose 3' base is lowest. */
function mateOf(stretch: number, length: number): number {
  let mate = 0;
  for (let at = 0; at < length; at++) mate = 4 * mate + 3 - ((stretch >> (2 * at)) & 3);
  return mate;
}

export class DimerRisks {
  /** For each length, how often each stretch ends an oligo and lies in one. */
  private readonly ends: Float64Array[] = LENGTHS.map((length) =>
    new Float64Array(4 ** length).fill(PRIOR.oligos / 4 ** length),
  );
  private readonly bodies: Float64Array[] = this.ends.map((counts) => counts.map((count) => count * PRIOR.bases));
  private readonly weights: Float64Array[];

  constructor(conditions: Conditions) {
    const steps = stepEnergies(conditions);
    this.weights = LENGTHS.map((length) => {
      const weights = new Float64Array(4 ** length).map((_, stretch) => {
        let energy = 0;
        for (let at = 0; at + 1 < length; at++) energy += steps[(stretch >> (2 * at)) & 15] / 100;
        return Math.exp(-GROWTH * energy);
      });
      const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
      return weights.map((weight) => (weight * 4 ** length) / mean);
    });
  }

  add(oligo: string): void {
    for (const [kind, length] of LENGTHS.entries()) {
      let [stretch, known] = [0, 0];
      for (const letter of oligo) {
        const base = "ACGT".indexOf(letter);
        [stretch, known] = base < 0 ? [0, 0] : [(4 * stretch + base) % 4 ** length, known + 1];
        if (known >= length) this.bodies[kind][stretch]++;
      }
      if (known >= length) this.ends[kind][stretch]++;
    }
  }

  /** Only their ratios mean anything. */
  get risks(): Risks {
    const against = (counts: readonly Float64Array[]): Float32Array =>
      new Float32Array(4 ** RISK_BASES).map((_, stretch) =>
        LENGTHS.reduce((sum, length, kind) => {
          const own = stretch % 4 ** length;
          return sum + this.weights[kind][own] * counts[kind][mateOf(own, length)];
        }, 0),
      );
    return { ends: against(this.bodies), bodies: against(this.ends) };
  }
}
