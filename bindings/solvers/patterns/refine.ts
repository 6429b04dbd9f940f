// Narrows primers to the bases that they need, and takes out mismatches that buy nothing.
import { type Candidate, flankOf, reachOf } from "../../kernel/patterns/candidate.js";
import { baseSet, IUPAC } from "../../model/dna.js";
import { greedyOnTable } from "../search/on-table.js";
import type { PatternCover } from "./pattern-cover.js";
import type { Space } from "./space.js";

function withSet(sequence: string, at: number, set: number): string {
  return sequence.slice(0, at) + IUPAC[set] + sequence.slice(at + 1);
}

/** A test of whether another primer covers the targets that `primer` completes, and comes as near in the others. */
function doesTheWorkOf(primer: Candidate, state: PatternCover): (other: Candidate) => boolean {
  const reachWith = ({ keys }: Candidate): ((flank: number) => number) => {
    const own = new Map(Array.from(keys, (key) => [flankOf(key), reachOf(key)]));
    return (flank) => Math.min(state.reach[flank], own.get(flank) ?? Infinity);
  };
  const before = reachWith(primer);
  const helped = Array.from(primer.keys, flankOf).filter(
    (flank) => before(flank) < state.reach[flank] && state.deficitOf(flank >> 1) > 0,
  );
  return (other) => {
    const after = reachWith(other);
    return helped.every(
      (flank) => after(flank) <= before(flank) || after(flank) + after(flank ^ 1) <= state.budget[flank >> 1],
    );
  };
}

/** A primer that adds as much to `state` as `primer` does, from which no single base can be dropped. */
export function refine(space: Space, primer: Candidate, state: PatternCover): Candidate {
  const index = space.indexOf(primer.sequence);
  const { mismatches, exactEnd } = index.rule;
  if (primer.degeneracy === 1 && mismatches === 0) return primer;
  const suffices = doesTheWorkOf(primer, state);
  const served = new Set(primer.keys.filter((key) => state.deficitOf(flankOf(key) >> 1) > 0));
  const closeness = (sequence: string): number => {
    let sum = 0;
    for (let allowed = 0; allowed < mismatches; allowed++) {
      for (const key of index.candidate(sequence, allowed).keys) sum += Number(served.has(key));
    }
    return sum;
  };

  let best = primer;
  for (let changed = true; changed; ) {
    const before = best;
    for (let at = 0; at < index.k; at++) {
      for (let base = 1; base < 16; base *= 2) {
        const set = baseSet(best.sequence[at]);
        const plain = (set & (set - 1)) === 0;
        if (plain ? set === base || mismatches === 0 || at >= index.k - exactEnd : (set & base) === 0) continue;
        const other = index.candidate(withSet(best.sequence, at, plain ? base : set ^ base));
        if (!suffices(other)) continue;
        if (!plain || (closeness(other.sequence) > closeness(best.sequence) && index.accepts(other.sequence)))
          best = other;
      }
    }
    changed = best !== before;
  }
  return best;
}

/** Refines each primer of a cover against all the others, last first, and drops those that are not needed at all. */
async function refineCover(space: Space, cover: readonly Candidate[]): Promise<Candidate[]> {
  const state = space.coverState(cover);
  let primers = [...cover];
  for (let changed = true; changed; ) {
    const refined: Candidate[] = [];
    for (const primer of primers.toReversed()) {
      state.remove(primer);
      if (state.gain(primer) === 0) continue;
      refined.push(refine(space, primer, state));
      state.add(refined[refined.length - 1]);
      await space.kernel.job.yield();
    }
    refined.reverse();
    // Only a replaced base can win a site, and so let an earlier pass's primer be narrowed further.
    changed = totalDegeneracy(refined) < totalDegeneracy(primers) && space.indexes[0].rule.mismatches > 0;
    primers = refined;
  }
  return primers;
}

/** Narrows a cover to what it needs, and puts its most useful primers first. */
export async function finish(space: Space, cover: readonly Candidate[]): Promise<Candidate[]> {
  const primers = await refineCover(space, cover);
  return (await greedyOnTable(space.kernel, space.table(primers), "shaped")).map((index) => primers[index]);
}

export function totalDegeneracy(primers: readonly Pick<Candidate, "degeneracy">[]): number {
  return primers.reduce((sum, { degeneracy }) => sum + degeneracy, 0);
}
