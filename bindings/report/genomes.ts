// What a person should know of a scheme across many genomes.
import type { CheckResult } from "../model/check.js";
import type { AcrossGenomes, AmpliconOutcomes, GenomesSummary, SiteChange, Variation } from "../model/genomes.js";
import { formatCount, plural } from "../model/text.js";
import { dimersOf, type Finding, judge, listed, tmOf, type Verdict } from "./finding.js";

export type Surveyed = AcrossGenomes & { summary: GenomesSummary };

const SHOWN = { amplicons: 5, changes: 2 };

/** The changes that cost each amplicon a genome, most common first. */
export function causesOf({ changes }: Variation): Map<string, SiteChange[]> {
  const causes = new Map<string, SiteChange[]>();
  for (const change of changes) {
    if (change.lost && !causes.get(change.amplicon)?.push(change)) causes.set(change.amplicon, [change]);
  }
  return causes;
}

export function causeWords(causes: readonly SiteChange[] = []): string {
  const named = causes
    .slice(0, SHOWN.changes)
    .map(({ primer, change, genomes }) => `${primer} in ${formatCount(genomes)}: ${change}`);
  const others = causes.length - named.length;
  return [...named, ...(others > 0 ? [plural(others, "other change")] : [])].join("; ");
}

function lostMost({ amplicons }: Variation): AmpliconOutcomes[] {
  return amplicons.filter(({ lost }) => lost > 0).sort((a, b) => b.lost - a.lost);
}

/** The amplicons that are lost most often, each with the changes that cause it. */
export function dropouts({ genomes = [], variation }: AcrossGenomes): string[] {
  if (!variation) return [];
  const [causes, lost] = [causesOf(variation), lostMost(variation)];
  const named = lost
    .slice(0, SHOWN.amplicons)
    .map(
      ({ name, lost }) =>
        `${name} in ${formatCount(lost)} of ${formatCount(genomes.length)} (${causeWords(causes.get(name))})`,
    );
  return lost.length > named.length ? [...named, `and ${plural(lost.length - named.length, "more amplicon")}`] : named;
}

export function readSentence({ summary, genomes = [], variation }: Surveyed): string {
  const count = variation?.amplicons.length ?? 0;
  const of = genomes.length === 1 ? "the genome" : `a genome, on average over ${formatCount(genomes.length)}`;
  return `${plural(count, "amplicon")} ${count === 1 ? "reads" : "read"} ${summary.recovered?.toFixed(1)}% of ${of}`;
}

function fates({ summary, genomes = [] }: Surveyed): string {
  const having = (field: "lost" | "mismatched" | "noData"): number =>
    genomes.filter((own) => own[field].length > 0).length;
  const [lost, mismatched, noData] = [having("lost"), having("mismatched"), having("noData")];
  return [
    lost > 0 ? `an amplicon is lost in ${plural(lost, "genome")}` : "no amplicon is lost",
    ...(mismatched > 0 ? [`one works only with mismatches in ${formatCount(mismatched)}`] : []),
    ...(noData > 0
      ? [
          `a primer's site has no data in ${plural(noData, "genome")}, which leaves ${summary.noData?.toFixed(1)}% more in doubt`,
        ]
      : []),
  ].join("; ");
}

export function dropoutLines(result: AcrossGenomes): string[] {
  const lost = dropouts(result).map((line) => `  ${line}`);
  return lost.length > 0 ? ["Lost most often:", ...lost] : [];
}

/** For the terminal. */
export function genomeLines(result: Surveyed): string[] {
  return [`${readSentence(result)}: ${fates(result)}.`, ...dropoutLines(result)];
}

export function genomesFinding(result: Surveyed): Finding | undefined {
  if (!result.variation) return undefined;
  const [worst] = lostMost(result.variation);
  return {
    label: "Share of a genome read",
    figure: `${result.summary.recovered?.toFixed(1)}%`,
    meaning: `the mean of ${plural(result.genomes?.length ?? 0, "genome")}; ${fates(result)}${worst ? `; ${worst.name} is lost most often` : ""}`,
    tone: worst ? "caution" : "good",
  };
}

/** On a check of many genomes, which looks for no other products. */
export function genomesVerdict(result: CheckResult): Verdict {
  const { summary, primers, dimers } = result;
  const pools = new Set(primers.flatMap((primer) => primer.pools ?? 1));
  const findings = {
    "amplicons that some genomes lose": genomesFinding(result),
    "range of Tm": tmOf(primers),
    dimers: summary.extensibleDimers === null ? undefined : dimersOf(summary.extensibleDimers, dimers, pools.size),
  };
  const { judgement, clean } = judge(findings, {}, "");
  const answer = readSentence(result);
  return {
    answer,
    judgement: clean ? "No genome loses an amplicon." : judgement,
    clean,
    findings: listed(Object.values(findings)),
  };
}

/** The headings, then a row for each amplicon. */
export function outcomeRows(variation: Variation): (string | number)[][] {
  const causes = causesOf(variation);
  const rows = variation.amplicons.map(({ name, matches, mismatched, lost, noData }) => {
    const [first] = causes.get(name) ?? [];
    return [name, matches, mismatched, lost, noData, first ? `${first.primer}: ${first.change}` : ""];
  });
  return [["amplicon", "matches", "mismatched", "lost", "no_data", "commonest_cause"], ...rows];
}
