// The melting temperature and strongest hairpin of a primer's word, equal to those of bindings/thermo/scorer.ts.
import { loadBases, lowBits, reverseBases } from "../lib/bits";

export const LOW_BITS: u64 = 0x5555555555555555;
const SHORTEST_LOOP = 3;
/** Three pairs and a loop: under any salt that the options allow, two pairs do not pay for a loop. */
const SHORTEST_HAIRPIN = 9;

@unmanaged
export class Thermo {
  /** i32 a step, then i32 an end base: 65,536 × enthalpy + entropy. */
  meltingPtr: usize;
  /** f64: the entropy offset, and that of a palindrome. */
  offsetsPtr: usize;
  /** i32 a step, and i32 a loop length: free energies in hundredths of a kcal/mol. */
  stepsPtr: usize;
  loopsPtr: usize;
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

/** Marks the bases that do not pair with the lowest one of `base`. */
function unpaired(bases: u64, base: u64): u64 {
  return ~(bases ^ ((base & 3) * LOW_BITS));
}

/** Marks each of the first `length` bases that closes a stem of at least three pairs with base 0. */
function stemEnds(bases: u64, length: i32): u64 {
  const open =
    inline.always(unpaired(bases, bases)) |
    inline.always(unpaired(bases << 2, bases >>> 2)) |
    inline.always(unpaired(bases << 4, bases >>> 4));
  return ~(open | (open >>> 1)) & (LOW_BITS << (2 * SHORTEST_HAIRPIN - 2)) & inline.always(lowBits(2 * length));
}

/** The strongest hairpin whose outermost pair is base 0 and base `end`. */
function foldEnergy(thermo: Thermo, bases: u64, end: i32): i32 {
  let stem = 0;
  let best = 0;
  for (let inner = 1; end - 2 * inner > SHORTEST_LOOP; inner++) {
    if ((((bases >>> u64(2 * inner)) ^ (bases >>> u64(2 * (end - inner)))) & 3) !== 3) break;
    stem += load<i32>(thermo.stepsPtr + (u32((bases >>> u64(2 * inner - 2)) & 15) << 2));
    best = min(best, stem + load<i32>(thermo.loopsPtr + ((end - 2 * inner - 1) << 2)));
  }
  return best;
}

export function hairpinEnergy(thermo: Thermo, word: u64, k: i32): i32 {
  let best = 0;
  for (let start = 0; start <= k - SHORTEST_HAIRPIN; start++) {
    const bases = word >>> u64(2 * start);
    for (let ends = inline.always(stemEnds(bases, k - start)); ends !== 0; ends &= ends - 1) {
      best = min(best, foldEnergy(thermo, bases, i32(ctz(ends) >>> 1)));
    }
  }
  return best;
}

/** Which of the 64 sites at `basesPtr` hold a hairpin at or below `limit`. Each is found once for all its sites. */
export function hairpinsWithin(thermo: Thermo, basesPtr: usize, k: i32, limit: i32): u64 {
  let found: u64 = 0;
  for (let start = 0; start < 64 + k - SHORTEST_HAIRPIN; start++) {
    const bases = inline.always(loadBases(basesPtr, start));
    for (let ends = inline.always(stemEnds(bases, k)); ends !== 0; ends &= ends - 1) {
      const end = i32(ctz(ends) >>> 1);
      if (foldEnergy(thermo, bases, end) <= limit) found |= lowBits(start + 1) & ~lowBits(start + end + 1 - k);
    }
  }
  return found;
}
