import { degeneracyOf } from "../model/dna.js";
import type { Primer } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import type { Conditions } from "./nearest-neighbour.js";
import { pairingTail, tailOf } from "./oligo.js";
import { Scorer, Strand } from "./scorer.js";

export type Description = Pick<Primer, "gc" | "tm" | "hairpin" | "selfDimer" | "oligo" | "degeneracy">;

/** Adding 0 turns -0, which JSON cannot hold, into 0. */
const tenths = (value: number): number => Math.round(10 * value) / 10 + 0;

/** GC, Tm and hairpin describe the binding bases, as the filters do; the dimer is that of the whole oligo. */
export function describePrimers(
  sequences: readonly string[],
  settings: Conditions & Pick<Settings, "tail" | "jordan">,
): Description[] {
  const tail = tailOf(settings);
  const pairing = pairingTail(tail);
  const longest = sequences.reduce((most, { length }) => Math.max(most, length), 0) + tail.length;
  const scorer = new Scorer(settings, longest);
  const strand = new Strand(longest);
  return sequences.map((sequence) => {
    scorer.read(sequence, strand);
    const gc = tenths(scorer.gc(strand));
    const tm = tenths(scorer.tm(strand));
    const hairpin = scorer.hairpin(strand) / 100;
    if (tail) scorer.read(pairing + sequence, strand);
    const description: Description = { gc, tm, hairpin, selfDimer: scorer.dimer(strand, strand) / 100 };
    if (tail) description.oligo = tail + sequence;
    const degeneracy = degeneracyOf(sequence);
    if (degeneracy > 1) description.degeneracy = degeneracy;
    return description;
  });
}
