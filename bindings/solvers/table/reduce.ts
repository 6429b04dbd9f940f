// Shrinks a table without changing its optimum. It drops the sites that fit with no site of the other flank, and each
// candidate that another dominates by binding all of its flanks at least as near. A candidate is compared only with
// those ahead of it in the flank where it is nearest the front, and a 32-bit signature rejects most of those at once.

import type { Job } from "../../model/job.js";
import type { SiteTable } from "../../model/sites.js";
import { byCandidate, type CandidateSites } from "./by-candidate.js";
import { type Core, coreOf } from "./core.js";

export interface Reduction extends Core {
  /** Turns a set of the whole table's candidates into one of the smaller table's that covers as much. */
  translate(chosen: readonly number[]): number[];
}

/** For each flank, the least reach that any choice can give it. */
export function nearestReach({ first, reach, start }: SiteTable): Uint16Array {
  return start.map((own, flank) => (first[flank] < first[flank + 1] ? Math.min(own, reach[first[flank]]) : own));
}

/** The table with only the sites that can be part of a new product, and its candidates numbered as before. */
function usefulSites(table: SiteTable): SiteTable {
  const { start, budget } = table;
  const nearest = nearestReach(table);
  const [first, candidate, reach] = [table.first.slice(), table.candidate.slice(), table.reach.slice()];
  let count = 0;
  for (let flank = 0; flank < start.length; flank++) {
    const open = start[flank] + start[flank ^ 1] > budget[flank >> 1];
    const farthest = open ? Math.min(start[flank] - 1, budget[flank >> 1] - nearest[flank ^ 1]) : -1;
    for (let site = table.first[flank]; site < table.first[flank + 1] && reach[site] <= farthest; site++) {
      candidate[count] = candidate[site];
      reach[count++] = reach[site];
    }
    first[flank + 1] = count;
  }
  return { ...table, first, candidate: candidate.subarray(0, count), reach: reach.subarray(0, count) };
}

/** Whether `strong` binds every flank of `weak` at least as near. */
function matches({ first, flank, reach }: CandidateSites, strong: number, weak: number): boolean {
  let other = first[strong];
  for (let at = first[weak]; at < first[weak + 1]; at++) {
    while (other < first[strong + 1] && flank[other] < flank[at]) other++;
    if (other === first[strong + 1] || flank[other] !== flank[at] || reach[other] > reach[at]) return false;
  }
  return true;
}

/** For each candidate, one that dominates it, or itself where none does, or -1 where it has no site. */
async function findDominators(table: SiteTable, job: Job): Promise<Int32Array> {
  const { first, candidate, reach, candidateCount } = table;
  const sites = byCandidate(table);
  const signature = new Int32Array(candidateCount);
  const rank = new Uint32Array(candidateCount).fill(2 ** 31);
  const home = new Uint32Array(candidateCount);
  for (let flank = 0; flank < table.start.length; flank++) {
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      signature[candidate[site]] |= 1 << flank;
      if (site - first[flank] >= rank[candidate[site]]) continue;
      rank[candidate[site]] = site - first[flank];
      home[candidate[site]] = flank;
    }
  }
  const dominator = new Int32Array(candidateCount).fill(-1);
  for (let weak = 0; weak < candidateCount; weak++) {
    if (signature[weak] === 0) continue;
    if (weak % 1024 === 0) await job.yield();
    dominator[weak] = weak;
    const flank = home[weak];
    const ownReach = reach[first[flank] + rank[weak]];
    for (let site = first[flank]; site < first[flank + 1] && reach[site] <= ownReach; site++) {
      const strong = candidate[site];
      if ((signature[weak] & ~signature[strong]) !== 0 || strong === weak || !matches(sites, strong, weak)) continue;
      // Of two equals, the first stays.
      if (strong > weak && matches(sites, weak, strong)) continue;
      dominator[weak] = strong;
      break;
    }
  }
  return dominator;
}

export async function reduceTable(whole: SiteTable, job: Job): Promise<Reduction> {
  const useful = usefulSites(whole);
  const dominator = await findDominators(useful, job);
  const renumbered = new Int32Array(whole.candidateCount);
  const original: number[] = [];
  for (let candidate = 0; candidate < dominator.length; candidate++) {
    if (dominator[candidate] === candidate) renumbered[candidate] = original.push(candidate) - 1;
  }
  const standIn = (candidate: number): number => {
    let best = candidate;
    while (dominator[best] !== best) best = dominator[best];
    return renumbered[best];
  };
  return {
    ...coreOf(useful, original),
    translate: (chosen) => [...new Set(chosen.filter((candidate) => dominator[candidate] >= 0).map(standIn))],
  };
}
