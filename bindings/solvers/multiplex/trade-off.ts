// Designs under other limits on off-target products. They share one planner, and so one survey of the genome.
import { dimersInPools } from "../../kernel/dimers/pools.js";
import type { MultiplexRules } from "../../model/multiplex.js";
import type { TradeOffPoint } from "../../model/result.js";
import type { Problem } from "../../problem/problem.js";
import type { Planner } from "./planner.js";
import { isCovered, type Plan } from "./search.js";

/** Beside the design that was asked for. */
const POINTS = 5;

/** Limits from 0 up to half of `most`, as evenly spread as 1, 3, 10, 30 … allow. */
function ladder(most: number): number[] {
  const rungs = [0];
  for (let step = 0, rung = 1; rung <= most / 2; rung = (++step % 2 ? 3 : 1) * 10 ** (step >> 1)) rungs.push(rung);
  const count = Math.min(POINTS, rungs.length);
  return Array.from({ length: count }, (_, at) => rungs[Math.ceil((at * (rungs.length - 1)) / Math.max(1, count - 1))]);
}

async function countDimers(
  { flanks, settings }: Problem,
  { multiplex, state }: Plan,
  pools: number,
): Promise<number | null> {
  const members = Array.from(
    { length: pools },
    (): (Plan["multiplex"]["candidates"][number] & { name: string })[] => [],
  );
  for (let at = 0; at < state.copies.length; at += 2)
    members[state.copies[at + 1]].push({ ...multiplex.candidates[state.copies[at]], name: `${at}` });
  // What is said of a list of dimers is for the design that was asked for.
  const { warnings, notes } = flanks.kernel.job;
  const [warned, noted] = [warnings.length, notes.length];
  const { counts, complete } = await dimersInPools(flanks.kernel, members, settings);
  [warnings.length, notes.length] = [warned, noted];
  return complete ? counts.reduce((sum, count) => sum + count, 0) : null;
}

export async function tradeOff(problem: Problem, planner: Planner, rules: MultiplexRules): Promise<TradeOffPoint[]> {
  const { totals: loosest } = await planner.mend({ ...rules, maxOffTarget: 2 ** 31 });
  const points: TradeOffPoint[] = [];
  for (const maxOffTarget of ladder(loosest.offTarget)) {
    if (maxOffTarget === problem.settings.maxOffTarget || problem.flanks.kernel.job.stopped) continue;
    const plan = await planner.solve({ ...rules, maxOffTarget });
    if (!plan.multiplex.pairs) {
      problem.flanks.kernel.job.warnings.push(
        "These primers make too many products to weigh, so there is no trade-off. Use longer ones (-k).",
      );
      break;
    }
    const { offTarget, primers } = plan.totals;
    const extensibleDimers = await countDimers(problem, plan, rules.parts[0].pools);
    points.push({
      maxOffTarget,
      primerCount: plan.multiplex.kept + primers,
      covered: plan.troubles.filter(isCovered).length,
      offTarget,
      extensibleDimers,
    });
  }
  return points;
}
