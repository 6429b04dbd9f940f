// The search and the bound for a problem whose sites are too many to list. Both work on a pool: the sites of the
// top-ranked words.
import { placePrimers } from "../../kernel/place.js";
import { countLiveSites, listPool, type Scope } from "../../kernel/sites.js";
import { tune } from "../../kernel/tune.js";
import { sequenceOf } from "../../model/dna.js";
import { FLANK_COUNT, SHAPED } from "../objectives.js";
import { orderByUse } from "../order.js";
import { coreOf } from "./core.js";
import type { Effort } from "./effort.js";
import { solveDual } from "./table-search.js";
import { walk } from "./walks.js";

/** Sites in a pool, as far as memory allows. */
function poolSize({ flanks }: Scope, wanted: number): number {
  return Math.ceil(Math.min(wanted, flanks.kernel.limit / 512));
}

/**
 * Weighs only the first and last open element of each target. No word outside the pool binds more than some T flanks,
 * so weights of at most 1 / T load none of them above 1, and the bound holds for all candidates.
 */
export async function pooledBound(scope: Scope, size: number, effort: Effort): Promise<number> {
  const { flanks, targets, start } = scope;
  const open = targets.filter((target) => start[2 * target] + start[2 * target + 1] > flanks.budgets[target]);
  if (open.length === 0) return 0;
  // With twice the budget, a primer that binds both flanks always counts as two.
  const counted = { budgets: flanks.budgets.map((budget) => 2 * budget), reach: start, targets: open };
  const hits = poolSize(scope, tune("BH", 1e6) + 8 * open.length);
  const { table, highestOutside } = await listPool(scope, { objective: FLANK_COUNT, start: counted }, hits);
  // Once a target has a site, one more can cover both its elements.
  const touched = open.some((target) => start[2 * target] + start[2 * target + 1] < 2 * flanks.budgets[target]);
  const plan = { points: 2, rounds: tune("BR", 20), spread: highestOutside * (touched ? 2 : 1), size };
  return (await solveDual(flanks.kernel, table, plan, effort)).lowerBound;
}

/** What is left to cover by the primers after the first `fixed`. */
async function scopeAfter(scope: Scope, fixed: readonly string[]): Promise<Scope> {
  const { flanks, targets, start } = scope;
  if (fixed.length === 0) return scope;
  const reach = (await placePrimers(flanks, fixed)).reach.map((own, flank) => Math.min(own, start[flank]));
  const open = targets.filter((target) => reach[2 * target] + reach[2 * target + 1] > flanks.budgets[target]);
  return { flanks, targets: open, start: reach };
}

/**
 * Frees the least used primers, pools the best words for the targets that this uncovers, and walks there. Where
 * words have few sites all primers are freed; where they have many, only as many as leave a pool room for choice.
 */
export async function searchPools(scope: Scope, start: readonly bigint[], effort: Effort): Promise<bigint[]> {
  const { flanks } = scope;
  const { kernel, k } = flanks;
  const sites = countLiveSites(scope);
  const hits = poolSize(scope, tune("H0", 2e6) + tune("HS", 0.03) * sites);
  let best = [...start];
  for (let episode = 0; episode === 0 || !effort.over; episode++) {
    const sequences = best.map((word) => sequenceOf(word, k));
    const order = orderByUse(await placePrimers(flanks, sequences), best.length, 0);
    const jitter = episode && tune("JIT", 0.5) * best.length;
    const keyed = order
      .map((index, at) => ({ index, key: at + jitter * effort.random() }))
      .sort((a, b) => a.key - b.key);
    const share = Math.min(1, tune("FREE", 1));
    const fixed = keyed.slice(0, Math.floor(best.length * (1 - share))).map(({ index }) => index);
    const free = keyed.slice(fixed.length).map(({ index }) => best[index]);
    const rest = await scopeAfter(
      scope,
      fixed.map((index) => sequences[index]),
    );
    const ranked = { objective: SHAPED, start: { budgets: flanks.budgets, reach: rest.start, targets: rest.targets } };
    const { table, words } = await listPool(rest, ranked, hits, free);
    const wanted = new Set(free);
    const own = [...words.keys()].filter((candidate) => wanted.has(words[candidate]));
    if (tune("TRACE", 0))
      console.error(
        "pool",
        rest.targets.length,
        own.length,
        table.candidateCount,
        table.candidate.length,
        performance.now() | 0,
      );
    const outing = { work: effort.work / tune("PE", 1), others: fixed.length };
    let found: number[];
    if (tune("PD", 0)) {
      const { loads } = await solveDual(
        kernel,
        table,
        { points: tune("PP", 8), rounds: tune("PD", 0), spread: 0, size: own.length },
        effort,
      );
      const core = coreOf(table, loads, tune("PC", 10) * own.length, own);
      if (tune("TRACE", 0))
        console.error("core", core.table.candidateCount, core.table.candidate.length, performance.now() | 0);
      found = (await walk(kernel, core.table, [...own.keys()], effort, outing)).map(
        (candidate) => core.original[candidate],
      );
    } else found = await walk(kernel, table, own, effort, outing);
    best = [...fixed.map((index) => best[index]), ...found.map((candidate) => words[candidate])];
    if (tune("TRACE", 0)) console.error("walked", best.length, performance.now() | 0);
  }
  return best;
}
