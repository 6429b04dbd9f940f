import type { SiteTable } from "../../model/sites.js";

/** A table's sites by candidate: candidate c has the entries `first[c]` to `first[c + 1] - 1`, in order of flank. */
export interface CandidateSites {
  first: Uint32Array;
  flank: Uint32Array;
  reach: Uint16Array;
}

export function byCandidate(
  table: Pick<SiteTable, "candidateCount" | "first" | "candidate" | "reach">,
): CandidateSites {
  const { candidate, candidateCount } = table;
  const first = new Uint32Array(candidateCount + 2);
  for (let site = 0; site < candidate.length; site++) first[candidate[site] + 2]++;
  for (let at = 2; at < first.length; at++) first[at] += first[at - 1];
  const flank = new Uint32Array(candidate.length);
  const reach = new Uint16Array(candidate.length);
  for (let side = 0; side + 1 < table.first.length; side++) {
    for (let site = table.first[side]; site < table.first[side + 1]; site++) {
      const entry = first[candidate[site] + 1]++;
      flank[entry] = side;
      reach[entry] = table.reach[site];
    }
  }
  return { first: first.subarray(0, -1), flank, reach };
}
