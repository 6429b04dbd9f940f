// A result in the form that the results view reads. Targets are held by column and primers by their place in the
// list, which makes report.html a quarter the size of design.json and lets the view sort without touching objects.
import type { CoveredTarget, DesignResult, UncoveredTarget } from "../model/result.js";

/** The covered targets, in input order. The last four columns are empty where no target has a value. */
export interface AmpliconColumns {
  name: string[];
  /** Indices into `ReportData.contigs`. */
  contig: number[];
  start: number[];
  span: number[];
  /** Bases of the product before the target. Negative where the origin of a circular contig lies between them. */
  before: number[];
  length: number[];
  /** Indices into `ReportData.primers`. */
  left: number[];
  right: number[];
  pool: number[];
  products: number[];
  mismatches: string[];
  relaxed: string[];
}

/** The uncovered targets, in input order. */
export interface UncoveredColumns {
  name: string[];
  contig: number[];
  start: number[];
  span: number[];
  /** Indices into `ReportData.texts`. */
  reason: number[];
  advice: number[];
}

export interface ReportData extends Omit<DesignResult, "targets"> {
  contigs: string[];
  texts: string[];
  amplicons: AmpliconColumns;
  uncovered: UncoveredColumns;
}

/** Numbers distinct strings in the order they are met. */
class Numbering extends Map<string, number> {
  numberOf(text: string): number {
    const known = this.get(text);
    if (known !== undefined) return known;
    this.set(text, this.size);
    return this.size - 1;
  }
}

function placeColumns(targets: readonly (CoveredTarget | UncoveredTarget)[], contigs: Numbering) {
  return {
    name: targets.map(({ name }) => name),
    contig: targets.map(({ contig }) => contigs.numberOf(contig)),
    start: targets.map(({ start }) => start),
    span: targets.map(({ start, end }) => end - start),
  };
}

export function toReportData({ targets, ...rest }: DesignResult): ReportData {
  const covered = targets.filter((target) => target.status === "covered");
  const uncovered = targets.filter((target) => target.status === "uncovered");
  const primers = new Map(rest.primers.map(({ name }, at) => [name, at]));
  const [contigs, texts] = [new Numbering(), new Numbering()];
  const optional = <T>(value: (target: CoveredTarget) => T | undefined, none: T): T[] =>
    covered.some((target) => value(target) !== undefined) ? covered.map((target) => value(target) ?? none) : [];

  return {
    ...rest,
    amplicons: {
      ...placeColumns(covered, contigs),
      before: covered.map(({ start, amplicon }) => start - amplicon.start),
      length: covered.map(({ amplicon }) => amplicon.end - amplicon.start),
      left: covered.map(({ amplicon }) => primers.get(amplicon.left) ?? -1),
      right: covered.map(({ amplicon }) => primers.get(amplicon.right) ?? -1),
      pool: optional(({ pool }) => pool, 0),
      products: optional(({ products }) => products, 0),
      mismatches: optional(
        ({ amplicon: { mismatches } }) => mismatches && `${mismatches.left}, ${mismatches.right}`,
        "",
      ),
      relaxed: optional(({ relaxed }) => relaxed?.join(" "), ""),
    },
    uncovered: {
      ...placeColumns(uncovered, contigs),
      reason: uncovered.map(({ reason }) => texts.numberOf(reason)),
      advice: uncovered.map(({ advice }) => texts.numberOf(advice ?? "")),
    },
    contigs: [...contigs.keys()],
    texts: [...texts.keys()],
  };
}
