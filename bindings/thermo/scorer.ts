// Scores primers for GC and melting temperature.
import { IUPAC, SET_SIZE } from "../model/dna.js";
import {
  type Conditions,
  END_ENTHALPY,
  END_ENTROPY,
  entropyOffset,
  STEP_ENTHALPY,
  STEP_ENTROPY,
  ZERO_CELSIUS,
} from "./nearest-neighbour.js";

/** The complement of each base set. */
const OPPOSITE = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

const lowestBase = (set: number): number => 31 - Math.clz32(set & -set);

/** For each base set, the mean of its bases' values, or 0 for the empty set. */
function meanBySet(values: readonly number[]): Float64Array {
  const sums = new Float64Array(16);
  for (let set = 1; set < 16; set++) sums[set] = sums[set & (set - 1)] + values[lowestBase(set)];
  return sums.map((sum, set) => sum && sum / SET_SIZE[set]);
}

/** For each step from one base set to the next, at 16 × first + second, the least of its plain steps; 0 for none. */
function leastByStep(values: readonly number[]): Float64Array {
  const table = new Float64Array(256);
  for (let first = 1; first < 16; first++) {
    const others = first & (first - 1);
    for (let second = 1; second < 16; second++) {
      const step = 16 * first + second;
      const plain = values[4 * lowestBase(first) + lowestBase(second)];
      if (others) table[step] = Math.min(table[16 * others + second], table[step - 16 * others]);
      else if (second & (second - 1)) table[step] = Math.min(table[step & (step - 1)], plain);
      else table[step] = plain;
    }
  }
  return table;
}

/** An oligo as steps from one base set to the next. It is reusable, so that scoring allocates nothing. */
export class Strand {
  length: number = 0;
  readonly steps: Uint8Array;
  /** The steps of its reverse complement. */
  readonly mates: Uint8Array;

  constructor(capacity: number) {
    this.steps = new Uint8Array(capacity);
    this.mates = new Uint8Array(capacity);
  }
}

/** IUPAC codes give the mean GC. */
export class Scorer {
  private readonly sets: Uint8Array = new Uint8Array(128);
  private readonly strong: Float64Array = meanBySet([0, 1, 1, 0]);
  private readonly enthalpy: Float64Array = leastByStep(STEP_ENTHALPY);
  private readonly entropy: Float64Array = leastByStep(STEP_ENTROPY);
  private readonly endEnthalpy: Float64Array = meanBySet(END_ENTHALPY);
  private readonly endEntropy: Float64Array = meanBySet(END_ENTROPY);
  private readonly offsets: Float64Array;

  constructor(conditions: Conditions, longest: number) {
    for (let set = 1; set < 16; set++) this.sets[IUPAC.charCodeAt(set)] = set;
    this.offsets = Float64Array.from({ length: 2 * longest + 2 }, (_, i) =>
      entropyOffset(conditions, i >> 1, i % 2 > 0),
    );
  }

  /** Reads upper-case IUPAC codes into `strand`. Any other character pairs with nothing. */
  read(sequence: string, strand: Strand = new Strand(sequence.length)): Strand {
    const { steps, mates } = strand;
    const { length } = sequence;
    let before = this.sets[sequence.charCodeAt(0)];
    for (let at = 1; at < length; at++) {
      const set = this.sets[sequence.charCodeAt(at)];
      steps[at - 1] = (before << 4) | set;
      mates[length - 1 - at] = (OPPOSITE[set] << 4) | OPPOSITE[before];
      before = set;
    }
    strand.length = length;
    return strand;
  }

  /** Per cent. */
  gc({ steps, length }: Strand): number {
    let count = this.strong[steps[0] >> 4];
    for (let at = 0; at < length - 1; at++) count += this.strong[steps[at] & 15];
    return (100 * count) / length;
  }

  /** °C, of a plain strand. */
  tm({ steps, mates, length }: Strand): number {
    const first = steps[0] >> 4;
    const last = steps[length - 2] & 15;
    let enthalpy = this.endEnthalpy[first] + this.endEnthalpy[last];
    let entropy = this.endEntropy[first] + this.endEntropy[last];
    let unlike = length & 1;
    for (let at = 0; at < length - 1; at++) {
      enthalpy += this.enthalpy[steps[at]];
      entropy += this.entropy[steps[at]];
      unlike |= steps[at] ^ mates[at];
    }
    return (1000 * enthalpy) / (entropy + this.offsets[2 * length + (unlike ? 0 : 1)]) - ZERO_CELSIUS;
  }
}
