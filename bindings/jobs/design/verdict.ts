// Adds to a finished design what a lab asks first: its range of Tm and its off-target products.
import { unlessStopped } from "../../kernel/pcr/site-index.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { Job } from "../../model/job.js";
import type { Loci } from "../../model/loci.js";
import { primerKind } from "../../model/primer-kind.js";
import type { DesignResult, Primer } from "../../model/result.js";
import { lowerBound } from "../../model/sorted.js";
import { countProducts, sumWithin } from "../../pcr/index.js";
import { imperfections, worstProducts } from "../../pcr/listing.js";
import type { Templates } from "../../pcr/pairs.js";
import { noteSexChromosomes } from "../../pcr/sex-chromosomes.js";
import type { Experiment, ListedProduct, Tally } from "../../pcr/tally.js";
import { targetsByContig } from "../../pcr/targets.js";
import { tmRange } from "../../thermo/melting.js";

/** How long the count goes on after the caller has asked to stop. That is enough for a small genome. */
const GRACE_MS = 1000;

function total(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** The different amplicons of up to `longest` bases in each pool: their number, and a test for being one. */
function ampliconsOf(
  { targets, pools }: DesignResult,
  { contigs }: Loci,
  longest: number,
): { count: number; has(product: ListedProduct): boolean } {
  const origins = new Map<string, number>();
  let bases = 0;
  for (const contig of contigs) {
    if (!contig || origins.has(contig.name)) continue;
    origins.set(contig.name, bases);
    bases += contig.length;
  }
  const keyOf = (contig: string, { start, end }: { start: number; end: number }): number =>
    ((origins.get(contig) as number) + start) * (longest + 1) + end - start;
  const lists = Array.from({ length: pools?.length ?? 1 }, (): number[] => []);
  for (const target of targets) {
    if (target.status !== "covered" || target.amplicon.end - target.amplicon.start > longest) continue;
    lists[(target.pool ?? 1) - 1].push(keyOf(target.contig, target.amplicon));
  }
  const keys = lists.map((own) => new Float64Array(own).sort().filter((key, at, all) => key !== all[at - 1]));
  return {
    count: total(keys.map(({ length }) => length)),
    has(product) {
      const [own, key] = [keys[product.pool], keyOf(product.contig, product)];
      return product.onTarget && own[lowerBound(own, key)] === key;
    },
  };
}

/** Tells when the grace after a request to stop is over. */
function afterGrace(job: Job): () => boolean {
  let deadline = Infinity;
  return () => {
    if (job.stopped) deadline = Math.min(deadline, Date.now() + GRACE_MS);
    return Date.now() > deadline;
  };
}

/** `twins` has, for each sequence that was counted, the primers that have it. */
function report(result: DesignResult, twins: readonly Primer[][], tallies: readonly Tally[], amplicons: number): void {
  const { summary, pools } = result;
  summary.offTarget = total(tallies.map(({ poolOffTarget }) => total(poolOffTarget)));
  Object.assign(summary, sumWithin(tallies));
  // An amplicon that stands from an earlier round may lack a site in this reference.
  summary.extraProducts = Math.max(0, tallies[0].allOnTarget - amplicons);
  if (tallies.length > 1) summary.backgroundProducts = total(tallies[1].poolOffTarget);
  for (const [at, primers] of twins.entries()) {
    for (const primer of primers) {
      primer.offTarget = tallies[0].offTarget[at] + (tallies[1]?.offTarget[at] ?? 0);
      primer.sites = tallies[0].sites[at] + (tallies[1]?.sites[at] ?? 0);
    }
  }
  for (const pool of pools ?? [])
    pool.offTarget = total(tallies.map(({ poolOffTarget }) => poolOffTarget[pool.pool - 1] ?? 0));

  const nameOf = (at: number, pool: number, side: Primer["side"]): string => {
    const present = twins[at].filter((primer) => primer.pools?.includes(pool + 1) ?? !pools);
    return (present.find((primer) => primer.side === side) ?? present[0]).name;
  };
  const listed = worstProducts(tallies).map(({ product, background }) => {
    const { contig, start, end, onTarget, pool } = product;
    const [left, right] = [nameOf(product.left, pool, "left"), nameOf(product.right, pool, "right")];
    const where = { ...(background && { background }), ...(pools && { pool: pool + 1 }) };
    return { contig, start, end, left, right, onTarget, ...where, ...imperfections(product) };
  });
  if (listed.length > 0) result.listed = listed;
}

/** Counts as `check` does: a sequence is once in each pool that has it under any name. */
async function addOffTarget(result: DesignResult, kernel: Kernel, templates: Templates): Promise<void> {
  const { settings, primers } = result;
  const { job } = kernel;
  const bySequence = new Map<string, Primer[]>();
  for (const primer of primers)
    if (!bySequence.get(primer.sequence)?.push(primer)) bySequence.set(primer.sequence, [primer]);
  const twins = [...bySequence.values()];
  const tubesOf = ({ pools = result.pools ? [] : [1] }: Primer): number[] => pools.map((pool) => pool - 1);
  // One limit takes half the work of two.
  const maxAmplicon = settings.offTargetLength ?? settings.maxAmplicon;
  const amplicons = ampliconsOf(result, templates.loci, maxAmplicon);
  const experiment: Experiment = {
    primers: [...bySequence.keys()],
    poolsOf: twins.map((own) => (own.length > 1 ? [...new Set(own.flatMap(tubesOf))] : tubesOf(own[0]))),
    maxAmplicon,
    circular: settings.circular,
    targets: targetsByContig(templates.loci),
    list: "sample",
    intended: amplicons.has,
    grade: primerKind(settings).ordinary || settings.tmDrop !== undefined,
  };
  const rules = { ...settings, stage: "verifying" as const, stopped: afterGrace(job) };
  const tallies = await unlessStopped(kernel, async () => {
    const own = await countProducts(kernel, templates.reference, experiment, rules);
    if (!templates.background) return [own];
    return [own, await countProducts(kernel, templates.background, { ...experiment, targets: new Map() }, rules)];
  });
  if (tallies) report(result, twins, tallies, amplicons.count);
  else
    job.warnings.push(
      "The job was stopped before its off-target products were counted; run check on the design before ordering.",
    );
  noteSexChromosomes(result, job);
}

export async function addVerdict(result: DesignResult, kernel: Kernel, templates: Templates): Promise<void> {
  const { settings, summary, primers } = result;
  summary.tmRange = tmRange(primers, settings);
  summary.offTarget = null;
  if (settings.countProducts) await addOffTarget(result, kernel, templates);
}
