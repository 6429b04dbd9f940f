// Pair greedy on a table: take the primer, or the pair that amplifies a target, with the most newly covered targets
// for each new primer. Pairs are never listed. A primer's best partner is found by counting over the flanks that face
// its sites, and only while a bound says that the pair could win. Where one step would count more than a fixed number
// of sites, as with short primers, it takes the best pair among the primers with the highest bounds.
import type { Job } from "../../model/job.js";
import type { PlainSolver } from "../plain-problem.js";
import type { Selection } from "../table/cover-state.js";
import { growing } from "../table/problem-table.js";

/** Sites that one step may count. */
const STEP_SITES = 4_000_000;

class PairSteps {
  /** Uncovered targets that each candidate would cover on its own. */
  private readonly alone: Uint32Array;
  /** For each candidate, at least the most uncovered targets that it amplifies with any one partner. */
  private readonly jointBound: Uint32Array;
  private readonly joint: Uint32Array;
  /** The visit of a target in which a candidate was last counted. */
  private readonly countedIn: Float64Array;
  private visit: number = 0;
  private counted: number = 0;

  constructor(private readonly selection: Selection) {
    const { first } = selection.sites;
    this.alone = new Uint32Array(first.length - 1);
    this.jointBound = this.alone.map((_, candidate) => first[candidate + 1] - first[candidate]);
    this.joint = new Uint32Array(first.length - 1);
    this.countedIn = new Float64Array(first.length - 1);
  }

  next(): number[] {
    const { alone, jointBound } = this;
    this.countAlone();
    let top = 0;
    for (let candidate = 0; candidate < alone.length; candidate++) if (alone[candidate] > alone[top]) top = candidate;
    // Gains are doubled for one primer, so that they compare with those of two.
    let best = { gain: 2 * alone[top], primers: [top] };
    // A pair is tried from the end that covers more on its own.
    const bound = (candidate: number): number => jointBound[candidate] + 2 * alone[candidate];
    const hopeful: number[][] = [];
    for (let candidate = 0; candidate < alone.length; candidate++) {
      if (bound(candidate) <= best.gain || this.selection.chosen.has(candidate)) continue;
      hopeful[bound(candidate)] ??= [];
      hopeful[bound(candidate)].push(candidate);
    }
    this.counted = 0;
    for (const u of hopeful.reverse().flat()) {
      if (bound(u) <= best.gain || (this.counted > STEP_SITES && best.gain > 0)) break;
      const partners = this.countPartners(u);
      jointBound[u] = 0;
      for (const v of partners) {
        jointBound[u] = Math.max(jointBound[u], this.joint[v]);
        const gain = this.joint[v] + alone[u] + alone[v] > best.gain ? this.gainOf(u, v) : 0;
        if (gain > best.gain) best = { gain, primers: [u, v] };
        this.joint[v] = 0;
      }
    }
    return best.primers;
  }

  private countAlone(): void {
    const { selection, alone, countedIn } = this;
    const { first, candidate, reach, budget } = selection.table;
    const leftReach = new Uint16Array(alone.length);
    alone.fill(0);
    for (let target = 0; target < budget.length; target++) {
      if (selection.covers(target)) continue;
      const [left, right, visit] = [2 * target, 2 * target + 1, ++this.visit];
      for (let site = first[left]; site < first[right]; site++) {
        if (reach[site] + selection.reach[right] <= budget[target]) alone[candidate[site]]++;
        countedIn[candidate[site]] = visit;
        leftReach[candidate[site]] = reach[site];
      }
      for (let site = first[right]; site < first[right + 1]; site++) {
        const own = countedIn[candidate[site]] === visit ? leftReach[candidate[site]] : budget[target];
        const counted = own + selection.reach[right] <= budget[target];
        if (!counted && reach[site] + Math.min(own, selection.reach[left]) <= budget[target]) alone[candidate[site]]++;
      }
    }
  }

  /** Sets `joint` to the uncovered targets that each other candidate amplifies with `u`, and lists those with any. */
  private countPartners(u: number): number[] {
    const { selection, joint, countedIn } = this;
    const { sites, table } = selection;
    const partners: number[] = [];
    for (let at = sites.first[u]; at < sites.first[u + 1]; at++) {
      const facing = sites.flank[at] ^ 1;
      if (selection.covers(facing >> 1)) continue;
      if (at === sites.first[u] || sites.flank[at - 1] !== facing) this.visit++;
      const room = table.budget[facing >> 1] - sites.reach[at];
      for (let site = table.first[facing]; site < table.first[facing + 1] && table.reach[site] <= room; site++) {
        const v = table.candidate[site];
        this.counted++;
        if (v === u || countedIn[v] === this.visit || selection.chosen.has(v)) continue;
        countedIn[v] = this.visit;
        if (joint[v]++ === 0) partners.push(v);
      }
    }
    return partners;
  }

  private gainOf(u: number, v: number): number {
    const { selection } = this;
    const before = selection.missing;
    selection.add(u);
    selection.add(v);
    const gain = before - selection.missing;
    selection.remove(v);
    selection.remove(u);
    return gain;
  }
}

/** Adds primers until every target is covered. */
export async function growByPairs(selection: Selection, job: Job): Promise<void> {
  const steps = new PairSteps(selection);
  const { missing } = selection;
  while (selection.missing > 0) {
    for (const candidate of steps.next()) selection.add(candidate);
    job.report("selecting", 1 - selection.missing / missing);
    await job.yield();
  }
}

export const pairGreedy: PlainSolver = growing("pair-greedy", growByPairs);
