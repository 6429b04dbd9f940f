// Decides which sites solvers may use.

import { REPEAT_LENGTH } from "../kernel/filters/repeats.js";
import { type AnyLength, type Fault, SiteFilter } from "../kernel/filters/site-filter.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import { degeneracyOf, expand, isPlain } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import type { TargetsInput } from "../model/input.js";
import type { Job } from "../model/job.js";
import type { Loci, ReferenceSample } from "../model/loci.js";
import { asShare } from "../model/options.js";
import type { DesignResult, FilterName } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { formatCount, plural } from "../model/text.js";
import { filterOf, reasonOf } from "./lost-targets.js";
import { panelVariantRanges } from "./panel-variants.js";
import type { UncoveredReason } from "./problem.js";

export interface CandidateInput {
  flanks: Flanks;
  /** Needed only for masks. */
  loci?: Loci;
  settings: Settings;
  /** Without it nothing counts as a repeat. */
  sample?: ReferenceSample;
  kept: readonly string[];
  excluded: readonly string[];
  mask?: TargetsInput<AnyFile>;
  avoidVariants?: AnyFile;
}

export interface Candidates extends AnyLength {
  /** The filters that are on. */
  active: FilterName[];
  stats?: DesignResult["filters"];
  /** Targets whose clean sites fit but whose allowed sites do not. */
  lost: Map<number, UncoveredReason>;
  /** The filters that two clean sites of a target break, whether they are allowed or not. */
  relaxed(target: number, leftReach: number, rightReach: number): FilterName[];
  /** Whether a plain primer passes the sequence filters and is not excluded. */
  accepts(plainPrimer: string): boolean;
  /** The rules for `acceptsWord` in assembly/filters/rules.ts, or 0 where no filter is on. */
  filtersPtr: number;
}

/** Plain primers that --exclude may stand for. */
const MOST_EXCLUDED = 4_000_000;
const NO_FAULTS: readonly Fault[] = [];

function activeFilters({ loci, settings, sample, excluded, mask, avoidVariants }: CandidateInput): FilterName[] {
  const values: Record<FilterName, unknown> = {
    gc: settings.minGc ?? settings.maxGc,
    run: settings.maxRun,
    dinucleotideRun: settings.maxDinucleotideRun,
    repeat: sample && settings.maxRepeat,
    tm: settings.minTm ?? settings.maxTm,
    gcClamp: settings.gcClamp || undefined,
    hairpin: settings.hairpinLimit,
    padding: settings.padding || undefined,
    mask,
    variant: avoidVariants,
    panelVariant: (loci && settings.filters) || undefined,
    lowercase: settings.maskLowercase || undefined,
    excluded: excluded[0],
  };
  return (Object.keys(values) as FilterName[]).filter((filter) => values[filter] !== undefined);
}

function plainExcluded(excluded: readonly string[], k: number, job: Job): string[] {
  const fitting = excluded.filter(({ length }) => length === k);
  if (fitting.length < excluded.length) {
    job.warnings.push(`--exclude has ${plural(excluded.length - fitting.length, "primer")} not of ${k} bases, ignored`);
  }
  if (fitting.reduce((sum, primer) => sum + degeneracyOf(primer), 0) > MOST_EXCLUDED) {
    const problem = `--exclude stands for more than ${formatCount(MOST_EXCLUDED)} plain primers`;
    throw new PrimercoverError("LIMIT_EXCEEDED", problem);
  }
  return fitting.flatMap(expand);
}

async function addMasks(
  siteFilter: SiteFilter,
  { flanks, loci, settings, mask, avoidVariants }: CandidateInput,
): Promise<void> {
  if (!loci) return;
  const { MaskReader } = mask || avoidVariants ? await import("./masks.js") : {};
  const reader = MaskReader && new MaskReader(loci, settings, flanks.kernel);
  const panel = settings.filters ? panelVariantRanges(loci, settings) : [];
  siteFilter.useMasks(loci, {
    mask: mask && (await reader?.regions(mask)),
    variant: avoidVariants && (await reader?.variants(avoidVariants)),
    panelVariant: panel.length > 0 ? panel : undefined,
    lowercase: settings.maskLowercase,
  });
}

