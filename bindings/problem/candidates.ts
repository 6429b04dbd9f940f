// Reads the masks, and opens the source of candidates that the settings ask for.
import { wordsOfLength } from "../candidates/fixed-length.js";
import type { CandidateSource, SourceInput, WordsFacing } from "../candidates/source.js";
import type { Masks } from "../kernel/filters/site-filter.js";
import type { TargetsInput } from "../model/input.js";
import { asShare } from "../model/options.js";
import { primerKind } from "../model/primer-kind.js";
import type { FilterName } from "../model/result.js";
import type { AnyFile } from "../model/source.js";
import { panelVariantRanges } from "./panel-variants.js";

export interface CandidateInput extends Omit<SourceInput, "active" | "masks"> {
  mask?: TargetsInput<AnyFile>;
  avoidVariants?: AnyFile;
  /** In place of the words that the settings ask for. */
  words?: WordsFacing;
}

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

async function readMasks({ flanks, loci, settings, mask, avoidVariants }: CandidateInput): Promise<Masks | undefined> {
  if (!loci) return undefined;
  const { MaskReader } = mask || avoidVariants ? await import("./masks.js") : {};
  const reader = MaskReader && new MaskReader(loci, settings, flanks.kernel);
  const panel = settings.filters ? panelVariantRanges(loci, settings) : [];
  return {
    mask: mask && (await reader?.regions(mask)),
    variant: avoidVariants && (await reader?.variants(avoidVariants)),
    panelVariant: panel.length > 0 ? panel : undefined,
    lowercase: settings.maskLowercase,
  };
}

/** Sets the allowed sites of `flanks`. The kernel memory that it takes must stay for as long as they do. */
export async function chooseCandidates(given: CandidateInput): Promise<CandidateSource> {
  const { flanks, settings, words } = given;
  const { job } = flanks.kernel;
  const active = activeFilters(given);
  if (active.length > 0) job.report("filtering", 0);
  const doubt = asShare("minGc", settings.minGc);
  const warning = `--min-gc ${settings.minGc} asks for next to no GC${doubt}`;
  if (doubt && !job.warnings.includes(warning)) job.warnings.push(warning);
  const input = { ...given, active, masks: await readMasks(given) };
  if (words) return (await import("../candidates/given.js")).givenWords(input, words);
  const { melting } = primerKind(settings);
  if (melting) return (await import("../candidates/matched.js")).wordsOfTm(input, melting);
  return wordsOfLength(input);
}
