// What the search is told of each target, whatever its candidates are.
import { FAR, OPTIONAL, REQUIRED, SETTLED, STANDING } from "../../kernel/generated/multiplex.js";
import type { Multiplex, MultiplexRow } from "../../model/multiplex.js";
import { lowerBound } from "../../model/sorted.js";
import { gainOf } from "../../model/targets.js";
import type { Problem } from "../../problem/problem.js";
import { bestFirst, isRequired } from "../best-targets.js";
import { choosesTargets } from "./choosing.js";

/** More bases than any two amplicons span. */
const FAR_APART = 2 ** 20;
/** A new primer should end this many bases from one that failed. One that ends in the same place pays this price. */
const SHUNNING = { bases: 12, price: 24 };

/** The targets of a search, by position. */
export interface Rows extends Pick<Multiplex, "rows" | "rings" | "queue"> {
  targets: Uint32Array;
}

export function byPosition({ loci, targets }: Problem): Uint32Array {
  return targets.toSorted(
    (a, b) => loci.offset[a] - loci.offset[b] || loci.targets.end[b] - loci.targets.end[a] || a - b,
  );
}

function ringsOf({ loci: { targets, contigs, offset } }: Problem, rows: Uint32Array): Multiplex["rings"] {
  const rings: Multiplex["rings"] = [];
  for (let from = 0, to = 1; to <= rows.length; to++) {
    const [first, last] = [rows[from], rows[to - 1]];
    if (to < rows.length && targets.contig[rows[to]] === targets.contig[first]) continue;
    const acrossOrigin = (contigs[targets.contig[first]]?.length ?? 0) - targets.start[last] + targets.start[first];
    rings.push({ from, to, lap: offset[last] - offset[first] + Math.min(acrossOrigin, FAR_APART) });
    from = to;
  }
  return rings;
}

function rowOf(problem: Problem, target: number, rank: number): MultiplexRow {
  const { loci, flanks, settings, standing, candidates } = problem;
  const { minAmplicon = 0, readLength } = settings;
  const [start, length] = [loci.offset[target], loci.targets.end[target] - loci.targets.start[target]];
  const row = {
    start,
    end: start + length,
    budget: flanks.budgets[target],
    least: Math.max(0, minAmplicon - length),
    readReach: readLength === undefined ? FAR : readLength - length - gainOf(loci.targets, target),
    duty: isRequired(problem, target) ? REQUIRED : OPTIONAL,
    rank,
    flawed: Number(candidates.onVariants.has(target)),
  };
  if (!standing || standing.poolOf[target] < 0) return row;
  const pool = standing.poolOf[target];
  if (standing.pairOf[2 * target] < 0) return { ...row, duty: SETTLED, pool };
  const budget = Math.max(row.budget, standing.reachOf[2 * target] + standing.reachOf[2 * target + 1]);
  return { ...row, budget, least: 0, readReach: FAR, duty: STANDING, pool };
}

/** `targets` are by position. */
export function rowsOf(problem: Problem, targets: Uint32Array): Rows {
  const { loci, settings } = problem;
  const order = choosesTargets(problem) ? bestFirst(problem, targets) : undefined;
  // Only where places are limited may a target of low priority be left out to clear a better one that clashes more.
  const priority = (settings.maxTargets ?? settings.maxPrimers) === undefined ? undefined : loci.targets.priority;
  const levels = priority && Float64Array.from(targets, (target) => -priority[target]).sort();
  const places = new Map(order && Array.from(targets, (target, row) => [target, row]));
  return {
    targets,
    rows: Array.from(targets, (target) => rowOf(problem, target, levels ? lowerBound(levels, -priority[target]) : 0)),
    queue: order?.map((target) => places.get(target) as number),
    rings: settings.circular ? ringsOf(problem, targets) : undefined,
  };
}

/** Gives the price of a 3' end that lies `gap` bases from a target, or nothing where no primer has failed on that side of it. */
export function shunning(
  { shunned = [], loci, flanks }: Problem,
  target: number,
  side: number,
): ((gap: number) => number) | undefined {
  if (shunned.length === 0) return undefined;
  const { contig, start, end } = loci.targets;
  const name = loci.contigs[contig[target]]?.name;
  const gaps = shunned
    .filter((failed) => failed.contig === name && failed.side === (side ? "right" : "left"))
    .map(({ position }) => (side ? position - end[target] : start[target] - 1 - position))
    .filter((gap) => gap > -SHUNNING.bases && gap < flanks.budgets[target]);
  if (gaps.length === 0) return undefined;
  return (gap) => SHUNNING.price * Math.max(0, ...gaps.map((own) => 1 - Math.abs(own - gap) / SHUNNING.bases));
}
