// What the design command says about its result.
import type { DesignResult, FilterName, Primer, UncoveredTarget } from "../model/result.js";
import { formatCount, plural } from "../model/text.js";

const UNCOVERED_SHOWN = 10;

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
  panelVariant: "the panel's own variants",
  lowercase: "--mask-lowercase",
  excluded: "--exclude",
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

/** The first few of those that are left uncovered, each with its reason and what would help. */
function uncoveredLines(
  lost: readonly Pick<UncoveredTarget, "name" | "reason" | "advice">[],
  noun: string = "target",
): string[] {
  if (lost.length === 0) return [];
  const shown = lost.slice(0, UNCOVERED_SHOWN);
  const lines = shown.flatMap(({ name, reason, advice }, at) => [
    `  ${name}: ${reason}`,
    ...(advice && advice !== shown[at + 1]?.advice ? [`    ${advice}`] : []),
  ]);
  const more = lost.length - shown.length;
  if (more > 0) lines.push(`  and ${formatCount(more)} more, which --json and design.json list`);
  return [`warning: ${plural(lost.length, noun)} not covered:`, ...lines];
}

/** "96 primers; no set has fewer than 90". */
export function verdict({ primerCount, newPrimerCount, lowerBound, optimal }: DesignResult["summary"]): string {
  const owned = newPrimerCount !== undefined;
  const count = `${plural(primerCount, "primer")}${owned ? `, ${formatCount(newPrimerCount)} of them new` : ""}`;
  if (!lowerBound) return count;
  const bound = `no set has fewer than ${formatCount(lowerBound)}${owned ? " new" : ""}`;
  return `${count}; ${bound}${optimal ? ", so this one is optimal" : ""}`;
}

function poolLines({ pools, dimers: found }: DesignResult): string[] {
  if (!pools) return found ? [`${plural(found.length, "strong dimer")} listed`] : [];
  const largest = pools.reduce((most, { primers }) => Math.max(most, primers.length), 0);
  const dimers = pools.reduce((sum, pool) => sum + pool.dimers, 0);
  return [
    `${plural(pools.length, "pool")} of up to ${plural(largest, "primer")}, with ${plural(dimers, "strong dimer")}`,
  ];
}

/** The answer comes last, where a terminal leaves it in view. */
export function designSummary(result: DesignResult): string[] {
  const { summary, targets, method } = result;
  const lost = summary.uncovered > 0 ? targets.filter((target) => target.status === "uncovered") : [];
  const relaxed = result.settings.relax ? targets.filter((target) => "relaxed" in target).length : 0;
  return [
    ...filterLines(result.filters),
    ...uncoveredLines(lost),
    ...(method.interrupted ? ["The search was stopped early; this is the best set that it had found."] : []),
    ...(method.degenerateSearch ? [`The search for each degenerate primer was ${method.degenerateSearch}.`] : []),
    ...poolLines(result),
    `${formatCount(summary.covered)} of ${plural(targets.length, "target")} covered` +
      (relaxed > 0 ? `, ${formatCount(relaxed)} of them with relaxed filters` : ""),
    verdict(summary),
  ];
}

const COLUMNS: Record<string, (primer: Primer) => string | number | undefined> = {
  name: ({ name }) => name,
  sequence: ({ sequence }) => sequence,
  targets: ({ targets }) => targets,
  gc: ({ gc }) => gc.toFixed(1),
  tm: ({ tm }) => tm.toFixed(1),
  degeneracy: ({ degeneracy }) => degeneracy,
  pools: ({ pools }) => pools?.join(","),
  kept: ({ kept }) => kept && "kept",
  oligo: ({ oligo }) => oligo,
};

/** Headings and rows, without the columns that no primer has a value for. */
export function primerRows(primers: readonly Primer[]): (string | number)[][] {
  const columns = Object.entries(COLUMNS).filter(([, cell]) => primers.some((primer) => cell(primer) !== undefined));
  const row = (primer: Primer) => columns.map(([heading, cell]) => cell(primer) ?? (heading === "degeneracy" ? 1 : ""));
  return [columns.map(([heading]) => heading), ...primers.map(row)];
}
