// Counts the extensible dimers in each pool by trying every pair, on all threads, and lists the strongest.
import { degeneracyOf } from "../../model/dna.js";
import { MOST_DEGENERATE } from "../../model/option-table.js";
import type { Dimer } from "../../model/result.js";
import { formatCount } from "../../model/text.js";
import { kcalOf } from "../../thermo/duplex-terms.js";
import type { DimerSettings, Oligo } from "../../thermo/members.js";
import { SIZE_OF } from "../generated/interface.js";
import type { Kernel } from "../runtime/kernel.js";
import { loadOligos } from "./oligos.js";

const MOST_LISTED = 1000;
/** Nanoseconds of work between two looks at whether the job was stopped, and in one call of the kernel. */
const BATCH_COST = 3e8;
const ROW_COST = 3e7;
/** A stopped design still gets this many batches, which are enough for 2,000 primers in a tube. */
const BATCHES_AFTER_STOP = 3;
/** Pairs that the kernel is given at once. Each needs room in case it is a dimer. */
const BATCH_PAIRS = 2 ** 20;
const ROW_WORDS = SIZE_OF.DimerRow / 4;

/** Oligo `a` against `count` oligos of its pool, from `b` on. Oligos are numbered across pools. */
interface Row {
  pool: number;
  a: number;
  b: number;
  count: number;
  cost: number;
}

export interface PoolDimers {
  counts: number[];
  strongest: Dimer[];
  /** Each oligo's strongest in each pool where it has one, with that oligo as `a`. */
  ofEach: Dimer[];
  /** False where the job was stopped, so that the counts are too low. */
  complete: boolean;
}

/** A pair takes about the product of its weights in nanoseconds. Long oligos pass the screen more often. */
function weightOf({ sequence, oligo = sequence }: Oligo, mostMembers: number = 32): number {
  return 0.7 * oligo.length * Math.max(1, oligo.length / 35) * Math.min(mostMembers, degeneracyOf(sequence));
}

/** Roughly the nanoseconds that a pool takes. */
export function dimerCost(pool: readonly Oligo[]): number {
  return pool.reduce((sum, oligo) => sum + weightOf(oligo), 0) ** 2 / 2;
}

/** Every pair once. `weights` are by pool and oligo. */
function* rowsOf(weights: readonly (readonly number[])[]): Generator<Row> {
  let first = 0;
  for (const [pool, own] of weights.entries()) {
    const before = [0];
    for (const [at, weight] of own.entries()) before.push(before[at] + weight);
    for (const [a, weight] of own.entries()) {
      for (let from = a, to = own.length; from < to; from = to, to = own.length) {
        while (to - from > 1 && weight * (before[to] - before[from]) > ROW_COST) to = (from + to) >> 1;
        yield { pool, a: first + a, b: first + from, count: to - from, cost: weight * (before[to] - before[from]) };
      }
    }
    first += own.length;
  }
}

function* batchesOf(rows: Iterable<Row>): Generator<Row[]> {
  let [batch, pairs, cost]: [Row[], number, number] = [[], 0, 0];
  for (const row of rows) {
    batch.push(row);
    pairs += row.count;
    cost += row.cost;
    if (pairs < BATCH_PAIRS && cost < BATCH_COST) continue;
    yield batch;
    [batch, pairs, cost] = [[], 0, 0];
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

/** The job is told of any dimers that are left out. If it is stopped with a result in hand, a short count still ends. */
export function dimersInPools(
  kernel: Kernel,
  pools: readonly (readonly (Oligo & { name: string })[])[],
  settings: DimerSettings,
): Promise<PoolDimers> {
  const { job } = kernel;
  const oligos = pools.flat();
  const counts = pools.map(() => 0);
  const strongest = new Strongest();
  const [least, partnerOf] = [new Int32Array(oligos.length), new Uint32Array(oligos.length)];
  const note = (oligo: number, partner: number, energy: number): void => {
    if (energy >= least[oligo]) return;
    least[oligo] = energy;
    partnerOf[oligo] = partner;
  };
  let complete = true;
  const weights = pools.map((pool) => pool.map((oligo) => weightOf(oligo, MOST_DEGENERATE)));
  const allPairs = pools.reduce((sum, { length }) => sum + (length * (length + 1)) / 2, 0);
  let [donePairs, sinceStop] = [0, 0];
  return kernel.scoped(async () => {
    const { ptr, scratchBytes } = loadOligos(kernel, oligos, settings);
    const listPtr = kernel.put(Uint32Array.from(oligos.keys()));
    const scratchPtr = kernel.reserve(kernel.threads * scratchBytes);
    for (const batch of batchesOf(rowsOf(weights))) {
      if (job.stopped && sinceStop++ >= BATCHES_AFTER_STOP) {
        complete = false;
        job.warnings.push(
          `the search for dimers was stopped after ${formatCount(donePairs)} of ${formatCount(allPairs)} pairs, so it ` +
            "missed some; run check on the design to count them all",
        );
        break;
      }
      if (donePairs > 0) job.report("pairing", donePairs / allPairs);
      const mark = kernel.mark();
      const table = new Uint32Array(ROW_WORDS * batch.length);
      let cost = 0;
      for (const [at, row] of batch.entries()) {
        const outPtr = kernel.reserve(8 * row.count);
        donePairs += row.count;
        table.set([row.a, listPtr + 4 * row.b, row.count, outPtr, outPtr + 4 * row.count], ROW_WORDS * at);
        cost += row.cost / batch.length;
      }
      const rowsPtr = kernel.put(table);
      await kernel.each("pairRows", [ptr, rowsPtr, scratchPtr, scratchBytes], { count: batch.length, cost });
      table.set(kernel.u32(rowsPtr, table.length));
      for (const [at, { pool, a }] of batch.entries()) {
        const [, , , partnersPtr, energiesPtr, found] = table.subarray(ROW_WORDS * at, ROW_WORDS * (at + 1));
        const [partners, energies] = [kernel.u32(partnersPtr, found), kernel.i32(energiesPtr, found)];
        counts[pool] += found;
        for (let dimer = 0; dimer < found; dimer++) {
          note(a, partners[dimer], energies[dimer]);
          note(partners[dimer], a, energies[dimer]);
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
    const ofEach = oligos.flatMap(({ name }, at) =>
      least[at] < 0 ? [{ a: name, b: oligos[partnerOf[at]].name, deltaG: kcalOf(least[at]) }] : [],
    );
    return { counts, strongest: listed, ofEach, complete };
  });
}
