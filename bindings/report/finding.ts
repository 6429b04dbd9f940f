// What the verdicts on a design and on a check have in common.
import type { Dimer, Primer } from "../model/result.js";
import { formatCount, plural } from "../model/text.js";
import { allOf } from "./words.js";

export interface Finding {
  label: string;
  figure: string;
  meaning: string;
  /** A count that was not made is "unknown". A figure that is neither good nor bad has no tone. */
  tone?: "good" | "caution" | "unknown";
  /** Names the flag that would help. */
  advice?: string;
}

export interface Verdict {
  /** "96 primers cover 99 of 100 targets". */
  answer: string;
  /** The findings in a sentence or two. */
  judgement: string;
  clean: boolean;
  findings: Finding[];
}

/** Keyed by what a sentence calls them. One that does not apply is undefined. */
export type Findings = Record<string, Finding | undefined>;

/** The widest range of Tm, in °C, that is usually taken to suit one annealing temperature. */
const MATCHED_TM = 5;
/** Below this, primers do not bind at the annealing temperatures of ordinary PCR. */
const ORDINARY_TM = 50;

export function notCounted(label: string, advice: string): Finding {
  return { label, figure: "not counted", meaning: "there may be any number", tone: "unknown", advice };
}

/** A count of faults. */
export function counted(label: string, count: number, meaning: string): Finding {
  return { label, figure: formatCount(count), meaning, tone: count > 0 ? "caution" : "good" };
}

/** With `lowByChoice`, a range is not faulted for being low. */
export function tmOf(primers: readonly Pick<Primer, "tm" | "tmHighest">[], lowByChoice: boolean = false): Finding {
  const extreme = (pick: (a: number, b: number) => number): number =>
    primers.reduce((best, { tm }) => pick(best, tm), primers[0]?.tm ?? 0);
  const [lowest, highest] = [extreme(Math.min), extreme(Math.max)];
  const warmest = primers.reduce((most, { tmHighest = most }) => Math.max(most, tmHighest), highest);
  const ends = [...new Set([lowest, warmest].map((tm) => tm.toFixed(1)))];
  const found = { label: "Range of Tm", figure: `${ends.join(lowest < 0 ? " to " : "–")} °C` };
  const matched = highest - lowest < MATCHED_TM + 0.05;
  const low = lowest < ORDINARY_TM;
  if (matched && (!low || lowByChoice)) {
    // A mixture must anneal with its coolest member, so that is the one to match.
    const mixtures = warmest > highest ? `; only the warmer members of mixtures pass ${highest.toFixed(1)} °C` : "";
    const meaning = `suits one annealing temperature${low ? ", though a low one" : ""}${mixtures}`;
    return { ...found, meaning, tone: "good" };
  }
  const meaning = matched ? "too low for ordinary PCR" : "too wide for one annealing temperature";
  return { ...found, meaning, tone: "caution" };
}

export function dimersOf(count: number, dimers: readonly Dimer[], poolCount: number): Finding {
  const meaning = `pairs of oligos in ${poolCount > 1 ? "a pool" : "the tube"} that can prime on each other`;
  if (dimers.length === 0) return counted("Extensible dimers", count, meaning);
  const { a, b, deltaG } = dimers.reduce((strongest, dimer) => (dimer.deltaG < strongest.deltaG ? dimer : strongest));
  const strongest = `${a} with ${a === b ? "itself" : b}, at ${deltaG.toFixed(1)} kcal/mol`;
  return counted("Extensible dimers", count, `${meaning}; the strongest is ${strongest}`);
}

/** `troubles` counts things by their noun. `sites` are those at which off-target products were looked for. */
export function judge(
  findings: Findings,
  troubles: Record<string, number>,
  sites: string,
): Pick<Verdict, "judgement" | "clean"> {
  const toned = (wanted: Finding["tone"]): string[] =>
    Object.keys(findings).filter((subject) => findings[subject]?.tone === wanted);
  const counts = Object.entries(troubles).flatMap(([noun, count]) => (count > 0 ? [plural(count, noun)] : []));
  const faults = [...counts, ...toned("caution").map((subject) => (/^\d/.test(subject) ? subject : `the ${subject}`))];
  const unknown = toned("unknown");
  const sentences = [
    ...(faults.length > 0 ? [`Before you order, weigh ${allOf(faults)}.`] : []),
    ...(unknown.length > 0 ? [`The ${allOf(unknown)} were not counted.`] : []),
  ];
  const clean = sentences.length === 0;
  const praise = `They are matched in Tm. No extensible dimer is predicted, and no off-target product from ${sites}.`;
  return { judgement: clean ? praise : sentences.join(" "), clean };
}

/** Those that apply. */
export function listed(findings: readonly (Finding | undefined)[]): Finding[] {
  return findings.filter((finding) => finding !== undefined);
}
