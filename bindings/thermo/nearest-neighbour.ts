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
/** Free energies are for 37 °C. */
export const KELVIN = ZERO_CELSIUS + 37;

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

/** The free energy of each step, in hundredths of a kcal/mol. All are negative, so that a longer stretch is always a stronger one. */
export function stepEnergies(conditions: Conditions): number[] {
  const salt = saltEntropy(conditions);
  return STEP_ENTHALPY.map((enthalpy, step) =>
    Math.min(-1, Math.round(-10 * enthalpy + (KELVIN * (STEP_ENTROPY[step] / 10 - salt)) / 10)),
  );
}
