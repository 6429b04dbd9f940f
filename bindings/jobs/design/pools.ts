// Writes a solver's pools into a result.
import type { DesignResult } from "../../model/result.js";
import type { Solution } from "../../problem/problem.js";

export function addPools(result: DesignResult, { count, poolOf, ofPrimer }: NonNullable<Solution["pools"]>): void {
  const pools = Array.from({ length: count }, (_, at) => ({
    pool: at + 1,
    primers: [] as string[],
    targets: 0,
    dimers: 0,
  }));
  for (const [at, primer] of result.primers.entries()) {
    primer.pools = ofPrimer[at].map((pool) => pool + 1);
    for (const pool of ofPrimer[at]) pools[pool].primers.push(primer.name);
  }
  for (const [at, target] of result.targets.entries()) {
    if (target.status !== "covered") continue;
    target.pool = poolOf[at] + 1;
    pools[poolOf[at]].targets++;
  }
  result.pools = pools;
}
