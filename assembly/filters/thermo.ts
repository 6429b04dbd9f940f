// The melting temperature and hairpin of a primer's word, equal to those that a result gives.
import { bestHairpins, Folding, foldPairs, hundredthsOf } from "../dimers/fold";
import { loadBases, lowBits, reverseBases } from "../lib/bits";

export const LOW_BITS: u64 = 0x5555555555555555;

@unmanaged
export class Thermo {
  /** i32 a step, then i32 an end base: 65,536 × enthalpy + entropy. */
  meltingPtr: usize;
  /** f64: the entropy offset, and that of a palindrome. */
  offsetsPtr: usize;
  /** Where hairpins are filtered, a list of as many pointers to a Folding as there are threads, which ends in 0. */
  foldingsPtr: usize;
}

export function mateOf(word: u64, k: i32): u64 {
  return ~reverseBases(word) >>> u64(64 - 2 * k);
}

function meltingStep(meltingPtr: usize, bases: u64): i32 {
  return load<i32>(meltingPtr + (u32(bases & 15) << 2));
}

function meltingSteps(meltingPtr: usize, word: u64, k: i32): i32 {
  let sum = 0;
  for (let step = 0; step < k - 1; step++) sum += meltingStep(meltingPtr, word >>> u64(2 * step));
  return sum;
}

function kelvin(meltingPtr: usize, offsetsPtr: usize, steps: i32, word: u64, mate: u64): f64 {
  // An end counts the same on either strand, and the mate's lowest base pairs with the word's highest.
  const sum =
    steps + load<i32>(meltingPtr + (u32(word & 3) << 2), 64) + load<i32>(meltingPtr + (u32(mate & 3) << 2), 64);
  return (1000 * f64(sum >> 16)) / (f64(sum & 0xffff) + load<f64>(offsetsPtr + (u32(word === mate) << 3)));
}

/** In kelvin. */
export function meltingPoint(thermo: Thermo, word: u64, k: i32): f64 {
  return kelvin(thermo.meltingPtr, thermo.offsetsPtr, meltingSteps(thermo.meltingPtr, word, k), word, mateOf(word, k));
}

/** Which of the 64 sites at `basesPtr` melt outside a range. The sum over the steps rolls from site to site. */
export function meltingOutside(thermo: Thermo, basesPtr: usize, k: i32, least: f64, most: f64): u64 {
  const meltingPtr = thermo.meltingPtr;
  const offsetsPtr = thermo.offsetsPtr;
  const mask = lowBits(2 * k);
  const top = u64(2 * k - 2);
  let word = load<u64>(basesPtr) & mask;
  let mate = mateOf(word, k);
  let steps = meltingSteps(meltingPtr, word, k);
  let outside: u64 = 0;
  for (let half = 0; half < 64; half += 32) {
    let coming = loadBases(basesPtr, half + k);
    for (let site = 0; site < 32; site++, coming >>>= 2) {
      const tm = inline.always(kelvin(meltingPtr, offsetsPtr, steps, word, mate));
      outside = rotr<u64>(outside | u64(tm < least) | u64(tm > most), 1);
      steps -= inline.always(meltingStep(meltingPtr, word));
      word = (word >>> 2) | ((coming & 3) << top);
      mate = ((mate << 2) | (~coming & 3)) & mask;
      steps += inline.always(meltingStep(meltingPtr, mate));
    }
  }
  return outside;
}

/** Takes a Folding that no other thread has, since those who ask about a word do not know their thread. */
function borrow(thermo: Thermo): Folding {
  let ptr = thermo.foldingsPtr;
  if (ASC_FEATURE_THREADS) {
    while (atomic.xchg<u32>(load<usize>(ptr), 1, offsetof<Folding>("taken")) !== 0) {
      ptr = load<usize>(ptr, 4) ? ptr + 4 : thermo.foldingsPtr;
    }
  }
  return load<Folding>(ptr);
}

function giveBack(folding: Folding): void {
  if (ASC_FEATURE_THREADS) atomic.store<u32>(changetype<usize>(folding), 0, offsetof<Folding>("taken"));
}

/** In hundredths of a kcal/mol. A word has its 3' base lowest, and a Folding its 5' base first. */
export function hairpinEnergy(thermo: Thermo, word: u64, k: i32): i32 {
  const folding = borrow(thermo);
  for (let at = 0; at < k; at++) store<u8>(folding.basesPtr + k - at, u32(word >>> u64(2 * at)) & 3);
  foldPairs(folding, k, k);
  const energy = hundredthsOf(folding, bestHairpins(folding, 1, k));
  giveBack(folding);
  return energy;
}

/** Which of the 64 sites at `basesPtr` have a hairpin at or below `limit`. Each structure is found once for all its sites. */
export function hairpinsWithin(thermo: Thermo, basesPtr: usize, k: i32, limit: i32): u64 {
  const folding = borrow(thermo);
  const n = 63 + k;
  for (let at = 0; at < n; at++) store<u8>(folding.basesPtr + n - at, u32(loadBases(basesPtr, at)) & 3);
  foldPairs(folding, n, k);
  let found: u64 = 0;
  for (let site = 0; site < 64; site++) {
    found |= u64(hundredthsOf(folding, bestHairpins(folding, 64 - site, n - site)) <= limit) << u64(site);
  }
  giveBack(folding);
  return found;
}
