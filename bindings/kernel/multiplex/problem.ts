// Puts a multiplex problem into kernel memory. assembly/multiplex/problem.ts gives the layout.
import type { Multiplex, MultiplexRules, PairTable } from "../../model/multiplex.js";
import { SIZE_OF, STRUCTS } from "../generated/interface.js";
import { DIMER_COST, FAR } from "../generated/multiplex.js";
import { type Fields, offsetOf, type StructName } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";

/** In primers. A dimer that pools should merely part weighs as much as a primer in four more pools. */
const DIMER_COSTS = { clash: DIMER_COST, tie: 4 / 64 };
/** A rare word is chosen for its own merits, and a common one for the chance that a chosen partner fits with it. */
const ROOM_COSTS = { rare: 0.2, common: 1 };

/** Allocates `count` structs whose fields are all of 4 bytes. Each field is given as a function of the struct's place. */
export function putStructs<Name extends StructName>(
  kernel: Kernel,
  name: Name,
  count: number,
  fields: Record<keyof Fields<Name>, (at: number) => number>,
): number {
  const [ptr, words] = [kernel.reserve(count * SIZE_OF[name]), SIZE_OF[name] / 4];
  for (const [field, [offset, type]] of Object.entries<readonly [number, string]>(STRUCTS[name])) {
    const view = type === "f32" ? kernel.f32(ptr, count * words) : kernel.u32(ptr, count * words);
    const read = fields[field as keyof Fields<Name>];
    for (let at = 0; at < count; at++) view[at * words + offset / 4] = read(at);
  }
  return ptr;
}

function putTargets(kernel: Kernel, { rows, rings }: Multiplex, apart: boolean): number {
  // No two amplicons can meet whose targets start further apart than this.
  const span = apart ? 2 * rows.reduce((most, { start, end, budget }) => Math.max(most, budget + end - start), 0) : 0;
  const around = (rings ?? [{ from: 0, to: rows.length, lap: 0 }]).flatMap((ring) => {
    const size = ring.to - ring.from;
    const beyond = ring.lap > 0 ? size : 0;
    const startOf = (at: number): number =>
      at < ring.from
        ? rows[at + size].start - ring.lap
        : at < ring.to
          ? rows[at].start
          : rows[at - size].start + ring.lap;
    let [from, to] = [ring.from - beyond, ring.from - beyond];
    return rows.slice(ring.from, ring.to).map(({ start }, at) => {
      while (from < ring.from + at && start - startOf(from) >= span) from++;
      while (to < ring.to + beyond && startOf(to) - start < span) to++;
      return { from, to, ring };
    });
  });
  return putStructs(kernel, "MultiplexTarget", rows.length, {
    start: (row) => rows[row].start,
    end: (row) => rows[row].end,
    budget: (row) => rows[row].budget,
    least: (row) => rows[row].least,
    readReach: (row) => rows[row].readReach,
    duty: (row) => rows[row].duty,
    rank: (row) => rows[row].rank,
    flawed: (row) => rows[row].flawed,
    nearFrom: (row) => around[row].from,
    nearTo: (row) => around[row].to,
    ringFrom: (row) => around[row].ring.from,
    ringTo: (row) => around[row].ring.to,
    lap: (row) => around[row].ring.lap,
  });
}

function putSites(kernel: Kernel, { first, candidate, mark, candidates }: Multiplex): Record<string, number> {
  const columns = new Uint32Array(candidates.length + 2);
  for (let site = 0; site < candidate.length; site++) columns[candidate[site] + 2]++;
  for (let at = 2; at < columns.length; at++) columns[at] += columns[at - 1];
  const words = SIZE_OF.MultiplexSite / 4;
  const [flankAt, markAt, candidateAt] = (["flank", "mark", "candidate"] as const).map(
    (field) => offsetOf("MultiplexSite", field) / 4,
  );
  const [sitesPtr, rowsPtr] = [kernel.reserve(4 * words * candidate.length), kernel.reserve(4 * candidate.length)];
  const [sites, rows] = [kernel.u32(sitesPtr, words * candidate.length), kernel.u32(rowsPtr, candidate.length)];
  for (let flank = 0; flank + 1 < first.length; flank++) {
    for (let site = first[flank]; site < first[flank + 1]; site++) {
      const number = columns[candidate[site] + 1]++;
      rows[site] = number;
      sites[words * number + flankAt] = flank;
      sites[words * number + markAt] = mark[site];
      sites[words * number + candidateAt] = candidate[site];
    }
  }
  return { sitesPtr, rowsPtr, columnsPtr: kernel.put(columns), firstPtr: kernel.put(first) };
}

