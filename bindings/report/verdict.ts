// What a person should know of a design before ordering it. The command, the report and the page all say this.
import type { DesignResult, Primer, Summary, TradeOffPoint } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { formatCount, plural } from "../model/text.js";
import { allOf, answer, hasConcerns } from "./words.js";

type Judged = Pick<DesignResult, "settings" | "summary" | "primers" | "pools" | "regions" | "tradeOff">;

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

/** The widest range of Tm, in °C, that is usually taken to suit one annealing temperature. */
const MATCHED_TM = 5;
/** Below this, primers do not bind at the annealing temperatures of ordinary PCR. */
const ORDINARY_TM = 50;

/** Only `auto` takes the flags that clean a set. */
function withAuto({ algorithm }: Settings, flag: string): string {
  return algorithm === "auto" ? flag : `--algorithm auto with ${flag}`;
}

function morePools({ maxPoolSize, pools }: Settings): string {
  return maxPoolSize ? "a lower --max-pool-size" : pools ? "more --pools" : "--pools 2";
}

export function notCounted(label: string, advice: string): Finding {
  return { label, figure: "not counted", meaning: "there may be any number", tone: "unknown", advice };
}

export function missesOffTargetLimit({ summary, settings }: Pick<Judged, "summary" | "settings">): boolean {
  return (summary.offTarget ?? 0) > (settings.maxOffTarget ?? Infinity);
}

function whereFound(offTarget: number, { backgroundProducts, fromFlanks }: Summary): string {
  const own = fromFlanks ? "in the flanks" : "in the reference";
  if (backgroundProducts === undefined) return fromFlanks ? `${own} alone` : own;
  if (offTarget === 0) return `${own} or the background`;
  return `${formatCount(offTarget - backgroundProducts)} ${own} and ${formatCount(backgroundProducts)} in the background`;
}

function offTargetFinding(result: Judged): Finding {
  const { settings, summary, tradeOff } = result;
  const { offTarget, backgroundProducts, fromFlanks } = summary;
  const label = "Off-target products";
  // Flanks are no genome, so finding nothing in them shows nothing.
  if (fromFlanks && backgroundProducts === undefined && !offTarget) {
    return { ...notCounted(label, "give the genome as --background"), meaning: "flanks alone cannot show them" };
  }
  if (offTarget === undefined || offTarget === null) {
    const switchedOff = offTarget === null && !settings.countProducts;
    return notCounted(label, `${switchedOff ? "--count-products" : "primercover check"} counts them in a reference`);
  }
  const length = formatCount(settings.offTargetLength ?? settings.maxAmplicon);
  const meaning = `${whereFound(offTarget, summary)}, up to ${length} bases long`;
  const found = { label, figure: formatCount(offTarget), meaning };
  if (offTarget === 0) return { ...found, tone: "good" };
  const choice = tradeOff ? "" : "; --trade-off shows how many";
  const longer = settings.tm === undefined ? "a higher --primer-length" : "a higher --tm";
  const advice = missesOffTargetLimit(result)
    ? `--max-off-target ${settings.maxOffTarget} was missed; try ${morePools(settings)}, ${longer} or a higher --max-amplicon`
    : `${withAuto(settings, "--max-off-target 0")} avoids them, but may need more primers${choice}`;
  return { ...found, tone: "caution", advice };
}

function extraFindings({ summary: { extraProducts }, settings }: Judged): Finding[] {
  if (!extraProducts) return [];
  const length = formatCount(settings.offTargetLength ?? settings.maxAmplicon);
  const meaning = `hold a target but are longer than its amplicon, up to ${length} bases`;
  return [{ label: "Further products", figure: formatCount(extraProducts), meaning }];
}

/** With `lowByChoice`, a range is not faulted for being low. */
export function tmOf(primers: readonly Pick<Primer, "tm">[], lowByChoice: boolean = false): Finding {
  const extreme = (pick: (a: number, b: number) => number): number =>
    primers.reduce((best, { tm }) => pick(best, tm), primers[0]?.tm ?? 0);
  const [lowest, highest] = [extreme(Math.min), extreme(Math.max)];
  const ends = [...new Set([lowest, highest].map((tm) => tm.toFixed(1)))];
  const found = { label: "Range of Tm", figure: `${ends.join(lowest < 0 ? " to " : "–")} °C` };
  const matched = highest - lowest < MATCHED_TM + 0.05;
  const low = lowest < ORDINARY_TM;
  if (matched && (!low || lowByChoice)) {
    return { ...found, meaning: `suits one annealing temperature${low ? ", though a low one" : ""}`, tone: "good" };
  }
  const meaning = matched ? "too low for ordinary PCR" : "too wide for one annealing temperature";
  return { ...found, meaning, tone: "caution" };
}