/** The targets whose clean sites fit but whose allowed sites do not. */
async function strandedTargets(flanks: Flanks): Promise<number[]> {
  const { budgets } = flanks;
  const allowed = await flanks.nearest("allowed");
  const stranded: number[] = [];
  for (let target = 0; target < budgets.length; target++) {
    if (allowed[2 * target] + allowed[2 * target + 1] > budgets[target]) stranded.push(target);
  }
  if (stranded.length === 0) return stranded;
  const clean = await flanks.nearest("clean");
  return stranded.filter((target) => clean[2 * target] + clean[2 * target + 1] <= budgets[target]);
}

/**
 * Sets the allowed sites of `flanks`. The kernel memory that it takes must stay for as long as they do.
 * Under `tm` sites have no one length, so it sets none, and only `active` and the judges of any length tell of the filters.
 */
export async function chooseCandidates(input: CandidateInput): Promise<Candidates> {
  const { flanks, settings, sample } = input;
  const { kernel, k } = flanks;
  const active = activeFilters(input);
  const lost = new Map<number, UncoveredReason>();
  const unfiltered = {
    active,
    faultsOf: () => NO_FAULTS,
    faultsOfPrimer: () => NO_FAULTS,
    lost,
    relaxed: () => [],
    accepts: () => true,
    filtersPtr: 0,
  };
  if (active.length === 0) return unfiltered;

  kernel.job.report("filtering", 0);
  const doubt = asShare("minGc", settings.minGc);
  const warning = `--min-gc ${settings.minGc} asks for next to no GC${doubt}`;
  if (doubt && !kernel.job.warnings.includes(warning)) kernel.job.warnings.push(warning);
  if (settings.tm !== undefined) {
    const siteFilter = await SiteFilter.create(kernel, { ...settings, primerLength: REPEAT_LENGTH }, { sample });
    await addMasks(siteFilter, input);
    return { ...unfiltered, ...siteFilter.anyLength(flanks, settings) };
  }
  const kept = input.kept.filter((primer) => primer.length === k && isPlain(primer));
  const excluded = plainExcluded(input.excluded, k, kernel.job);
  const siteFilter = await SiteFilter.create(kernel, { ...settings, primerLength: k }, { sample, kept, excluded });
  await addMasks(siteFilter, input);
  const tally = await siteFilter.sift(flanks);
  const removed: Partial<Record<FilterName, number>> = {};
  for (const [fault, count] of tally.removed) {
    // Nobody asks for this filter, and on most panels there is nothing to say of it.
    if (fault === "panelVariant" && count === 0) continue;
    if (active.includes(filterOf(fault))) removed[filterOf(fault)] = (removed[filterOf(fault)] ?? 0) + count;
  }

  // No target is given up for the panel's own variants. Under --relax they are weighed against the other faults.
  const all = await strandedTargets(flanks);
  const stranded = settings.relax ? all : await siteFilter.waivePanelVariants(flanks, all);
  const reasons = new Map<Fault[], UncoveredReason>();
  for (const [at, faults] of (await siteFilter.rescue(flanks, stranded, settings.relax)).entries()) {
    if (settings.relax && !faults.includes("excluded")) continue;
    if (!reasons.has(faults))
      reasons.set(
        faults,
        reasonOf(
          faults.filter((fault) => fault !== "panelVariant"),
          input.loci && settings,
        ),
      );
    lost.set(stranded[at], reasons.get(faults) as UncoveredReason);
  }
  return {
    active,
    ...siteFilter.anyLength(flanks, settings),
    stats: { sites: tally.sites, removed },
    lost,
    relaxed: (target, leftReach, rightReach) => {
      const faults = siteFilter.faults(flanks, target, leftReach, rightReach);
      return faults.length === 0 ? [] : [...new Set(faults.map(filterOf))];
    },
    accepts: (primer) => siteFilter.accepts(primer),
    filtersPtr: siteFilter.ptr,
  };
}
