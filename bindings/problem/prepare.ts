// Opens and reads a design's inputs, and frames its problem.
import type { NamedPrimer } from "../formats/read/primers.js";
import { readTargets } from "../formats/read/targets.js";
import { holdReference } from "../genome/held.js";
import { openReference, type Reference } from "../genome/reference.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { degeneracyOf, expand } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import type { DesignInput } from "../model/input.js";
import type { Job } from "../model/job.js";
import { primerKind } from "../model/primer-kind.js";
import type { FileOptions, Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { refusePlacing } from "../model/support.js";
import type { TargetTable } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";
import { type Framed, frame } from "./frame.js";
import type { Tiling } from "./tiles.js";

/** The most plain primers that one kept or excluded primer may stand for. */
const MOST_DEGENERACY = 4096;

export interface Prepared extends Framed {
  /** Under `tile`. */
  regions?: Tiling["regions"];
}

async function openInput(
  input: DesignInput<AnyFile>,
  settings: Settings,
  kernel: Kernel,
): Promise<{ reference: Reference; targets: TargetTable }> {
  const { job } = kernel;
  const { reference, targets, flanks } = input ?? {};
  if (flanks !== undefined && reference === undefined && targets === undefined) {
    refusePlacing(settings, "with --flanks");
    const markers = await (await import("../formats/read/flanks.js")).readFlanks(flanks, job);
    return { reference: await openReference(markers.reference, markers.targets.file, job), targets: markers.targets };
  }
  if (flanks !== undefined || reference === undefined || targets === undefined) {
    throw new PrimercoverError("INVALID_INPUT", "give either a reference and targets, or flanks alone");
  }
  const opened = await openReference(reference, "reference", job);
  return {
    reference: opened,
    targets: await readTargets(targets, "targets", settings, job, () => opened.contigs(kernel)),
  };
}

/** Each oligo once. */
function distinct(primers: readonly NamedPrimer[], option: "keep" | "exclude"): NamedPrimer[] {
  const byOligo = new Map<string, NamedPrimer>();
  for (const primer of primers) {
    const { name, sequence, side } = primer;
    if (degeneracyOf(sequence) > MOST_DEGENERACY) {
      const problem = `--${option}: ${name} stands for more than ${formatCount(MOST_DEGENERACY)} plain primers`;
      throw new PrimercoverError("LIMIT_EXCEEDED", problem);
    }
    if (!byOligo.has(`${sequence} ${side}`)) byOligo.set(`${sequence} ${side}`, primer);
  }
  return [...byOligo.values()];
}

/** The plain candidates that these primers rule out. A longer primer, which may have an unknown tail, rules out its 3' end. */
function ruledOut(primers: readonly NamedPrimer[], settings: Settings, job: Job): string[] {
  const { shortest, longest } = primerKind(settings);
  const count = (test: (length: number) => boolean): number =>
    primers.filter(({ sequence }) => test(sequence.length)).length;
  const [longer, shorter] = [count((length) => length > longest), count((length) => length < shortest)];
  if (longer > 0 && shortest === longest) {
    job.notes.push(
      `--exclude has ${plural(longer, "primer")} of over ${longest} bases. The last ${longest} of each are excluded.`,
    );
  }
  if (shorter > 0)
    job.notes.push(
      `--exclude has ${plural(shorter, "primer")} of under ${shortest} bases, which no new primer can be.`,
    );
  const ends = primers.flatMap(({ sequence }) =>
    Array.from({ length: Math.min(longest, sequence.length) - shortest + 1 }, (_, at) =>
      sequence.slice(-shortest - at),
    ),
  );
  return [...new Set(ends.flatMap(expand))];
}

export async function prepare(
  kernel: Kernel,
  input: DesignInput<AnyFile>,
  files: FileOptions<AnyFile>,
  settings: Settings,
): Promise<Prepared> {
  const { job } = kernel;
  job.report("reading", 0);
  const given = await openInput(input, settings, kernel);
  // A search that weighs the whole genome passes over it several times.
  const rereads = settings.maxOffTarget !== undefined || settings.unique === "genome" || settings.tradeOff;
  const hold = (reference: Reference): Reference =>
    settings.countProducts && reference.worthHolding
      ? holdReference(reference, true)
      : rereads
        ? holdReference(reference)
        : reference;
  const reference = hold(given.reference);
  const read = async (option: "keep" | "exclude"): Promise<NamedPrimer[]> => {
    const file = files[option];
    if (file === undefined) return [];
    const [{ readPrimers }, { basesFrom }] = await Promise.all([
      import("../formats/read/primers.js"),
      import("./primer-bases.js"),
    ]);
    return distinct(await readPrimers(file, option, job, settings, basesFrom(kernel, reference, settings)), option);
  };
  const opened = {
    reference,
    owned: await read("keep"),
    excluded: ruledOut(await read("exclude"), settings, job),
    background: files.background && hold(await openReference(files.background, "background", job)),
    mask: files.mask,
    avoidVariants: files.avoidVariants,
  };
  if (!settings.tile) return frame(kernel, opened, given.targets, settings);
  const { targets, regions } = await (await import("./tiling.js")).tileRegions(kernel, opened, given.targets, settings);
  return { ...(await frame(kernel, opened, targets, settings)), regions };
}
