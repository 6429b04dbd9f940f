// amplicons.tsv: a row for each target, with all that an analysis of its reads needs.
import type { CoveredTarget, DesignResult, Primer, TargetResult } from "../../model/result.js";
import { type Cell, row } from "./fields.js";

const TARGET_COLUMNS = "target contig position target_length ref alt status".split(" ");
const AMPLICON_COLUMNS = [
  "pool left_name left_sequence left_oligo right_name right_sequence right_oligo alternates",
  "product_position product_length product_sequence offset_in_product read_one offset_in_read_one",
].flatMap((headings) => headings.split(" "));

/** The bases of the product before the target: along the plus strand, and from the primer that read 1 starts from. */
export function offsetsOf(target: CoveredTarget, circle: number = 0): { inProduct: number; inRead: number } {
  const { start, end, amplicon } = target;
  const turn = amplicon.start > start ? circle : 0;
  const inProduct = start + turn - amplicon.start;
  return { inProduct, inRead: amplicon.readOne === "right" ? amplicon.end - turn - end : inProduct };
}

export function circlesOf({ contigs = [] }: DesignResult): Map<string, number> {
  return new Map(contigs.map(({ name, length }) => [name, length]));
}

function troublesOf(target: TargetResult): string {
  if (target.status === "uncovered") return target.reason;
  const { concerns = [], relaxed = [] } = target;
  const broken = relaxed.filter((filter) => filter !== "panelVariant" || concerns.length === 0);
  const causes = concerns.map(({ cause }) => cause);
  return [...causes, ...(broken.length > 0 ? [`its primers break filters: ${broken.join(", ")}`] : [])].join(" | ");
}

/** Positions count from 1, as in a VCF. */
export function* ampliconTable(result: DesignResult): Iterable<string> {
  const named = new Map(result.primers.map((primer) => [primer.name, primer]));
  const circles = circlesOf(result);
  const primerCells = (name: string): Cell[] => {
    const { sequence, oligo = sequence } = named.get(name) as Primer;
    return [name, sequence, oligo];
  };
  const ampliconCells = (target: CoveredTarget): Cell[] => {
    const { start, end, left, right, sequence, readOne = "left", alternates = [] } = target.amplicon;
    const { inProduct, inRead } = offsetsOf(target, circles.get(target.contig));
    const primers = [...primerCells(left), ...primerCells(right), alternates.map(({ name }) => name).join(" ")];
    return [target.pool ?? 1, ...primers, start + 1, end - start, sequence, inProduct, readOne, inRead];
  };
  yield [...TARGET_COLUMNS, ...AMPLICON_COLUMNS, "concerns"].join("\t");
  for (const target of result.targets) {
    const { name, contig, start, end, ref, alt, status } = target;
    const amplicon = status === "covered" ? ampliconCells(target) : AMPLICON_COLUMNS.map(() => "");
    yield row([name, contig, start + 1, end - start, ref, alt, status, ...amplicon, troublesOf(target)], "\t");
  }
}
