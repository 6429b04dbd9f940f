// Finds, for each 3' position of a flank, the shortest word that melts high enough.
import { sequenceOf } from "../model/dna.js";
import { LIMITS } from "../model/limits.js";
import type { Settings } from "../model/settings.js";
import {
  type Conditions,
  END_ENTHALPY,
  END_ENTROPY,
  entropyOffset,
  STEP_ENTHALPY,
  STEP_ENTROPY,
  ZERO_CELSIUS,
} from "./nearest-neighbour.js";

const [SHORTEST, LONGEST] = [4, LIMITS.matchedBases];
/** How far below and above the wanted Tm a primer may melt, in °C. */
const [BELOW, ABOVE] = [1, 2];

export interface MatchedWord {
  /** Bases between its 3' end and the edge that it faces. */
  gap: number;
  length: number;
  /** The two halves of its word. */
  low: number;
  high: number;
}

export class WordMatcher {
  private readonly offsets: Float64Array;
  private readonly least: number;
  private readonly most: number;

  constructor(settings: Conditions & Pick<Settings, "tm">) {
    this.offsets = Float64Array.from({ length: 2 * LONGEST + 2 }, (_, at) =>
      entropyOffset(settings, at >> 1, at % 2 > 0),
    );
    this.least = ZERO_CELSIUS + (settings.tm ?? 0) - BELOW;
    this.most = ZERO_CELSIUS + (settings.tm ?? 0) + ABOVE;
  }

  spell({ low, high, length }: MatchedWord): string {
    return sequenceOf((BigInt(high) << 32n) | BigInt(low), length);
  }

  /** The candidates on one side of `edge` of a packed sequence that lie within `reach` of it, by ascending gap. */
  wordsFacing(
    packed: { bases: Uint8Array; unknown: Uint8Array },
    edge: number,
    side: "left" | "right",
    reach: number,
  ): MatchedWord[] {
    // The flank as its primers read it, from the edge outward, with 4 for an unknown base.
    const codes = new Uint8Array(Math.max(0, reach) + 1).fill(4);
    for (let at = 0; at < reach; at++) {
      const position = side === "left" ? edge - 1 - at : edge + at;
      if ((packed.unknown[position >>> 3] >> (position & 7)) & 1) continue;
      codes[at] = ((packed.bases[position >>> 2] >> (2 * (position & 3))) & 3) ^ (side === "left" ? 0 : 3);
    }
    const words: MatchedWord[] = [];
    for (let gap = 0; gap < reach; gap++) {
      const word = codes[gap] < 4 && this.shortestAt(codes, gap);
      if (word) words.push(word);
    }
    return words;
  }

  private shortestAt(codes: Uint8Array, gap: number): MatchedWord | undefined {
    let [enthalpy, entropy] = [END_ENTHALPY[codes[gap]], END_ENTROPY[codes[gap]]];
    let [low, high] = [codes[gap], 0];
    for (let length = 2; length <= LONGEST; length++) {
      const base = codes[gap + length - 1];
      if (base > 3) return undefined;
      enthalpy += STEP_ENTHALPY[4 * base + codes[gap + length - 2]];
      entropy += STEP_ENTROPY[4 * base + codes[gap + length - 2]];
      if (length <= 16) low |= base << (2 * length - 2);
      else high |= base << (2 * length - 34);
      let paired = 0;
      while (paired < length && codes[gap + paired] + codes[gap + length - 1 - paired] === 3) paired++;
      const offset = this.offsets[2 * length + Number(paired === length)];
      const kelvin = (1000 * (enthalpy + END_ENTHALPY[base])) / (entropy + END_ENTROPY[base] + offset);
      if (kelvin < this.least || length < SHORTEST) continue;
      return kelvin <= this.most ? { gap, length, low: low >>> 0, high: high >>> 0 } : undefined;
    }
    return undefined;
  }
}
