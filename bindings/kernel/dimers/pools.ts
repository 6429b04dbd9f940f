// Counts the extensible dimers in each pool by trying every pair, on all threads, and lists the strongest.
import { degeneracyOf } from "../../model/dna.js";
import type { Dimer } from "../../model/result.js";
import { formatCount } from "../../model/text.js";
import { kcalOf } from "../../thermo/duplex-terms.js";
import type { DimerSettings, Oligo } from "../../thermo/members.js";
import type { Kernel } from "../runtime/kernel.js";
import { loadOligos } from "./oligos.js";

/** Nanoseconds that one pool may take: some 20,000 12-mers. Past that its search stops and says so. */
const MOST_COST = 15e9;
const MOST_LISTED = 1000;
/** Pairs that the kernel is given at once. Each needs room in case it is a dimer. */
const BATCH_PAIRS = 2 ** 20;
/** The fields of a DimerRow, in assembly/dimers/pools.ts. */
const ROW_WORDS = 5;

/** Oligo `a` against itself and the rest of its pool, `count` in all. Oligos are numbered across pools. */
interface Row {
  pool: number;
  a: number;
  count: number;
  cost: number;
}

export interface PoolDimers {
  counts: number[];
  strongest: Dimer[];
  /** False where a pool was too large, so that its count is too low. */
  complete: boolean;
}

/** A pair takes about the product of its weights in nanoseconds. Long oligos pass the screen more often. */
function weightOf({ sequence, oligo = sequence }: Oligo): number {
  return 0.7 * oligo.length * Math.max(1, oligo.length / 25) * Math.min(32, degeneracyOf(sequence));
}

/** Roughly the nanoseconds that a pool takes. */
export function dimerCost(pool: readonly Oligo[]): number {
  return pool.reduce((sum, oligo) => sum + weightOf(oligo), 0) ** 2 / 2;
}

function* rowsOf(pools: readonly (readonly Oligo[])[], giveUp: (done: number, all: number) => void): Generator<Row> {
  let first = 0;
  for (const [pool, oligos] of pools.entries()) {
    const weights = oligos.map(weightOf);
    let rest = weights.reduce((sum, weight) => sum + weight, 0);
    for (let at = 0, spent = 0; at < oligos.length; rest -= weights[at++]) {
      if (spent > MOST_COST) {
        giveUp(at, oligos.length);
        break;
      }
      spent += weights[at] * rest;
      yield { pool, a: first + at, count: oligos.length - at, cost: weights[at] * rest };
    }
    first += oligos.length;
  }
}

function* batchesOf(rows: Iterable<Row>): Generator<Row[]> {
  let [batch, pairs]: [Row[], number] = [[], 0];
  for (const row of rows) {
    batch.push(row);
    pairs += row.count;
    if (pairs < BATCH_PAIRS) continue;
    yield batch;
    [batch, pairs] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** The strongest of the dimers that it is given, each pair of names once. Ties go to the earlier. */
class Strongest {
  private dimers: Dimer[] = [];
  /** What a dimer must be below to be listed. */
  bar: number = Infinity;

  add(dimer: Dimer): void {
    if (this.dimers.push(dimer) > 4 * MOST_LISTED) this.trim();
  }

  trim(): Dimer[] {
    const distinct = new Map(this.dimers.map((dimer) => [[dimer.a, dimer.b].sort().join("\n"), dimer]));
    this.dimers = [...distinct.values()].sort((x, y) => x.deltaG - y.deltaG);
    if (this.dimers.length > MOST_LISTED) this.bar = this.dimers.splice(MOST_LISTED)[0].deltaG;
    return this.dimers;
  }
}

/** The job is told of any dimers that are left out. */
export function dimersInPools(
  kernel: Kernel,
  pools: readonly (readonly (Oligo & { name: string })[])[],
  settings: DimerSettings,
): Promise<PoolDimers> {
  const { job } = kernel;
  const oligos = pools.flat();
  const counts = pools.map(() => 0);
  const strongest = new Strongest();
  let complete = true;
  const rows = rowsOf(pools, (done, all) => {
    if (!complete) return;
    complete = false;
    job.warnings.push(
      `the search for dimers reached its limit after ${formatCount(done)} of ${formatCount(all)} primers, ` +
        "so it missed some; use fewer primers in a pool",
    );
  });
  return kernel.scoped(async () => {
    const { ptr, scratchBytes } = loadOligos(kernel, oligos, settings);
    const listPtr = kernel.put(Uint32Array.from(oligos.keys()));
    const scratchPtr = kernel.reserve(kernel.threads * scratchBytes);
    for (const batch of batchesOf(rows)) {
      const mark = kernel.mark();
      const table = new Uint32Array(ROW_WORDS * batch.length);
      let cost = 0;
      for (const [at, row] of batch.entries()) {
        const outPtr = kernel.reserve(8 * row.count);
        table.set([listPtr + 4 * row.a, row.count, outPtr, outPtr + 4 * row.count], ROW_WORDS * at);
        cost += row.cost / batch.length;
      }
      const rowsPtr = kernel.put(table);
      await kernel.each("pairRows", [ptr, rowsPtr, scratchPtr, scratchBytes], { count: batch.length, cost });
      table.set(kernel.u32(rowsPtr, table.length));
      for (const [at, { pool, a }] of batch.entries()) {
        const [, , partnersPtr, energiesPtr, found] = table.subarray(ROW_WORDS * at, ROW_WORDS * (at + 1));
        const [partners, energies] = [kernel.u32(partnersPtr, found), kernel.i32(energiesPtr, found)];
        counts[pool] += found;
        for (let dimer = 0; dimer < found; dimer++) {
          const deltaG = kcalOf(energies[dimer]);
          if (deltaG < strongest.bar) strongest.add({ a: oligos[a].name, b: oligos[partners[dimer]].name, deltaG });
        }
      }
      kernel.release(mark);
    }
    const listed = strongest.trim();
    if (strongest.bar < Infinity) {
      const all = counts.reduce((sum, count) => sum + count);
      job.notes.push(`Of ${formatCount(all)} extensible dimers, the ${formatCount(MOST_LISTED)} strongest are listed.`);
    }
    return { counts, strongest: listed, complete };
  });
}
