// Where not every target can have a place, only the best are worth a solver's time. It is given some more than there are
// places, so that those with a concern can give way, and more again if that was not enough.
import { formatCount } from "../model/text.js";
import type { Problem, Solution, Solver, UncoveredReason } from "../problem/problem.js";
import { drawsRareWords, shapesTheSet } from "./multiplex/wanted.js";

/** The targets that the first search gets: this many for each place, and a few more. Each later one gets that many times more. */
const FOR_EACH_PLACE = 2;
const RESERVE = 100;
const MOST_SEARCHES = 3;

export function isRequired({ loci, standing }: Problem, target: number): boolean {
  return loci.targets.required?.[target] === 1 || (standing?.poolOf[target] ?? -1) >= 0;
}

/** Orders equals so that every leading run of them is spread over the whole input. */
function spreadKey(target: number): number {
  return Math.imul(target, 0x9e3779b1) >>> 0;
}

/** Required targets, then by priority. Under a limit on primers, equals that can share an amplicon with more others are first. */
export function bestFirst(problem: Problem, targets: Uint32Array): Uint32Array {
  const { loci, settings, flanks } = problem;
  const { priority } = loci.targets;
  const company = new Uint32Array(flanks.targetCount);
  if (settings.maxPrimers !== undefined) {
    const byPlace = targets.toSorted((a, b) => loci.offset[a] - loci.offset[b]);
    for (let at = 0, from = 0, to = 0; at < byPlace.length; at++) {
      const place = loci.offset[byPlace[at]];
      while (place - loci.offset[byPlace[from]] > settings.maxAmplicon / 2) from++;
      while (to < byPlace.length && loci.offset[byPlace[to]] - place <= settings.maxAmplicon / 2) to++;
      company[byPlace[at]] = to - from;
    }
  }
  return targets.toSorted(
    (a, b) =>
      Number(isRequired(problem, b)) - Number(isRequired(problem, a)) ||
      (priority ? priority[b] - priority[a] : 0) ||
      company[b] - company[a] ||
      spreadKey(a) - spreadKey(b),
  );
}

/** Why a target that could be covered has no place. */
export function withoutPlace({ settings, loci }: Problem, full: "maxTargets" | "maxPrimers"): UncoveredReason {
  const flag = full === "maxTargets" ? "--max-targets" : "--max-primers";
  const others = loci.targets.priority ? "targets of a higher or equal priority" : "other targets";
  return {
    reason: `left out: ${flag} is ${formatCount(settings[full] as number)}, and ${others} fill it`,
    advice: `raise ${flag}, or give it a higher priority or mark it required in a table of targets`,
    leftOut: true,
  };
}

export async function forBestTargets(solver: Solver, problem: Problem): Promise<Solution> {
  const { settings, loci, targets, candidates, flanks } = problem;
  const { job } = flanks.kernel;
  const { maxTargets, maxPrimers } = settings;
  const places = maxTargets ?? (drawsRareWords(problem) ? maxPrimers : undefined);
  if (places === undefined) {
    if (loci.targets.priority || loci.targets.required) {
      const when =
        maxPrimers === undefined ? "or --max-primers" : "since --max-primers here covers as many targets as it can";
      job.notes.push(`The targets' priorities count only under --max-targets, ${when}.`);
    }
    return solver(problem);
  }
  const required = targets.filter((target) => isRequired(problem, target)).length;
  if (required > (maxTargets ?? Infinity))
    job.warnings.push(
      `--max-targets is ${formatCount(places)}, but ${formatCount(required)} targets are required, and all stay.`,
    );
  const searches = shapesTheSet(problem);
  const hasConcern = (target: number): number =>
    Number(candidates.onVariants.has(target) && !isRequired(problem, target));
  const queue = bestFirst(problem, targets).sort((a, b) => hasConcern(a) - hasConcern(b));
  const full = withoutPlace(problem, maxTargets === undefined ? "maxPrimers" : "maxTargets");
  let count = Math.max(required, searches ? FOR_EACH_PLACE * places + RESERVE : places);
  for (let search = 1; ; search++, count *= FOR_EACH_PLACE ** 2) {
    const solution = await solver({ ...problem, targets: queue.slice(0, count).sort() });
    const settled = !solution.wantsTargets || count >= queue.length || search === MOST_SEARCHES || job.stopped;
    if (!settled) continue;
    const rest = Array.from(queue.subarray(count), (target) => [target, full] as const);
    return { ...solution, uncovered: new Map([...(solution.uncovered ?? []), ...rest]) };
  }
}
