// Tm-matched candidates. Each 3' position has at most one: the shortest word that ends there, is no shorter than the
// flanks' own words and melts high enough, if it does not melt too high. Wherever that word occurs it is the candidate,
// so a primer keeps one identity. A position costs one table look-up for each base of its word.
import { Lengths } from "../filters/lengths";
import { mateOf } from "../filters/thermo";
import { loadBases, loadBits, lowBits } from "../lib/bits";
import { Flanks } from "../lib/flanks";

@unmanaged
export class Matching {
  /** The range of melting points, in kelvin. */
  least: f64;
  most: f64;
  longest: i32;
  /** As `Thermo.meltingPtr`. */
  meltingPtr: usize;
  /** Two f64 for each length from 0: the entropy offset, and that of a palindrome. */
  offsetsPtr: usize;
}

/** The length of the candidate among the first `shortest` to `longest` of these bases, or 0. */
function matchedLength(matching: Matching, bases: u64, shortest: i32, longest: i32): i32 {
  const meltingPtr = matching.meltingPtr;
  let sum = load<i32>(meltingPtr + (u32(bases & 3) << 2), 64);
  let rest = bases;
  for (let length = 2; length <= longest; length++) {
    sum += load<i32>(meltingPtr + (u32(rest & 15) << 2));
    rest >>>= 2;
    if (length < shortest) continue;
    const whole = sum + load<i32>(meltingPtr + (u32(rest & 3) << 2), 64);
    const word = bases & lowBits(2 * length);
    const palindrome = (length & 1) === 0 && ((rest ^ bases) & 3) === 3 && word === mateOf(word, length);
    const enthalpy = 1000 * f64(whole >> 16);
    const entropy = f64(whole & 0xffff) + load<f64>(matching.offsetsPtr + (length << 4) + (u32(palindrome) << 3));
    if (enthalpy >= matching.least * entropy) return enthalpy <= matching.most * entropy ? length : 0;
  }
  return 0;
}

/** Writes the length of the candidate at each clean site. A task over the targets. */
export function matchFlanks(
  matching: Matching,
  flanks: Flanks,
  lengths: Lengths,
  from: u32,
  to: u32,
  _thread: u32,
): void {
  const k = flanks.k;
  for (let flank = from << 1; flank < to << 1; flank++) {
    const sites = flanks.budget(flank >>> 1) - 2 * k + 1;
    for (let site = 0; site < sites; site++) {
      // A longer word is clean where each word of k bases within it is.
      const cleanRun = min(i32(ctz(~loadBits(flanks.clean(flank), site))), sites - site);
      if (cleanRun === 0) continue;
      const longest = min(matching.longest, k + cleanRun - 1);
      const length = matchedLength(matching, loadBases(flanks.bases(flank), site), k, longest);
      store<u8>(lengths.of(flanks, flank) + site, length);
    }
  }
}
