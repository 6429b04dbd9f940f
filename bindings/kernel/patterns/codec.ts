// Primers to and from the bit planes of assembly/patterns/pattern.ts: for each base a u64, here as two u32.

import { baseSet, IUPAC } from "../../model/dna.js";
import { PATTERN_BYTES } from "../generated/patterns.js";

export const PATTERN_WORDS: number = PATTERN_BYTES / 4;

const halfOf = (position: number): number => (position < 16 ? 1 : 0);
const shiftOf = (position: number): number => 30 - 2 * (position & 15);

export function writePattern(sequence: string, into: Uint32Array, at: number = 0): void {
  into.fill(0, at, at + PATTERN_WORDS);
  for (let position = 0; position < 32; position++) {
    const set = position < sequence.length ? baseSet(sequence[sequence.length - 1 - position]) : 1;
    for (let base = 0; base < 4; base++)
      into[at + 2 * base + halfOf(position)] |= ((set >> base) & 1) << shiftOf(position);
  }
}

export function readPattern(from: Uint32Array, at: number, length: number): string {
  const codes: number[] = [];
  for (let position = length - 1; position >= 0; position--) {
    let set = 0;
    for (let base = 0; base < 4; base++)
      set |= ((from[at + 2 * base + halfOf(position)] >>> shiftOf(position)) & 1) << base;
    codes.push(IUPAC.charCodeAt(set));
  }
  return String.fromCharCode(...codes);
}

/** The plain primer of a site's word, which is the two u32 from `at`. */
export function readWord(from: Uint32Array, at: number, length: number): string {
  const codes: number[] = [];
  for (let position = length - 1; position >= 0; position--) {
    codes.push("ACGT".charCodeAt((from[at + halfOf(position)] >>> shiftOf(position)) & 3));
  }
  return String.fromCharCode(...codes);
}
