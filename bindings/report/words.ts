// Wording that the command, the results view and the plain-text fallback of report.html share.
import type { Concern, CoveredTarget, FilterName, Summary, TargetResult } from "../model/result.js";
import { formatCount, plural } from "../model/text.js";

/** Switches that another option turns on, so that a person needs a way to say "off" as well as "on". */
export const IMPLIED_SWITCHES: readonly string[] = ["countProducts", "avoidDimers"];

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

export function hasConcerns(target: TargetResult): target is CoveredTarget {
  return target.status === "covered" && Boolean(target.concerns?.length || target.relaxed?.length);
}

/** A target's concerns, with the filters that its primers break among them. */
export function concernsOf({ concerns = [], relaxed = [] }: CoveredTarget): Pick<Concern, "cause" | "advice">[] {
  const onVariant = relaxed.includes("panelVariant") && !concerns.some(({ kind }) => kind === "variant");
  const broken = relaxed
    .filter((filter) => filter !== "panelVariant")
    .map((filter) => (FILTER_LABELS[filter] ?? filter).replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()));
  const causes = [
    ...(onVariant ? ["a primer lies on another variant of the panel, and may miss one of its alleles"] : []),
    ...(broken.length > 0
      ? [`its primers break ${broken.length > 1 ? "filters" : "a filter"}: ${broken.join(", ")}`]
      : []),
  ];
  return [...concerns, ...causes.map((cause) => ({ cause, advice: "a higher --max-amplicon gives it more sites" }))];
}

/** "96 primers cover 99 of 100 targets". */
export function answer(
  { primerCount, covered, uncovered }: Pick<Summary, "primerCount" | "covered" | "uncovered">,
  noun: string = "target",
): string {
  const all = plural(covered + uncovered, noun);
  const every = covered === 1 ? `the ${noun}` : covered === 2 ? `both ${noun}s` : `all ${all}`;
  const targets = uncovered > 0 ? `${formatCount(covered)} of ${all}` : every;
  return `${plural(primerCount, "primer")} ${primerCount === 1 ? "covers" : "cover"} ${targets}`;
}

/** "a", "a and b", "a, b and c". */
export function allOf(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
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

/** Starts a sentence with a capital, unless its first word may be the name of a file, a contig or the command. */
export function capitalised(text: string): string {
  return text.replace(/^(?!primercover )[a-z](?=[a-z-]*( |$))/, (letter) => letter.toUpperCase());
}
