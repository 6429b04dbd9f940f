// Opens and reads a design's inputs, and poses its problem.
import { TargetBuilder } from "../formats/read/target-builder.js";
import { readTargets } from "../formats/read/targets.js";
import { holdReference } from "../genome/held.js";
import { openReference, type Reference } from "../genome/reference.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { PrimercoverError } from "../model/errors.js";
import type { DesignInput, FileOptions } from "../model/input.js";
import type { Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { refusePlacing } from "../model/support.js";
import type { TargetTable } from "../model/targets.js";
import type { Arrange } from "./kept-primers.js";
import { type Opened, type Posed, poseProblem } from "./pose.js";
import type { Tiling } from "./tiles.js";

export interface Prepared extends Posed {
  /** Under `tile`. */
  regions?: Tiling["regions"];
}

async function openInput(
  input: DesignInput<AnyFile>,
  settings: Settings,
  kernel: Kernel,
  needsTargets: boolean,
): Promise<{ reference: Reference; targets: TargetTable }> {
  const { job } = kernel;
  const { reference, targets, flanks } = input ?? {};
  if (flanks !== undefined && reference === undefined && targets === undefined) {
    refusePlacing(settings, "with --flanks");
    const markers = await (await import("../formats/read/flanks.js")).readFlanks(flanks, job);
    return { reference: await openReference(markers.reference, markers.targets.file, job), targets: markers.targets };
  }
  if (flanks !== undefined || reference === undefined || (needsTargets && targets === undefined)) {
    throw new PrimercoverError("INVALID_INPUT", "give either a reference and targets, or flanks alone");
  }
  const opened = await openReference(reference, "reference", job);
  if (targets === undefined) return { reference: opened, targets: new TargetBuilder("targets").finish() };
  return {
    reference: opened,
    targets: await readTargets(targets, "targets", settings, job, () => opened.contigs(kernel)),
  };
}

export async function prepare(
  kernel: Kernel,
  input: DesignInput<AnyFile>,
  files: FileOptions<AnyFile>,
  settings: Settings,
  arrange?: Arrange,
  source?: Pick<Opened, "words" | "cut">,
): Promise<Prepared> {
  const { job } = kernel;
  job.report("reading", 0);
  const given = await openInput(input, settings, kernel, files.from === undefined);
  // A search that weighs the whole genome passes over it several times.
  const rereads = settings.maxOffTarget !== undefined || settings.unique === "genome" || settings.tradeOff;
  const hold = (reference: Reference): Reference =>
    settings.countProducts && reference.worthHolding
      ? holdReference(reference, true)
      : rereads
        ? holdReference(reference)
        : reference;
  const reference = hold(given.reference);
  const { isExcluded, ...primers } =
    files.keep === undefined && files.exclude === undefined
      ? { keptPrimers: [], excluded: [], isExcluded: () => false }
      : await (await import("./kept-primers.js")).readKept(kernel, reference, files, settings);
  const opened = {
    reference,
    ...primers,
    ...source,
    background: files.background && hold(await openReference(files.background, "background", job)),
    mask: files.mask,
    avoidVariants: files.avoidVariants,
  };
  if (arrange) {
    const { targets, regions, ...settled } = await arrange(opened, given.targets, isExcluded);
    return { ...(await poseProblem(kernel, { ...opened, ...settled }, targets, settings)), regions };
  }
  if (!settings.tile) return poseProblem(kernel, opened, given.targets, settings);
  const { tileRegions } = await import("./tiling.js");
  const { targets, regions } = await tileRegions(
    kernel,
    opened,
    given.targets,
    settings,
    !("pools" in files && files.pools),
  );
  return { ...(await poseProblem(kernel, opened, targets, settings)), regions };
}
