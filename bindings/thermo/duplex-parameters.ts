// What imperfect duplexes add to nearest-neighbour.ts, as [ΔH in kcal/mol, ΔS in cal/(mol K)] in 1 M sodium.
// Each table is by a pair x·y and the bases after it, 5'-x p-3' over 3'-y q-5', with x, p and q in the order A, C, G, T.
// Scores must agree with Primer3's, so where it departs from a paper we follow it, and say so.

export type Change = readonly [enthalpy: number, entropy: number];

/** SantaLucia and Hicks (2004), Annu. Rev. Biophys. Biomol. Struct. 33:415. */
export const INITIATION: Change = [0.2, -5.7];
export const TERMINAL_AT: Change = [2.2, 6.9];

/**
 * Half of a single mismatch, by x and then the twelve p·q that do not pair.
 * - G·T: Allawi and SantaLucia (1997), Biochemistry 36:10581.
 * - G·A and A·C: Allawi and SantaLucia (1998), Biochemistry 37:2170 and 37:9435.
 * - C·T: Allawi and SantaLucia (1998), Nucleic Acids Res. 26:2694.
 * - A·A, C·C, G·G and T·T: Peyret et al. (1999), Biochemistry 38:3468.
 * Primer3 2.6.1 lacks TA over AA, so its energy is higher where the best structure holds that mismatch.
 */
// biome-ignore format: a row for each x
export const SINGLE_MISMATCHES: readonly (readonly Change[])[] = [
  [[1.2, 1.7], [2.3, 4.6], [-0.6, -2.3], [5.3, 14.6], [-0.01, -4.4], [0.7, 0.2], [-0.7, -2.3], [-3.1, -9.5], [1, 0.9], [-1.2, -6.2], [-2.5, -8.3], [-2.7, -10.8]],
  [[-0.9, -4.2], [1.9, 3.7], [-0.7, -2.3], [0.6, -0.6], [-1.5, -7.2], [-0.8, -4.5], [-4, -13.2], [-4.9, -15.3], [-4.1, -11.7], [-1.5, -6.1], [-2.8, -8], [-5, -15.8]],
  [[-2.9, -9.8], [5.2, 14.2], [-0.6, -1], [-0.7, -3.8], [3.6, 8.9], [2.3, 5.4], [0.5, 3.2], [-6, -15.8], [3.3, 10.4], [5.2, 13.5], [-4.4, -12.3], [-2.2, -8.4]],
  [[4.7, 12.9], [3.4, 8], [0.7, 0.7], [7.6, 20.2], [6.1, 16.4], [1.2, 0.7], [3, 7.4], [1.6, 3.6], [-0.1, -1.7], [1, 0.7], [-1.3, -5.3], [0.2, -1.5]],
];

/**
 * A mismatch at the end of a duplex or of a larger loop, in the same order: SantaLucia and Peyret (2001), patent
 * application WO 01/94611.
 * The ΔH of GG over CG is Primer3's, though it looks a tenth of what its ΔS calls for.
 */
// biome-ignore format: a row for each x
export const TERMINAL_MISMATCHES: readonly (readonly Change[])[] = [
  [[-3.1, -7.8], [-1.6, -4], [-1.9, -4.4], [-1.8, -3.8], [-0.1, -0.5], [-0.9, -1.7], [-2.5, -5.9], [-1.1, -2.1], [-3.2, -8.7], [-2.3, -6.3], [-3.5, -9.4], [-2.4, -6.5]],
  [[-4.3, -10.7], [-2.6, -5.9], [-3.9, -9.6], [-2.7, -6], [-2.1, -5.1], [-3.2, -8], [-6, -15.5], [-3.8, -9.5], [-3.8, -9], [-3.9, -10.6], [-6.6, -18.7], [-6.1, -16.9]],
  [[-8, -22.5], [-5, -13.8], [-4.3, -11.1], [-3.2, -7.1], [-3.9, -10.6], [-4.9, -13.5], [-4.6, -11.4], [-0.7, -19.2], [-5.7, -15.9], [-3, -7.8], [-5.9, -16.1], [-7.4, -21.2]],
  [[-2.5, -6.3], [-2.3, -5.9], [-2, -4.7], [-2.7, -7], [-0.7, -1.3], [-2.5, -6.3], [-2.4, -5.8], [-1.1, -2.7], [-3.9, -10.5], [-0.7, -1.2], [-3.6, -9.8], [-3.2, -8.9]],
];

/** A dangling p, by x and p, and a dangling q, by x and q: Bommarito et al. (2000), Nucleic Acids Res. 28:1929. */
// biome-ignore format: a row for each x
export const DANGLING_3: readonly (readonly Change[])[] = [
  [[-0.5, -1.1], [4.7, 14.2], [-4.1, -13.1], [-3.8, -12.6]],
  [[-5.9, -16.5], [-2.6, -7.4], [-3.2, -10.4], [-5.2, -15]],
  [[-2.1, -3.9], [-0.2, -0.1], [-3.9, -11.2], [-4.4, -13.1]],
  [[-0.7, -0.8], [4.4, 14.9], [-1.6, -3.6], [2.9, 10.4]],
];
// biome-ignore format: a row for each x
export const DANGLING_5: readonly (readonly Change[])[] = [
  [[-2.9, -7.6], [-4.1, -13], [-4.2, -15], [-0.2, -0.5]],
  [[-3.7, -10], [-4, -11.9], [-3.9, -10.9], [-4.9, -13.8]],
  [[-6.3, -17.1], [-4.4, -12.6], [-5.1, -14], [-4, -10.9]],
  [[0.2, 2.3], [0.6, 3.3], [-1.1, -1.6], [-6.9, -20]],
];

/**
 * -ΔS of a bulge of 1 to 30 bases, and of an internal loop of 3 to 30: SantaLucia and Hicks (2004), with Primer3's values
 * for the sizes that the paper leaves out. Loops have no ΔH.
 */
export const BULGES: readonly number[] = [
  12.89, 9.35, 9.99, 10.31, 10.64, 11.28, 11.92, 12.57, 13.21, 13.86, 14.32, 14.5, 14.89, 15.47, 15.81, 16.12, 16.41,
  16.76, 17.02, 17.08, 17.32, 17.55, 17.76, 17.97, 18.05, 18.24, 18.42, 18.6, 18.77, 19.02,
];
export const INTERNAL_LOOPS: readonly number[] = [
  10.31, 11.6, 12.89, 14.18, 14.83, 15.47, 15.79, 15.79, 16.26, 16.76, 17.15, 17.41, 17.74, 18.05, 18.34, 18.7, 18.96,
  19.02, 19.25, 19.48, 19.7, 19.9, 20.31, 20.5, 20.68, 20.86, 21.03, 21.28,
];
/** kcal/mol for each base by which one side of an internal loop is the longer. */
export const ASYMMETRY = 0.3;
