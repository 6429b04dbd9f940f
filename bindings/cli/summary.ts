// What the design command says about its result.
import type { DesignResult, FilterName, Primer, TiledRegion, UncoveredTarget } from "../model/result.js";
import { formatCount, plural } from "../model/text.js";
import { productWords } from "../report/check-verdict.js";
import type { Finding } from "../report/finding.js";
import { dropoutLines } from "../report/genomes.js";
import { changesOf, tubeName } from "../report/round.js";
import { tradeOffFlag, verdictOf } from "../report/verdict.js";
import { concernsOf, hasConcerns, position } from "../report/words.js";
import { linedUp } from "./terminal.js";

type Trouble = Pick<UncoveredTarget, "name" | "reason" | "advice">;

/** Lines of each list, so that a summary fits a screen. */
const SHOWN = 5;
const PRODUCTS = 3;
/** Names on one line. */
const NAMED = 12;

const FILTER_FLAGS: Record<FilterName, string> = {
  gc: "--min-gc, --max-gc",
  run: "--max-run",
  dinucleotideRun: "--max-dinucleotide-run",
  repeat: "--max-repeat",
  tm: "--min-tm, --max-tm",
  gcClamp: "--gc-clamp",
  hairpin: "--hairpin-limit",
  padding: "--padding",
  mask: "--mask",
  variant: "--avoid-variants",
  panelVariant: "the panel's other variants",
  lowercase: "--mask-lowercase",
  excluded: "excluded or replaced primers",
};

/** How many sites each active filter removed. */
function filterLines(filters: DesignResult["filters"]): string[] {
  const removed = Object.entries(filters?.removed ?? {}) as [FilterName, number][];
  if (!filters || removed.length === 0) return [];
  const total = removed.reduce((sum, [, count]) => sum + count, 0);
  const width = formatCount(total).length;
  return [
    `Filters removed ${formatCount(total)} of ${plural(filters.sites, "site")}:`,
    ...removed.map(([name, count]) => `  ${formatCount(count).padStart(width)} by ${FILTER_FLAGS[name]}`),
  ];
}

function more(count: number): string[] {
  return count > SHOWN ? [`  and ${formatCount(count - SHOWN)} more, which --json and design.json list`] : [];
}

/** The first few of some targets, each with its trouble and what would help. */
function troubleLines(title: string, troubles: readonly Trouble[]): string[] {
  if (troubles.length === 0) return [];
  const shown = troubles.slice(0, SHOWN);
  const lines = shown.flatMap(({ name, reason, advice }, at) => [
    `  ${name}: ${reason}`,
    ...(advice && advice !== shown[at + 1]?.advice ? [`    ${advice}`] : []),
  ]);
  return [`${title}:`, ...lines, ...more(troubles.length)];
}

/** Joins the targets that have one reason. */
function byReason(troubles: readonly Trouble[]): Trouble[] {
  const groups = new Map<string, Trouble[]>();
  for (const trouble of troubles) groups.get(trouble.reason)?.push(trouble) ?? groups.set(trouble.reason, [trouble]);
  return [...groups.values()].map((group) => ({
    ...group[0],
    name: someOf(
      group.map(({ name }) => name),
      SHOWN,
    ),
  }));
}

function targetLines({ targets }: DesignResult): string[] {
  const uncovered = targets.filter((target) => target.status === "uncovered");
  const [lost, leftOut] = [uncovered.filter(({ leftOut }) => !leftOut), uncovered.filter(({ leftOut }) => leftOut)];
  const concerned = targets.filter(hasConcerns);
  const concerns = concerned.flatMap((target) =>
    concernsOf(target).map(({ cause, advice }) => ({ name: target.name, reason: cause, advice })),
  );
  return [
    ...troubleLines(`warning: ${plural(lost.length, "target")} not covered`, lost),
    ...troubleLines(`warning: ${plural(concerned.length, "target")} covered, but flagged`, concerns),
    ...troubleLines(`${plural(leftOut.length, "target")} left out`, byReason(leftOut)),
  ];
}

function productLines({ listed = [], summary }: DesignResult): string[] {
  const worst = listed.filter(({ onTarget }) => !onTarget).slice(0, PRODUCTS);
  if (worst.length === 0) return [];
  const title =
    worst.length < (summary.offTarget ?? 0)
      ? "Some off-target products; --json and report.html list more"
      : "Off-target products";
  return [`${title}:`, ...worst.map((product) => `  ${product.left} with ${product.right}: ${productWords(product)}`)];
}

function regionLines({ regions }: DesignResult): string[] {
  if (!regions?.length) return [];
  const total = (count: (region: TiledRegion) => number): number => regions.reduce((sum, each) => sum + count(each), 0);
  const [amplicons, covered] = [total(({ amplicons }) => amplicons), total(({ coveredBases }) => coveredBases)];
  const bases = plural(
    total(({ start, end }) => end - start),
    "base",
  );
  const gaps = regions.flatMap(({ name, contig, gaps }) =>
    gaps.map(({ start, end }) => ({ name, reason: position(contig, start, end - start) })),
  );
  return [
    `${plural(regions.length, "region")} tiled with ${plural(amplicons, "amplicon")}, which hold ${formatCount(covered)} of ${bases}.`,
    ...troubleLines(`warning: ${plural(gaps.length, "gap")} in the tiling`, gaps),
  ];
}

