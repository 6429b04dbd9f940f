// Which targets stay, under --max-targets, --drop-flagged, or --max-primers with rare words. Those with a clash go first.
// Then targets are let in, best first: the clean ones, and while places are left those with ever worse clashes.
import {
  DIMER_COST,
  FOR_DIMERS,
  FOR_HAIRPIN,
  FOR_MIXING,
  FOR_OVERLAP,
  FOR_PRODUCTS,
  FOR_REPEAT,
  FOR_VARIANT,
  LEFT_OUT,
  NO_PAIR,
  OPTIONAL,
} from "../../kernel/generated/multiplex.js";
import { NO_POOL, type State } from "../../model/multiplex.js";
import type { Settings } from "../../model/settings.js";
import type { Problem, UncoveredReason } from "../../problem/problem.js";
import { withoutPlace } from "../best-targets.js";
import { isCovered, type MultiplexSearch, type Plan } from "./search.js";
import { drawsRareWords, isPooled } from "./wanted.js";

/** What a target's clashes may cost in each round, in dimers at the limit. A product costs 20. */
const TOLERANCES = [0, 1.5, 2.5, 3.9, 7, 12, 19, 45, 200, Infinity];
/** The share of a full mending that follows each round. */
const MENDING = 0.2;

const CAUSES: Record<number, string> = {
  [NO_PAIR]: "would make a wrong product with a primer of a neighbour",
  [FOR_PRODUCTS]: "would make off-target products",
  [FOR_MIXING]: "would also amplify a copy that holds another target",
  [FOR_OVERLAP]: "would overlap another amplicon of its pool",
  [FOR_REPEAT]: "lies in a repeat, and would make off-target products",
  [FOR_HAIRPIN]: "has a primer that folds into a hairpin",
  [FOR_VARIANT]: "has a primer on another variant of the panel",
  [FOR_DIMERS]: "would form dimers",
};

export function choosesTargets(problem: Problem): boolean {
  const { maxTargets, maxPrimers, dropFlagged } = problem.settings;
  return maxTargets !== undefined || dropFlagged === true || (maxPrimers !== undefined && drawsRareWords(problem));
}

/** Why a row that could be covered was left out. */
export function leftOutReason(problem: Problem, plan: Plan, row: number): UncoveredReason {
  const { settings } = problem;
  const refusal = plan.refusals[row];
  if (CAUSES[refusal] === undefined) {
    const full = plan.troubles.filter(isCovered).length >= (settings.maxTargets ?? Infinity);
    return withoutPlace(problem, full || settings.maxPrimers === undefined ? "maxTargets" : "maxPrimers");
  }
  const parted =
    [FOR_DIMERS, FOR_OVERLAP, NO_PAIR].includes(refusal) && (isPooled(settings) ? "more pools" : "--pools");
  return {
    reason: `left out: the best pair found for it ${CAUSES[refusal]}`,
    advice: `try ${parted || "a longer --max-amplicon"}, or mark it required in a table of targets`,
    leftOut: true,
  };
}

/** Keeps whole amplicons for as long as the primers last: the required, then by rank, then those with most targets. */
function withinBudget({ multiplex, state, troubles, pairs }: Plan, maxPrimers: number): State {
  const amplicons = new Map<string, number[]>();
  for (const row of multiplex.queue ?? []) {
    const key = `${pairs[2 * row]} ${pairs[2 * row + 1]} ${state.poolOf[row]}`;
    if (isCovered(troubles[row]) && !amplicons.get(key)?.push(row)) amplicons.set(key, [row]);
  }
  const rankOf = ([row]: number[]): number => (multiplex.rows[row].duty === OPTIONAL ? multiplex.rows[row].rank : -1);
  const primers = new Set<number>();
  const poolOf = state.poolOf.slice().fill(NO_POOL);
  for (const rows of [...amplicons.values()].sort((a, b) => rankOf(a) - rankOf(b) || b.length - a.length)) {
    const added = [...new Set(pairs.subarray(2 * rows[0], 2 * rows[0] + 2))].filter(
      (primer) => primer >= multiplex.kept && !primers.has(primer),
    );
    if (primers.size + added.length > maxPrimers) continue;
    for (const primer of added) primers.add(primer);
    for (const row of rows) poolOf[row] = state.poolOf[row];
  }
  const stays = (candidate: number): boolean => candidate < multiplex.kept || primers.has(candidate);
  return { poolOf, copies: state.copies.filter((_, at) => stays(state.copies[at & ~1])) };
}

export async function choose(
  search: MultiplexSearch,
  { maxTargets, maxPrimers, dropFlagged }: Settings,
): Promise<void> {
  const limits = { maxTargets, maxPrimers };
  await search.restart();
  await search.expel();
  let plan = await search.settle();
  const over = plan.totals.primers > (maxPrimers ?? Infinity);
  await search.restart(limits, over ? withinBudget(plan, maxPrimers as number) : plan.state);
  for (const [round, tolerance] of (dropFlagged ? [0] : TOLERANCES).entries()) {
    await search.admit(tolerance * DIMER_COST, round / TOLERANCES.length);
    plan = await search.settle();
    const waiting = plan.refusals.some((refusal, row) => plan.troubles[row] === LEFT_OUT && refusal > NO_PAIR);
    const full = plan.troubles.filter(isCovered).length >= (maxTargets ?? Infinity);
    await search.restart(limits);
    if (round > 0) await search.mend(waiting && !full ? MENDING : 1);
    if (!waiting || full) break;
    await search.restart(limits);
  }
}
