// The oligos that could win back the genomes in which one primer fails. Choosing the fewest is a primer cover, whose
// templates are the stretches that those genomes have around the site.
import { degeneracyOf, IUPAC } from "../model/dna.js";
import { setsOf } from "./fit.js";
import type { MixtureTm } from "./mixture-tm.js";

/** Bases of a genome around a site, as the primer reads, and how many genomes have them. */
export interface Surroundings {
  text: string;
  /** The primer's own site in it. */
  start: number;
  end: number;
  genomes: number;
}

export interface Rescuer {
  sequence: string;
  /** How far its 3' end lies beyond that of the primer, towards the partner. */
  shift: number;
  /** The surroundings in which it binds. */
  binds: Set<Surroundings>;
  /** It does not melt as a new primer should: it is the primer's own site, as a genome has it. */
  offTm?: true;
}

/** The last bases of an oligo, which are never made ambiguous. */
const PLAIN_END = 3;

export function genomesOf(surroundings: Iterable<Surroundings>): number {
  let genomes = 0;
  for (const own of surroundings) genomes += own.genomes;
  return genomes;
}

/** The word of the wanted Tm that ends at each base, and the site itself. */
export function listRescuers(lost: readonly Surroundings[], melting: MixtureTm): Rescuer[] {
  const rescuers = new Map<string, Rescuer>();
  for (const own of lost) {
    const { text, start, end } = own;
    const add = (sequence: string, shift: number, offTm?: true): void => {
      if (!/^[ACGT]+$/.test(sequence)) return;
      const rescuer = rescuers.get(sequence) ?? { sequence, shift, binds: new Set(), offTm };
      rescuers.set(sequence, rescuer);
      rescuer.binds.add(own);
    };
    const backwards = setsOf(text).reverse();
    for (let stop = text.length; stop > 0; stop--) {
      const length = melting.fit(backwards.subarray(text.length - stop), false);
      if (length > 0 && !melting.warm) add(text.slice(stop - length, stop), stop - end);
    }
    add(text.slice(start, end), 0, true);
  }
  return [...rescuers.values()];
}

/** Adds to an oligo the bases that other genomes have under it, the commonest first, as far as its degeneracy and Tm allow. */
export function widened(
  rescuer: Rescuer,
  lost: readonly Surroundings[],
  degeneracy: number,
  melting: MixtureTm,
): Rescuer {
  const { shift } = rescuer;
  const binds = new Set(rescuer.binds);
  let { sequence } = rescuer;
  for (const own of lost.toSorted((a, b) => b.genomes - a.genomes)) {
    const under = own.text.slice(Math.max(0, own.end + shift - sequence.length), own.end + shift);
    if (under.length < sequence.length || /[^ACGT]/.test(under) || !under.endsWith(sequence.slice(-PLAIN_END)))
      continue;
    const other = setsOf(under);
    const sets = setsOf(sequence).map((set, at) => set | other[at]);
    const wider = Array.from(sets, (set) => IUPAC[set]).join("");
    if (degeneracyOf(wider) > degeneracy || melting.fit(sets.reverse(), false) !== sequence.length) continue;
    sequence = wider;
    binds.add(own);
  }
  return { ...rescuer, sequence, binds };
}
