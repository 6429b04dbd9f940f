// The host's handle on the searches of one multiplex problem, which run side by side (assembly/multiplex/). Each part of
// the problem has lanes of its own, and the best of them speaks for it.
import { type Multiplex, type MultiplexRules, NO_POOL, type Part, type State } from "../../model/multiplex.js";
import type { DimerSettings } from "../../thermo/members.js";
import { loadOligos } from "../dimers/oligos.js";
import { dimerCost } from "../dimers/pools.js";
import { putTriedPairs } from "../dimers/tried.js";
import { SIZE_OF } from "../generated/interface.js";
import { DIMER_BATCH, JOURNAL_SIZE, LOAD, PRUNE } from "../generated/multiplex.js";
import { type Fields, offsetOf } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";
import { putMultiplex } from "./problem.js";

/** The dimers that the lanes of one replica can remember between them. */
const MOST_KNOWN_DIMERS = 2 ** 23;
/** The bytes in which they remember the pairs that they have tried, and the primers a target that pass through its pool. */
const TRIED_BYTES = 2 ** 26;
const PASSING_PRIMERS = 10;
const NO_LIMIT = 2 ** 32 - 1;

/** `clashes` is what all that is wrong with the covered targets costs together. */
export type Totals = Fields<"Totals"> & { clashes: number };

/** By row. assembly/multiplex/troubles.ts and admit.ts give the troubles and the refusals. */
export interface Outcomes {
  troubles: Uint8Array;
  /** The left and then the right candidate of a covered row. */
  pairs: Uint32Array;
  refusals: Uint8Array;
}

interface PartLanes extends Part {
  problemPtr: number;
  ptrs: number[];
}

export class Lanes {
  /** About the nanoseconds that it takes to try two candidates for a dimer, or 0. */
  readonly pairWork: number = 0;
  private readonly parts: PartLanes[];
  private readonly ptrs: number[];
  private readonly listPtr: number;
  private readonly targets: number;

