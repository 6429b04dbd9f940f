// For each base of a consensus and each strand, the primer that ends there and suits the genomes best. It starts as the
// consensus, and is widened by one base at a time: the one that brings most genomes near a match for its degeneracy.
import { IUPAC, reverseComplement, SET_SIZE } from "../model/dna.js";
import type { Settings } from "../model/settings.js";
import { type Alignment, DELETED, INSERTED, UNKNOWN } from "./alignment.js";
import { MixtureTm } from "./mixture-tm.js";

/** The share of the genomes that an alternate must win. */
export const ALTERNATE_PRICE: number = 0.005;
/** What a primer may give up, as a share of the genomes, for one member fewer, and for each squared °C of Tm out of range. */
const PRICE = { member: 0.0008, excess: 0.001 };
/** The same for an ambiguous base, by its place from the 3' end. The last base is always plain. */
const END_PRICES = [Infinity, 0.03, 0.02, 0.005, 0.005];
/** What a base is worth in a genome that has two mismatches, and more, where it is 1 in a genome that has no other. */
const PARTIAL = { two: 0.4, more: 0.1 };

export interface Word {
  /** 5' to 3'. */
  sequence: string;
  /** The share of the genomes that it matches, less the price of its ambiguous bases. */
  worth: number;
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class Words {
  private readonly melting: MixtureTm;
  private readonly known: Map<number, Word | undefined> = new Map();
  /** The word in hand: its bases on the plus strand from its 3' end on, the position of that end, and its direction. */
  private readonly sets: Uint8Array;
  private end: number = 0;
  private step: number = 1;
  /** The genomes with at least one, two and three mismatches, those with an insertion or deletion, and those with no data. */
  private readonly one: Int32Array;
  private readonly two: Int32Array;
  private readonly three: Int32Array;
  private readonly broken: Int32Array;
  private readonly missing: Int32Array;
  /** By four times the place in the word, plus the base. */
  private readonly gains: Float64Array;

  constructor(
    private readonly alignment: Alignment,
    private readonly settings: Settings,
  ) {
    this.melting = new MixtureTm(settings.tm as number, settings);
    this.sets = new Uint8Array(this.melting.longest);
    this.gains = new Float64Array(4 * this.melting.longest);
    [this.one, this.two, this.three, this.broken, this.missing] = [0, 1, 2, 3, 4].map(
      () => new Int32Array(alignment.width),
    );
  }

  /** The primer whose 3' base pairs at `end`. A `minus` one reads towards the start of the consensus. */
  at(end: number, minus: boolean): Word | undefined {
    const key = 2 * end + Number(minus);
    if (!this.known.has(key)) this.known.set(key, this.choose(end, minus));
    return this.known.get(key);
  }

  private choose(end: number, minus: boolean): Word | undefined {
    const { sets, melting } = this;
    [this.end, this.step] = [end, minus ? 1 : -1];
    for (let at = 0; at < sets.length; at++) sets[at] = this.plainAt(at);
    if ((this.settings.alternates ?? 1) > 1) {
      const length = melting.fit(sets, minus);
      return length === 0 || melting.warm
        ? undefined
        : this.word(sets.subarray(0, length), this.shareWithAlternates(length));
    }
    let [best, worth] = this.widen();
    if (worth === -Infinity) return undefined;
    // The shortest mixture melts low on the whole, so a further base may suit the other primers better.
    for (let at = 0; at < sets.length; at++) sets[at] = best[at] ?? this.plainAt(at);
    while (this.membersOf(best.length) > 1 && melting.fit(sets, minus, best.length + 1) === best.length + 1) {
      const own = this.worthOf(best.length + 1);
      if (own <= worth) break;
      [best, worth] = [sets.slice(0, best.length + 1), own];
    }
    return this.word(best, worth);
  }

  /** The best of the words on the way from the one in hand to the widest. */
  private widen(): [sets: Uint8Array, worth: number] {
    const { sets, melting, gains } = this;
    let [best, worth] = [sets, -Infinity];
    for (let length = melting.fit(sets, this.step > 0); length > 0; ) {
      const members = this.membersOf(length);
      if (members > this.settings.degeneracy) break;
      const own = this.worthOf(length);
      if (own > worth) [best, worth] = [sets.slice(0, length), own];
      if (members === this.settings.degeneracy) break;
      this.weigh(length, members);
      for (length = 0; length === 0; ) {
        let top = 0;
        for (let at = 1; at < gains.length; at++) if (gains[at] > gains[top]) top = at;
        if (gains[top] <= 0) break;
        gains[top] = 0;
        sets[top >> 2] ^= 1 << (top & 3);
        length = melting.fit(sets, this.step > 0);
        if (length === 0) sets[top >> 2] ^= 1 << (top & 3);
      }
    }
    return [best, worth];
  }

  private plainAt(at: number): number {
    return (1 << (this.alignment.consensus[this.end + this.step * at] ?? UNKNOWN)) & 15;
  }

  private membersOf(length: number): number {
    let members = 1;
    for (let at = 0; at < length; at++) members *= SET_SIZE[this.sets[at]];
    return members;
  }

  /** Of the word that was last fitted. */
  private worthOf(length: number): number {
    let price = PRICE.excess * this.melting.excess ** 2 + PRICE.member * (this.membersOf(length) - 1);
    for (let at = 1; at < END_PRICES.length; at++) if (SET_SIZE[this.sets[at]] > 1) price += END_PRICES[at];
    this.compare(length);
    return this.melting.warm ? -Infinity : this.shareWithout(this.one) - price;
  }

  private word(sets: Uint8Array, worth: number): Word | undefined {
    let plus = "";
    for (const set of sets) plus = this.step > 0 ? plus + IUPAC[set] : IUPAC[set] + plus;
    const minus = reverseComplement(plus);
    // A word that is its own reverse complement melts by another rule, and pairs with itself.
    return plus === minus ? undefined : { sequence: this.step > 0 ? minus : plus, worth };
  }

  /** Sorts the genomes by how they differ from the word. */
  private compare(length: number): void {
    const { alignment, sets, one, two, three, broken, missing } = this;
    const { bits, width } = alignment;
    for (let word = 0; word < width; word++) one[word] = two[word] = three[word] = broken[word] = missing[word] = 0;
    for (let at = 0; at < length; at++) {
      const position = this.end + this.step * at;
      const isLast = at === (this.step > 0 ? length - 1 : 0);
      for (let kind = 0; kind <= INSERTED; kind++) {
        const start = alignment.setAt(position, kind);
        if (start === 0 || (sets[at] >> kind) & 1 || (kind === INSERTED && isLast)) continue;
        if (kind >= DELETED) {
          const into = kind === UNKNOWN ? missing : broken;
          for (let word = 0; word < width; word++) into[word] |= bits[start + word];
          continue;
        }
        for (let word = 0; word < width; word++) {
          const wrong = bits[start + word];
          three[word] |= two[word] & wrong;
          two[word] |= one[word] & wrong;
          one[word] |= wrong;
        }
      }
    }
  }

  /** Genomes that lack data are taken to match as often as the others. Where they are most, that counts for little. */
  private shareWithout(mismatched: Int32Array): number {
    const { broken, missing, alignment } = this;
    let [lost, unknown] = [0, 0];
    for (let word = 0; word < alignment.width; word++) {
      lost += bitCount(mismatched[word] | broken[word]);
      unknown += bitCount(missing[word] & ~(mismatched[word] | broken[word]));
    }
    const known = alignment.genomes - unknown;
    return known === 0 ? 0 : (1 - lost / known) * (1 - (unknown / alignment.genomes) ** 4);
  }

  /** Fills `gains` for each base that could be added. */
  private weigh(length: number, members: number): void {
    const { alignment, sets, two, three, broken, gains } = this;
    const { bits, width } = alignment;
    gains.fill(0);
    for (let at = 1; at < length; at++) {
      const size = SET_SIZE[sets[at]];
      if (members * (size + 1) > this.settings.degeneracy * size) continue;
      for (let base = 0; base < 4; base++) {
        const start = alignment.setAt(this.end + this.step * at, base);
        if (start === 0 || (sets[at] >> base) & 1) continue;
        let gain = size === 1 ? -(END_PRICES[at] ?? 0) * alignment.genomes : 0;
        for (let word = 0; word < width; word++) {
          const having = bits[start + word] & ~broken[word];
          if (having === 0) continue;
          gain += bitCount(having & ~two[word]);
          gain +=
            PARTIAL.two * bitCount(having & two[word] & ~three[word]) + PARTIAL.more * bitCount(having & three[word]);
        }
        // Thus divided, the gain is for about one doubling of the degeneracy.
        gains[4 * at + base] = gain * (size + 0.4);
      }
    }
  }

  /** The consensus is the first oligo. Each alternate follows the commonest base among the genomes that are still lost. */
  private shareWithAlternates(length: number): number {
    const { alignment, one: lost, two: alike } = this;
    const { bits, width } = alignment;
    this.compare(length);
    let best = this.shareWithout(lost);
    for (let count = 1; count < (this.settings.alternates as number) && lost.some(Boolean); count++) {
      alike.set(lost);
      for (let at = 0; at < length; at++) {
        const starts = [0, 1, 2, 3].map((base) => alignment.setAt(this.end + this.step * at, base));
        const having = (base: number, word: number): number =>
          alike[word] &
          (base < 4 ? bits[starts[base] + word] : ~starts.reduce((all, start) => all | bits[start + word], 0));
        let [top, most] = [4, 0];
        for (let base = 4; base >= 0; base--) {
          let genomes = 0;
          for (let word = 0; word < width && starts[base] !== 0; word++) genomes += bitCount(having(base, word));
          if (genomes > most) [top, most] = [base, genomes];
        }
        for (let word = 0; word < width; word++) alike[word] = having(top, word);
      }
      for (let word = 0; word < width; word++) lost[word] &= ~alike[word];
      best = Math.max(best, this.shareWithout(lost) - count * ALTERNATE_PRICE);
    }
    return best;
  }
}
