// Keeps strong dimers out of any solver's set, by repair.
//
// The solver runs as usual. Of its primers, those that form no dimer with each other stay. Every site whose primer
// would pair with one of them is then banned, and the solver covers what is left with the rest as kept primers.
// Each round settles some primers for good. A target is never given up to avoid a dimer: one that the bans leave
// without sites is covered from all its candidates, with a warning. The first run's lower bound is for the
// original candidates, so it holds for the result too.

import { banStretches, withNarrowedSites } from "../../kernel/filters/stretches.js";
import { placePrimers } from "../../kernel/flanks/place.js";
import type { Placements } from "../../model/sites.js";
import { plural } from "../../model/text.js";
import type { Problem, Solution, Solver, UncoveredReason } from "../../problem/problem.js";
import { DimerSearch, dimerPartners } from "../../thermo/dimers.js";
import { withTails } from "../../thermo/oligo.js";

const MOST_ROUNDS = 12;
/** The share of --time-limit that each repair gets. */
const REPAIR_TIME = 0.05;

class Repair {
  /** New primers that are in the set for good. */
  readonly settled: string[] = [];
  /** What the last run of the solver could not cover. */
  failed: Map<number, UncoveredReason> = new Map();
  /** How many primers of the tube have had their partners banned. */
  private banned: number = 0;

  constructor(
    private readonly problem: Problem,
    private readonly solver: Solver,
    /** The targets that the first run covered. */
    private readonly goal: Uint32Array,
  ) {}

  get tube(): string[] {
    return [...this.problem.kept, ...this.settled];
  }

  /** Settles as many of `proposed` as it can without a dimer, those with fewest partners first. Returns the others. */
  async settle(proposed: readonly string[]): Promise<string[]> {
    const primers = [...this.tube, ...proposed];
    const first = primers.length - proposed.length;
    const partners = await dimerPartners(this.search(primers));
    const inTube = primers.map((_, at) => at < first);
    for (const at of [...primers.keys()].slice(first).sort((a, b) => partners[a].length - partners[b].length)) {
      inTube[at] = partners[at].every((other) => other !== at && !inTube[other]);
    }
    for (let at = first; at < primers.length; at++) if (inTube[at]) this.settled.push(primers[at]);
    return primers.filter((_, at) => !inTube[at]);
  }

  async open(): Promise<Uint32Array> {
    const { flanks } = this.problem;
    const { reach } = await placePrimers(flanks, this.tube);
    return this.goal.filter((target) => !fits(reach, flanks.budgets, target) || this.failed.has(target));
  }

  /** Bans the `rejected` primers and the partners of the tube, and returns those of `open` that still have a pair. */
  async ban(open: Uint32Array, rejected: readonly string[]): Promise<Uint32Array> {
    const { flanks, settings } = this.problem;
    const fresh = this.tube.slice(this.banned);
    this.banned += fresh.length;
    const search = this.search(fresh);
    const seeds = fresh.flatMap((_, at) => search.seeds(at)).filter(({ length }) => length <= flanks.k);
    // A target is unique or not in the whole tube, so that solver always sees them all.
    const targets = settings.unique ? this.goal : open;
    await banStretches(flanks, targets, [...seeds, ...rejected]);
    const reach = await flanks.nearest("allowed");
    return targets.filter((target) => fits(reach, flanks.budgets, target));
  }

  /** More primers for `targets`. */
  async solve(targets: Uint32Array): Promise<string[]> {
    const settings = { ...this.problem.settings };
    if (settings.timeLimit) settings.timeLimit *= REPAIR_TIME;
    if (settings.maxPrimers) settings.maxPrimers -= this.settled.length;
    if (targets.length === 0 || (settings.maxPrimers ?? 1) <= 0) return [];
    const { primers, uncovered } = await this.solver({ ...this.problem, settings, targets, kept: this.tube });
    this.failed = uncovered ?? new Map();
    return primers;
  }

  private search(primers: readonly string[]): DimerSearch {
    const { settings, flanks } = this.problem;
    return new DimerSearch(withTails(primers, settings), settings, flanks.kernel.job);
  }
}

function fits(reach: Placements["reach"], budgets: Uint16Array, target: number): boolean {
  return reach[2 * target] + reach[2 * target + 1] <= budgets[target];
}

async function repaired(problem: Problem, solver: Solver, first: Solution): Promise<Solution> {
  const { flanks, kept, settings } = problem;
  const { reach } = await placePrimers(flanks, [...kept, ...first.primers]);
  const goal = problem.targets.filter((target) => fits(reach, flanks.budgets, target) && !first.uncovered?.has(target));
  const repair = new Repair(problem, solver, goal);
  let rejected = await repair.settle(first.primers);
  if (rejected.length === 0) return first;
  await withNarrowedSites(flanks, async () => {
    for (let round = 0; round < MOST_ROUNDS && rejected.length > 0; round++) {
      rejected = await repair.settle(await repair.solve(await repair.ban(await repair.open(), rejected)));
    }
  });

  const stubborn = await repair.open();
  const extra = stubborn.length > 0 ? await repair.solve(settings.unique ? goal : stubborn) : [];
  const forced = await repair.settle(extra);
  if (forced.length > 0) {
    flanks.kernel.job.warnings.push(
      `--avoid-dimers kept ${plural(forced.length, "primer")} with a strong dimer, for want of other sites; ` +
        "use --pools to keep them apart, or a lower --dimer-limit",
    );
  }

  // Later primers may have made earlier ones needless.
  const primers = [...repair.tube, ...forced];
  const placed = await placePrimers(flanks, primers);
  const covered = goal.filter((target) => fits(placed.reach, flanks.budgets, target) && !repair.failed.has(target));
  const used = new Uint8Array(primers.length);
  for (const target of covered) used[placed.primer[2 * target]] = used[placed.primer[2 * target + 1]] = 1;
  return {
    primers: primers.filter((_, at) => at >= kept.length && used[at]),
    lowerBound: covered.length === goal.length ? first.lowerBound : undefined,
    uncovered: new Map([...(first.uncovered ?? []), ...repair.failed]),
    method: first.method,
  };
}

export function avoidingDimers(solver: Solver): Solver {
  return async (problem) => repaired(problem, solver, await solver(problem));
}