  /** Each part gets a lane for each seed. `mostCopies` is the most that a state to be loaded has. */
  constructor(
    private readonly kernel: Kernel,
    multiplex: Multiplex,
    rules: MultiplexRules,
    settings: DimerSettings,
    plan: { seeds: readonly number[]; mostCopies: number },
  ) {
    const { first, candidates, candidate } = multiplex;
    const targets = multiplex.rows.length;
    const oligos = rules.dimers && loadOligos(kernel, candidates, settings);
    if (oligos) this.pairWork = Math.ceil(dimerCost(candidates) / Math.max(1, candidates.length ** 2 / 2));
    const knownDimers = Math.min(Math.ceil(MOST_KNOWN_DIMERS / rules.parts.length), candidates.length ** 2 + 2);
    const knownBytes = oligos ? SIZE_OF.KnownDimer * knownDimers : 0;
    let longest = 0;
    for (let row = 0; row < targets; row++) longest = Math.max(longest, first[2 * row + 2] - first[2 * row]);
    const shared = { ...putMultiplex(kernel, multiplex, rules), oligos: oligos?.ptr, pairWork: this.pairWork };
    const putLane = (problemPtr: number, { firstRow, endRow, pools }: Part, seed: number): number => {
      const mostCopies = plan.mostCopies + 4 * (endRow - firstRow) + JOURNAL_SIZE;
      const columns =
        Math.min(candidates.length, PASSING_PRIMERS * (endRow - firstRow) + plan.mostCopies) + DIMER_BATCH;
      const knownPtr = kernel.reserve(knownBytes);
      const ptr = kernel.struct("Lane", {
        problem: problemPtr,
        now: kernel.alloc(SIZE_OF.Totals),
        before: kernel.alloc(SIZE_OF.Totals),
        best: kernel.alloc(SIZE_OF.Totals),
        assignmentsPtr: kernel.alloc(SIZE_OF.Assignment * targets),
        usagesPtr: kernel.alloc(SIZE_OF.Usage * candidates.length),
        nextPtr: kernel.reserve(4 * candidate.length),
        poolsPtr: kernel.alloc(8 * (pools + 1)),
        copiesPtr: kernel.alloc(SIZE_OF.Copy * mostCopies),
        mostCopies,
        chosenPtr: kernel.reserve(4 * mostCopies),
        openPtr: kernel.reserve(4 * targets),
        knownPtr,
        knownEnd: knownPtr + knownBytes,
        tried: oligos ? putTriedPairs(kernel, candidates.length, columns, TRIED_BYTES / rules.parts.length) : 0,
        dimerScratchPtr: kernel.reserve(oligos?.scratchBytes ?? 0),
        batchPtr: kernel.reserve(12 * DIMER_BATCH),
        trial: kernel.reserve(SIZE_OF.Front),
        choicesPtr: kernel.reserve(SIZE_OF.Choice * longest),
        journalPtr: kernel.reserve(8 * JOURNAL_SIZE),
        touchedPtr: kernel.reserve(4 * targets),
        leftPtr: kernel.reserve(24),
        bestPtr: kernel.reserve(4 * targets + 8 * mostCopies),
        random: seed | 1,
        allowance: NO_LIMIT,
      });
      kernel.exports.startLane(ptr);
      return ptr;
    };
    const { maxOffTarget } = rules;
    const shareOf = (row: number): number => Math.floor(((maxOffTarget as number) * row) / targets);
    this.targets = targets;
    this.parts = rules.parts.map((part) => {
      const problemPtr = kernel.struct("Multiplex", {
        ...shared,
        firstTarget: part.firstRow,
        endTarget: part.endRow,
        pools: part.pools,
        maxOffTarget: maxOffTarget === undefined ? NO_LIMIT : shareOf(part.endRow) - shareOf(part.firstRow),
      });
      return { ...part, problemPtr, ptrs: plan.seeds.map((seed) => putLane(problemPtr, part, seed)) };
    });
    this.ptrs = this.parts.flatMap(({ ptrs }) => ptrs);
    this.listPtr = kernel.reserve(4 * this.ptrs.length);
    this.limit({});
  }

  /** Limits that are not given are lifted. Each holds for each part. */
  limit(limits: { maxPrimers?: number; maxTargets?: number; mostClashes?: number }): void {
    const { maxPrimers = NO_LIMIT, maxTargets = NO_LIMIT, mostClashes = Infinity } = limits;
    for (const { problemPtr } of this.parts)
      this.kernel.write("Multiplex", problemPtr, { maxPrimers, maxTargets, mostClashes });
  }

  set(fields: Partial<Fields<"Lane">>): void {
    for (const ptr of this.ptrs) this.kernel.write("Lane", ptr, fields);
  }

  /** Readies the lanes for a step that starts from the first target. */
  begin(fields: Partial<Fields<"Lane">> = {}): void {
    this.set({ finished: 0, cursor: 0, sweeps: 0, idleSweeps: 0, sweepMoves: 0, mostSweeps: 0, ...fields });
  }

  beginWalk(floor: number): void {
    this.begin({ floor });
    for (const ptr of this.ptrs) this.kernel.exports.beginMultiplexWalk(ptr);
  }

  /** Has the lanes that have not finished do about `work` nanoseconds of a step. Returns whether there were any. */
  async step(step: number, work: number): Promise<boolean> {
    const { kernel, listPtr } = this;
    const open = this.ptrs.filter((ptr) => kernel.u32(ptr + offsetOf("Lane", "finished"), 1)[0] === 0);
    kernel.u32(listPtr, open.length).set(open);
    if (open.length > 0) await kernel.each("stepLanes", [listPtr, step, work], { count: open.length, cost: work });
    return open.length > 0;
  }

