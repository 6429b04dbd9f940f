import { PrimercoverError } from "../model/errors.js";
import { seededRandom } from "../model/random.js";
import { formatCount } from "../model/text.js";
import type { ColouredEdge } from "./coloured-graph.js";

export interface GapInstanceOptions {
  /** N: the number of vertices, and of colours. */
  size: number;
  /** s: the edges of each colour. At most N / 2. */
  matching: number;
  /** Defaults to 1. */
  seed?: number;
}

const MAX_EDGES = 4_000_000;

/**
 * A graph on which the LP is far from the optimum (Konwar and others 2004, Theorem 3): each colour is a random matching.
 * The LP's value is at most N / s, while for N far above s a solution needs about N / √(2s) vertices.
 */
export function gapInstance(options: GapInstanceOptions): ColouredEdge<number>[] {
  const { size, matching, seed = 1 } = options ?? {};
  if (![size, matching, seed].every(Number.isInteger) || matching < 1 || 2 * matching > size) {
    throw new PrimercoverError(
      "INVALID_OPTION",
      "size, matching and seed must be whole numbers, with matching from 1 to size / 2",
    );
  }
  if (size * matching > MAX_EDGES) {
    throw new PrimercoverError("LIMIT_EXCEEDED", `size times matching may be at most ${formatCount(MAX_EDGES)}`);
  }
  const random = seededRandom(seed);
  const vertices = Array.from({ length: size }, (_, vertex) => vertex);
  const edges: ColouredEdge<number>[] = [];
  for (let colour = 0; colour < size; colour++) {
    for (let at = 0; at < 2 * matching; at++) {
      const other = at + Math.floor(random() * (size - at));
      [vertices[at], vertices[other]] = [vertices[other], vertices[at]];
      if (at % 2 === 1) edges.push({ u: vertices[at - 1], v: vertices[at], colours: [colour] });
    }
  }
  return edges;
}
