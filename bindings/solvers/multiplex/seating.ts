// How many pools there are, and the pools from which a search starts.
import type { Assignment, Panel, PanelRules } from "../../model/panel.js";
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
): Pick<PanelRules, "pools" | "leastSize" | "mostSize"> {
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
function nearestChosen({ first, candidate, mark }: Panel, chosen: ReadonlySet<number>): Int32Array {
  return new Int32Array(first.length - 1).map((_, flank) => {
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      if ((mark[site] & 1) === 0 && chosen.has(candidate[site])) return candidate[site];
    }
    return -1;
  });
}

/** The first row of each run of targets that could share an amplicon, and then the number of rows. */
function groupRows({ start, end, budget }: Panel, nearest: Int32Array, most: number): number[] {
  const groups = [0];
  for (let row = 1; row < start.length; row++) {
    const head = groups[groups.length - 1];
    const limit = budget[head] + end[head] - start[head];
    const fits = end[row] - start[head] <= (1 - PRIMER_SHARE) * limit;
    const shares = nearest[2 * row] === nearest[2 * head] && nearest[2 * row + 1] === nearest[2 * head + 1];
    if (!shares || row - head >= most || (nearest[2 * row] < 0 ? !fits : end[row] - start[head] > limit))
      groups.push(row);
  }
  return [...groups, start.length];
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
function seatGroups(panel: Panel, nearest: Int32Array, pools: number): Uint32Array {
  const { start, end, budget } = panel;
  const groups = groupRows(panel, nearest, Math.floor(start.length / pools));
  const room = Array.from({ length: pools }, (_, pool) => Math.floor((start.length + pools - 1 - pool) / pools));
  const open = Array.from(room.keys()).reverse();
  const poolOf = new Int32Array(start.length).fill(-1);
  const crowding = (group: number, pool: number): number => {
    let sum = 0;
    for (let other = Math.max(0, group - 4); other <= Math.min(groups.length - 2, group + 4); other++) {
      const [earlier, later] = [Math.min(group, other), Math.max(group, other)];
      const near = start[groups[later]] - end[groups[earlier + 1] - 1] < 2 * budget[groups[group]];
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
  return new Uint32Array(poolOf.buffer);
}

/** Deals the rows to the pools in turn. One that lies inside the last, or can share its amplicon, goes with it. */
function seatByTurns({ start, end, budget }: Panel, { pools, mostSize }: PanelRules): Uint32Array {
  const sizes = new Uint32Array(pools);
  const poolOf = new Uint32Array(start.length);
  for (let row = 0, head = 0, reached = 0, pool = 0; row < start.length; row++) {
    const fits = end[row] - start[head] <= (1 - PRIMER_SHARE) * (budget[head] + end[head] - start[head]);
    if (row > 0 && (sizes[pool] === mostSize || !(fits || end[row] <= reached))) {
      do pool = (pool + 1) % pools;
      while (sizes[pool] === mostSize);
      head = row;
    }
    reached = Math.max(reached, end[row]);
    poolOf[row] = pool;
    sizes[pool]++;
  }
  return poolOf;
}

/** A state in which each target has the nearest of the chosen and kept candidates in its pool. */
export function seat(panel: Panel, rules: PanelRules, chosen: Iterable<number>): Assignment {
  const kept = Array.from({ length: panel.kept }, (_, candidate) => candidate);
  const nearest = nearestChosen(panel, new Set([...kept, ...chosen]));
  const poolOf =
    rules.pools === 1
      ? new Uint32Array(panel.start.length)
      : rules.alternating
        ? seatByTurns(panel, rules)
        : seatGroups(panel, nearest, rules.pools);
  const copies = new Set(rules.pinsKept ? kept : []);
  for (const [flank, candidate] of nearest.entries())
    if (candidate >= 0) copies.add(candidate * rules.pools + poolOf[flank >> 1]);
  return {
    poolOf,
    copies: Uint32Array.from([...copies].flatMap((key) => [Math.floor(key / rules.pools), key % rules.pools])),
  };
}
