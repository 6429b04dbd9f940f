// Adds to a result which primers share a tube, and the strong dimers among those that do.

import type { CoveredTarget, DesignResult, Pool } from "../../model/result.js";
import type { Placements } from "../../model/sites.js";
import type { Problem } from "../../problem/problem.js";
import { addDimers } from "./dimers.js";

/** A target's pool has the primers of its shortest product, so splitting the set changes no amplicon. */
async function addPools(result: DesignResult, problem: Problem, placements: Placements): Promise<Pool[]> {
  const { splitIntoPools } = await import("../../solvers/multiplex/pools.js");
  const { primers } = result;
  const targets = problem.targets.filter((target) => result.targets[target].status === "covered");
  const sequences = primers.map(({ sequence }) => sequence);
  const { poolOf, primersOf } = await splitIntoPools({ ...problem, targets }, sequences, placements);
  for (const primer of primers) primer.pools = [];
  const pools = primersOf.map((members, at) => {
    for (const member of members) primers[member].pools?.push(at + 1);
    return { pool: at + 1, primers: members.map((member) => primers[member].name), targets: 0, dimers: 0 };
  });
  for (const target of targets) {
    (result.targets[target] as CoveredTarget).pool = poolOf[target] + 1;
    pools[poolOf[target]].targets++;
  }
  return pools;
}

export async function addPoolsAndDimers(result: DesignResult, problem: Problem, placements: Placements): Promise<void> {
  const { settings, flanks } = problem;
  const pooled = settings.pools !== undefined || settings.maxPoolSize !== undefined;
  if (pooled && result.summary.covered > 0) result.pools = await addPools(result, problem, placements);
  await addDimers(result, flanks.kernel);
}
