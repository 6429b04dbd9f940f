// From targets and opened inputs to a problem: packs the flanks, and decides which sites and targets a solver gets.
import type { WordsFacing } from "../candidates/source.js";
import type { NamedPrimer } from "../formats/read/primers.js";
import { PrimaryAssembly } from "../genome/haplotypes.js";
import type { Reference } from "../genome/reference.js";
import { Flanks } from "../kernel/flanks/flanks.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { expand } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import type { FileOptions } from "../model/input.js";
import { LIMITS } from "../model/limits.js";
import type { Loci } from "../model/loci.js";
import { primerKind } from "../model/primer-kind.js";
import type { Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { refuseUnaligned } from "../model/support.js";
import type { TargetTable } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";
import { chooseCandidates } from "./candidates.js";
import { loadLoci, sampleReference } from "./loci.js";
import type { Problem, UncoveredReason } from "./problem.js";
import { findUnreachable } from "./reachable.js";
import type { Span, Strands, Tile } from "./tiles.js";

/** Roughly the nanoseconds that a job takes for each base of product length and target. */
const JOB_COST = 25;
/** And about the bytes: the flanks, and either the sequence that they are cut from or the bands. */
const JOB_BYTES = 1.5;
/** Of a larger job, much is never written. */
const MOST_TOUCHED = 2 ** 28;

export interface Opened
  extends Pick<FileOptions<AnyFile>, "mask" | "avoidVariants">,
    Pick<Problem, "standing" | "shunned"> {
  reference: Reference;
  background?: Reference;
  /** The kept primers as they were given, each oligo once. */
  keptPrimers: NamedPrimer[];
  /** Plain primers. */
  excluded: string[];
  /** The candidates, in place of those that the settings ask for. `budgets` is 0 for a target that can have none. */
  words?: (loci: Loci, budgets: Uint16Array) => WordsFacing | Promise<WordsFacing>;
  /** The tiles of a region, in place of those that reach furthest. `ranks` are its sites, as `cutRegion` gets them. */
  cut?: (region: Span, ranks: Strands[]) => Promise<Tile[]>;
}

export interface Posed {
  problem: Problem;
  /** The targets that no solver is asked to cover, and why. */
  reasons: Map<number, UncoveredReason>;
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

export async function poseProblem(
  kernel: Kernel,
  opened: Opened,
  targets: TargetTable,
  settings: Settings,
): Promise<Posed> {
  const { reference, background, keptPrimers, excluded, mask, avoidVariants } = opened;
  if (!opened.words) refuseUnaligned(settings);
  checkSize(kernel, targets, settings);
  const bases = targets.count * settings.maxAmplicon;
  kernel.expect(JOB_COST * bases, Math.min(JOB_BYTES * bases, MOST_TOUCHED));

  const countsWords = settings.maxRepeat !== undefined || settings.algorithm === "auto";
  const wanted = { lowercase: settings.maskLowercase, sample: countsWords && !background };
  let { loci, sample } = await loadLoci(kernel, reference, targets, settings, wanted);
  if (background && countsWords) sample = await sampleReference(kernel, background);
  const flanks = await Flanks.cut(kernel, loci, { ...settings, primerLength: primerKind(settings).shortest });
  const reasons = await findUnreachable(flanks, loci, settings);

  const kept = [
    ...new Set(keptPrimers.flatMap(({ sequence }) => (sequence.length === flanks.k ? expand(sequence) : []))),
  ];
  const words = await opened.words?.(loci, flanks.budgets);
  const input = { flanks, loci, settings, sample, kept, excluded, mask, avoidVariants, words };
  const candidates = await chooseCandidates(input);
  for (const [target, why] of candidates.lost) if (!reasons.has(target)) reasons.set(target, why);
  // A pair that stands needs no candidate.
  for (const target of reasons.keys()) {
    const pair = opened.standing?.pairOf.subarray(2 * target, 2 * target + 2);
    if (pair?.every((primer) => primer >= 0) && loci.unplaced[target] === undefined) reasons.delete(target);
  }
  const coverable = allExcept(targets.count, reasons);
  return {
    problem: {
      settings,
      flanks,
      loci,
      reference: new PrimaryAssembly(
        reference,
        loci.contigs.flatMap((contig) => contig?.name ?? []),
        kernel.job,
      ),
      background,
      sample,
      candidates,
      targets: coverable,
      kept,
      keptPrimers,
      standing: opened.standing,
      shunned: opened.shunned,
    },
    reasons,
  };
}
