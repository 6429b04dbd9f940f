// A result in the form that the results view reads. Targets are held by column and primers by their place in the
// list, which keeps report.html small and lets the view sort without touching objects.
import type { CheckResult } from "../model/check.js";
import type { DesignResult, TargetResult } from "../model/result.js";

export interface Places {
  name: string[];
  /** Indices into `ReportData.contigs`. */
  contig: number[];
  start: number[];
  span: number[];
}

/** The covered targets, in input order. The last four columns are empty where no target has a value. */
export interface AmpliconColumns extends Places {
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
export interface UncoveredColumns extends Places {
  /** Indices into `ReportData.texts`. */
  reason: number[];
  advice: number[];
}

export type OffTarget = Pick<CheckResult, "summary" | "primers">;

export interface ReportData extends Omit<DesignResult, "targets"> {
  contigs: string[];
  texts: string[];
  amplicons: AmpliconColumns;
  uncovered: UncoveredColumns;
  offTarget?: OffTarget;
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

function addPlace(columns: Places, { name, contig, start, end }: TargetResult, contigs: Numbering): void {
  columns.name.push(name);
  columns.contig.push(contigs.numberOf(contig));
  columns.start.push(start);
  columns.span.push(end - start);
}

/** Sets a row of a column that stays empty until some target has a value for it. */
function setOptional<T>(column: T[], row: number, value: T | undefined, none: T): void {
  if (value === undefined && column.length === 0) return;
  while (column.length < row) column.push(none);
  column.push(value ?? none);
}

export function toReportData({ targets, ...rest }: DesignResult): ReportData {
  const primers = new Map(rest.primers.map(({ name }, at) => [name, at]));
  const [contigs, texts] = [new Numbering(), new Numbering()];
  const places = (): Places => ({ name: [], contig: [], start: [], span: [] });
  const optional = { pool: [], products: [], mismatches: [], relaxed: [] };
  const amplicons: AmpliconColumns = { ...places(), before: [], length: [], left: [], right: [], ...optional };
  const uncovered: UncoveredColumns = { ...places(), reason: [], advice: [] };

  for (const target of targets) {
    if (target.status === "uncovered") {
      addPlace(uncovered, target, contigs);
      uncovered.reason.push(texts.numberOf(target.reason));
      uncovered.advice.push(texts.numberOf(target.advice ?? ""));
      continue;
    }
    const { start, end, left, right, mismatches } = target.amplicon;
    const row = amplicons.name.length;
    addPlace(amplicons, target, contigs);
    amplicons.before.push(target.start - start);
    amplicons.length.push(end - start);
    amplicons.left.push(primers.get(left) ?? -1);
    amplicons.right.push(primers.get(right) ?? -1);
    setOptional(amplicons.pool, row, target.pool, 0);
    setOptional(amplicons.products, row, target.products, 0);
    setOptional(amplicons.mismatches, row, mismatches && `${mismatches.left}, ${mismatches.right}`, "");
    setOptional(amplicons.relaxed, row, target.relaxed?.join(" "), "");
  }
  return { ...rest, amplicons, uncovered, contigs: [...contigs.keys()], texts: [...texts.keys()] };
}
