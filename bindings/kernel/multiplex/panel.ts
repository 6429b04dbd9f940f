// Puts a panel into kernel memory. assembly/multiplex/panel.ts gives the layout.
import type { PairTable, Panel, PanelRules } from "../../model/panel.js";
import type { Kernel } from "../runtime/kernel.js";

const NO_LIMIT = 2 ** 32 - 1;
/** In primers. A dimer that pools should part weighs as much as a primer in four more pools. */
const DIMER_COSTS = { avoid: 1000, separate: 4 / 64 };

function putTargets(kernel: Kernel, { start, end, budget, least, rings }: Panel, apart: boolean): number {
  const records = new Uint32Array(9 * start.length);
  // No two amplicons can meet whose targets start further apart than this.
  const span = apart ? 2 * budget.reduce((most, own, row) => Math.max(most, own + end[row] - start[row]), 0) : 0;
  for (const ring of rings ?? [{ from: 0, to: start.length, lap: 0 }]) {
    const size = ring.to - ring.from;
    const beyond = ring.lap > 0 ? size : 0;
    const startOf = (at: number): number =>
      at < ring.from ? start[at + size] - ring.lap : at < ring.to ? start[at] : start[at - size] + ring.lap;
    for (let row = ring.from, from = row - beyond, to = from; row < ring.to; row++) {
      while (from < row && start[row] - startOf(from) >= span) from++;
      while (to < ring.to + beyond && startOf(to) - start[row] < span) to++;
      records.set([start[row], end[row], budget[row], least[row], from, to, ring.from, ring.to, ring.lap], 9 * row);
    }
  }
  return kernel.put(records);
}

function putSites(kernel: Kernel, { first, candidate, mark, candidates }: Panel): Record<string, number> {
  const columns = new Uint32Array(candidates.length + 2);
  for (let site = 0; site < candidate.length; site++) columns[candidate[site] + 2]++;
  for (let at = 2; at < columns.length; at++) columns[at] += columns[at - 1];
  const [sitesPtr, rowsPtr] = [kernel.reserve(12 * candidate.length), kernel.reserve(4 * candidate.length)];
  const [sites, rows] = [kernel.u32(sitesPtr, 3 * candidate.length), kernel.u32(rowsPtr, candidate.length)];
  for (let flank = 0; flank + 1 < first.length; flank++) {
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      const number = columns[candidate[site] + 1]++;
      rows[site] = number;
      sites[3 * number] = flank;
      sites[3 * number + 1] = mark[site];
      sites[3 * number + 2] = candidate[site];
    }
  }
  return { sitesPtr, rowsPtr, columnsPtr: kernel.put(columns), firstPtr: kernel.put(first) };
}

/** Leaves out the pairs that cost nothing, most of which are the two sides of one target. */
function putPairs(kernel: Kernel, pairs: PairTable, rules: PanelRules): Record<string, number> {
  const [priced, unique] = [Number(rules.maxOffTarget !== undefined), rules.unique === "genome"];
  const first = new Uint32Array(pairs.first.length);
  const entries = new Uint32Array(2 * pairs.other.length);
  let count = 0;
  for (let candidate = 0; candidate + 1 < first.length; candidate++) {
    for (let at = pairs.first[candidate]; at < pairs.first[candidate + 1]; at++) {
      const offTarget = priced * pairs.offTarget[at];
      if (offTarget === 0 && !(unique && pairs.products[at] > Number(pairs.other[at] !== candidate))) continue;
      entries[2 * count] = pairs.other[at];
      entries[2 * count++ + 1] = offTarget | (pairs.products[at] << 16);
    }
    first[candidate + 1] = count;
  }
  return { pairFirstPtr: kernel.put(first), pairsPtr: kernel.put(entries.subarray(0, 2 * count)) };
}

/** `dimers` is needed where the rules weigh dimers. */
export function putPanel(
  kernel: Kernel,
  panel: Panel,
  rules: PanelRules,
  dimers?: { oligos: number; pairWork: number },
): number {
  const barred = panel.mark.some((mark) => mark & 1) || panel.least.some((least) => least > 0);
  return kernel.struct("Panel", {
    targets: panel.start.length,
    candidates: panel.candidates.length,
    pools: rules.pools,
    targetsPtr: putTargets(kernel, panel, rules.apart),
    ...putSites(kernel, panel),
    pricesPtr: kernel.put(panel.prices),
    ...(panel.pairs && putPairs(kernel, panel.pairs, rules)),
    ...dimers,
    kept: panel.kept,
    pinned: rules.pinsKept ? panel.kept : 0,
    unique: [undefined, "locus", "genome"].indexOf(rules.unique),
    strict: Number(barred || rules.unique !== undefined),
    maxOffTarget: rules.maxOffTarget ?? NO_LIMIT,
    maxPrimers: rules.maxPrimers ?? NO_LIMIT,
    mostClashes: rules.mostClashes ?? Infinity,
    leastSize: rules.leastSize,
    mostSize: rules.mostSize,
    primerCost: Number(!rules.given),
    dimerCost: rules.dimers ? DIMER_COSTS[rules.dimers] : 0,
  });
}
