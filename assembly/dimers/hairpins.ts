import { bestHairpins, celsiusOf, Folding, foldPairs, hundredthsOf } from "./fold";
import { INERT } from "./oligos";

/** A, C, G and T are 0 to 3, and any other letter is inert. */
function baseOf(letter: u32): u32 {
  const base = ((letter >>> 1) ^ (letter >>> 2)) & 3;
  return ((0x54474341 >>> (base << 3)) & 255) === letter ? base : INERT;
}

/**
 * Writes the f32 ΔG in kcal/mol and Tm in °C of each plain oligo's hairpin. Oligo n is the letters from u32 offset n
 * to offset n + 1 of `startsPtr`. `foldingsPtr` has a pointer to a Folding for each thread.
 */
export function foldOligos(
  foldingsPtr: usize,
  lettersPtr: usize,
  startsPtr: usize,
  energiesPtr: usize,
  meltingPtr: usize,
  from: u32,
  to: u32,
  thread: u32,
): void {
  const folding = load<Folding>(foldingsPtr + (thread << 2));
  for (let oligo = from; oligo < to; oligo++) {
    const start = load<u32>(startsPtr + (oligo << 2));
    const n = i32(load<u32>(startsPtr + (oligo << 2), 4) - start);
    for (let at = 0; at < n; at++) store<u8>(folding.basesPtr + at, baseOf(load<u8>(lettersPtr + start + at)), 1);
    foldPairs(folding, n, n);
    const best = bestHairpins(folding, 1, n);
    store<f32>(energiesPtr + (oligo << 2), f32(f64(hundredthsOf(folding, best)) / 100));
    store<f32>(meltingPtr + (oligo << 2), f32(floor(10 * celsiusOf(folding, best) + 0.5) / 10));
  }
}
