// Every algorithm under --unique. Each solves the plain problem, and its answer is repaired. `auto` and `exact` then
// search on with uniqueness in view.

import { listCleanSites } from "../../kernel/search/clean-sites.js";
import { deadlineOf } from "../../lp/highs.js";
import { sequenceOf, wordOf } from "../../model/dna.js";
import type { Algorithm } from "../../model/settings.js";
import type { Problem, Solver } from "../../problem/problem.js";
import { densestSubgraph } from "../baselines/densest-subgraph.js";
import { pairGreedy } from "../baselines/pair-greedy.js";
import { exactModelOf } from "../exact/exact.js";
import { lpRounding } from "../exact/lp-rounding.js";
import { mostUsefulFirst } from "../order.js";
import { auto, coverBound } from "../search/auto.js";
import { candidatesOf } from "../search/word-search.js";
import { checkListable } from "../table/problem-table.js";
import { tighten } from "./integer.js";
import { Planner } from "./planner.js";
import { reasonsOf } from "./reasons.js";

const REPAIRED: Partial<Record<Algorithm, Solver>> = {
  "lp-rounding": lpRounding,
  "pair-greedy": pairGreedy,
  "densest-subgraph": densestSubgraph,
};

/** Bounds on covering all but some targets, which hold for making them unique too. Each is worked out once. */
function coverBounds(problem: Problem, forAll?: number): (without: readonly number[]) => Promise<number> {
  const known = new Map<string, number>(forAll === undefined ? [] : [["", forAll]]);
  return async (without) => {
    const left = new Set(without);
    const targets = problem.targets.filter((_, target) => !left.has(target));
    const bound = known.get(without.join()) ?? (await coverBound({ ...problem, targets }));
    known.set(without.join(), bound);
    return bound;
  };
}

export const solveUnique: Solver = async (problem) => {
  const { settings, flanks, targets, kept } = problem;
  const { algorithm, maxPrimers = Infinity } = settings;
  const { job } = flanks.kernel;
  const deadline = deadlineOf(settings);
  checkListable(problem, "--unique", "Split the targets into several tubes and design each alone");
  if (algorithm === "exact") await exactModelOf(problem);
  const repaired = REPAIRED[algorithm];
  const plain = await (repaired
    ? repaired(problem)
    : auto({ ...problem, settings: { ...settings, timeLimit: undefined } }));
  const sites = await listCleanSites(flanks, targets, kept);
  const planner = new Planner(problem, sites);
  const { tube } = planner;
  const boundWithout = coverBounds(problem, plain.lowerBound);
  const cover = candidatesOf(sites, plain.primers.map(wordOf));
  await (repaired ? planner.repair(cover) : planner.optimise(cover, deadline));

  let proved = 0;
  if (algorithm === "exact") proved = await tighten(planner, deadline);
  if (algorithm === "auto" && deadline !== undefined && planner.best.primers.length <= maxPrimers) {
    await planner.persist(deadline, await boundWithout([]));
  }
  planner.conclude();

  let failing = tube.failures();
  let lowerBound: number | undefined;
  if (tube.size > maxPrimers) {
    const hopeless = new Set(failing);
    await planner.limitTo(maxPrimers, deadline);
    planner.conclude();
    // The others lack only primers, which `withinBudget` tells them.
    failing = tube.failures().filter((target) => hopeless.has(target) || tube.productsOf(target, 1).length > 0);
  } else if (plain.lowerBound !== undefined) {
    // What `exact` proves is for one tube: pools may keep apart primers that would spoil a target together.
    if (settings.pools !== undefined || settings.maxPoolSize !== undefined) proved = 0;
    lowerBound = proved === tube.size ? proved : Math.max(proved, await boundWithout(failing));
  }
  const primers = [...tube.chosen].map((candidate) => sequenceOf(sites.words[candidate], flanks.k));
  return {
    primers: await mostUsefulFirst(problem, primers),
    lowerBound,
    uncovered: reasonsOf(problem, planner, failing),
    method: { ...plain.method, ...(job.stopped && { interrupted: true }) },
  };
};
