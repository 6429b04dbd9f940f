// `auto` where primers are too many to list. A shaped greedy run gives a second cover. Then rebuilding, which finds
// new primers that fit the best cover, takes turns with the search of the plain case over all primers found so far.
import { prune } from "../../graph/cover.js";
import type { Candidate } from "../../kernel/patterns/candidate.js";
import { Job } from "../../model/job.js";
import { Effort } from "../search/effort.js";
import { searchTable, workFor } from "../search/table-search.js";
import type { Explorer } from "./explorer.js";
import { rebuild } from "./rebuild.js";
import { finish, totalDegeneracy } from "./refine.js";
import { distinct } from "./space.js";

const TURNS = 2;
/** Under a time limit, the share of a turn that rebuilding gets. */
const REBUILDING_SHARE = 0.6;

/** The best cover that the search gives among the primers found so far. Its bound holds only for those. */
async function searchFound(explorer: Explorer, start: Candidate[], timeLimit?: number): Promise<Candidate[]> {
  const { space } = explorer;
  const { kernel } = space;
  const found = start.concat(space.complete ?? distinct([...explorer.found.values()]));
  const table = space.table(found);
  const limits = { seed: Math.floor(explorer.random() * 2 ** 32), timeLimit };
  const silent = new Job({ signal: kernel.job.signal });
  const effort = new Effort(silent, limits, workFor(table.candidate.length));
  return (await searchTable(kernel, table, [...start.keys()], effort)).map((index) => found[index]);
}

/**
 * Searches for a smaller cover than `start`, within the total degeneracy where there is one. Without a time limit, the
 * shaped run and the rebuilding each get the work of one greedy run.
 */
export async function improve(
  explorer: Explorer,
  start: Candidate[],
  { timeLimit, total = Infinity }: { timeLimit?: number; total?: number },
): Promise<Candidate[]> {
  const { space, effort } = explorer;
  const { job } = space.kernel;
  const timed = timeLimit !== undefined;
  const [began, workBefore] = [Date.now(), explorer.work];
  /** The share of the time or work that has gone. */
  const spent = (): number =>
    timed ? (Date.now() - began + 1) / (1000 * timeLimit) : (explorer.work - workBefore) / (2 * effort);
  const isOver = (best: number): boolean => {
    job.report("searching", spent(), { best });
    return job.stopped || best <= 1 || (timed && spent() >= 1);
  };
  let best = prune(space.coverState(start));
  const keepIfSmaller = async (cover: Candidate[]): Promise<void> => {
    if (cover.length >= best.length) return;
    const narrowed = totalDegeneracy(cover) <= total ? cover : await finish(space, cover);
    if (totalDegeneracy(narrowed) <= total) best = narrowed;
  };
  job.secureResult();

  const state = space.coverState();
  const [shortlist, giveUp] = [explorer.found.values(), () => isOver(best.length)];
  await explorer.extend(state, { shaped: true, work: effort, shortlist, giveUp });
  if (state.missing === 0) await keepIfSmaller(prune(state));

  for (let turns = TURNS; turns > 0 && !isOver(best.length); turns--) {
    const share = (1 - spent()) / turns;
    const end = spent() + (timed ? REBUILDING_SHARE : 1) * share;
    best = await rebuild(explorer, best, {
      proceed: (size) => !isOver(size) && spent() < end,
      work: effort / 2,
      total,
    });
    if (isOver(best.length)) break;
    await keepIfSmaller(await searchFound(explorer, best, timeLimit && timeLimit * (1 - REBUILDING_SHARE) * share));
  }
  return finish(space, best);
}
