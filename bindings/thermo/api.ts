// The library's functions for single oligos. They need no kernel, so they are synchronous.
import { degeneracyOf, expand } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import { MOST_DEGENERATE } from "../model/option-table.js";
import { isRecord, resolveOptions } from "../model/options.js";
import { formatCount } from "../model/text.js";
import { strongestOfMembers } from "./duplex.js";
import { meltingRange } from "./melting.js";
import type { Conditions } from "./nearest-neighbour.js";
import { Scorer } from "./scorer.js";

/** The longest tail and the longest primer together. */
const LONGEST_OLIGO = 400;
/** Pairs of members that one call aligns, which take about a second for 20-mers. */
const MOST_PAIRS = 65_536;

/** A result's settings may be passed whole. In anything else a misspelt name is refused. */
function checkedConditions(given: unknown): Conditions {
  if (!isRecord(given)) throw new PrimercoverError("INVALID_OPTION", "the conditions must be an object");
  const { sodium, magnesium, dntp, primerConcentration } = given;
  return resolveOptions("algorithm" in given ? { sodium, magnesium, dntp, primerConcentration } : given, "design");
}

function checkedSequence(given: unknown): string {
  const refuse = (problem: string) => new PrimercoverError("INVALID_INPUT", problem);
  if (typeof given !== "string")
    throw refuse(`a sequence must be a string, not ${given === null ? "null" : typeof given}`);
  const stray = /[^ACGTRYSWKMBDHVNacgtryswkmbdhvn]/u.exec(given);
  if (stray)
    throw refuse(`${JSON.stringify(stray[0])}, at position ${stray.index + 1} of a sequence, is no base or IUPAC code`);
  if (given.length < 2 || given.length > LONGEST_OLIGO) {
    throw refuse(`a sequence must have 2 to ${LONGEST_OLIGO} bases, not ${formatCount(given.length)}`);
  }
  return given.toUpperCase();
}

function limitMembers(count: number, most: number, what: string): void {
  if (count <= most) return;
  throw new PrimercoverError(
    "LIMIT_EXCEEDED",
    `the IUPAC codes stand for more than ${formatCount(most)} plain ${what}`,
  );
}

/** The melting temperature in °C, to a tenth, as Primer3's `oligotm` gives it. With IUPAC codes, the lowest member's. */
export function meltingTemperature(sequence: string, conditions: Partial<Conditions> = {}): number {
  const bases = checkedSequence(sequence);
  limitMembers(degeneracyOf(bases), MOST_DEGENERATE, "sequences");
  return meltingRange(bases, new Scorer(checkedConditions(conditions), bases.length))[0];
}

/**
 * The free energy at 37 °C, in kcal/mol, of the strongest dimer of two whole oligos in which either can be extended,
 * or 0: the lower of Primer3's `ntthal -a END1` in the two orders. With IUPAC codes, that of the worst members.
 */
export function dimerEnergy(a: string, b: string, conditions: Partial<Conditions> = {}): number {
  const [first, second] = [checkedSequence(a), checkedSequence(b)];
  limitMembers(degeneracyOf(first) * degeneracyOf(second), MOST_PAIRS, "pairs");
  return strongestOfMembers(expand(first), expand(second), checkedConditions(conditions)).deltaG;
}
