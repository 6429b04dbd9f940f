// Adds to a finished design what a lab asks first: its range of Tm and its off-target products.
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { Loci } from "../../model/loci.js";
import type { DesignResult } from "../../model/result.js";
import { countProducts } from "../../pcr/index.js";
import type { Templates } from "../../pcr/pairs.js";
import type { Experiment } from "../../pcr/tally.js";
import { targetsByContig } from "../../pcr/targets.js";
import { tmRange } from "../../thermo/melting.js";

function total(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** The different amplicons of up to `longest` bases, summed over pools. */
function countAmplicons({ targets, pools }: DesignResult, { contigs }: Loci, longest: number): number {
  const origins = new Map<string, number>();
  let bases = 0;
  for (const contig of contigs) {
    if (!contig || origins.has(contig.name)) continue;
    origins.set(contig.name, bases);
    bases += contig.length;
  }
  const keys = Array.from({ length: pools?.length ?? 1 }, (): number[] => []);
  for (const target of targets) {
    if (target.status !== "covered") continue;
    const { start, end } = target.amplicon;
    const place = (origins.get(target.contig) as number) + start;
    if (end - start <= longest) keys[(target.pool ?? 1) - 1].push(place * (longest + 1) + end - start);
  }
  const distinct = (own: Float64Array): number =>
    own.reduce((count, key, at) => count + Number(at === 0 || key !== own[at - 1]), 0);
  return total(keys.map((own) => distinct(new Float64Array(own).sort())));
}

/** Counts as `check` does: a sequence is once in each pool that has it under any name. */
async function addOffTarget(result: DesignResult, kernel: Kernel, templates: Templates): Promise<void> {
  const { settings, summary, primers } = result;
  const placeOf = new Map<string, number>();
  const poolsOf: number[][] = [];
  for (const { sequence, pools = result.pools ? [] : [1] } of primers) {
    const at = placeOf.get(sequence) ?? poolsOf.length;
    const own = pools.map((pool) => pool - 1);
    poolsOf[at] = at < poolsOf.length ? [...new Set([...poolsOf[at], ...own])] : own;
    placeOf.set(sequence, at);
  }
  const experiment: Experiment = {
    primers: [...placeOf.keys()],
    poolsOf,
    // One limit takes half the work of two.
    maxAmplicon: settings.offTargetLength ?? settings.maxAmplicon,
    circular: settings.circular,
    targets: targetsByContig(templates.loci),
    list: false,
    countsOnly: true,
  };
  const rules = { ...settings, stage: "verifying" as const };
  const tallies = [await countProducts(kernel, templates.reference, experiment, rules)];
  if (templates.background) {
    tallies.push(await countProducts(kernel, templates.background, { ...experiment, targets: new Map() }, rules));
  }
  summary.offTarget = total(tallies.map(({ poolOffTarget }) => total(poolOffTarget)));
  summary.extraProducts = tallies[0].allOnTarget - countAmplicons(result, templates.loci, experiment.maxAmplicon);
  if (templates.background) summary.backgroundProducts = total(tallies[1].poolOffTarget);
  for (const primer of primers) {
    const at = placeOf.get(primer.sequence) as number;
    primer.offTarget = total(tallies.map(({ offTarget }) => offTarget[at]));
  }
  for (const pool of result.pools ?? []) {
    pool.offTarget = total(tallies.map(({ poolOffTarget }) => poolOffTarget[pool.pool - 1] ?? 0));
  }
}

export async function addVerdict(result: DesignResult, kernel: Kernel, templates: Templates): Promise<void> {
  const { settings, summary, primers } = result;
  summary.tmRange = tmRange(primers, settings);
  summary.offTarget = null;
  if (settings.countProducts) await addOffTarget(result, kernel, templates);
}
