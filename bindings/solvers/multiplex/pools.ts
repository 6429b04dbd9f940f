// Splits the covered targets into tubes.
//
// A target is an edge between its two primers, so this is a balanced partition of a graph's edges. Its cost is one
// for each tube that each primer is in, and DIMER_COST for each strong dimer within a tube. Tubes are first grown
// breadth-first, then annealed by moves and swaps for a fixed, seeded effort. The result is good, not proved best.
import { seededRandom } from "../../model/random.js";
import type { Settings } from "../../model/settings.js";
import type { Placements } from "../../model/sites.js";
import { plural } from "../../model/text.js";
import type { Problem } from "../../problem/problem.js";
import { DimerSearch, dimerPartners } from "../../thermo/dimers.js";
import { withTails } from "../../thermo/oligo.js";

const DIMER_COST = 4;
/** How far a tube's size may stray from the mean under --pools. */
const IMBALANCE = 0.1;
/** Look-ups of a primer in a tube that the annealing may make: for each target, and in all. */
const EFFORT_PER_TARGET = 30_000;
const MOST_EFFORT = 30_000_000;
/** The chance, at the start, of taking a step that costs one more primer. */
const HEAT = 0.08;
const MOST_ARRAY_KEYS = 2 ** 24;

interface Sizes {
  pools: number;
  least: number;
  most: number;
}

function sizesFor(targets: number, { pools = 1, maxPoolSize }: Settings): Sizes {
  if (maxPoolSize) return { pools: Math.ceil(targets / maxPoolSize), least: 1, most: maxPoolSize };
  const mean = Math.max(1, targets / pools);
  const least = Math.max(1, Math.min(Math.floor(mean), Math.ceil(mean * (1 - IMBALANCE))));
  const most = Math.max(Math.ceil(mean), Math.floor(mean * (1 + IMBALANCE)));
  return { pools: Math.min(pools, targets), least, most };
}

/** Counts by key: in an array where one fits, which is several times faster, and otherwise only those above 0. */
class Counts {
  private readonly all?: Uint32Array;
  private readonly positive: Map<number, number> = new Map();

  constructor(keys: number) {
    if (keys <= MOST_ARRAY_KEYS) this.all = new Uint32Array(keys);
  }

  get(key: number): number {
    return this.all ? this.all[key] : (this.positive.get(key) ?? 0);
  }

  set(key: number, count: number): void {
    if (this.all) this.all[key] = count;
    else if (count === 0) this.positive.delete(key);
    else this.positive.set(key, count);
  }
}

/** Edge e joins the primers `ends[2e]` and `ends[2e + 1]`. */
class Partition {
  readonly poolOf: Int32Array;
  readonly members: number[][];
  readonly edgesAt: number[][];
  effort: number = 0;
  private readonly seat: Int32Array;
  /** By pool × primers + primer: how many ends of that tube's edges the primer is. */
  private readonly uses: Counts;

  constructor(
    readonly ends: readonly number[],
    private readonly partners: readonly number[][],
    readonly sizes: Sizes,
  ) {
    this.poolOf = new Int32Array(ends.length / 2).fill(-1);
    this.seat = new Int32Array(ends.length / 2);
    this.uses = new Counts(sizes.pools * partners.length);
    this.members = Array.from({ length: sizes.pools }, () => []);
    this.edgesAt = partners.map(() => []);
    for (const [at, primer] of ends.entries()) this.edgesAt[primer].push(at >> 1);
  }

  /** Puts an edge into a tube, and returns the change in cost. */
  move(edge: number, pool: number): number {
    const { poolOf, members, seat, ends } = this;
    const from = poolOf[edge];
    let change = 0;
    if (from >= 0) {
      const last = members[from].pop() as number;
      if (last !== edge) members[from][seat[edge]] = last;
      seat[last] = seat[edge];
      change -= this.use(ends[2 * edge], from, -1) + this.use(ends[2 * edge + 1], from, -1);
    }
    poolOf[edge] = pool;
    seat[edge] = members[pool].push(edge) - 1;
    return change + this.use(ends[2 * edge], pool, 1) + this.use(ends[2 * edge + 1], pool, 1);
  }