function tmFinding({ settings, primers }: Judged): Finding {
  const found = tmOf(primers, settings.tm !== undefined);
  if (found.tone === "good") return found;
  const replaced = settings.degeneracy > 1 ? "--primer-length and --degeneracy" : "--primer-length";
  const advice =
    settings.tm === undefined
      ? `${withAuto(settings, "--tm 60")}, in place of ${replaced}, gives matched primers for ordinary PCR`
      : "primers from --keep and those of relaxed targets need not match --tm; replace those that do not";
  return { ...found, advice };
}

function dimerFinding({ settings, summary: { extensibleDimers }, pools }: Judged): Finding {
  const label = "Extensible dimers";
  if (extensibleDimers === undefined || extensibleDimers === null) {
    return notCounted(label, "primercover check counts them");
  }
  const tube = pools && pools.length > 1 ? "a pool" : "the tube";
  const meaning = `pairs of oligos in ${tube} that can prime on each other`;
  const found = { label, figure: formatCount(extensibleDimers), meaning };
  if (extensibleDimers === 0) return { ...found, tone: "good" };
  const advice = settings.avoidDimers
    ? `--avoid-dimers could not avoid these; try ${morePools(settings)}`
    : "--avoid-dimers chooses primers that form fewer";
  return { ...found, tone: "caution", advice };
}

/** The demands in force that the proof leaves out, and for which a set may need more primers. */
function setAside(settings: Settings): string[] {
  const demands = {
    dimers: settings.avoidDimers,
    "off-target products": settings.maxOffTarget !== undefined,
    uniqueness: settings.unique,
    pools: settings.pools ?? settings.maxPoolSize,
    "the shortest product": settings.minAmplicon,
  };
  return Object.entries(demands).flatMap(([demand, inForce]) => (inForce ? [demand] : []));
}

function boundFinding({ lowerBound, optimal, newPrimerCount }: Summary, settings: Settings): Finding {
  const label = "Proved minimum";
  if (lowerBound === null)
    return { label, figure: "none", meaning: "this run proved no bound on the primers", tone: "unknown" };
  const noun = newPrimerCount === undefined ? "primer" : "new primer";
  const aside = setAside(settings);
  const caveat = aside.length > 0 ? `, setting aside ${allOf(aside)}` : "";
  const meaning = optimal
    ? `optimal for the count alone: the same candidates allow no fewer${caveat}`
    : `the same candidates allow no fewer${caveat}`;
  return { label, figure: plural(lowerBound, noun), meaning };
}

/** `findings` are keyed by what a sentence calls them, and `troubles` counts things by their noun. */
export function judge(
  findings: Record<string, Finding>,
  troubles: Record<string, number>,
): Pick<Verdict, "judgement" | "clean"> {
  const toned = (wanted: Finding["tone"]): string[] =>
    Object.keys(findings).filter((subject) => findings[subject].tone === wanted);
  const counts = Object.entries(troubles).flatMap(([noun, count]) => (count > 0 ? [plural(count, noun)] : []));
  const faults = [...counts, ...toned("caution").map((subject) => (/^\d/.test(subject) ? subject : `the ${subject}`))];
  const unknown = toned("unknown");
  const sentences = [
    ...(faults.length > 0 ? [`Before you order, weigh ${allOf(faults)}.`] : []),
    ...(unknown.length > 0 ? [`The ${allOf(unknown)} were not counted.`] : []),
  ];
  const clean = sentences.length === 0;
  const praise = "They are matched in Tm, and no off-target product or extensible dimer is predicted.";
  return { judgement: clean ? praise : sentences.join(" "), clean };
}

export function gapCount({ regions = [] }: Pick<Judged, "regions">): number {
  return regions.reduce((sum, { gaps }) => sum + gaps.length, 0);
}

/** In place of its targets, a result may come with the number of them that have concerns. */
export function verdictOf(result: Judged & (Pick<DesignResult, "targets"> | { concerned: number })): Verdict {
  const { summary, settings, regions = [] } = result;
  const concerned = "concerned" in result ? result.concerned : result.targets.filter(hasConcerns).length;
  const troubles = { "uncovered target": summary.uncovered, gap: gapCount(result), "flagged target": concerned };
  const tiles = regions.reduce((sum, { amplicons }) => sum + amplicons, 0);
  const findings = {
    "off-target products": offTargetFinding(result),
    "range of Tm": tmFinding(result),
    dimers: dimerFinding(result),
  };
  return {
    answer: answer(summary, tiles >= summary.covered ? "tile" : "target"),
    ...judge(findings, troubles),
    findings: [...Object.values(findings), ...extraFindings(result), boundFinding(summary, settings)],
  };
}

/** What to put on the command line to get a point of the trade-off. */
export function tradeOffFlag({ maxOffTarget, offTarget }: TradeOffPoint, { tm }: Settings): string {
  // --tm brings a limit with it, which only another can lift.
  const limit = maxOffTarget ?? (tm === undefined ? undefined : offTarget);
  return limit === undefined ? "no --max-off-target" : `--max-off-target ${limit}`;
}
