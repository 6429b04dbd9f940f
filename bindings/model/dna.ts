const BASES = "ACGT";

/** IUPAC codes by the set they stand for: bit 0 is A, bit 1 C, bit 2 G and bit 3 T. */
export const IUPAC: string = "-ACMGRSVTWYHKDBN";
/** How many bases each set has. */
export const SET_SIZE: readonly number[] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
const COMPLEMENTS = "-TGKCYSBAWRDMHVN";

/** The set of bases that an upper-case IUPAC code stands for, or 0 for any other character. */
export function baseSet(code: string): number {
  return Math.max(IUPAC.indexOf(code), 0);
}

export function isPlain(sequence: string): boolean {
  return /^[ACGT]*$/.test(sequence);
}

export function reverseComplement(sequence: string): string {
  let result = "";
  for (let at = sequence.length - 1; at >= 0; at--) result += COMPLEMENTS[baseSet(sequence[at])];
  return result;
}

/** How many plain primers a sequence of IUPAC codes stands for. */
export function degeneracyOf(sequence: string): number {
  return (sequence.match(/[^ACGT]/g) ?? []).reduce((product, code) => product * SET_SIZE[baseSet(code)], 1);
}

/** The plain primers of a mixture, in alphabetical order. */
export function expand(sequence: string): string[] {
  if (isPlain(sequence)) return [sequence];
  // Runs of plain bases and ambiguous codes take turns.
  const parts = sequence.split(/([^ACGT])/);
  let heads = [parts[0]];
  for (let at = 1; at < parts.length; at += 2) {
    const [set, longer]: [number, string[]] = [baseSet(parts[at]), []];
    for (const head of heads)
      for (let base = 0; base < 4; base++) if ((set >> base) & 1) longer.push(head + BASES[base] + parts[at + 1]);
    heads = longer;
  }
  return heads;
}

/** The word of a plain primer: two bits a base, the 5' base highest. */
export function wordOf(sequence: string): bigint {
  let [high, low] = [0, 0];
  for (let at = 0; at < sequence.length; at++) {
    high = (high << 2) | (low >>> 30);
    low = (low << 2) | BASES.indexOf(sequence[at]);
  }
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

export function sequenceOf(word: bigint, length: number): string {
  const [high, low] = [Number(word >> 32n), Number(word & 0xffffffffn)];
  const letters: number[] = [];
  for (let at = length - 1; at >= 0; at--) letters.push(BASES.charCodeAt(((at < 16 ? low : high) >>> (2 * at)) & 3));
  return String.fromCharCode(...letters);
}
