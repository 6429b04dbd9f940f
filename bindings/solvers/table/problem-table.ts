import { prune } from "../../graph/cover.js";
import { placePrimers } from "../../kernel/flanks/place.js";
import { listAllSites, scopeOf } from "../../kernel/search/sites.js";
import { sequenceOf } from "../../model/dna.js";
import { PrimercoverError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import type { SiteTable } from "../../model/sites.js";
import { formatCount, plural } from "../../model/text.js";
import type { PlainProblem, PlainSolver } from "../plain-problem.js";
import { Selection } from "./cover-state.js";
import { reduceTable } from "./reduce.js";

/** The most sites that are listed one by one: about 26,000 targets with the default product length. */
const MOST_LISTED = 52_000_000;

/** Refuses a problem whose sites are too many to list. `what` names the option that needs the list. */
export function checkListable(
  { flanks, targets }: PlainProblem,
  what: string,
  advice: string,
  most: number = MOST_LISTED,
): void {
  const sites = targets.reduce((sum, target) => sum + 2 * (flanks.budgets[target] - 2 * flanks.k + 1), 0);
  if (sites <= most) return;
  const size = `${plural(targets.length, "target")} have up to ${formatCount(sites)} sites`;
  throw new PrimercoverError("LIMIT_EXCEEDED", `${size}, and ${what} takes at most ${formatCount(most)}. ${advice}`);
}

export interface ProblemTable {
  /** The problem's sites, less the dominated ones. */
  table: SiteTable;
  primersOf(chosen: readonly number[]): string[];
  /** Candidates that cover whatever these primers cover. */
  candidatesOf(primers: readonly string[]): Promise<number[]>;
}

export async function tableOf(problem: PlainProblem): Promise<ProblemTable> {
  const { flanks, targets } = problem;
  const { table: whole, words } = await listAllSites(await scopeOf(problem), true);
  const { table, original, translate } = await reduceTable(whole, flanks.kernel.job);
  return {
    table,
    primersOf: (chosen) => chosen.map((candidate) => sequenceOf(words[original[candidate]], flanks.k)),
    async candidatesOf(primers) {
      const { primer, reach } = await placePrimers(flanks, primers);
      const chosen: number[] = [];
      for (let flank = 0; flank < whole.start.length; flank++) {
        const own = 2 * targets[flank >> 1] + (flank & 1);
        const reaches = whole.reach.subarray(whole.first[flank], whole.first[flank + 1]);
        if (primer[own] < 0 || reaches.length === 0 || reach[own] >= whole.start[flank]) continue;
        // A primer that is not listed helps only this flank, whose nearest site does as well.
        chosen.push(whole.candidate[whole.first[flank] + Math.max(0, reaches.indexOf(reach[own]))]);
      }
      return translate(chosen);
    },
  };
}

/** A solver that grows a set by one of Fernandes and Skiena's heuristics, and prunes it. */
export function growing(name: string, grow: (selection: Selection, job: Job) => Promise<void>): PlainSolver {
  return async (problem) => {
    checkListable(problem, `--algorithm ${name}`, "Use --algorithm auto");
    const { table, primersOf } = await tableOf(problem);
    const selection = new Selection(table);
    await grow(selection, problem.flanks.kernel.job);
    return { primers: primersOf(prune(selection)) };
  };
}
