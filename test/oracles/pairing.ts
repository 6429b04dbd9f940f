// Hairpins of plain sequences, by trying every stretch. Energies are in hundredths of a kcal/mol.
import { loopEnergy, stepEnergies } from "../../bindings/thermo/nearest-neighbour.js";

export const CONDITIONS = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50 };

const pairs = (a, b) => ["AT", "TA", "CG", "GC"].includes(a + b);
const stepAt = (sequence, at) => 4 * "ACGT".indexOf(sequence[at]) + "ACGT".indexOf(sequence[at + 1]);

export function naiveHairpin(sequence, conditions = CONDITIONS) {
  const steps = stepEnergies(conditions);
  let best = 0;
  for (let i = 0; i < sequence.length; i++) {
    for (let j = i; j < sequence.length; j++) {
      if (!pairs(sequence[i], sequence[j])) continue;
      let stem = 0;
      for (let n = 1; j - i - 2 * n - 1 >= 3 && pairs(sequence[i + n], sequence[j - n]); n++) {
        stem += steps[stepAt(sequence, i + n - 1)];
        best = Math.min(best, stem + loopEnergy(j - i - 2 * n - 1));
      }
    }
  }
  return best;
}
