// G-POT and auto over degenerate or mismatching primers. Where all candidates could be listed, both are the
// algorithms of the plain case, with their guarantee and bound. Otherwise they rest on a heuristic search whose
// effort is counted in steps, and nothing is proved.
import type { Candidate } from "../../model/candidate.js";
import type { Settings } from "../../model/settings.js";
import { autoOnTable, greedyOnTable } from "../table.js";
import { Explorer } from "./explorer.js";
import { prune, rebuild } from "./rebuild.js";
import { refine, refineCover, totalDegeneracy } from "./refine.js";
import { distinct, type Space } from "./space.js";

export interface Choice {
  /** Most useful first. */
  primers: Candidate[];
  lowerBound?: number;
}

/** Nanoseconds of search for each site of a small job. Past SMALL_JOB sites the effort grows as their square root. */
const SITE_WORK = 3000;
const SMALL_JOB = 200_000;

function effortFor({ siteCount }: Space): number {
  return SITE_WORK * Math.min(siteCount, Math.sqrt(siteCount * SMALL_JOB));
}

function explore(explorer: Explorer): Promise<Candidate[]> {
  const { space } = explorer;
  const onShare = (share: number): void => space.kernel.job.report("selecting", share);
  return explorer.extend(space.standing(), { shaped: false, work: effortFor(space), onShare });
}

/** Each primer is as narrow as it can be for what it adds to those before it. */
export async function chooseGreedily(space: Space, seed: number): Promise<Candidate[]> {
  const { complete, kernel } = space;
  if (!complete) return explore(new Explorer(space, seed));
  const standing = space.standing();
  const primers: Candidate[] = [];
  for (const index of await greedyOnTable(kernel, space.table(complete), "g-pot")) {
    primers.push(refine(space, complete[index], standing));
    standing.add(complete[index]);
    await kernel.job.breathe();
  }
  return primers;
}

/** Narrows a cover to what it needs, and puts its most useful primers first. */
export async function finish(space: Space, cover: readonly Candidate[]): Promise<Candidate[]> {
  const primers = await refineCover(space, cover);
  return (await greedyOnTable(space.kernel, space.table(primers), "shaped")).map((index) => primers[index]);
}

/** Searches for a smaller cover than `start`, within the total degeneracy where there is one. */
export async function improve(explorer: Explorer, start: Candidate[], settings: Settings): Promise<Candidate[]> {
  const { space } = explorer;
  const { job } = space.kernel;
  const { timeLimit, totalDegeneracy: total = Infinity } = settings;
  const effort = effortFor(space);
  const [began, workBefore] = [Date.now(), explorer.work];
  const seconds = (): number => (Date.now() - began) / 1000;
  // The last quarter of a time limit is for the search over the pool.
  const spent = (): number =>
    timeLimit === undefined
      ? (explorer.work - workBefore) / (Number(process.env.EF ?? 3) * effort)
      : seconds() / (0.75 * timeLimit);
  let best = prune(space.standing(start), start);
  const proceed = (size: number): boolean => {
    job.report("searching", 0.75 * Math.min(1, spent() || 0), { best: size });
    return !job.stopped && spent() < 1;
  };
  const offer = (cover: Candidate[]): void => {
    if (cover.length < best.length && totalDegeneracy(cover) <= total) best = cover;
  };
  job.secureResult();

  const standing = space.standing();
  const giveUp = (): boolean => !proceed(best.length);
  const shaped = await explorer.extend(standing, {
    shaped: true,
    work: effort,
    shortlist: explorer.pool.values(),
    giveUp,
  });
  if (standing.missing === 0) offer(prune(standing, shaped));
  console.error("start", start.length, "shaped", shaped.length, best.length, seconds());
  best = await rebuild(explorer, best, { proceed, work: effort / 2, total });
  console.error("rebuilt", best.length, seconds(), "pool", explorer.pool.size);
  if (job.stopped) return finish(space, best);

  const pool = [...best, ...distinct([...explorer.pool.values()])];
  const rest = { ...settings, timeLimit: timeLimit && Math.max(0, timeLimit - seconds()) };
  // Its lower bound holds for the pool alone, so it is dropped.
  const { chosen } = await autoOnTable(space.kernel, space.table(pool), rest, [...best.keys()]);
  best = await finish(space, best);
  offer(
    await finish(
      space,
      chosen.map((index) => pool[index]),
    ),
  );
  console.error("table", best.length, seconds());
  return best;
}

/** Never more primers than `chooseGreedily`. With `exact`, which needs a complete list, the fewest that there are. */
export async function chooseBySearch(space: Space, settings: Settings): Promise<Choice> {
  const { complete, kernel } = space;
  if (!complete) {
    const explorer = new Explorer(space, settings.seed);
    return { primers: await improve(explorer, await explore(explorer), settings) };
  }
  const table = space.table(complete);
  const exact = settings.algorithm === "exact";
  const start = await greedyOnTable(kernel, table, "g-pot");
  let best = await autoOnTable(kernel, table, exact ? { ...settings, timeLimit: undefined } : settings, start);
  if (exact && best.lowerBound < best.chosen.length && !kernel.job.stopped) {
    const { exactOnTable } = await import("../exact.js");
    const solved = await exactOnTable(table, best.chosen, settings, kernel.job);
    best = { chosen: solved.chosen, lowerBound: Math.max(solved.lowerBound, best.lowerBound) };
  }
  return {
    primers: await finish(
      space,
      best.chosen.map((index) => complete[index]),
    ),
    lowerBound: best.lowerBound,
  };
}
