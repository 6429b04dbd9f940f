// Each target's shortest product, from every site of the primers in its pool, whether the filters allow it or not.
import { placePrimers } from "../../kernel/flanks/place.js";
import { isPlain } from "../../model/dna.js";
import type { Oligo } from "../../model/multiplex.js";
import type { Placements } from "../../model/sites.js";
import type { Problem, Solution } from "../../problem/problem.js";
import { siteTest } from "../../problem/site-rules.js";

export async function placeSet(
  problem: Problem,
  primers: readonly Oligo[],
  pools: Solution["pools"],
): Promise<Placements> {
  const { flanks, settings, targets } = problem;
  const sequences = primers.map(({ sequence }) => sequence);
  const simple = !pools && settings.anchor === undefined && settings.mismatches === 0;
  if (simple && primers.every(({ sequence, side }) => sequence.length === flanks.k && !side && isPlain(sequence))) {
    return placePrimers(flanks, sequences, "clean");
  }
  const { listPrimingSites, placeSites } = await import("../../problem/priming.js");
  const sites = await listPrimingSites(problem, targets, sequences);
  const usable = settings.anchor === undefined ? () => true : siteTest(problem);
  // Of the primers that share a site, one that is meant for it is named before one that merely primes there.
  const rank = (primer: number, target: number, side: number, reach: number): number => {
    if (pools && !pools.ofPrimer[primer].includes(pools.poolOf[target])) return -1;
    const binder = { sequence: sequences[primer], kept: primer < problem.keptPrimers.length };
    return Number(primers[primer].side === (side ? "left" : "right") || !usable(2 * target + side, reach, binder));
  };
  const { mismatches, ...placements } = placeSites(sites, targets, flanks.budgets, rank);
  return settings.mismatches > 0 ? { ...placements, mismatches } : placements;
}
