// What a person should know of a design before ordering it. The command, the report and the page all say this.
import type { DesignResult, Summary, TradeOffPoint } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { formatCount, plural } from "../model/text.js";
import { dimersOf, type Finding, judge, listed, notCounted, tmOf, type Verdict } from "./finding.js";
import { type Flagged, factsOf, flaggedWords, type TargetFacts } from "./flagged.js";
import { genomesFinding } from "./genomes.js";
import { roundFinding } from "./round.js";
import { primingRule, withinFinding } from "./rule.js";
import { allOf, answer } from "./words.js";

type Judged = Omit<DesignResult, "targets" | "contigs">;

/** Only `auto` takes the flags that clean a set. */
function withAuto({ algorithm }: Settings, flag: string): string {
  return algorithm === "auto" ? flag : `--algorithm auto with ${flag}`;
}

function morePools({ maxPoolSize, pools }: Settings): string {
  return maxPoolSize ? "a lower --max-pool-size" : pools ? "more --pools" : "--pools 2";
}

/** No setting moves an amplicon that stands from an earlier round, so other advice would not mend its faults. */
function mindingRound(finding: Finding, { round }: Judged): Finding {
  if (finding.tone !== "caution" || !round?.unchanged) return finding;
  return { ...finding, advice: "amplicons of the earlier round stand unless --replace or --drop names them" };
}

export function missesOffTargetLimit({ summary, settings }: Pick<Judged, "summary" | "settings">): boolean {
  return (summary.offTarget ?? 0) > (settings.maxOffTarget ?? Infinity);
}

function whereFound(offTarget: number, { backgroundProducts, fromFlanks, recovered }: Summary): string {
  const own = fromFlanks ? "in the flanks" : recovered === undefined ? "in the reference" : "in the consensus";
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
  const meaning = `${whereFound(offTarget, summary)}, up to ${length} bases long, from ${primingRule(settings)}`;
  const found = { label, figure: formatCount(offTarget), meaning };
  if (offTarget === 0) return { ...found, tone: "good" };
  const choice = tradeOff ? "" : "; --trade-off shows how many";
  const longer = settings.tm === undefined ? "a higher --primer-length" : "a higher --tm";
  const advice = missesOffTargetLimit(result)
    ? `--max-off-target ${settings.maxOffTarget} was missed; try ${morePools(settings)}, ${longer} or a higher --max-amplicon`
    : `${withAuto(settings, "--max-off-target 0")} avoids them, but may need more primers${choice}`;
  return { ...found, tone: "caution", advice };
}

function extraFinding({ summary: { extraProducts }, settings }: Judged): Finding | undefined {
  if (!extraProducts) return undefined;
  const length = formatCount(settings.offTargetLength ?? settings.maxAmplicon);
  const meaning = `hold a target but are longer than its amplicon, up to ${length} bases`;
  return { label: "Further products", figure: formatCount(extraProducts), meaning };
}

function tmFinding({ settings, primers }: Judged): Finding {
  const found = tmOf(primers, settings.tm !== undefined);
  if (found.tone === "good") return found;
  const replaced = settings.degeneracy > 1 ? "--primer-length and --degeneracy" : "--primer-length";
  const advice =
    settings.tm === undefined
      ? `${withAuto(settings, "--tm 60")}, in place of ${replaced}, gives matched primers for ordinary PCR`
      : settings.degeneracy > 1
        ? "the members of a mixture melt apart; --alternates 4, in place of --degeneracy, gives plain oligos that match --tm"
        : "primers from --keep and those of relaxed targets need not match --tm; replace those that do not";
  return { ...found, advice };
}

function dimerFinding({ settings, summary: { extensibleDimers }, dimers = [], pools }: Judged): Finding {
  if (extensibleDimers === undefined || extensibleDimers === null) {
    return notCounted("Extensible dimers", "primercover check counts them");
  }
  const found = dimersOf(extensibleDimers, dimers, pools?.length ?? 1);
  if (extensibleDimers === 0) return found;
  const advice = settings.avoidDimers
    ? `--avoid-dimers could not avoid these; try ${morePools(settings)}`
    : "--avoid-dimers chooses primers that form fewer";
  return { ...found, advice };
}

function flaggedFinding(result: Judged, flagged: Flagged): Finding | undefined {
  const { settings } = result;
  if (flagged.targets === 0) return undefined;
  // A tile that was left out would be a gap.
  const advice =
    settings.dropFlagged || settings.tile ? undefined : `${withAuto(settings, "--drop-flagged")} leaves them out`;
  const figure = formatCount(flagged.targets);
  const meaning = flaggedWords(flagged);
  return mindingRound({ label: "Flagged targets", figure, meaning, tone: "caution", advice }, result);
}

/** Leaving them out was asked for, so it is no fault. */
function leftOutFinding({ summary: { leftOut }, settings }: Judged): Finding | undefined {
  if (!leftOut) return undefined;
  const reasons = [
    ...(settings.maxTargets === undefined ? [] : [`to keep the best ${formatCount(settings.maxTargets)}`]),
    ...(settings.dropFlagged ? ["to leave no target flagged"] : []),
  ];
  return {
    label: "Left out",
    figure: plural(leftOut, "target"),
    meaning: `as asked, ${allOf(reasons)}`.replace(/, $/, ""),
  };
}

function unusedFinding(unused: number): Finding | undefined {
  if (unused === 0) return undefined;
  return { label: "Not used", figure: plural(unused, "kept primer"), meaning: "no target's amplicon needs them" };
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

export function gapCount({ regions = [] }: Pick<Judged, "regions">): number {
  return regions.reduce((sum, { gaps }) => sum + gaps.length, 0);
}

/** In place of its targets, a result may come with what is known of them. */
export function verdictOf(result: Judged & (Pick<DesignResult, "targets"> | TargetFacts)): Verdict {
  const { summary, settings, primers } = result;
  const { flagged, noun } = "flagged" in result ? result : factsOf(result.targets);
  const troubles = {
    [`uncovered ${noun}`]: summary.uncovered - (summary.leftOut ?? 0),
    gap: gapCount(result),
    [`flagged ${noun}`]: flagged.targets,
  };
  const unused = primers.filter(({ kept, targets }) => kept && targets === 0).length;
  const findings = {
    "amplicons that some genomes lose": genomesFinding(result),
    "off-target products": mindingRound(offTargetFinding(result), result),
    "products from sites with mismatches": withinFinding(
      "Off target, by strength",
      summary,
      "counts them, and chooses primers against them",
    ),
    "range of Tm": mindingRound(tmFinding(result), result),
    dimers: mindingRound(dimerFinding(result), result),
  };
  return {
    answer: answer({ ...summary, primerCount: summary.primerCount - unused }, noun),
    ...judge(findings, troubles, primingRule(settings)),
    findings: listed([
      roundFinding(result.round, summary.newPrimerCount ?? summary.primerCount),
      ...Object.values(findings),
      flaggedFinding(result, flagged),
      leftOutFinding(result),
      unusedFinding(unused),
      extraFinding(result),
      boundFinding(summary, settings),
    ]),
  };
}

/** What to put on the command line to get a point of the trade-off. */
export function tradeOffFlag({ maxOffTarget, offTarget }: TradeOffPoint, { tm }: Settings): string {
  // --tm brings a limit with it, which only another can lift.
  const limit = maxOffTarget ?? (tm === undefined ? undefined : offTarget);
  return limit === undefined ? "no --max-off-target" : `--max-off-target ${limit}`;
}
