// Where candidates bind the whole reference, learnt only for those that a search has come to want, since each lesson
// costs a pass over the reference. A primer stops collecting sites once it has two products with itself, which keeps
// repeats from filling memory.

import { sequenceOf } from "../../model/dna.js";
import type { Region } from "../../model/input.js";
import type { Contig } from "../../model/loci.js";
import { eachPrimerSite } from "../../pcr/index.js";
import type { Problem } from "../../problem/problem.js";

/** A place is its contig's number times this, plus the position. */
const CONTIG_SPAN = 2 ** 33;
/** Verdicts on pairs that are remembered at once. */
const REMEMBERED = 2 ** 16;

interface Places {
  /** The starts of the sites that point right, and of those that point left, ascending. */
  plus: number[];
  minus: number[];
  /** Products with itself, counted up to 2. */
  own: number;
}

export class ReferenceSites {
  private readonly places: Map<number, Places> = new Map();
  private readonly verdicts: Map<number, boolean> = new Map();
  private contigs: readonly Contig[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly words: BigUint64Array,
  ) {}

  /** About how many sites a primer has in the reference. */
  get sitesEach(): number {
    return 1 + (2 * this.contigs.reduce((sum, { length }) => sum + length, 0)) / 4 ** this.problem.flanks.k;
  }

  knows(candidate: number): boolean {
    return this.places.has(candidate);
  }

  /** The products that it is known to make with itself, up to 2. */
  ownProducts(candidate: number): number {
    return this.places.get(candidate)?.own ?? 0;
  }

  async learn(candidates: Iterable<number>): Promise<void> {
    const fresh = [...new Set(candidates)].filter((candidate) => !this.knows(candidate));
    if (fresh.length === 0) return;
    const { flanks, reference, settings } = this.problem;
    this.contigs = await reference.contigs(flanks.kernel);
    const numbers = new Map(this.contigs.map(({ name }, number) => [name, number]));
    const primers = fresh.map((candidate) => sequenceOf(this.words[candidate], flanks.k));
    let found: Places[] = [];
    await eachPrimerSite(flanks.kernel, reference, primers, settings.circular, () => {
      found = fresh.map(() => ({ plus: [], minus: [], own: 0 }));
      return (name, start, primer, minus) => this.enter(found[primer], numbers.get(name) as number, start, minus);
    });
    for (const [at, places] of found.entries()) this.places.set(fresh[at], this.settle(places));
  }

  /** Whether two primers that make a product are known to make another, with each other or each with itself. */
  strays(left: number, right: number): boolean {
    const one = this.places.get(left);
    if (left === right) return (one?.own ?? 0) > 1;
    const other = this.places.get(right);
    if (one?.own || other?.own) return true;
    if (!one || !other) return false;
    const key = left * this.words.length + right;
    let verdict = this.verdicts.get(key);
    if (verdict === undefined) {
      verdict = this.between(one, other, 2).length + this.between(other, one, 2).length > 1;
      if (this.verdicts.size >= REMEMBERED) this.verdicts.clear();
      this.verdicts.set(key, verdict);
    }
    return verdict;
  }

  /** Some of the products of these primers, as far as they are known. */
  products(candidates: readonly number[], most: number): Region[] {
    const known = [...new Set(candidates)].flatMap((candidate) => this.places.get(candidate) ?? []);
    const spans = known.flatMap((left) => known.flatMap((right) => this.between(left, right, most)));
    return spans.map(([start, end]) => {
      const contig = Math.floor(start / CONTIG_SPAN);
      return { contig: this.contigs[contig].name, start: start % CONTIG_SPAN, end: end % CONTIG_SPAN };
    });
  }

  private enter(places: Places, contig: number, start: number, minus: boolean): void {
    if (places.own > 1) return;
    const { circular, maxAmplicon } = this.problem.settings;
    const place = contig * CONTIG_SPAN + start;
    const count = (minus ? places.minus : places.plus).push(place);
    if (minus && circular && start < maxAmplicon) places.minus.push(place + this.contigs[contig].length);
    if (count % 256 === 0) this.settle(places);
  }

  private settle(places: Places): Places {
    for (const list of [places.plus, places.minus]) list.sort((a, b) => a - b);
    places.own = this.between(places, places, 2).length;
    return places;
  }

  /** Up to `most` products from the first primer's sites on the left to the second's on the right. */
  private between({ plus }: Places, { minus }: Places, most: number): [number, number][] {
    const { primerLength: k, maxAmplicon } = this.problem.settings;
    const spans: [number, number][] = [];
    let next = 0;
    for (const start of plus) {
      while (next < minus.length && minus[next] < start + k) next++;
      const longest = Math.min(maxAmplicon, this.contigs[Math.floor(start / CONTIG_SPAN)].length);
      for (let at = next; at < minus.length && minus[at] + k - start <= longest; at++) {
        if (spans.push([start, minus[at] + k]) === most) return spans;
      }
    }
    return spans;
  }
}
