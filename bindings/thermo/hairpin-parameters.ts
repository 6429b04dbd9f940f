// What a hairpin's loop adds to the tables of a duplex, in 1 M sodium: SantaLucia and Hicks (2004).
// Scores must agree with Primer3's, so where it departs from the paper we follow it, and say so.
import type { Change } from "./duplex-parameters.js";

/** -ΔS of a loop of 3 to 30 bases. A longer one counts as 30. Loops have no ΔH. */
export const HAIRPIN_LOOPS: readonly number[] = [
  11.28, 11.28, 10.64, 12.89, 13.54, 13.86, 14.5, 14.83, 15.29, 16.12, 16.5, 16.44, 16.77, 17.08, 17.38, 17.73, 17.99,
  18.37, 18.61, 18.84, 19.05, 19.26, 19.66, 19.85, 20.04, 20.21, 20.38, 20.31,
];

/** ΔH of the special loops of three and four bases, written with their closing pair. They have no ΔS. */
// biome-ignore format: a table
export const SPECIAL_LOOPS: Readonly<Record<string, number>> = {
  AGNAT: -1.5, TGNAA: -1.5, SGNAS: -2,
  SAAACS: 0.7, SAACAS: 1, SGMGAS: -1.1, SGRAAS: -1.1, SGTGAS: -1.1, SGYAAS: -1.6, SGCTTS: 0.2, SGTTCS: 0.8,
  STTCGS: -0.2, STTTTS: -0.5, CGATAG: -1.5, GGATAC: -1.6, CGGGAG: -1, GGGGAC: -1.1,
};

/**
 * The special loops of four that also have a ΔS. Primer3's table has those in the wrong unit, a thousand times too
 * large, with the effect that it never forms them. A stem that ends in one is scored with the next larger loop.
 */
export const UNFORMED_LOOPS: readonly string[] = [
  ...["NAAAAN", "NCTTGN", "NGGGGN", "WAAACW", "WAACAW", "WGNRAW"],
  ...["WGATAW", "WGCTTW", "WGTTCW", "WTTCGW", "WTTTKW"],
];

/** Primer3's values for two bases that could pair but stand as a terminal mismatch, by x and p. */
// biome-ignore format: a row for each x
export const UNPAIRED_MATCHES: readonly (readonly Change[])[] = [
  [[-5, -13.5], [-6, -16.1], [-6, -16.1], [-5, -13.6]],
  [[-6, -16.1], [-7, -19.3], [-7, -19.3], [-6, -16.1]],
  [[-6, -16.1], [-7, -19.3], [-7, -19.3], [-6, -16.1]],
  [[-5, -14.2], [-6, -16.1], [-6, -16.1], [-5, -13.5]],
];
