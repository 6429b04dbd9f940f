import { degeneracyOf } from "../model/dna.js";
import type { Primer } from "../model/result.js";
import { Aligner } from "./aligner.js";
import { kcalOf } from "./duplex-terms.js";
import { Folder } from "./folder.js";
import { meltingRange, tenths } from "./melting.js";
import { membersOf } from "./members.js";
import type { Conditions } from "./nearest-neighbour.js";
import { longestOf, type Tails, tailOf } from "./oligo.js";
import { Scorer, Strand } from "./scorer.js";

export type Description = Pick<Primer, "gc" | "tm" | "hairpin" | "hairpinTm" | "selfDimer" | "oligo" | "degeneracy">;

/**
 * GC, Tm and hairpin describe the binding bases, as the filters do; the dimer is that of the whole oligo.
 * A primer that has no `oligo` gets the tail of its side. A degenerate one has its worst members' scores.
 */
export function describePrimers(
  primers: readonly (string | Pick<Primer, "sequence" | "side" | "oligo">)[],
  settings: Conditions & Tails,
): Description[] {
  const [both, left, right] = [tailOf(settings), tailOf(settings, "left"), tailOf(settings, "right")];
  const sequences = primers.map((primer) => (typeof primer === "string" ? primer : primer.sequence));
  const tails = primers.map((primer) => {
    if (typeof primer === "string") return both;
    return primer.oligo?.slice(0, -primer.sequence.length) ?? (primer.side ? { left, right }[primer.side] : both);
  });
  const longest = longestOf(sequences);
  const scorer = new Scorer(settings, longest);
  const strand = new Strand(longest);
  const aligner = new Aligner(settings, longest + longestOf(tails));
  const folder = new Folder(aligner.terms, longest);
  return sequences.map((sequence, at) => {
    const tail = tails[at];
    const degeneracy = degeneracyOf(sequence);
    scorer.read(sequence, strand);
    let selfDimer = 0;
    let hairpin = 0;
    let hairpinTm = 0;
    for (const member of membersOf(sequence)) {
      const oligo = tail + member;
      selfDimer = Math.min(selfDimer, aligner.extensible(oligo, oligo));
      folder.fold(member);
      hairpin = Math.min(hairpin, folder.energy);
      hairpinTm = Math.max(hairpinTm, folder.tm);
    }
    const description: Description = {
      gc: tenths(scorer.gc(strand)),
      tm: degeneracy > 1 ? meltingRange(sequence, scorer)[0] : tenths(scorer.tm(strand)),
      hairpin,
      hairpinTm: tenths(hairpinTm),
      selfDimer: kcalOf(selfDimer),
    };
    if (tail) description.oligo = tail + sequence;
    if (degeneracy > 1) description.degeneracy = degeneracy;
    return description;
  });
}
