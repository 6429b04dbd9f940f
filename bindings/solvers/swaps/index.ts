// Covers more targets with a fixed number of primers: the best part of a full cover is seldom the best set of its size.
// A tabu search adds the primer that completes most targets, then drops the one that fewest need.
import { keptReach, placePrimers } from "../../kernel/place.js";
import { listPool } from "../../kernel/sites.js";
import { sequenceOf, wordOf } from "../../model/dna.js";
import type { Job } from "../../model/job.js";
import { seededRandom } from "../../model/random.js";
import type { Settings } from "../../model/settings.js";
import type { SiteTable } from "../../model/sites.js";
import { POTENTIAL } from "../objectives.js";
import { mostUsefulFirst } from "../order.js";
import type { Problem } from "../solver.js";
import { Selection } from "./selection.js";

/** About how many sites are listed, of the primers that bind most. */
const POOL_SITES = 300_000;
/** Sites that the search may visit for each listed one. */
const EFFORT_PER_SITE = 250;
/** How many primers are compared for each choice. */
const ADD_SAMPLE = 16;
const DROP_SAMPLE = 256;
/** A primer stays in or out for up to this many steps. */
const TENURE = 6;

class TabuSearch {
  readonly selection: Selection;
  readonly members: number[];
  private readonly isMember: Uint8Array;
  /** The step from which each candidate may move again. */
  private readonly freeFrom: Int32Array;
  private step: number = 0;

  constructor(
    table: SiteTable,
    start: readonly number[],
    private readonly random: () => number,
  ) {
    this.selection = new Selection(table);
    this.members = [...start];
    this.isMember = new Uint8Array(table.candidateCount);
    this.freeFrom = new Int32Array(table.candidateCount);
    for (const member of start) this.toggle(member);
    this.step = TENURE;
  }

  swap(): void {
    const { members } = this;
    this.step++;
    this.selection.effort += ADD_SAMPLE + Math.min(members.length, DROP_SAMPLE);
    const added = this.toAdd();
    if (added < 0) return;
    this.toggle(added);
    const seat = this.seatToFree();
    this.toggle(members[seat]);
    members[seat] = added;
  }

  private below(count: number): number {
    return Math.floor(this.random() * count);
  }

  private toggle(candidate: number): void {
    this.selection.toggle(candidate);
    this.isMember[candidate] ^= 1;
    this.freeFrom[candidate] = this.step + 1 + this.below(TENURE);
  }

  /** Among some with the highest gain, the one with most sites; -1 where none of them may move. */
  private toAdd(): number {
    const { gains, sitesOf } = this.selection;
    const { order, count, first } = gains;
    const top = order.length - first[count[order[order.length - 1]]];
    let best = -1;
    for (let tries = 0; tries < ADD_SAMPLE; tries++) {
      const other = order[order.length - 1 - this.below(Math.min(order.length, top + tries))];
      if (this.isMember[other] || this.freeFrom[other] > this.step) continue;
      if (best < 0 || (count[other] - count[best] || sitesOf[other].length - sitesOf[best].length) > 0) best = other;
    }
    return best;
  }

  /** Among some members with the least loss, the one that has been in longest. */
  private seatToFree(): number {
    const { members, freeFrom } = this;
    const { losses } = this.selection;
    const from = this.below(members.length);
    let best = -1;
    for (let tries = Math.min(members.length, DROP_SAMPLE); tries > 0; tries--) {
      const seat = (from + tries) % members.length;
      const other = members[seat];
      if (freeFrom[other] > this.step) continue;
      const rival = best < 0 ? other : members[best];
      if ((losses[other] - losses[rival] || freeFrom[other] - freeFrom[rival]) <= 0) best = seat;
    }
    return best < 0 ? from : best;
  }
}

/** Returns as many candidates as `start` has, which cover at least as many targets. */
export async function swapCandidates(table: SiteTable, start: number[], seed: number, job: Job): Promise<number[]> {
  const search = new TabuSearch(table, start, seededRandom(seed));
  const { selection, members } = search;
  const effort = members.length && EFFORT_PER_SITE * (1000 + Math.min(POOL_SITES, table.candidate.length));
  let best = { covered: selection.covered, members: start };
  while (selection.effort < effort && best.covered < table.budget.length && !job.stopped) {
    for (let steps = 0; steps < 64; steps++) {
      search.swap();
      if (selection.covered > best.covered) best = { covered: selection.covered, members: [...members] };
    }
    job.report("searching", selection.effort / effort);
    await job.breathe();
  }
  return best.members;
}

/** The other algorithms are defined by their steps, and a swap knows nothing of uniqueness, dimers or patterns. */
function swapsAllowed({ algorithm, unique, avoidDimers, degeneracy, totalDegeneracy, mismatches }: Settings): boolean {
  return algorithm === "auto" && !(unique || avoidDimers || degeneracy > 1 || totalDegeneracy || mismatches);
}

/** No more new primers than `primers`, which cover at least as many of the problem's targets. */
export async function coverMore(problem: Problem, primers: string[]): Promise<string[]> {
  const { flanks, targets, kept, settings } = problem;
  if (!swapsAllowed(settings)) return primers;
  const reach = await keptReach(flanks, kept);
  const required = new Set(primers.map(wordOf));
  const ranking = { objective: POTENTIAL, start: { budgets: flanks.budgets, reach, targets } };
  const { table, words } = await listPool({ flanks, targets, start: reach }, ranking, POOL_SITES, [...required]);
  const start = [...words.keys()].filter((candidate) => required.has(words[candidate]));
  const members = await swapCandidates(table, start, settings.seed, flanks.kernel.job);

  const found = members.map((candidate) => sequenceOf(words[candidate], flanks.k));
  const { primer, needs } = await placePrimers(flanks, [...kept, ...found]);
  const used = new Set(primer.filter((_, flank) => needs[flank >> 1] > kept.length));
  return mostUsefulFirst(
    problem,
    found.filter((_, at) => used.has(kept.length + at)),
  );
}
