// Every algorithm under --unique. `auto` and `exact` search with uniqueness in view from the start. The graph
// algorithms solve the plain problem, and their answer is then repaired.
import { deadlineOf } from "../../graph/highs.js";
import { listCleanSites } from "../../kernel/clean-sites.js";
import { sequenceOf, wordOf } from "../../model/dna.js";
import type { Algorithm } from "../../model/settings.js";
import { coverBound } from "../auto.js";
import { densestSubgraph } from "../densest-subgraph.js";
import { exactModelOf } from "../exact.js";
import { checkListable, mostUsefulFirst } from "../listed/problem-table.js";
import { lpRounding } from "../lp-rounding.js";
import { pairGreedy } from "../pair-greedy.js";
import type { Solver } from "../solver.js";
import { tighten } from "./integer.js";
import { Planner } from "./planner.js";
import { setbacksOf } from "./setbacks.js";

const REPAIRED: Partial<Record<Algorithm, Solver>> = {
  "lp-rounding": lpRounding,
  "pair-greedy": pairGreedy,
  "densest-subgraph": densestSubgraph,
};

function candidatesOf(words: BigUint64Array, primers: readonly string[]): number[] {
  const wanted = new Set(primers.map(wordOf));
  return [...words.keys()].filter((candidate) => wanted.has(words[candidate]));
}

export const solveUnique: Solver = async (problem) => {
  const { settings, flanks, targets, kept } = problem;
  const { algorithm } = settings;
  const { job } = flanks.kernel;
  const deadline = deadlineOf(settings);
  checkListable(problem, "--unique", "Split the targets into several tubes and design each alone");
  if (algorithm === "exact") await exactModelOf(problem);
  const plain = await REPAIRED[algorithm]?.(problem);
  const sites = await listCleanSites(flanks, targets, kept);
  const planner = new Planner(problem, sites);
  if (plain) await planner.repair(candidatesOf(sites.words, plain.primers));
  else await planner.optimise(algorithm === "auto" ? deadline : undefined);
  const proved = algorithm === "exact" ? await tighten(planner, deadline) : 0;
  planner.conclude();

  const primers = [...planner.tube.chosen].map((candidate) => sequenceOf(sites.words[candidate], flanks.k));
  const uncovered = setbacksOf(problem, planner);
  const covered = { ...problem, targets: targets.filter((target) => !uncovered.has(target)) };
  let lowerBound = uncovered.size === 0 ? plain?.lowerBound : undefined;
  if (!plain || algorithm === "lp-rounding") {
    // A set that makes targets unique also covers them, so a bound on covering them holds for it.
    lowerBound ??= proved === primers.length ? proved : Math.max(proved, await coverBound(covered));
  }
  return {
    primers: await mostUsefulFirst(problem, primers),
    lowerBound,
    uncovered,
    method: { ...plain?.method, ...(job.stopped && { interrupted: true }) },
  };
};