  /** Starts the lanes of each part from these states in turn. */
  async load(states: readonly State[]): Promise<void> {
    const { kernel } = this;
    for (const { firstRow, endRow, firstPool, pools, ptrs } of this.parts) {
      for (const [lane, ptr] of ptrs.entries()) {
        const { poolOf, copies } = states[lane % states.length];
        const { best, bestPtr, mostCopies } = kernel.read("Lane", ptr);
        const words = kernel.u32(bestPtr, endRow - firstRow + 2 * mostCopies);
        let count = 0;
        for (let row = firstRow; row < endRow; row++) words[count++] = Math.min(pools, poolOf[row] - firstPool);
        for (let at = 0; at < copies.length; at += 2) {
          if (copies[at + 1] < firstPool || copies[at + 1] >= firstPool + pools) continue;
          words[count++] = copies[at];
          words[count++] = copies[at + 1] - firstPool;
        }
        kernel.write("Totals", best, { copies: (count - endRow + firstRow) / 2 });
      }
    }
    this.begin();
    await this.step(LOAD, Math.min(1e9, 2000 * this.targets));
  }

  /** Of the best state of each part, summed. */
  get totals(): Totals {
    const { kernel } = this;
    const each = this.parts.map((part): Totals => {
      const { best } = kernel.read("Lane", this.leaderOf(part));
      return { ...kernel.read("Totals", best), clashes: kernel.exports.clashesOf(part.problemPtr, best) };
    });
    return each.reduce((sum, own) => {
      for (const name of Object.keys(own) as (keyof Totals)[]) sum[name] += own[name];
      return sum;
    });
  }

  get best(): State {
    const { kernel } = this;
    const poolOf = new Uint32Array(this.targets);
    const copies: number[] = [];
    for (const part of this.parts) {
      const { firstRow, endRow, firstPool, pools } = part;
      const { best, bestPtr } = kernel.read("Lane", this.leaderOf(part));
      const rows = endRow - firstRow;
      const words = kernel.u32(bestPtr, rows + 2 * kernel.read("Totals", best).copies);
      for (let at = 0; at < rows; at++) poolOf[firstRow + at] = words[at] === pools ? NO_POOL : firstPool + words[at];
      for (let at = rows; at < words.length; at += 2) copies.push(words[at], firstPool + words[at + 1]);
    }
    return { poolOf, copies: Uint32Array.from(copies) };
  }

  /** Puts every lane in the best state less its spare primers, and says what each row has there. */
  async settle(): Promise<Outcomes> {
    const { kernel, targets } = this;
    const leaders = this.parts.map((part) => this.leaderOf(part));
    await this.load([this.best]);
    await this.step(PRUNE, Math.min(1e9, 1000 * targets));
    // Lanes may prune in different orders. Only the old leader knows why its targets were left out.
    const words = SIZE_OF.TargetOutcome / 4;
    const read = (ptrs: readonly number[]): Uint32Array => {
      const outPtr = kernel.reserve(4 * words * targets);
      for (const ptr of ptrs) kernel.exports.describeTargets(ptr, outPtr);
      const records = kernel.u32(outPtr, words * targets).slice();
      kernel.release(outPtr);
      return records;
    };
    const [old, now] = [read(leaders), read(this.parts.map((part) => this.leaderOf(part)))];
    const at = (field: keyof Fields<"TargetOutcome">): number => offsetOf("TargetOutcome", field) / 4;
    const [trouble, refusal, sides] = [at("trouble"), at("refusal"), [at("leftPrimer"), at("rightPrimer")]];
    return {
      troubles: new Uint8Array(targets).map((_, row) => now[words * row + trouble]),
      refusals: new Uint8Array(targets).map((_, row) => old[words * row + refusal]),
      pairs: new Uint32Array(2 * targets).map((_, flank) => now[words * (flank >> 1) + sides[flank & 1]]),
    };
  }

  private leaderOf({ ptrs, problemPtr }: PartLanes): number {
    const { kernel } = this;
    const bestOf = (ptr: number): number => kernel.u32(ptr + offsetOf("Lane", "best"), 1)[0];
    return ptrs.reduce((a, b) => (kernel.exports.compareTotals(problemPtr, bestOf(b), bestOf(a)) < 0 ? b : a));
  }
}
