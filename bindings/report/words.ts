// Wording that the results view and the plain-text fallback of report.html share.
import type { FilterName, Summary } from "../model/result.js";
import { formatCount, plural } from "../model/text.js";

export const FILTER_LABELS: Record<FilterName, string> = {
  gc: "GC content",
  run: "Run of one base",
  dinucleotideRun: "Run of two bases",
  repeat: "Common in the genome",
  tm: "Melting temperature",
  gcClamp: "3′ GC clamp",
  hairpin: "Hairpin",
  padding: "Too near the target",
  mask: "Masked region",
  variant: "Known variant",
  panelVariant: "Another variant of the panel",
  lowercase: "Lower-case sequence",
  excluded: "Excluded primer",
};

/** "96 primers cover 99 of 100 targets". */
export function answer({ primerCount, covered, uncovered }: Summary): string {
  const all = plural(covered + uncovered, "target");
  const targets = uncovered > 0 ? `${formatCount(covered)} of ${all}` : covered > 1 ? `all ${all}` : "the target";
  return `${plural(primerCount, "primer")} ${primerCount === 1 ? "covers" : "cover"} ${targets}`;
}

/** A share in whole per cent, which reads 0% or 100% only when it is exactly that. */
export function percent(part: number, whole: number): string {
  const rounded = Math.round((100 * part) / (whole || 1));
  if (rounded === 0 && part > 0) return "<1%";
  return rounded === 100 && part < whole ? ">99%" : `${rounded}%`;
}

/** A stretch of a contig as genome browsers write it: 1-based, both ends included. */
export function position(contig: string, start: number, span: number): string {
  return `${contig}:${formatCount(start + 1)}${span > 1 ? `-${formatCount(start + span)}` : ""}`;
}

/** Starts a sentence with a capital, unless its first word may be the name of a file or a contig. */
export function capitalised(text: string): string {
  return text.replace(/^[a-z](?=[a-z-]*( |$))/, (letter) => letter.toUpperCase());
}
