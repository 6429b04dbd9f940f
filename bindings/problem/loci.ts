import type { Reference } from "../genome/reference.js";
import { Sampler } from "../genome/sample.js";
import { bothSinks, type Sink } from "../genome/sink.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { baseReader } from "../kernel/sequence/packer.js";
import type { Loci, ReferenceSample } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import type { TargetTable } from "../model/targets.js";
import { placeTargets, unusableTargets, warnOfAlleles } from "./placing.js";
import { checkRefAlleles } from "./ref-alleles.js";
import { layOut, WindowFiller } from "./windows.js";

/**
 * Packs the sequence around the targets, and on request the reference's sample, in one pass.
 * A caller that needs only the targets' places can ask for a shorter `reach` than a product's length.
 */
export async function loadLoci(
  kernel: Kernel,
  reference: Reference,
  targets: TargetTable,
  settings: Settings,
  want: { lowercase: boolean; sample: boolean; reach?: number },
): Promise<{ loci: Loci; sample?: ReferenceSample }> {
  const { reach = settings.maxAmplicon } = want;
  const unplaced = unusableTargets(targets, settings.maxAmplicon);
  const layout = layOut(targets, unplaced, reach);
  const filler = new WindowFiller(kernel, layout, targets.contigNames, settings, want.lowercase);
  const kept = want.sample ? reference.sample?.(kernel) : undefined;
  const sampler = want.sample && !kept ? new Sampler(kernel) : undefined;
  const sink: Sink = sampler ? bothSinks(filler, sampler) : filler;
  await reference.scan(kernel, sink);
  // A window wraps only round a contig whose length is known when it is opened, and now all are.
  if (filler.unwrapped) await reference.scan(kernel, sink);
  const seen = { name: reference.name, contigs: filler.seen, circular: settings.circular };
  const contigs = placeTargets(targets, unplaced, filler.matcher, seen, kernel.job);
  const loci = {
    targets,
    contigs,
    everyContig: filler.seen,
    sequence: filler.packer.sequence,
    offset: layout.offset,
    unplaced,
  };
  checkRefAlleles(loci, baseReader(kernel, loci.sequence), { ...settings, reach }, kernel.job);
  warnOfAlleles(loci, kernel.job);
  return { loci, sample: kept ?? sampler?.finish() };
}

export async function sampleReference(kernel: Kernel, reference: Reference): Promise<ReferenceSample> {
  if (reference.sample) return reference.sample(kernel);
  const sampler = new Sampler(kernel);
  await reference.scan(kernel, sampler);
  return sampler.finish();
}
