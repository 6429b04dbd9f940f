// The strongest extensible duplex of two oligos, over both orders and their members.
import { Aligner } from "./aligner.js";
import { kcalOf } from "./duplex-terms.js";
import { type DimerSettings, limitOf, membersOf, type Oligo, scoredTails, tailOfOligo } from "./members.js";
import type { Conditions } from "./nearest-neighbour.js";

/** ENOUGH_PAIRS in assembly/dimers/partners.ts. */
const ENOUGH_PAIRS = 1024;

export interface Duplex {
  /** kcal/mol; 0, with no pairs, where no duplex is stable. */
  deltaG: number;
  /** The oligo whose 3' base is paired. */
  extended: "a" | "b";
  /** Places in `a`, rising, and in `b`, falling, both from the 5' end. */
  pairs: [i: number, j: number][];
}

/** Of lists of plain members. Below `limit` it may settle for the strongest of ENOUGH_PAIRS, as the kernel does. */
export function strongestOfMembers(as: string[], bs: string[], conditions: Conditions, limit = -Infinity): Duplex {
  const aligner = new Aligner(conditions, Math.max(as[0].length, bs[0].length));
  const best: Omit<Duplex, "deltaG"> = { extended: "a", pairs: [] };
  let least = 0;
  for (const [at, a] of as.entries()) {
    if (least <= limit && at * bs.length >= ENOUGH_PAIRS) break;
    for (const b of bs) {
      for (const extended of ["a", "b"] as const) {
        const [first, second] = extended === "a" ? [a, b] : [b, a];
        const energy = aligner.extensible(first, second);
        if (energy >= least) continue;
        least = energy;
        best.extended = extended;
        best.pairs = aligner.pairs(second.length);
      }
    }
  }
  if (best.extended === "b") for (const pair of best.pairs.reverse()) pair.reverse();
  return { deltaG: kcalOf(least), ...best };
}

/** The duplex that a result's dimer of these two primers stands for. Places count from the start of each tail. */
export function strongestDuplex(a: Oligo, b: Oligo, settings: DimerSettings): Duplex {
  const tails = scoredTails([a, b], settings, () => {});
  const [as, bs] = [a, b].map((oligo) =>
    membersOf(oligo.sequence).map((member) => tails.get(tailOfOligo(oligo)) + member),
  );
  const duplex = strongestOfMembers(as, bs, settings, limitOf(settings));
  const [di, dj] = [(a.oligo ?? a.sequence).length - as[0].length, (b.oligo ?? b.sequence).length - bs[0].length];
  return { ...duplex, pairs: duplex.pairs.map(([i, j]) => [i + di, j + dj]) };
}
