// Adds to a result what its files need from the inputs, so that a stored design gives the same files.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { listNames } from "../../model/contig-names.js";
import type { Loci } from "../../model/loci.js";
import type { CoveredTarget, DesignResult } from "../../model/result.js";
import { gainOf, ignoresAlleles, type TargetTable } from "../../model/targets.js";
import { formatCount, plural } from "../../model/text.js";

/**
 * The most bases that products may total for their sequences to be kept. A plain cover is found so quickly that writing
 * more would take a good share of its time. One that weighs dimers or has pools is meant for the bench.
 */
const MOST_BASES = { plain: 1_000_000, bench: 100_000_000 };

function addAlleles({ targets }: DesignResult, { refs, alts, priority, required }: TargetTable): void {
  if (refs.length === 0 && !priority && !required) return;
  for (let at = 0; at < targets.length; at++) {
    const target = targets[at];
    if (refs[at] !== undefined) target.ref = refs[at];
    if (alts[at] !== undefined) target.alt = alts[at];
    if (priority) target.priority = priority[at];
    if (required?.[at]) target.required = true;
  }
}

function warnOfLongAlleles({ targets, settings, warnings }: DesignResult, table: TargetTable): void {
  if (!ignoresAlleles(settings) || table.alts.length === 0) return;
  const passes = (target: (typeof targets)[number], at: number): boolean =>
    target.status === "covered" &&
    target.amplicon.end - target.amplicon.start + gainOf(table, at) > settings.maxAmplicon;
  const names = targets.filter(passes).map(({ name }) => name);
  if (names.length === 0) return;
  warnings.push(
    `The product of an inserted allele passes --max-amplicon for ${plural(names.length, "target")}: ${listNames(names)}. ` +
      `With --no-filters, ${settings.algorithm} allows only for REF, as in the paper; use --algorithm auto.`,
  );
}

const LETTERS = [65, 67, 71, 84];
const N = 78;

/** Gives the plus strand of the product of a covered target, which is the `index`th of the loci. */
export function productReader(
  kernel: Kernel,
  loci: Loci,
): (target: Pick<CoveredTarget, "start" | "amplicon">, index: number) => string {
  const { basesPtr, unknownPtr, length } = loci.sequence;
  const [bases, unknown] = [kernel.u8(basesPtr, Math.ceil(length / 4)), kernel.u8(unknownPtr, Math.ceil(length / 8))];
  const decoder = new TextDecoder();
  let letters = new Uint8Array(0);
  return ({ start, amplicon }, index) => {
    const turn = amplicon.start > start ? (loci.contigs[loci.targets.contig[index]]?.length ?? 0) : 0;
    const size = amplicon.end - amplicon.start;
    if (size > letters.length) letters = new Uint8Array(2 * size);
    for (let i = 0, at = loci.offset[index] - (start + turn - amplicon.start); i < size; i++, at++)
      letters[i] = (unknown[at >>> 3] >>> (at & 7)) & 1 ? N : LETTERS[(bases[at >>> 2] >>> (2 * (at & 3))) & 3];
    return decoder.decode(letters.subarray(0, size));
  };
}

function addProducts({ targets, pools, settings }: DesignResult, kernel: Kernel, loci: Loci): void {
  const most = pools || settings.avoidDimers ? MOST_BASES.bench : MOST_BASES.plain;
  let bases = 0;
  for (let at = 0; at < targets.length && bases <= most; at++) {
    const target = targets[at];
    if (target.status === "covered") bases += target.amplicon.end - target.amplicon.start;
  }
  if (bases > most) {
    kernel.job.notes.push(`The products total over ${formatCount(most)} bases, so their sequences are not listed.`);
    return;
  }
  const productOf = productReader(kernel, loci);
  for (const [at, target] of targets.entries())
    if (target.status === "covered") target.amplicon.sequence = productOf(target, at);
}

export function addHandOff(result: DesignResult, kernel: Kernel, loci: Loci): void {
  addAlleles(result, loci.targets);
  warnOfLongAlleles(result, loci.targets);
  addProducts(result, kernel, loci);
}
