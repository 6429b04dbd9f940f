// Where primers of any kind prime near the targets, whatever the filters say, and the shortest products that follow.
import type { PrimingSites } from "../model/multiplex.js";
import type { Placements } from "../model/sites.js";
import { lowerBound } from "../model/sorted.js";
import { sitesInSequence } from "../pcr/survey.js";
import type { Problem } from "./problem.js";

/** Row r is `targets[r]`. Sites at one reach are in order of mismatches, then of primer. */
export async function listPrimingSites(
  { flanks, loci, settings }: Pick<Problem, "flanks" | "loci" | "settings">,
  targets: Uint32Array,
  primers: readonly string[],
): Promise<PrimingSites> {
  const { start, ...found } = await sitesInSequence(flanks.kernel, loci.sequence, primers, settings);
  const lengths = Uint8Array.from(primers, ({ length }) => length);
  /** Calls `visit` with a key for each site of a flank: its reach, its mismatches and its primer, from the top down. */
  const eachSite = (flank: number, visit: (key: number) => void): void => {
    const target = targets[flank >> 1];
    const [side, budget] = [flank & 1, flanks.budgets[target]];
    const edge = loci.offset[target] + side * (loci.targets.end[target] - loci.targets.start[target]);
    const to = side ? edge + budget : edge;
    for (let at = lowerBound(start, to - budget); at < start.length && start[at] < to; at++) {
      if (found.minus[at] !== side) continue;
      const length = lengths[found.primer[at]];
      const reach = side ? start[at] + length - edge : edge - start[at];
      if (reach >= length && reach < budget) visit((4 * reach + found.mismatches[at]) * 2 ** 32 + found.primer[at]);
    }
  };
  const first = new Uint32Array(2 * targets.length + 1);
  let count = 0;
  const tally = (): void => void count++;
  for (let flank = 0; flank < 2 * targets.length; flank++) {
    eachSite(flank, tally);
    first[flank + 1] = count;
  }
  const sites = {
    first,
    primer: new Uint32Array(count),
    reach: new Uint16Array(count),
    mismatches: new Uint8Array(count),
  };
  const keys = new Float64Array(first.reduce((most, own, flank) => Math.max(most, own - (first[flank - 1] ?? 0)), 0));
  const gather = (key: number): void => {
    keys[count++] = key;
  };
  for (let flank = 0; flank < 2 * targets.length; flank++) {
    count = 0;
    eachSite(flank, gather);
    if (count > 1) keys.subarray(0, count).sort();
    for (let at = 0, site = first[flank]; at < count; at++, site++) {
      sites.primer[site] = keys[at] >>> 0;
      sites.reach[site] = keys[at] / 2 ** 34;
      sites.mismatches[site] = (keys[at] / 2 ** 32) & 3;
    }
    if (flank % 1024 === 0) await flanks.kernel.job.yield();
  }
  return sites;
}

/**
 * Each target's nearest sites among those that count, by the input's numbers. `rank` is negative for a site that does
 * not count, and decides between those that tie: the lowest wins.
 */
export function placeSites(
  { first, primer, reach, mismatches }: PrimingSites,
  targets: Uint32Array,
  budgets: Uint16Array,
  rank: (primer: number, target: number, side: number, reach: number) => number,
): Required<Placements> {
  const placed = {
    primer: new Int32Array(2 * budgets.length).fill(-1),
    reach: new Uint16Array(2 * budgets.length).map((_, flank) => budgets[flank >> 1]),
    needs: new Uint32Array(budgets.length),
    mismatches: new Uint8Array(2 * budgets.length),
  };
  for (const [row, target] of targets.entries()) {
    const [lefts, rights] = [0, 1].map((side) => {
      const flank = 2 * target + side;
      // Each of these has an earlier primer than all that are nearer.
      const leaders: number[] = [];
      for (let site = first[2 * row + side], least = Infinity; site < first[2 * row + side + 1]; site++) {
        const own = rank(primer[site], target, side, reach[site]);
        if (own < 0) continue;
        if (least === Infinity || (reach[site] === placed.reach[flank] && own < least)) {
          [placed.primer[flank], placed.reach[flank], placed.mismatches[flank]] = [
            primer[site],
            reach[site],
            mismatches[site],
          ];
          least = own;
        }
        if (leaders.length === 0 || primer[site] < primer[leaders[leaders.length - 1]]) leaders.push(site);
      }
      return leaders;
    });
    let needed = Infinity;
    for (const left of lefts) {
      for (const right of rights) {
        if (reach[left] + reach[right] <= budgets[target])
          needed = Math.min(needed, Math.max(primer[left], primer[right]));
      }
    }
    if (needed < Infinity) placed.needs[target] = needed + 1;
  }
  return placed;
}
