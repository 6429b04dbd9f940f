// How many pools there are, and the pools from which a search starts.
import { type Multiplex, type MultiplexRow, type MultiplexRules, NO_POOL, type State } from "../../model/multiplex.js";
import type { Settings } from "../../model/settings.js";

/** How far a pool's size may stray from the mean under --pools. */
const IMBALANCE = 0.1;
/** Near targets start in one pool if they leave this share of the product for its primers. */
const PRIMER_SHARE = 0.3;
/** The pools with room that are weighed for a group. */
const CHOICES = 16;

export function poolSizes(
  targets: number,
  { pools = 1, maxPoolSize, tile }: Settings,
): { pools: number; leastSize: number; mostSize: number } {
  if (maxPoolSize)
    return {
      pools: Math.max(Math.ceil(targets / maxPoolSize), tile ? Math.min(2, targets) : 1),
      leastSize: 1,
      mostSize: maxPoolSize,
    };
  // Tiles must take turns, and the targets inside one go with it, whatever sizes that gives.
  if (tile) return { pools: Math.min(pools, targets), leastSize: 1, mostSize: targets };
  const mean = Math.max(1, targets / pools);
  const leastSize = Math.max(1, Math.min(Math.floor(mean), Math.ceil(mean * (1 - IMBALANCE))));
  const mostSize = Math.max(Math.ceil(mean), Math.floor(mean * (1 + IMBALANCE)));
  return { pools: Math.min(pools, targets), leastSize, mostSize };
}

/** For each flank, the nearest usable site's candidate among the chosen, or -1. */
function nearestChosen({ first, candidate, mark }: Multiplex, chosen: ReadonlySet<number>): Int32Array {
  return new Int32Array(first.length - 1).map((_, flank) => {
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      if ((mark[site] & 1) === 0 && chosen.has(candidate[site])) return candidate[site];
    }
    return -1;
  });
}

/** Whether one product could hold a target and a later one, with this share of it left for primers. */
function fitTogether({ start, end, budget }: MultiplexRow, later: MultiplexRow, share: number): boolean {
  return later.end - start <= (1 - share) * (budget + end - start);
}

/** The first row of each run of targets that could share an amplicon, and then the number of rows. */
function groupRows(rows: readonly MultiplexRow[], nearest: Int32Array, most: number): number[] {
  const groups = [0];
  for (let row = 1; row < rows.length; row++) {
    const head = groups[groups.length - 1];
    const shares = nearest[2 * row] === nearest[2 * head] && nearest[2 * row + 1] === nearest[2 * head + 1];
    if (!shares || row - head >= most || !fitTogether(rows[head], rows[row], nearest[2 * row] < 0 ? PRIMER_SHARE : 0))
      groups.push(row);
  }
  return [...groups, rows.length];
}

/** The groups in an order that keeps together those that share primers. */
function breadthFirst(groups: readonly number[], nearest: Int32Array): number[] {
  const users = new Map<number, number[]>();
  const primersOf = (group: number): Int32Array => nearest.subarray(2 * groups[group], 2 * groups[group] + 2);
  for (let group = 0; group + 1 < groups.length; group++) {
    for (const primer of primersOf(group))
      if (primer >= 0 && !users.get(primer)?.push(group)) users.set(primer, [group]);
  }
  const order: number[] = [];
  const seen = new Uint8Array(groups.length);
  const enter = (group: number): void => {
    if (!seen[group]) order.push(group);
    seen[group] = 1;
  };
  for (let root = 0, next = 0; root + 1 < groups.length; root++) {
    for (enter(root); next < order.length; next++) {
      for (const primer of primersOf(order[next])) {
        users.get(primer)?.forEach(enter);
        users.delete(primer);
      }
    }
  }
  return order;
}

