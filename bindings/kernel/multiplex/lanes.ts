// The host's handle on searches of one panel that run side by side (assembly/multiplex/).
import type { Assignment, Panel, PanelRules } from "../../model/panel.js";
import type { Conditions } from "../../thermo/nearest-neighbour.js";
import { loadOligos } from "../dimers/oligos.js";
import { dimerCost } from "../dimers/pools.js";
import type { Kernel } from "../runtime/kernel.js";
import { putPanel } from "./panel.js";

/** As in assembly/multiplex/changes.ts, clashes.ts and lane.ts. */
const JOURNAL_SIZE = 1024;
const BATCH = 32;
const BYTES = { seat: 64, usage: 40, copy: 24, offer: 12, front: 24, totals: 56 };
const MOST_KNOWN_DIMERS = 2 ** 22;

export interface Totals {
  uncovered: number;
  offTarget: number;
  overlaps: number;
  dimers: number;
  primers: number;
  copies: number;
  /** What the off-target products past the limit, the overlaps and the dimers cost together. */
  clashes: number;
}

export const [UNCOVERED, CLASHING] = [1, 2];

function pairWorkOf(candidates: Panel["candidates"]): number {
  return Math.ceil(dimerCost(candidates) / Math.max(1, candidates.length ** 2 / 2));
}

export class Lanes {
  private readonly panelPtr: number;
  private readonly ptrs: number[];
  private readonly listPtr: number;
  private readonly targets: number;

  /** `mostCopies` is the most primers that a state to be loaded has, each counted in each of its pools. */
  constructor(
    private readonly kernel: Kernel,
    panel: Panel,
    rules: PanelRules,
    settings: Conditions & { dimerLimit: number },
    plan: { seeds: readonly number[]; mostCopies: number },
  ) {
    const { first, candidates, candidate } = panel;
    const targets = panel.start.length;
    const oligos = rules.dimers && loadOligos(kernel, candidates, settings);
    const mostCopies = plan.mostCopies + 4 * targets + JOURNAL_SIZE;
    const partnerBytes = oligos ? 8 * Math.min(MOST_KNOWN_DIMERS, candidates.length ** 2 + 2) : 0;
    let longest = 0;
    for (let row = 0; row < targets; row++) longest = Math.max(longest, first[2 * row + 2] - first[2 * row]);
    this.targets = targets;
    this.panelPtr = putPanel(kernel, panel, rules, oligos && { oligos: oligos.ptr, pairWork: pairWorkOf(candidates) });
    this.ptrs = plan.seeds.map((seed) => {
      const partnersPtr = kernel.reserve(partnerBytes);
      const ptr = kernel.struct("Lane", {
        panel: this.panelPtr,
        now: kernel.alloc(BYTES.totals),
        before: kernel.alloc(BYTES.totals),
        best: kernel.alloc(BYTES.totals),
        seatsPtr: kernel.alloc(BYTES.seat * targets),
        usagesPtr: kernel.alloc(BYTES.usage * candidates.length),
        nextPtr: kernel.reserve(4 * candidate.length),
        poolsPtr: kernel.alloc(8 * rules.pools),
        copiesPtr: kernel.alloc(BYTES.copy * mostCopies),
        mostCopies,
        chosenPtr: kernel.reserve(4 * mostCopies),
        openPtr: kernel.reserve(4 * targets),
        partnersPtr,
        partnersEnd: partnersPtr + partnerBytes,
        dimerScratchPtr: kernel.reserve(oligos?.scratchBytes ?? 0),
        batchPtr: kernel.reserve(8 * BATCH),
        trial: kernel.reserve(BYTES.front),
        offersPtr: kernel.reserve(BYTES.offer * longest),
        journalPtr: kernel.reserve(8 * JOURNAL_SIZE),
        touchedPtr: kernel.reserve(4 * targets),
        leftPtr: kernel.reserve(24),
        bestPtr: kernel.reserve(4 * targets + 8 * mostCopies),
        random: seed | 1,
      });
      kernel.exports.startLane(ptr);
      return ptr;
    });
    this.listPtr = kernel.put(Uint32Array.from(this.ptrs));
  }

  /** Starts the lanes from these states in turn. */
  load(states: readonly Assignment[]): Promise<void> {
    const { kernel, ptrs } = this;
    return kernel.scoped(() => {
      const records = ptrs.flatMap((_, lane) => {
        const { poolOf, copies } = states[lane % states.length];
        return [kernel.put(poolOf), kernel.put(copies), copies.length / 2];
      });
      const size = { count: ptrs.length, cost: 2000 * this.targets };
      return kernel.each("loadLanes", [this.listPtr, kernel.put(Uint32Array.from(records))], size);
    });
  }

  /** Returns whether any lane has more to try. Work is in units of about a nanosecond. */
  async anneal(work: number, plan: { temperature: number; everyTarget: boolean; patience: number }): Promise<boolean> {
    const { kernel, ptrs } = this;
    for (const ptr of ptrs) kernel.write("Lane", ptr, { temperature: plan.temperature });
    const size = { count: ptrs.length, cost: work };
    await kernel.each("annealLanes", [this.listPtr, work, Number(plan.everyTarget), plan.patience], size);
    return ptrs.some((ptr) => kernel.read("Lane", ptr).idleSweeps <= plan.patience);
  }

  beginWalk(): void {
    for (const ptr of this.ptrs) this.kernel.exports.beginPanelWalk(ptr);
  }

  walk(work: number, floor: number): Promise<void> {
    return this.kernel.each("walkLanes", [this.listPtr, work, floor], { count: this.ptrs.length, cost: work });
  }

  /** Of the best state of any lane. */
  get totals(): Totals {
    const { kernel, panelPtr } = this;
    const { best } = this.leader();
    const [uncovered, offTarget, overlaps, dimers, primers, copies] = kernel.f64(best, 6);
    const clashes = kernel.exports.clashesOf(panelPtr, best);
    return { uncovered, offTarget, overlaps, dimers, primers, copies, clashes };
  }

  get best(): Assignment {
    const { kernel, targets } = this;
    const { bestPtr } = this.leader();
    const copies = kernel.u32(bestPtr + 4 * targets, 2 * this.totals.copies).slice();
    return { poolOf: kernel.u32(bestPtr, targets).slice(), copies };
  }

  /** Puts every lane in the best state less its spare primers. Returns for each row 0, UNCOVERED or CLASHING. */
  async settle(): Promise<Uint8Array> {
    const { kernel, ptrs, targets } = this;
    await this.load([this.best]);
    return kernel.scoped(async () => {
      const outPtr = kernel.reserve(targets);
      await kernel.each("pruneLanes", [this.listPtr], { count: ptrs.length, cost: 1000 * targets });
      kernel.exports.listTroubles(ptrs[0], outPtr);
      return kernel.u8(outPtr, targets).slice();
    });
  }

  private leader(): { best: number; bestPtr: number } {
    const { kernel, panelPtr } = this;
    const lanes = this.ptrs.map((ptr) => kernel.read("Lane", ptr));
    return lanes.reduce((a, b) => (kernel.exports.compareTotals(panelPtr, b.best, a.best) < 0 ? b : a));
  }
}
