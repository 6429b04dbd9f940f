// What `check` works on: primers, and from a design.json also their pools, their targets and their settings.

import { TextFile } from "../../formats/io/text-file.js";
import { readPrimers } from "../../formats/read/primers.js";
import { readTargets } from "../../formats/read/targets.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { CheckSettings } from "../../model/check.js";
import { AMBIGUOUS, listNames, matchContigs } from "../../model/contig-names.js";
import { PrimercoverError } from "../../model/errors.js";
import type { PrimersInput, TargetsInput } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import type { Loci } from "../../model/loci.js";
import type { DesignResult, Primer } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import type { SearchRules } from "../../pcr/sites.js";
import { loadLoci } from "../../problem/loci.js";

export type GivenPrimer = Pick<Primer, "name" | "sequence" | "oligo" | "pools">;

/** Enough of a long REF allele to tell the genome build. */
const REF_REACH = 16;

export async function readPrimerSet(
  input: PrimersInput<AnyFile>,
  job: Job,
): Promise<{ primers: GivenPrimer[]; design?: DesignResult }> {
  const file = isFile(input) ? await TextFile.open(toSource(input, "primers"), job) : undefined;
  if (!file?.opening.startsWith("{")) return { primers: await readPrimers(input, "primers", job) };
  const design = await (await import("../../formats/read/design.js")).parseDesign(file);
  const named = await readPrimers(design.primers, file.name, job);
  const primers = named.map((primer, at) => {
    const { oligo, pools } = design.primers[at];
    return { ...primer, ...(oligo && { oligo }), ...(pools && { pools }) };
  });
  return { primers, design };
}

/** Places the given targets, or else a design's own, which need not lie on a reference that is searched for off-target products. */
export async function locateTargets(
  kernel: Kernel,
  reference: Reference,
  { targets, design }: { targets?: TargetsInput<AnyFile>; design?: DesignResult },
  settings: Settings,
): Promise<Loci | undefined> {
  const { job } = kernel;
  const locate = async (input: TargetsInput<AnyFile>, role: string): Promise<Loci> => {
    const table = await readTargets(input, role, settings, job);
    const want = { lowercase: false, sample: false, reach: REF_REACH };
    const linear = { ...settings, circular: false };
    return (await kernel.scoped(() => loadLoci(kernel, reference, table, linear, want))).loci;
  };
  if (targets !== undefined) return locate(targets, "targets");
  if (!design?.targets.length) return undefined;
  try {
    // An uncovered target may have no place at all, such as a telomere at position 0.
    const own = design.targets.map(({ name, contig, start, end }) => ({
      name,
      contig,
      start: Math.max(0, start),
      end: Math.max(1, start + 1, end),
    }));
    return await locate(own, "the design");
  } catch (error) {
    if ((error as PrimercoverError).code !== "CONTIG_MISMATCH") throw error;
    job.notes.push(`The design's targets are not on ${reference.name}, so only products were counted.`);
    return undefined;
  }
}

export async function chosenContigs(
  kernel: Kernel,
  reference: Reference,
  { contig, alias }: CheckSettings,
): Promise<SearchRules["only"]> {
  if (contig === undefined) return undefined;
  const contigs = await reference.contigs(kernel);
  const available = contigs.map(({ name }) => name);
  const wanted = available.includes(contig) ? [contig] : contig.split(",").map((name) => name.trim());
  const matches = matchContigs(wanted, available, alias);
  const missed = matches.findIndex((match) => match < 0);
  if (missed >= 0) {
    const howMany = matches[missed] === AMBIGUOUS ? "more than one contig like" : "no contig";
    const problem = `it has ${howMany} "${wanted[missed]}", which --contig names. It has ${listNames(available)}`;
    throw new PrimercoverError("CONTIG_MISMATCH", problem, { file: reference.name });
  }
  const chosen = [...new Set(matches)].map((match) => contigs[match]);
  return { names: new Set(chosen.map(({ name }) => name)), bases: chosen.reduce((sum, { length }) => sum + length, 0) };
}