/** Fills the pools in turn, but passes over one that holds a neighbour whose amplicon may overlap. */
function dealGroups(rows: readonly MultiplexRow[], nearest: Int32Array, pools: number): ArrayLike<number> {
  const groups = groupRows(rows, nearest, Math.floor(rows.length / pools));
  const room = Array.from({ length: pools }, (_, pool) => Math.floor((rows.length + pools - 1 - pool) / pools));
  const open = Array.from(room.keys())
    .filter((pool) => room[pool] > 0)
    .reverse();
  const poolOf = new Int32Array(rows.length).fill(-1);
  const crowding = (group: number, pool: number): number => {
    let sum = 0;
    for (let other = Math.max(0, group - 4); other <= Math.min(groups.length - 2, group + 4); other++) {
      const [earlier, later] = [Math.min(group, other), Math.max(group, other)];
      const near = rows[groups[later]].start - rows[groups[earlier + 1] - 1].end < 2 * rows[groups[group]].budget;
      if (near && other !== group && poolOf[groups[other]] === pool) sum += 4 ** (earlier - later);
    }
    return sum;
  };
  for (const group of breadthFirst(groups, nearest)) {
    for (let row = groups[group]; row < groups[group + 1]; ) {
      const wanted = groups[group + 1] - row;
      const cost = (pool: number): number => crowding(group, pool) + Number(room[pool] < wanted);
      const pool = open.slice(-CHOICES).reduceRight((a, b) => (cost(b) < cost(a) ? b : a));
      const taken = Math.min(wanted, room[pool]);
      poolOf.fill(pool, row, row + taken);
      row += taken;
      room[pool] -= taken;
      if (room[pool] === 0) open.splice(open.lastIndexOf(pool), 1);
    }
  }
  return poolOf;
}

/** Deals the rows to the pools in turn. One that lies inside the last, or can share its amplicon, goes with it. */
function dealByTurns(rows: readonly MultiplexRow[], pools: number, mostSize: number): ArrayLike<number> {
  const sizes = new Uint32Array(pools);
  const poolOf = new Uint32Array(rows.length);
  for (let row = 0, head = 0, reached = 0, pool = 0; row < rows.length; row++) {
    const fits = fitTogether(rows[head], rows[row], PRIMER_SHARE);
    if (row > 0 && (sizes[pool] === mostSize || !(fits || rows[row].end <= reached))) {
      do pool = (pool + 1) % pools;
      while (sizes[pool] === mostSize);
      head = row;
    }
    reached = Math.max(reached, rows[row].end);
    poolOf[row] = pool;
    sizes[pool]++;
  }
  return poolOf;
}

/** Gives each row that has no pool the one with room in which its neighbours are furthest away, and then the smallest. */
function dealAround(rows: readonly MultiplexRow[], pools: number, mostSize: number): ArrayLike<number> {
  const poolOf = rows.map(({ pool = -1 }) => pool);
  const sizes = new Array<number>(pools).fill(0);
  for (const pool of poolOf) if (pool >= 0) sizes[pool]++;
  for (const [row, { start, end, budget }] of rows.entries()) {
    if (poolOf[row] >= 0) continue;
    const costs = sizes.map((size) => size / rows.length + (size >= mostSize ? Infinity : 0));
    for (let other = Math.max(0, row - CHOICES); other < Math.min(rows.length, row + CHOICES); other++) {
      const gap = Math.max(rows[other].start - end, start - rows[other].end);
      if (poolOf[other] >= 0) costs[poolOf[other]] += Math.max(0, 2 * budget - gap);
    }
    poolOf[row] = costs.indexOf(Math.min(...costs));
    sizes[poolOf[row]]++;
  }
  return poolOf;
}

/** A state in which each of the rows that are `inside` has a pool, and there the nearest of the chosen and kept candidates. */
export function firstState(
  multiplex: Multiplex,
  { parts, pins, alternating, mostSize }: MultiplexRules,
  chosen: Iterable<number>,
  inside: (row: number) => boolean = () => true,
): State {
  const nearest = nearestChosen(multiplex, new Set([...Array(multiplex.kept).keys(), ...chosen]));
  const poolOf = new Uint32Array(multiplex.rows.length).fill(NO_POOL);
  const poolCount = parts.reduce((sum, { pools }) => sum + pools, 0);
  const copies = new Set<number>();
  for (let at = 0; at < pins.length; at += 2) copies.add(pins[at] * poolCount + pins[at + 1]);
  for (const { firstRow, endRow, firstPool, pools } of parts) {
    const places = Array.from({ length: endRow - firstRow }, (_, at) => firstRow + at).filter(inside);
    const rows = places.map((row) => multiplex.rows[row]);
    const own = Int32Array.from(places.flatMap((row) => [nearest[2 * row], nearest[2 * row + 1]]));
    const dealt = rows.some(({ pool }) => pool !== undefined)
      ? dealAround(rows, pools, mostSize)
      : alternating || pools === 1
        ? dealByTurns(rows, pools, pools === 1 ? Infinity : mostSize)
        : dealGroups(rows, own, pools);
    for (const [at, row] of places.entries()) poolOf[row] = firstPool + dealt[at];
    for (const [flank, candidate] of own.entries())
      if (candidate >= 0) copies.add(candidate * poolCount + firstPool + dealt[flank >> 1]);
  }
  return {
    poolOf,
    copies: Uint32Array.from([...copies].flatMap((key) => [Math.floor(key / poolCount), key % poolCount])),
  };
}
