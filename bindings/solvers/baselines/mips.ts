// MIPS, the iterative beam search of Souvenir et al. (2003), rebuilt from descriptions of it. The near half of each
// flank is a string of its own. For each primer, the search merges sites of two uncovered strings, keeps the `beam`
// least degenerate, extends each by a site of another string, and so on until none extends; then it takes the least
// degenerate and removes its strings. It has no guarantee, and finding the pairs can take time quadratic in the sites.

import { flankOf } from "../../kernel/patterns/candidate.js";
import { shareWithin } from "../../kernel/patterns/climb.js";
import { PatternIndex } from "../../kernel/patterns/pattern-index.js";
import { placePatterns } from "../../kernel/patterns/place.js";
import { SiteList, type Stretch } from "../../kernel/patterns/sites.js";
import type { UncoveredReason } from "../../problem/problem.js";
import { MOST_TARGETS, refuseSize, ruleOf } from "../patterns/open.js";
import { shortOfTotal } from "../patterns/total.js";
import type { PatternLimits, PlainSolver } from "../plain-problem.js";
import { Beam, type Member } from "./beam.js";

const MOST_SITES = 3_000_000;
/** Comparisons of two sites, each about a nanosecond. */
const MOST_COMPARISONS = 200_000_000_000;
const MOST_BEAM_SITES = 1_000_000_000;

const OUT_OF_HALF: UncoveredReason = {
  reason: "MIPS looks only within half the product length on each side, and one side has no site there",
  advice: "use --algorithm auto",
};

function refuseLarge(sites: number, k: number, degeneracy: number, beam: number): void {
  const advice = "Use --algorithm auto, or fewer targets";
  refuseSize("--algorithm mips", sites, "sites", MOST_SITES, advice);
  refuseSize("--algorithm mips", sites * beam, "sites times --beam", MOST_BEAM_SITES, `${advice}, or a narrower beam`);
  // On random DNA, pairs are sought ever further apart until each string is in several.
  let radius = 0;
  while (2 ** (radius + 1) <= degeneracy && sites * shareWithin(k, radius) < 0.01) radius++;
  const comparisons = Math.round(sites * sites * shareWithin(Math.min(k, 8), radius));
  refuseSize("--algorithm mips", comparisons, "comparisons of two sites", MOST_COMPARISONS, advice);
}

export const mips: PlainSolver<PatternLimits & { beam?: number }> = (problem, limits) => {
  const { flanks, targets } = problem;
  const { kernel, k, budgets } = flanks;
  const { degeneracy, totalDegeneracy: total, beam: width = 1 } = limits;
  return kernel.scoped(async () => {
    refuseSize("--algorithm mips", targets.length, "targets", MOST_TARGETS, "Use --algorithm auto");
    const nearest = await flanks.nearest("allowed");
    const kept = await placePatterns(flanks, problem.kept, limits);
    const inHalf = (target: number): boolean =>
      Math.max(nearest[2 * target], nearest[2 * target + 1]) <= budgets[target] >> 1;
    // String i counts as flank 2i of a target with budget 1, which any site covers.
    const strings: Stretch[] = [];
    for (const target of targets.filter((target) => inHalf(target) && kept.needs[target] === 0)) {
      const limit = budgets[target] >> 1;
      for (const from of [2 * target, 2 * target + 1]) {
        if (kept.reach[from] > limit) strings.push({ from, flank: 2 * strings.length, limit });
      }
    }
    refuseLarge(SiteList.capacity(strings, k), k, degeneracy, width);

    const collected = await SiteList.collect(flanks, strings, false);
    const index = new PatternIndex(...(await collected.list.sort()), ruleOf(limits, problem.candidates));
    const beam = new Beam(index, strings.length, width);
    const primers: string[] = [];
    for (let left = total ?? Infinity; beam.open > 0 && left > 0; ) {
      // Under a total, a primer may have the share of what is left that it has of the uncovered strings.
      const limit = (count: number): number =>
        Math.max(1, Math.min(degeneracy, Math.floor((left * count) / beam.open)));
      const best: Pick<Member, "sequence" | "degeneracy"> = (await beam.search(limit)) ?? {
        sequence: collected.nearest.get(beam.firstOpen()) as string,
        degeneracy: 1,
      };
      primers.push(best.sequence);
      left -= best.degeneracy;
      beam.remove(Array.from(index.candidate(best.sequence).keys, flankOf));
      kernel.job.report("selecting", 1 - beam.open / strings.length);
    }

    const { needs } = await placePatterns(flanks, [...problem.kept, ...primers], limits);
    const uncovered = beam.open > 0 ? await shortOfTotal(problem, primers, limits) : new Map<number, UncoveredReason>();
    for (const target of targets) if (needs[target] === 0 && !inHalf(target)) uncovered.set(target, OUT_OF_HALF);
    return { primers, uncovered, ...(degeneracy > 1 && { method: { degenerateSearch: "heuristic" } }) };
  });
};
