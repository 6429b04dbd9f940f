// Nearest-neighbour thermodynamics of DNA, with the unified parameters of SantaLucia (1998).
// The tables are integers, so that the kernel, which is given copies, reaches the same verdicts.
import type { Settings } from "../model/settings.js";

export type Conditions = Pick<Settings, "sodium" | "magnesium" | "dntp" | "primerConcentration">;

/** By step, AA, AC, AG … TT: -ΔH in 100 cal/mol and -ΔS in 0.1 cal/(mol K). */
export const STEP_ENTHALPY: readonly number[] = [79, 84, 78, 72, 85, 80, 106, 78, 82, 98, 80, 84, 72, 82, 85, 79];
export const STEP_ENTROPY: readonly number[] = [
  222, 224, 210, 204, 227, 199, 272, 210, 222, 244, 199, 224, 213, 222, 227, 222,
];
/** The same for each end of a duplex, by base. */
export const END_ENTHALPY: readonly number[] = [-23, -1, -1, -23];
export const END_ENTROPY: readonly number[] = [-41, 28, 28, -41];
const SYMMETRY_ENTROPY = 14;
export const GAS_CONSTANT = 1.987;
export const ZERO_CELSIUS = 273.15;
/** Free energies are for 37 °C, and in hundredths of a kcal/mol. */
export const KELVIN = ZERO_CELSIUS + 37;
/** Hairpin loops of 3 to 10 bases (SantaLucia and Hicks 2004). */
const LOOPS = [350, 350, 330, 400, 420, 430, 450, 460];
/** The mismatch at the foot of a loop of 4 or more bases, as a typical value for all sequences. */
const LOOP_MISMATCH = -80;
export const SHORTEST_LOOP = 3;

/** ΔS that salt adds to each step, in cal/(mol K). Free magnesium counts as sodium (von Ahsen et al. 2001). */
export function saltEntropy({ sodium, magnesium, dntp }: Conditions): number {
  return 0.368 * Math.log((sodium + 120 * Math.sqrt(Math.max(0, magnesium - dntp))) / 1000);
}

/** The part of -ΔS that does not depend on the bases: Tm in kelvin is 1000 × enthalpy / (entropy + this). */
export function entropyOffset(conditions: Conditions, length: number, palindrome: boolean): number {
  const strands = conditions.primerConcentration / (palindrome ? 1e9 : 4e9);
  const entropy = (length - 1) * saltEntropy(conditions) + GAS_CONSTANT * Math.log(strands);
  return (palindrome ? SYMMETRY_ENTROPY : 0) - 10 * entropy;
}

/** The free energy of each step. All are negative, so that a longer stretch is always a stronger one. */
export function stepEnergies(conditions: Conditions): number[] {
  const salt = saltEntropy(conditions);
  return STEP_ENTHALPY.map((enthalpy, step) =>
    Math.min(-1, Math.round(-10 * enthalpy + (KELVIN * (STEP_ENTROPY[step] / 10 - salt)) / 10)),
  );
}

/** The free energy of closing a hairpin loop of this many bases. */
export function loopEnergy(bases: number): number {
  const loop = LOOPS[bases - SHORTEST_LOOP] ?? LOOPS[7] + 0.244 * GAS_CONSTANT * KELVIN * Math.log(bases / 10);
  return Math.round(loop) + (bases > SHORTEST_LOOP ? LOOP_MISMATCH : 0);
}