function poolLines({ pools }: DesignResult): string[] {
  if (!pools) return [];
  const largest = pools.reduce((most, { primers }) => Math.max(most, primers.length), 0);
  return [`${plural(pools.length, "pool")} of up to ${plural(largest, "primer")}.`];
}

function tradeOffLines({ tradeOff, settings }: DesignResult): string[] {
  if (!tradeOff) return [];
  const rows = tradeOff.map((point) => [
    ...[point.primerCount, point.covered, point.offTarget].map(formatCount),
    point.extensibleDimers === null ? "-" : formatCount(point.extensibleDimers),
    tradeOffFlag(point, settings),
  ]);
  const table = linedUp([["primers", "targets", "off target", "dimers", "given by"], ...rows]);
  return ["From the fewest primers to the fewest off-target products:", ...table.map((line) => `  ${line}`)];
}

export function findingLines(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ label, figure, meaning, advice }) => [
    `  ${label}: ${figure} (${meaning})`,
    ...(advice ? [`    ${advice}`] : []),
  ]);
}

function verdictLines(result: DesignResult): string[] {
  const { answer, judgement, findings } = verdictOf(result);
  const { newPrimerCount } = result.summary;
  const toOrder = newPrimerCount === undefined ? "" : `, with ${formatCount(newPrimerCount)} to order`;
  return [`${answer}${toOrder}.`, judgement, ...findingLines(findings)];
}

/** Says of how many amplicons read 1 starts at each end. */
function readLines({ settings, targets }: DesignResult): string[] {
  if (settings.readLength === undefined) return [];
  const from = (side: string): number =>
    targets.filter((target) => target.status === "covered" && target.amplicon.readOne === side).length;
  return [
    `Read 1 holds each target within ${plural(settings.readLength, "base")}: ${formatCount(from("left"))} from the left primer, ${formatCount(from("right"))} from the right.`,
  ];
}

function someOf(names: readonly string[], most: number = NAMED): string {
  const rest = names.length > most ? ` and ${formatCount(names.length - most)} more` : "";
  return names.slice(0, most).join(", ") + rest;
}

/** What changed since the earlier round, and what to do to each tube. */
function roundLines({ round, pools }: DesignResult): string[] {
  if (!round) return [];
  const changes = changesOf(round).map(
    ([change, names]) => `  ${plural(names.length, "target")} ${change}: ${someOf(names)}`,
  );
  const tubes = round.tubes.slice(0, SHOWN).map((tube) => {
    const steps = Object.entries({ "take out": tube.remove, add: tube.add }).filter(([, names]) => names.length > 0);
    return `  ${tubeName(tube, pools !== undefined)}: ${steps.map(([step, names]) => `${step} ${someOf(names)}`).join("; ")}`;
  });
  const lines = [...changes, ...tubes, ...more(round.tubes.length)];
  return lines.length > 0 ? ["Changes in this round:", ...lines] : ["This round changes nothing."];
}

/** The verdict comes last, where it stays on the screen. */
export function designSummary(result: DesignResult): string[] {
  const { method } = result;
  return [
    ...filterLines(result.filters),
    ...(method.interrupted ? ["The search was stopped early; this is the best set that it had found."] : []),
    ...(method.degenerateSearch ? [`The search for each degenerate primer was ${method.degenerateSearch}.`] : []),
    ...poolLines(result),
    ...readLines(result),
    ...regionLines(result),
    ...dropoutLines(result),
    ...targetLines(result),
    ...productLines(result),
    ...tradeOffLines(result),
    ...roundLines(result),
    ...verdictLines(result),
  ];
}

const COLUMNS: Record<string, (primer: Primer) => string | number | undefined> = {
  name: ({ name }) => name,
  sequence: ({ sequence }) => sequence,
  targets: ({ targets }) => targets,
  gc: ({ gc }) => gc.toFixed(1),
  tm: ({ tm }) => tm.toFixed(1),
  tm_highest: ({ tmHighest }) => tmHighest?.toFixed(1),
  degeneracy: ({ degeneracy }) => degeneracy,
  pools: ({ pools }) => pools?.join(","),
  kept: ({ kept }) => kept && "kept",
  side: ({ side }) => side,
  oligo: ({ oligo }) => oligo,
};

/** Headings and rows, without the columns that no primer has a value for. */
export function primerRows(primers: readonly Primer[]): (string | number)[][] {
  const columns = Object.entries(COLUMNS).filter(([, cell]) => primers.some((primer) => cell(primer) !== undefined));
  const row = (primer: Primer) => columns.map(([heading, cell]) => cell(primer) ?? (heading === "degeneracy" ? 1 : ""));
  return [columns.map(([heading]) => heading), ...primers.map(row)];
}