/** Leaves out the pairs that cost nothing, most of which are the two sides of one target. */
function putPairs(kernel: Kernel, pairs: PairTable, rules: MultiplexRules): Record<string, number> {
  const [priced, unique] = [Number(rules.maxOffTarget !== undefined), rules.unique === "genome"];
  const first = new Uint32Array(pairs.first.length);
  const halves = SIZE_OF.MultiplexPair / 2;
  const [otherAt, offTargetAt, productsAt, weakAt, mixesAt] = (
    ["other", "offTarget", "products", "weak", "mixes"] as const
  ).map((field) => offsetOf("MultiplexPair", field) / 2);
  const entries = new Uint16Array(halves * pairs.other.length);
  let count = 0;
  for (let candidate = 0; candidate + 1 < first.length; candidate++) {
    for (let at = pairs.first[candidate]; at < pairs.first[candidate + 1]; at++) {
      const [other, offTarget, weak] = [pairs.other[at], priced * pairs.offTarget[at], priced * pairs.weak[at]];
      const mixes = Number(rules.unmixed && pairs.onTarget[at] > 1);
      if (offTarget + weak + mixes === 0 && !(unique && pairs.products[at] > Number(other !== candidate))) continue;
      const base = halves * count++;
      entries[base + otherAt] = other;
      entries[base + otherAt + 1] = other >>> 16;
      entries[base + offTargetAt] = offTarget;
      entries[base + productsAt] = pairs.products[at];
      entries[base + weakAt] = weak;
      entries[base + mixesAt] = mixes;
    }
    first[candidate + 1] = count;
  }
  return { pairFirstPtr: kernel.put(first), pairsPtr: kernel.put(entries.subarray(0, halves * count)) };
}

function putPins(kernel: Kernel, kept: number, { pins, parts: [{ pools }] }: MultiplexRules): number {
  if (pins.length === 0) return 0;
  const bits = new Uint8Array(Math.ceil((kept * pools) / 8));
  for (let at = 0; at < pins.length; at += 2) {
    const bit = pins[at] * pools + pins[at + 1];
    bits[bit >>> 3] |= 1 << (bit & 7);
  }
  return kernel.put(bits);
}

/** Returns the fields that all parts share, but for those of dimers. */
export function putMultiplex(
  kernel: Kernel,
  multiplex: Multiplex,
  rules: MultiplexRules,
): Partial<Fields<"Multiplex">> {
  const { rows, candidates, prices, penalties, flaws, queue, kept } = multiplex;
  const barred =
    multiplex.mark.some((mark) => mark & 1) || rows.some(({ least, readReach }) => least > 0 || readReach < FAR);
  return {
    targets: rows.length,
    candidates: candidates.length,
    targetsPtr: putTargets(kernel, multiplex, rules.apart),
    candidatesPtr: putStructs(kernel, "MultiplexCandidate", candidates.length, {
      price: (at) => prices[at],
      penalty: (at) => penalties[at],
      flaw: (at) => flaws[at],
      tail: (at) => [undefined, "left", "right"].indexOf(candidates[at].side),
    }),
    ...putSites(kernel, multiplex),
    ...(multiplex.pairs && putPairs(kernel, multiplex.pairs, rules)),
    kept,
    pinsPtr: putPins(kernel, kept, rules),
    queuePtr: queue ? kernel.put(queue) : 0,
    unique: [undefined, "locus", "genome"].indexOf(rules.unique),
    strict: Number(barred || rules.unique !== undefined),
    leastSize: rules.leastSize,
    mostSize: rules.mostSize,
    primerCost: Number(!rules.given),
    dimerCost: rules.dimers ? DIMER_COSTS[rules.dimers] : 0,
    dimersClash: Number(rules.dimers === "clash"),
    roomCost: rules.rare ? ROOM_COSTS.rare : ROOM_COSTS.common,
  };
}
