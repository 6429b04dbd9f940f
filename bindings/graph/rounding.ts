// Randomised rounding of the multi-coloured subgraph LP (Konwar, Măndoiu, Russell and Shvartsman 2004, Theorem 2).
// With K colours of at most m edges each, a round keeps vertex v with probability min(1, √m · x[v]) and misses a given
// colour at most 1/e of the time, so ⌈ln K⌉ + 2 rounds cover all colours with O(√m log K) times the LP's value.
// One coin is tossed for each vertex. A coin for each end of an edge, as in the paper's proof, would need the LP to
// bound a vertex's edges over all colours at once.
import type { Job } from "../model/job.js";
import { seededRandom } from "../model/random.js";
import { type Cover, prune } from "./cover.js";

export interface Relaxation {
  /** The LP's value for each vertex. */
  x: Float64Array;
  /** K and m. */
  colours: number;
  mostEdges: number;
}

export interface Rounded {
  /** After pruning, in order of falling LP value. */
  chosen: number[];
  /** Before pruning. */
  rawSize: number;
}

/** Roundings that are drawn and pruned when there is no deadline. */
const DRAWS = 32;
/** While pruning, each LP value is scaled by a random factor of up to 1 plus this, so that draws differ. */
const JITTER = 0.6;

export function roundOnce({ x, mostEdges }: Relaxation, random: () => number): number[] {
  const scale = Math.sqrt(mostEdges);
  const kept: number[] = [];
  for (let vertex = 0; vertex < x.length; vertex++)
    if (x[vertex] > 0 && random() < scale * x[vertex]) kept.push(vertex);
  return kept;
}

function draw(cover: Cover, relaxation: Relaxation, random: () => number): Rounded {
  const { x, colours } = relaxation;
  // An LP that was solved only roughly may leave a colour with no weight at all, so retries give every vertex a little.
  for (let floor = 0; cover.missing > 0 || floor === 0; floor = 2 * floor || 1e-9) {
    for (const vertex of [...cover.chosen]) cover.remove(vertex);
    const raised = floor === 0 ? relaxation : { ...relaxation, x: x.map((value) => Math.max(value, floor)) };
    for (let round = Math.ceil(Math.log(Math.max(1, colours))) + 2; round > 0; round--) {
      for (const vertex of roundOnce(raised, random)) cover.add(vertex);
    }
  }
  const keyed = [...cover.chosen].map((vertex) => ({ vertex, key: x[vertex] * (1 + JITTER * random()) }));
  const order = keyed.sort((a, b) => a.key - b.key).map(({ vertex }) => vertex);
  return { chosen: prune(cover, order).sort((a, b) => x[b] - x[a] || a - b), rawSize: order.length };
}

/** Rounds and prunes several times, or until the deadline, and keeps the smallest set. It stops early at `lowerBound`. */
export async function roundAndPrune(
  cover: Cover,
  relaxation: Relaxation,
  { seed, deadline, lowerBound }: { seed: number; deadline?: number; lowerBound: number },
  job: Job,
): Promise<Rounded> {
  const random = seededRandom(seed);
  let best = draw(cover, relaxation, random);
  const more = (draws: number): boolean => draws < DRAWS || (deadline !== undefined && Date.now() < deadline);
  for (let draws = 1; more(draws) && best.chosen.length > lowerBound && !job.stopped; draws++) {
    const next = draw(cover, relaxation, random);
    if (next.chosen.length < best.chosen.length) best = next;
    await job.yield();
  }
  return best;
}
