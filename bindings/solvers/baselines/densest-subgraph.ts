// The densest-subgraph heuristic on a table. Pairs are never listed: a site has an edge as long as it fits with the
// nearest site left in the facing flank, so peeling only moves two pointers along each flank, and a round takes time
// in proportion to the sites of the uncovered targets.
import { densestStage, type Peelable } from "../../graph/peeling.js";
import type { Job } from "../../model/job.js";
import type { PlainSolver } from "../plain-problem.js";
import type { Selection } from "../table/cover-state.js";
import { growing } from "../table/problem-table.js";

class PeeledTable implements Peelable {
  readonly degree: Uint32Array;
  colours: number;
  private readonly gone: Uint8Array;
  /** Each flank's nearest site that is not peeled, and the end of its sites that have an edge. */
  private readonly near: Uint32Array;
  private readonly end: Uint32Array;

  /** `twin[site]` is the site of the same candidate in the facing flank, or -1. */
  constructor(
    private readonly selection: Selection,
    private readonly twin: Int32Array,
  ) {
    const { first, candidate, candidateCount } = selection.table;
    this.degree = new Uint32Array(candidateCount);
    this.colours = selection.missing;
    this.gone = new Uint8Array(candidateCount);
    this.near = first.slice(0, -1);
    this.end = first.slice(0, -1);
    for (let flank = 0; flank < this.end.length; flank++) {
      if (selection.covers(flank >> 1)) continue;
      const room = this.room(flank);
      for (let site = first[flank]; site < first[flank + 1] && selection.table.reach[site] <= room; site++) {
        this.end[flank]++;
        if (!selection.chosen.has(candidate[site]) && !this.twinHasEdge(site, flank)) this.degree[candidate[site]]++;
      }
    }
  }

  peel(vertex: number, lose: (vertex: number) => void): void {
    const { selection, near, end, gone } = this;
    const { first, candidate, reach } = selection.table;
    gone[vertex] = 1;
    for (let at = selection.sites.first[vertex]; at < selection.sites.first[vertex + 1]; at++) {
      const flank = selection.sites.flank[at];
      const facing = flank ^ 1;
      if (selection.covers(flank >> 1) || candidate[near[flank]] !== vertex) continue;
      const hadEdge = this.reach(flank) <= this.room(flank);
      while (near[flank] < first[flank + 1] && gone[candidate[near[flank]]]) near[flank]++;
      if (hadEdge && this.reach(flank) > this.room(flank)) this.colours--;
      const room = this.room(facing);
      while (end[facing] > first[facing] && reach[end[facing] - 1] > room) {
        const site = --end[facing];
        if (!this.twinHasEdge(site, facing)) lose(candidate[site]);
      }
    }
  }

  private reach(flank: number): number {
    const { table, reach } = this.selection;
    const site = this.near[flank];
    return site < table.first[flank + 1] ? Math.min(reach[flank], table.reach[site]) : reach[flank];
  }

  /** The longest reach that fits with the facing flank. */
  private room(flank: number): number {
    return this.selection.table.budget[flank >> 1] - this.reach(flank ^ 1);
  }

  private twinHasEdge(site: number, flank: number): boolean {
    return this.twin[site] >= 0 && this.twin[site] < this.end[flank ^ 1];
  }
}

function findTwins({ table: { first, candidate, candidateCount, budget } }: Selection): Int32Array {
  const twin = new Int32Array(candidate.length).fill(-1);
  const leftSite = new Int32Array(candidateCount).fill(-1);
  for (let left = 0; left < 2 * budget.length; left += 2) {
    for (let site = first[left]; site < first[left + 1]; site++) leftSite[candidate[site]] = site;
    for (let site = first[left + 1]; site < first[left + 2]; site++) {
      if (leftSite[candidate[site]] < first[left]) continue;
      twin[site] = leftSite[candidate[site]];
      twin[twin[site]] = site;
    }
  }
  return twin;
}

/** Adds primers until every target is covered. */
export async function growByPeeling(selection: Selection, job: Job): Promise<void> {
  const twin = findTwins(selection);
  const { missing } = selection;
  while (selection.missing > 0) {
    for (const candidate of densestStage(new PeeledTable(selection, twin))) selection.add(candidate);
    job.report("selecting", 1 - selection.missing / missing);
    await job.yield();
  }
}

export const densestSubgraph: PlainSolver = growing("densest-subgraph", growByPeeling);
