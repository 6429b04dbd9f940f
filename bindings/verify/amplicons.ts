// Checks a finished result against the plus-strand sequence, base by base. It shares no code with the solvers: it reads
// neither their flanks nor their words, and takes names and coordinates from the result as a user would.
import { PrimercoverError } from "../model/errors.js";
import type { Loci } from "../model/loci.js";
import { primerKind } from "../model/primer-kind.js";
import type { CoveredTarget, DesignResult, Primer } from "../model/result.js";

/** The bytes of `loci.sequence`. */
export interface SequenceBytes {
  bases: Uint8Array;
  unknown: Uint8Array;
}

/** By character code: the bases that an IUPAC code admits, as bits for A, C, G and T. */
export const ADMITS = new Uint8Array(128);
for (const entry of "AA CC GG TT RAG YCT SCG WAT KGT MAC BCGT DAGT HACT VACG NACGT".split(" ")) {
  for (const base of entry.slice(1)) ADMITS[entry.charCodeAt(0)] |= 1 << "ACGT".indexOf(base);
}

/** Mismatches of a primer whose 5' base is at `at` and which runs along `step`; Infinity where it cannot bind at all. */
export function mismatchesAt(
  { bases, unknown }: SequenceBytes,
  primer: string,
  at: number,
  step: 1 | -1,
  exactEnd: number,
): number {
  let mismatches = 0;
  for (let i = 0, position = at; i < primer.length; i++, position += step) {
    if ((unknown[position >>> 3] >> (position & 7)) & 1) return Infinity;
    const plus = (bases[position >>> 2] >> (2 * (position & 3))) & 3;
    if ((ADMITS[primer.charCodeAt(i)] >> (step === 1 ? plus : 3 - plus)) & 1) continue;
    if (i >= primer.length - exactEnd) return Infinity;
    mismatches++;
  }
  return mismatches;
}

export function reject(problem: string): never {
  throw new PrimercoverError("INTERNAL", `the verifier rejected the result: ${problem}`);
}

/** Throws unless every reported amplicon is a real product that holds its target, within the limits asked for. */
export function verifyAmplicons(result: DesignResult, loci: Loci, sequence: SequenceBytes): void {
  const { anchor, maxAmplicon, minAmplicon = 0, mismatches: allowed, exactEnd, circular } = result.settings;
  const primers = new Map<string, Primer>();
  for (const primer of result.primers) primers.set(primer.name, primer);
  if (primers.size !== result.summary.primerCount) reject("the primers' names or their count are wrong");
  const fresh = result.primers.filter(({ kept }) => !kept);
  const { shortest, longest, melting: [lowest, highest] = [-Infinity, Infinity] } = primerKind(result.settings);
  if (fresh.some(({ sequence: { length } }) => length < shortest || length > longest))
    reject("a primer has the wrong length");
  // A primer's Tm is rounded to a tenth. That of a mixture is its weakest member's, which may lie further below.
  if (fresh.some(({ tm, degeneracy }) => tm < lowest - (degeneracy ? 6.051 : 0.051) || tm > highest + 0.051))
    reject("a primer has the wrong Tm");

  const faultOf = ({ start, end, amplicon, pool }: CoveredTarget, index: number): string | undefined => {
    const contig = loci.contigs[loci.targets.contig[index]];
    if (!contig || loci.unplaced[index] !== undefined) return "it is not on the reference";
    if (start !== loci.targets.start[index] || end !== loci.targets.end[index]) return "it has moved";
    const length = amplicon.end - amplicon.start;
    if (length > Math.min(maxAmplicon, contig.length)) return "its product is too long";
    if (length < minAmplicon) return "its product is too short";
    if (amplicon.start < 0 || (circular ? amplicon.start : amplicon.end - 1) >= contig.length) {
      return "its product is off the contig";
    }
    const before = start - amplicon.start + (circular && amplicon.start > start ? contig.length : 0);
    const left = primers.get(amplicon.left);
    const right = primers.get(amplicon.right);
    if (!left || !right) return "it names a primer that is not in the set";
    if (before < left.sequence.length || length - before - (end - start) < right.sequence.length)
      return "it does not lie between its primers";
    const [one, two] = amplicon.readOne === "right" ? [right, left] : [left, right];
    if (one.side === "right" || two.side === "left") return "a primer has the tail of the other side";
    const inRead = amplicon.readOne === "right" ? length - before : before + end - start;
    if (inRead > (result.settings.readLength ?? Infinity)) return "it ends beyond read 1";
    if (result.pools && !(left.pools?.includes(pool ?? 0) && right.pools?.includes(pool ?? 0))) {
      return "its pool lacks one of its primers";
    }
    const first = loci.offset[index] - before;
    /** Of the last `bases` of each primer. */
    const mismatchesIn = (bases: number): number[] =>
      [left, right].map(({ sequence: whole }, side) => {
        const skipped = Math.max(0, whole.length - bases);
        const [at, step] = side ? ([first + length - 1 - skipped, -1] as const) : ([first + skipped, 1] as const);
        return mismatchesAt(sequence, whole.slice(skipped), at, step, exactEnd);
      });
    let onLeft = mismatchesAt(sequence, left.sequence, first, 1, exactEnd);
    let onRight = mismatchesAt(sequence, right.sequence, first + length - 1, -1, exactEnd);
    if (Math.max(onLeft, onRight) > allowed) return "a primer does not bind where it is said to";
    if (anchor !== undefined) [onLeft, onRight] = mismatchesIn(anchor);
    const asReported = onLeft === (amplicon.mismatches?.left ?? 0) && onRight === (amplicon.mismatches?.right ?? 0);
    return asReported ? undefined : "its mismatches are miscounted";
  };

  let covered = 0;
  result.targets.forEach((target, index) => {
    if (target.status !== "covered") return;
    covered++;
    // An amplicon that was there before the search need not keep its rules.
    const fault = target.kept ? undefined : faultOf(target, index);
    if (fault) reject(`for target ${target.name}, ${fault}`);
  });
  const { summary } = result;
  if (covered !== summary.covered || loci.targets.count !== covered + summary.uncovered)
    reject("targets are miscounted");
  if ((summary.lowerBound ?? 0) > (summary.newPrimerCount ?? summary.primerCount))
    reject("the lower bound is too high");
}
