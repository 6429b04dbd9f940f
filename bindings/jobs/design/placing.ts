// Each target's shortest product, from every site of the primers in its pool, whether the filters allow it or not.
import { placePrimers } from "../../kernel/flanks/place.js";
import { isPlain } from "../../model/dna.js";
import type { Oligo } from "../../model/panel.js";
import type { Placements } from "../../model/sites.js";
import type { Problem, Solution } from "../../problem/problem.js";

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
  const { mismatches, ...placements } = placeSites(
    await listPrimingSites(problem, targets, sequences),
    targets,
    flanks.budgets,
    (primer, target, side) => {
      if (pools && !pools.ofPrimer[primer].includes(pools.poolOf[target])) return -1;
      return Number(primers[primer].side === (side ? "left" : "right"));
    },
  );
  return settings.mismatches > 0 ? { ...placements, mismatches } : placements;
}
