import type { SiteTable } from "../../model/sites.js";

/** A table cut down to some of its candidates. */
export interface Core {
  table: SiteTable;
  /** Each candidate's number in the whole table. */
  original: Uint32Array;
}

/** The candidates that score at least `least`, and each flank's nearest, so that they hold a cover. */
function scoring({ first, candidate }: SiteTable, scores: Int32Array, least: number): number[] {
  const found: number[] = [];
  for (let at = 0; at < scores.length; at++) if (scores[at] >= least) found.push(at);
  for (let flank = 1; flank < first.length; flank++) {
    if (first[flank - 1] < first[flank]) found.push(candidate[first[flank - 1]]);
  }
  return found;
}

/** About `count` candidates whose fields are highest, and each flank's nearest. */
export function likeliest(table: SiteTable, fields: Int32Array, count: number): number[] {
  const stride = Math.ceil(fields.length / 10_000);
  const sample = new Int32Array(Math.ceil(fields.length / stride)).map((_, at) => fields[at * stride]).sort();
  return scoring(table, fields, sample[sample.length - Math.ceil(count / stride)] ?? -Infinity);
}

/** The candidates with more than one site, and each flank's nearest, which does as well as any of the rest. */
export function sharedOrNearest(table: SiteTable): number[] {
  const counts = new Int32Array(table.candidateCount);
  for (let site = 0; site < table.candidate.length; site++) counts[table.candidate[site]]++;
  return scoring(table, counts, 2);
}

/** Numbers the `wanted` candidates in order, each where it first comes. */
export function coreOf(whole: SiteTable, wanted: readonly number[]): Core {
  const numbers = new Int32Array(whole.candidateCount).fill(-1);
  const original: number[] = [];
  for (const candidate of wanted) if (numbers[candidate] < 0) numbers[candidate] = original.push(candidate) - 1;

  const first = new Uint32Array(whole.first.length);
  const candidate = new Uint32Array(whole.candidate.length);
  const reach = new Uint16Array(whole.reach.length);
  let count = 0;
  for (let flank = 1; flank < first.length; flank++) {
    for (let site = whole.first[flank - 1], end = whole.first[flank]; site < end; site++) {
      const number = numbers[whole.candidate[site]];
      if (number < 0) continue;
      candidate[count] = number;
      reach[count++] = whole.reach[site];
    }
    first[flank] = count;
  }
  const sites = { first, candidate: candidate.subarray(0, count), reach: reach.subarray(0, count) };
  return { table: { ...whole, ...sites, candidateCount: original.length }, original: Uint32Array.from(original) };
}
