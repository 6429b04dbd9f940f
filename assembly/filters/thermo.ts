// The melting temperature and strongest hairpin of a primer's word, equal to those of bindings/lab/scorer.ts.
import { lowBits, reverseBases } from "../lib/bits";

export const LOW_BITS: u64 = 0x5555555555555555;

@unmanaged
export class Thermo {
  /** i32 a step, then i32 an end base: 65,536 × heat + order. */
  meltingPtr: usize;
  /** f64: the order offset, and that of a palindrome. */
  offsetsPtr: usize;
  /** i32 a step, and i32 a loop length: free energies in hundredths of a kcal/mol. */
  stepsPtr: usize;
  loopsPtr: usize;
}

export function mateOf(word: u64, k: i32): u64 {
  return ~reverseBases(word) >>> u64(64 - 2 * k);
}

/** In kelvin. */
export function meltingPoint(thermo: Thermo, word: u64, k: i32): f64 {
  const ptr = thermo.meltingPtr;
  let rest = word;
  let sum = load<i32>(ptr + (u32(rest & 3) << 2), 64);
  for (let steps = k - 1; steps > 0; steps--, rest >>>= 2) sum += load<i32>(ptr + (u32(rest & 15) << 2));
  sum += load<i32>(ptr + (u32(rest) << 2), 64);
  const offset = load<f64>(thermo.offsetsPtr + (inline.always(mateOf(word, k)) === word ? 8 : 0));
  return (1000 * f64(sum >> 16)) / (f64(sum & 0xffff) + offset);
}

/** Tries each fold, in which base p pairs with base `fold` - p, and visits only the steps that pair. */
export function hairpinEnergy(thermo: Thermo, word: u64, k: i32): i32 {
  const mate = mateOf(word, k);
  let best = 0;
  for (let fold = 6; fold <= 2 * k - 8; fold++) {
    const shift = 2 * (k - 1 - fold);
    const unlike = word ^ (shift >= 0 ? mate >>> u64(shift) : mate << u64(-shift));
    const pairs = ~(unlike | (unlike >>> 1)) & LOW_BITS & (~u64(0) << u64(max(-shift, 0)));
    const steps = pairs & (pairs >>> 2) & inline.always(lowBits(fold - 5));
    let stem = 0;
    for (let rest = steps; rest !== 0; rest &= rest - 1) {
      const bit = ctz(rest);
      if ((((steps << 2) >>> bit) & 1) === 0) stem = 0;
      stem += load<i32>(thermo.stepsPtr + (u32((word >>> bit) & 15) << 2));
      best = min(best, stem + load<i32>(thermo.loopsPtr + ((fold - 3 - i32(bit)) << 2)));
    }
  }
  return best;
}
