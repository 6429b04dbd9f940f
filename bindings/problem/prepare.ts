import { readFlanks } from "../formats/read/flanks.js";
import { type NamedPrimer, readPrimers } from "../formats/read/primers.js";
import { readTargets } from "../formats/read/targets.js";
import { openReference, type Reference } from "../genome/reference.js";
import { Flanks } from "../kernel/flanks/flanks.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { degeneracyOf, expand } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import type { DesignInput } from "../model/input.js";
import type { Job } from "../model/job.js";
import { LIMITS } from "../model/limits.js";
import type { FileOptions, Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { refusePlacing } from "../model/support.js";
import type { TargetTable } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";
import { chooseCandidates } from "./candidates.js";
import { loadLoci, sampleReference } from "./loci.js";
import type { Problem, UncoveredReason } from "./problem.js";
import { findUnreachable } from "./reachable.js";

/** The most plain primers that one kept or excluded primer may stand for. */
const MOST_DEGENERACY = 4096;
/** Roughly the nanoseconds that a job takes for each base of product length and target. */
const JOB_COST = 25;
/** And about the bytes: the flanks, and either the sequence that they are cut from or the bands. */
const JOB_BYTES = 1.5;

export interface Prepared {
  problem: Problem;
  /** The kept primers as they were given, each sequence once. */
  kept: NamedPrimer[];
  /** The targets that no solver is asked to cover, and why. */
  reasons: Map<number, UncoveredReason>;
}

async function openInput(
  input: DesignInput<AnyFile>,
  settings: Settings,
  job: Job,
): Promise<{ reference: Reference; targets: TargetTable }> {
  const { reference, targets, flanks } = input ?? {};
  if (flanks !== undefined && reference === undefined && targets === undefined) {
    refusePlacing(settings, "with --flanks");
    const markers = await readFlanks(flanks, job);
    return { reference: await openReference(markers.reference, markers.targets.file, job), targets: markers.targets };
  }
  if (flanks !== undefined || reference === undefined || targets === undefined) {
    throw new PrimercoverError("INVALID_INPUT", "give either a reference and targets, or flanks alone");
  }
  return {
    reference: await openReference(reference, "reference", job),
    targets: await readTargets(targets, "targets", settings, job),
  };
}

async function readPrimerOption(
  files: FileOptions<AnyFile>,
  option: "keep" | "exclude",
  { primerLength }: Settings,
  job: Job,
): Promise<NamedPrimer[]> {
  const primers = files[option] === undefined ? [] : await readPrimers(files[option], option, job);
  const distinct = new Map<string, NamedPrimer>();
  for (const primer of primers) {
    const { name, sequence } = primer;
    if (sequence.length !== primerLength) {
      const problem = `--${option}: ${name} has ${plural(sequence.length, "base")}, but --primer-length is ${primerLength}`;
      throw new PrimercoverError("UNSUPPORTED", `${problem}. Give the binding bases alone, without any tail`);
    }
    if (degeneracyOf(sequence) > MOST_DEGENERACY) {
      const problem = `--${option}: ${name} stands for more than ${formatCount(MOST_DEGENERACY)} plain primers`;
      throw new PrimercoverError("LIMIT_EXCEEDED", problem);
    }
    if (!distinct.has(sequence)) distinct.set(sequence, primer);
  }
  return [...distinct.values()];
}

function plainPrimers(primers: readonly NamedPrimer[]): string[] {
  return [...new Set(primers.flatMap(({ sequence }) => expand(sequence)))];
}

function allExcept(count: number, reasons: ReadonlyMap<number, UncoveredReason>): Uint32Array {
  const targets = new Uint32Array(count - reasons.size);
  for (let target = 0, at = 0; target < count; target++) if (!reasons.has(target)) targets[at++] = target;
  return targets;
}

/** Refuses a job whose flanks cannot fit, before any sequence is read. */
function checkSize(kernel: Kernel, { count, file }: TargetTable, { maxAmplicon }: Settings): void {
  const job = `${plural(count, "target")} with products of up to ${formatCount(maxAmplicon)} bases`;
  const advice = "Split the targets, or lower --max-amplicon";
  if (count * maxAmplicon > LIMITS.targetBases) {
    const limit = `the limit of ${formatCount(LIMITS.targetBases)} for the two multiplied`;
    throw new PrimercoverError("LIMIT_EXCEEDED", `${job} are past ${limit}. ${advice}`, { file });
  }
  const flankBytes = 0.75 * count * maxAmplicon;
  if (flankBytes > kernel.limit) {
    const need = `more than ${formatCount(Math.floor(flankBytes / 2 ** 20))} MB`;
    throw new PrimercoverError("LIMIT_EXCEEDED", `${job} need ${need}. Raise --max-memory. ${advice}`, { file });
  }
}

/** Reads the input, packs the flanks and decides which sites and targets a solver gets. */
export async function prepare(
  kernel: Kernel,
  input: DesignInput<AnyFile>,
  files: FileOptions<AnyFile>,
  settings: Settings,
): Promise<Prepared> {
  const { job } = kernel;
  job.report("reading", 0);
  const { reference, targets } = await openInput(input, settings, job);
  const kept = await readPrimerOption(files, "keep", settings, job);
  const excluded = plainPrimers(await readPrimerOption(files, "exclude", settings, job));
  checkSize(kernel, targets, settings);
  const bases = targets.count * settings.maxAmplicon;
  kernel.expect(JOB_COST * bases, JOB_BYTES * bases);

  const countsWords = settings.maxRepeat !== undefined || settings.algorithm === "auto";
  const { mask, avoidVariants } = files;
  const background = files.background && (await openReference(files.background, "background", job));
  const wanted = { lowercase: settings.maskLowercase, sample: countsWords && !background };
  let { loci, sample } = await loadLoci(kernel, reference, targets, settings, wanted);
  if (background) sample = await sampleReference(kernel, background);

  const flanks = await Flanks.cut(kernel, loci, settings);
  const reasons = await findUnreachable(flanks, loci, settings);
  const free = plainPrimers(kept);
  const candidates = await chooseCandidates({
    flanks,
    loci,
    settings,
    sample,
    kept: free,
    excluded,
    mask,
    avoidVariants,
  });
  for (const [target, why] of candidates.lost) reasons.set(target, why);
  const coverable = allExcept(targets.count, reasons);
  const problem = { settings, flanks, loci, reference, background, sample, candidates, targets: coverable, kept: free };
  return { problem, kept, reasons };
}
