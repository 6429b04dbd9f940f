// The rows of the covering programme. A target with budget B is covered exactly when, for every w from 0 to B - 1,
// it has a left site of reach at most w or a right site of reach at most B - 1 - w. Each such row asks for one of the
// nearest few sites on the left or one of the nearest few on the right, and only rows that no other implies are kept.
import type { Programme } from "../../lp/programme.js";
import type { SiteTable } from "../../model/sites.js";

export interface CoverRow {
  target: number;
  /** How many of each flank's nearest sites satisfy it. */
  left: number;
  right: number;
  /** Its index in the programme. */
  index: number;
}

/** A row names up to this many candidates of a flank; beyond that, one variable stands for the sum of the nearer ones. */
const DIRECT_SITES = 16;

function rowsOf({ first, reach, start, budget }: SiteTable, target: number): [left: number, right: number][] {
  const [leftFirst, rightFirst, rightEnd] = first.subarray(2 * target);
  const room = budget[target];
  const last = start[2 * target] - 1;
  const rows: [number, number][] = [];
  let [left, right] = [leftFirst, rightEnd];
  for (let w = room - start[2 * target + 1]; w <= last; w = room - reach[right - 1]) {
    while (left < rightFirst && reach[left] <= w) left++;
    const widest = left < rightFirst ? Math.min(last, reach[left] - 1) : last;
    while (right > rightFirst && reach[right - 1] > room - 1 - widest) right--;
    rows.push([left - leftFirst, right - rightFirst]);
    if (right === rightFirst) break;
  }
  return rows;
}

/** For each of the ascending `counts`, variables whose sum is at most that of so many nearest sites of the flank. */
function prefixes(programme: Programme, table: SiteTable, flank: number, counts: number[]): number[][] {
  let terms: number[] = [];
  let site = table.first[flank];
  return counts.map((count, row) => {
    while (site < table.first[flank] + count) terms.push(table.candidate[site++]);
    if (terms.length > DIRECT_SITES && row < counts.length - 1) {
      const sum = programme.addShare();
      programme.addRow(terms, [sum], 0);
      terms = [sum];
    }
    return [...terms];
  });
}

/**
 * Adds the rows to a programme whose first variables are the table's candidates. Variable `excuses + t`, where given,
 * lets target t go uncovered.
 */
export function addCoverRows(programme: Programme, table: SiteTable, excuses?: number): CoverRow[] {
  const added: CoverRow[] = [];
  for (let target = 0; target < table.budget.length; target++) {
    const rows = rowsOf(table, target);
    const [leftCounts, rightCounts] = [rows.map(([left]) => left), rows.map(([, right]) => right).reverse()];
    const lefts = prefixes(programme, table, 2 * target, leftCounts);
    const rights = prefixes(programme, table, 2 * target + 1, rightCounts).reverse();
    for (const [row, [left, right]] of rows.entries()) {
      const terms = new Set([...lefts[row], ...rights[row]]);
      if (excuses !== undefined) terms.add(excuses + target);
      added.push({ target, left, right, index: programme.addRow(terms, [], 1) });
    }
  }
  return added;
}

/**
 * A lower bound on the table's optimum from any weights on its rows, such as an LP's duals. Weights divided by the
 * most that one candidate collects give one bound, and the total less what candidates collect above 1 gives another.
 */
export function certifiedBound(table: SiteTable, rows: readonly CoverRow[], weights: Float64Array): number {
  const load = new Float64Array(table.candidateCount);
  const countedIn = new Int32Array(table.candidateCount).fill(-1);
  let total = 0;
  for (const { target, left, right, index } of rows) {
    const weight = weights[index];
    if (!(weight > 0)) continue;
    total += weight;
    for (const [side, count] of [left, right].entries()) {
      const from = table.first[2 * target + side];
      for (const candidate of table.candidate.subarray(from, from + count)) {
        if (countedIn[candidate] !== index) load[candidate] += weight;
        countedIn[candidate] = index;
      }
    }
  }
  const most = load.reduce((largest, own) => Math.max(largest, own), 0);
  const excess = load.reduce((sum, own) => sum + Math.max(0, own - 1), 0);
  return most > 0 ? Math.max(total / most, total - excess) : 0;
}
