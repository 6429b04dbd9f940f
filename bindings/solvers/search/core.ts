import type { SiteTable } from "../../model/sites.js";

/** A table cut down to some of its candidates. */
export interface Core {
  table: SiteTable;
  /** Each candidate's number in the whole table. */
  original: Uint32Array;
}

/** The `required` candidates, which come first, and the `size` that score highest. */
export function coreOf(whole: SiteTable, scores: Float32Array, size: number, required: readonly number[]): Core {
  const stride = Math.ceil(scores.length / 20_000);
  const sample = scores.filter((_, at) => at % stride === 0).sort();
  const least = sample[sample.length - Math.ceil(size / stride)] ?? -Infinity;
  const numbers = new Int32Array(whole.candidateCount).fill(-1);
  const original = [...required];
  for (const [number, candidate] of required.entries()) numbers[candidate] = number;
  for (let candidate = 0; candidate < scores.length; candidate++) {
    if (numbers[candidate] < 0 && scores[candidate] >= least) numbers[candidate] = original.push(candidate) - 1;
  }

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
