// G-POT and auto over degenerate or mismatching primers. Where all candidates could be listed, both are the
// algorithms of the plain case, with their guarantee and bound. Otherwise they rest on a heuristic search whose
// effort is counted in steps, and nothing is proved.
import type { Candidate } from "../../kernel/patterns/candidate.js";
import type { SearchLimits } from "../plain-problem.js";
import { autoOnTable, greedyOnTable } from "../search/on-table.js";
import { reduceTable } from "../table/reduce.js";
import { Explorer } from "./explorer.js";
import { improve } from "./improve.js";
import { finish, refine } from "./refine.js";
import type { Space } from "./space.js";

export interface Choice {
  /** Most useful first. */
  primers: Candidate[];
  lowerBound?: number;
  /** The other primers that were found. */
  others?: Iterable<Candidate>;
}

function explore(explorer: Explorer): Promise<Candidate[]> {
  const { space } = explorer;
  const onShare = (share: number): void => space.kernel.job.report("selecting", share);
  return explorer.extend(space.coverState(), { shaped: false, work: explorer.effort, onShare });
}

/** Each primer is as narrow as it can be for what it adds to those before it. */
export async function chooseGreedily(space: Space, seed: number): Promise<Candidate[]> {
  const { complete, kernel } = space;
  if (!complete) return explore(new Explorer(space, seed));
  const state = space.coverState();
  const primers: Candidate[] = [];
  for (const index of await greedyOnTable(kernel, space.table(complete), "g-pot")) {
    primers.push(refine(space, complete[index], state));
    state.add(complete[index]);
    await kernel.job.yield();
  }
  return primers;
}

/** Never more primers than `chooseGreedily`. With `exact`, which needs a complete list, the fewest that there are. */
export async function chooseBySearch(space: Space, { seed, timeLimit }: SearchLimits, exact: boolean): Promise<Choice> {
  const { complete, kernel } = space;
  if (!complete) {
    const explorer = new Explorer(space, seed);
    return {
      primers: await improve(explorer, await explore(explorer), { timeLimit }),
      others: explorer.found.values(),
    };
  }
  const whole = space.table(complete);
  // Most primers do no more than a wider one, and would crowd the useful ones out of the search.
  const { table, original, translate } = await reduceTable(whole, kernel.job);
  const start = translate(await greedyOnTable(kernel, whole, "g-pot"));
  kernel.job.secureResult();
  let best = await autoOnTable(kernel, table, { seed, timeLimit: exact ? undefined : timeLimit }, start);
  if (exact && best.lowerBound < best.chosen.length && !kernel.job.stopped) {
    const { exactOnTable } = await import("../exact/integer.js");
    const solved = await exactOnTable(table, best.chosen, { timeLimit }, kernel.job);
    best = { chosen: solved.chosen, lowerBound: Math.max(solved.lowerBound, best.lowerBound) };
  }
  const cover = best.chosen.map((index) => complete[original[index]]);
  return {
    primers: await finish(space, cover),
    lowerBound: best.lowerBound,
    others: Array.from(original, (index) => complete[index]),
  };
}
