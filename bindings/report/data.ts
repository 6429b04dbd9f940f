// A result in the form that the results view reads. Targets are held by column and primers by their place in the
// list, which keeps report.html small and lets the view sort without touching objects.
import type { DesignResult, TargetResult } from "../model/result.js";
import type { Side } from "../model/round.js";
import { factsOf, type TargetFacts } from "./flagged.js";
import type { Origin } from "./origin.js";
import { concernsOf, hasConcerns } from "./words.js";

export interface Places {
  name: string[];
  /** Indices into `ReportData.contigs`. */
  contig: number[];
  start: number[];
  span: number[];
}

/** The covered targets, in input order. The last five columns are empty where no target has a value. */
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
  /** 1 where read 1 starts at the left primer, and 2 at the right. */
  readOne: number[];
  /** Further primers for either side. */
  alternates: { primer: number; side: Side }[][];
}

/** Targets in input order, each with what is wrong and what to try. */
export interface TroubleColumns extends Places {
  /** Indices into `ReportData.texts`. */
  reason: number[];
  advice: number[];
}

export interface ReportData extends Omit<DesignResult, "targets" | "contigs">, TargetFacts {
  contigs: string[];
  texts: string[];
  amplicons: AmpliconColumns;
  /** Those that could not be covered, and those that were left out by choice. */
  uncovered: TroubleColumns;
  leftOut: TroubleColumns;
  /** A row for each concern and for each relaxed target, so a target may have several. */
  concerns: TroubleColumns;
  origin: Origin;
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

export function toReportData({ targets, ...rest }: DesignResult, origin: Origin): ReportData {
  const primers = new Map(rest.primers.map(({ name }, at) => [name, at]));
  const [contigs, texts] = [new Numbering(), new Numbering()];
  const places = (): Places => ({ name: [], contig: [], start: [], span: [] });
  const optional = { pool: [], products: [], mismatches: [], readOne: [], alternates: [] };
  const amplicons: AmpliconColumns = { ...places(), before: [], length: [], left: [], right: [], ...optional };
  const troubles = (): TroubleColumns => ({ ...places(), reason: [], advice: [] });
  const [uncovered, leftOut, concerns] = [troubles(), troubles(), troubles()];
  const addTrouble = (columns: TroubleColumns, target: TargetResult, reason: string, advice: string = ""): void => {
    addPlace(columns, target, contigs);
    columns.reason.push(texts.numberOf(reason));
    columns.advice.push(texts.numberOf(advice));
  };

  for (const target of targets) {
    if (target.status === "uncovered") {
      addTrouble(target.leftOut ? leftOut : uncovered, target, target.reason, target.advice);
      continue;
    }
    const { start, end, left, right, mismatches, readOne, alternates } = target.amplicon;
    const row = amplicons.name.length;
    addPlace(amplicons, target, contigs);
    amplicons.before.push(target.start - start);
    amplicons.length.push(end - start);
    amplicons.left.push(primers.get(left) ?? -1);
    amplicons.right.push(primers.get(right) ?? -1);
    setOptional(amplicons.pool, row, target.pool, 0);
    setOptional(amplicons.products, row, target.products, 0);
    setOptional(amplicons.mismatches, row, mismatches && `${mismatches.left}, ${mismatches.right}`, "");
    setOptional(amplicons.readOne, row, readOne && (readOne === "left" ? 1 : 2), 0);
    const further = alternates?.map(({ name, side }) => ({ primer: primers.get(name) ?? -1, side }));
    setOptional(amplicons.alternates, row, further, []);
    if (!hasConcerns(target)) continue;
    for (const { cause, advice } of concernsOf(target)) addTrouble(concerns, target, cause, advice);
  }
  const lists = { contigs: [...contigs.keys()], texts: [...texts.keys()] };
  return { ...rest, amplicons, uncovered, leftOut, concerns, ...factsOf(targets), origin, ...lists };
}
