// The first pass over the genomes: where each primer binds in each, kept at eight bytes a site.
import type { Reference } from "../../genome/reference.js";
import type { BindingRules } from "../../kernel/pcr/primer-set.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { PrimercoverError } from "../../model/errors.js";
import { formatCount } from "../../model/text.js";
import { eachPrimerSite } from "../../pcr/index.js";

/** The sites of all genomes together: 512 MB of them. */
const MOST_HITS = 2 ** 26;

export interface Hit {
  /** A place among the sequences that were searched for. */
  sequence: number;
  start: number;
  minus: boolean;
  mismatches: number;
}

export class Hits {
  /** Two for each site: its start, and its other fields. */
  private packed: Int32Array = new Int32Array(2 ** 12);
  private filled: number = 0;
  /** For each genome that has a site, its part of `packed`. */
  private readonly ranges: Map<string, { from: number; to: number }> = new Map();

  static async find(
    kernel: Kernel,
    genomes: Reference,
    sequences: readonly string[],
    { mismatches, exactEnd }: BindingRules,
  ): Promise<Hits> {
    const hits = new Hits();
    let [current, range]: [string | undefined, { from: number; to: number }] = [undefined, { from: 0, to: 0 }];
    const visit = (genome: string, start: number, sequence: number, minus: boolean, wrong: number): void => {
      if (genome !== current) {
        [current, range] = [genome, { from: hits.filled, to: hits.filled }];
        hits.ranges.set(genome, range);
      }
      if (hits.filled === hits.packed.length) hits.grow(genomes.name);
      hits.packed[hits.filled++] = start;
      hits.packed[hits.filled++] = (sequence << 4) | (wrong << 1) | Number(minus);
      range.to = hits.filled;
    };
    await eachPrimerSite(kernel, genomes, sequences, false, () => visit, { mismatches, exactEnd });
    return hits;
  }

  /** The genomes that have a site, those with most first. */
  genomes(): string[] {
    return [...this.ranges].sort(([, a], [, b]) => b.to - b.from - (a.to - a.from)).map(([name]) => name);
  }

  of(genome: string): Hit[] {
    const { from = 0, to = 0 } = this.ranges.get(genome) ?? {};
    const hits: Hit[] = [];
    for (let at = from; at < to; at += 2) {
      const code = this.packed[at + 1];
      hits.push({ sequence: code >> 4, start: this.packed[at], minus: (code & 1) === 1, mismatches: (code >> 1) & 7 });
    }
    return hits;
  }

  private grow(file: string): void {
    if (this.filled >= 2 * MOST_HITS) {
      const problem = `the primers have over ${formatCount(MOST_HITS)} sites in these genomes. Check fewer genomes at a time`;
      throw new PrimercoverError("LIMIT_EXCEEDED", problem, { file });
    }
    const larger = new Int32Array(2 * this.filled);
    larger.set(this.packed);
    this.packed = larger;
  }
}
