// Finds every product at each target of a finished result, from the sequence itself. It shares no code with the solvers:
// it compares letters, counts every pair of sites, and takes primers and pools from the result as a user would.
import type { Reference } from "../genome/reference.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import type { Loci } from "../model/loci.js";
import type { CoveredTarget, DesignResult, Primer } from "../model/result.js";
import { allowanceOf } from "../model/targets.js";
import { countProducts } from "../pcr/index.js";
import { ADMITS, mismatchesAt, reject, type SequenceBytes } from "./amplicons.js";

/** The most bases of a 3' end that are looked up before a primer is compared with a site. */
const KEY_BASES = 11;
const MOST_KEYS = 2e7;

/** Primers by the last bases that they can have under them, the 3' one highest. */
class PrimerIndex {
  readonly length: number;
  readonly lists: Map<number, Primer[]> = new Map();
  /** One bit a key: it has a list. Nearly every look-up ends here, in a table that stays in cache. */
  readonly present: Int32Array;

  constructor({ primers, settings }: DesignResult) {
    const { anchor = Infinity, mismatches, exactEnd } = settings;
    const spellings = (1 + 3 * KEY_BASES) ** mismatches;
    const most =
      primers.reduce((sum, { degeneracy = 1 }) => sum + degeneracy * spellings, 0) > MOST_KEYS ? 4 : KEY_BASES;
    this.length = primers.reduce((least, { sequence }) => Math.min(least, sequence.length), Math.min(most, anchor));
    this.present = new Int32Array(Math.ceil(4 ** this.length / 32));
    for (const primer of primers) {
      const extend = (done: number, key: number, spare: number): void => {
        if (done === this.length) {
          this.present[key >>> 5] |= 1 << key;
          return void (this.lists.get(key)?.push(primer) ?? this.lists.set(key, [primer]));
        }
        const admits = ADMITS[primer.sequence.charCodeAt(primer.sequence.length - 1 - done)];
        for (let base = 0; base < 4; base++) {
          if ((admits >> base) & 1) extend(done + 1, 4 * key + base, spare);
          else if (spare > 0 && done >= exactEnd) extend(done + 1, 4 * key + base, spare - 1);
        }
      };
      extend(0, 0, mismatches);
    }
  }
}

/** The reaches of the sites that face `edge` from one side, up to `most`. `step` is the way that their primers point. */
function reachesAt(
  { settings }: DesignResult,
  index: PrimerIndex,
  sequence: SequenceBytes,
  place: { edge: number; step: 1 | -1; most: number; pool?: number },
): number[] {
  const { edge, step, most, pool } = place;
  const { anchor = Infinity, mismatches, exactEnd } = settings;
  const { lists, present, length } = index;
  const [mask, flip, nearest] = [4 ** length - 1, step === 1 ? 0 : 3, step === 1 ? edge - 1 : edge];
  const sites = new Map<string, number>();
  for (let read = 0, key = 0; read < most; read++) {
    const position = nearest - step * read;
    key = ((key << 2) | (((sequence.bases[position >>> 2] >> (2 * (position & 3))) & 3) ^ flip)) & mask;
    if (((present[key >>> 5] >>> key) & 1) === 0 || read + 1 < length) continue;
    const gap = read + 1 - length;
    for (const { sequence: letters, pools } of lists.get(key) as Primer[]) {
      if (gap + letters.length > most || (pool !== undefined && !pools?.includes(pool))) continue;
      const end = letters.slice(-anchor);
      const found = mismatchesAt(sequence, end, nearest - step * (gap + end.length - 1), step, exactEnd);
      if (found <= mismatches) sites.set(`${gap} ${letters}`, gap + letters.length);
    }
  }
  return [...sites.values()];
}

/** Throws unless each amplicon is its target's shortest product, and under `unique` its only one. Then sets `products`. */
export async function verifyProducts(
  result: DesignResult,
  loci: Loci,
  sequence: SequenceBytes,
  pause: () => Promise<void>,
): Promise<void> {
  const { maxAmplicon, unique } = result.settings;
  const index = new PrimerIndex(result);
  for (const [at, target] of result.targets.entries()) {
    if (target.status !== "covered" || target.kept) continue;
    const { pool, amplicon, name } = target;
    const length = target.end - target.start;
    const most =
      Math.min(
        maxAmplicon - allowanceOf(loci.targets, at, result.settings),
        loci.contigs[loci.targets.contig[at]]?.length ?? 0,
      ) - length;
    const lefts = reachesAt(result, index, sequence, { edge: loci.offset[at], step: 1, most, pool });
    const rights = reachesAt(result, index, sequence, { edge: loci.offset[at] + length, step: -1, most, pool });
    const shortest = Math.min(...lefts) + length + Math.min(...rights);
    if (shortest !== amplicon.end - amplicon.start)
      reject(`for target ${name}, the shortest product has ${shortest} bases`);
    if (unique) {
      target.products = lefts.reduce((sum, left) => sum + rights.filter((right) => left + right <= most).length, 0);
      if (target.products !== 1) reject(`for target ${name}, ${target.products} products hold it`);
    }
    await pause();
  }
}

/** Throws unless the two primers of each amplicon make one product in the whole reference. */
export async function verifyPairs(result: DesignResult, reference: Reference, kernel: Kernel): Promise<void> {
  const { settings } = result;
  const sequenceOf = new Map(result.primers.map(({ name, sequence }) => [name, sequence]));
  // Each pair is a pool of its own.
  const pairs = new Map<string, CoveredTarget>();
  const poolsOf = new Map<string, number[]>();
  for (const target of result.targets) {
    if (target.status !== "covered" || target.kept) continue;
    const pair = [
      ...new Set([target.amplicon.left, target.amplicon.right].map((name) => sequenceOf.get(name) as string)),
    ].sort();
    if (pairs.has(pair.join())) continue;
    for (const primer of pair) if (!poolsOf.get(primer)?.push(pairs.size)) poolsOf.set(primer, [pairs.size]);
    pairs.set(pair.join(), target);
  }
  const { maxAmplicon, circular } = settings;
  const experiment = {
    primers: [...poolsOf.keys()],
    poolsOf: [...poolsOf.values()],
    maxAmplicon,
    circular,
    targets: new Map(),
  };
  const { poolProducts } = await countProducts(kernel, reference, experiment, settings);
  for (const [pool, { name }] of [...pairs.values()].entries()) {
    if (poolProducts[pool] !== 1)
      reject(`for target ${name}, its primers make ${poolProducts[pool] ?? 0} products in the reference`);
  }
}