  /** Returns what the primer costs in the tube, if it has just entered or left it. */
  private use(primer: number, pool: number, step: 1 | -1): number {
    const { uses } = this;
    const first = pool * this.partners.length;
    const before = uses.get(first + primer);
    uses.set(first + primer, before + step);
    this.effort++;
    if (before > 0 && before + step > 0) return 0;
    let cost = 1;
    for (const other of this.partners[primer]) {
      if (other !== primer && uses.get(first + other) > 0) cost += DIMER_COST;
    }
    this.effort += this.partners[primer].length;
    return cost;
  }
}

/** Fills each tube in turn with the edges around the primers that it has already. */
function grow(partition: Partition): void {
  const { ends, edgesAt, poolOf, sizes } = partition;
  const nextEdge = new Int32Array(edgesAt.length);
  let queue: number[] = [];
  let [head, free] = [0, 0];
  for (let placed = 0, pool = 0; placed < poolOf.length; ) {
    while (poolOf[free] >= 0) free++;
    if (head === queue.length) queue.push(ends[2 * free]);
    const primer = queue[head];
    const edge = edgesAt[primer][nextEdge[primer]++];
    if (edge === undefined) head++;
    if (edge === undefined || poolOf[edge] >= 0) continue;
    partition.move(edge, pool);
    queue.push(ends[2 * edge] + ends[2 * edge + 1] - primer);
    if (++placed * sizes.pools >= (pool + 1) * poolOf.length) [pool, queue, head] = [pool + 1, [primer], 0];
  }
}

/** Tries to move one edge, mostly to a tube that has one of its primers, and swaps where the sizes demand it. */
function tryStep(partition: Partition, random: () => number, heat: number): void {
  const { ends, edgesAt, poolOf, members, sizes } = partition;
  const pick = (count: number): number => Math.floor(random() * count);
  const end = pick(ends.length);
  const neighbours = edgesAt[ends[end]];
  const edge = end >> 1;
  const from = poolOf[edge];
  const to = random() < 0.7 ? poolOf[neighbours[pick(neighbours.length)]] : pick(sizes.pools);
  partition.effort++;
  if (to === from) return;
  const swap = members[to].length >= sizes.most || members[from].length <= sizes.least;
  const other = swap ? members[to][pick(members[to].length)] : -1;
  let change = partition.move(edge, to) + (swap ? partition.move(other, from) : 0);
  while (change > 0 && random() < heat) change--;
  if (change <= 0) return;
  partition.move(edge, from);
  if (swap) partition.move(other, to);
}

/** `poolOf` is for each target its pool from 0, or -1 if it is uncovered; `primersOf` indexes `primers`, ascending. */
export async function splitIntoPools(
  { settings, flanks, targets }: Pick<Problem, "settings" | "flanks" | "targets">,
  primers: readonly string[],
  { primer, reach }: Placements,
): Promise<{ poolOf: Int32Array; primersOf: number[][] }> {
  const { job } = flanks.kernel;
  const covered = targets.filter((target) => reach[2 * target] + reach[2 * target + 1] <= flanks.budgets[target]);
  const ends = Array.from({ length: 2 * covered.length }, (_, at) => primer[2 * covered[at >> 1] + (at & 1)]);
  const search = new DimerSearch(withTails(primers, settings), settings, job);
  const sizes = sizesFor(covered.length, settings);
  if (sizes.pools < (settings.pools ?? 0)) {
    job.warnings.push(`--pools is ${settings.pools}, but only ${plural(covered.length, "target")} can be covered`);
  }
  const partition = new Partition(ends, await dimerPartners(search), sizes);
  grow(partition);

  const effort = sizes.pools > 1 ? Math.min(EFFORT_PER_TARGET * covered.length, MOST_EFFORT) : 0;
  // Heat pays only where there is the effort to cool down again. The last tenth of it is spent cold.
  const heat = (HEAT * effort) / (EFFORT_PER_TARGET * covered.length);
  const random = seededRandom(settings.seed);
  for (partition.effort = 0; partition.effort < effort; await job.yield()) {
    for (let step = 0; step < 200; step++) tryStep(partition, random, heat * (0.9 - partition.effort / effort));
  }

  const poolOf = new Int32Array(flanks.targetCount).fill(-1);
  for (const [edge, target] of covered.entries()) poolOf[target] = partition.poolOf[edge];
  const primersOf = partition.members.map((edges) =>
    [...new Set(edges.flatMap((edge) => [ends[2 * edge], ends[2 * edge + 1]]))].sort((a, b) => a - b),
  );
  return { poolOf, primersOf };
}
