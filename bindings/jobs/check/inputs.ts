// What `check` works on: primers, and from a design.json also their pools, their targets and their settings.

import { someNames } from "../../formats/read/primer-list.js";
import type { PrimerSet } from "../../formats/read/primer-set.js";
import { tailsOf } from "../../formats/read/primer-tails.js";
import { splitName } from "../../formats/read/primer-words.js";
import { readTargets } from "../../formats/read/targets.js";
import type { PrimaryAssembly } from "../../genome/haplotypes.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { CheckSettings } from "../../model/check.js";
import { AMBIGUOUS, listNames, matchContigs } from "../../model/contig-names.js";
import { PrimercoverError } from "../../model/errors.js";
import type { TargetsInput } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import type { Loci } from "../../model/loci.js";
import type { DesignResult } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import type { AnyFile } from "../../model/source.js";
import { countProducts } from "../../pcr/index.js";
import type { SearchRules } from "../../pcr/sites.js";
import { loadLoci } from "../../problem/loci.js";

/** Enough of a long REF allele to tell the genome build. */
const REF_REACH = 16;

/** Where no primer came with the tails that were named, they are binding bases, and get those tails for their dimers. */
export function putTailsOn({ primers, purposes, design }: PrimerSet, settings: Settings, job: Job): void {
  const tails = tailsOf(settings);
  if (tails.length === 0 || (!design && primers.some(({ oligo }) => oligo))) return;
  const unknown: string[] = [];
  for (const primer of primers) {
    const side = primer.side ?? purposes.get(primer)?.role ?? splitName(primer.name).role;
    const tail = tails.find((tail) => (tail.side ?? side) === side);
    if (!tail) unknown.push(primer.name);
    else if (tail.bases) primer.oligo = tail.bases + primer.sequence;
    else delete primer.oligo;
  }
  if (unknown.length < primers.length)
    job.notes.push("The primers came without the tail, so it was put on them for the dimers.");
  if (unknown.length > 0)
    job.warnings.push(`No tail was put on primers whose side is not known: ${someNames(unknown)}.`);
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
    const table = await readTargets(input, role, settings, job, () => reference.contigs(kernel));
    const want = { lowercase: false, sample: false, reach: REF_REACH };
    return (await kernel.scoped(() => loadLoci(kernel, reference, table, settings, want))).loci;
  };
  if (targets !== undefined) return locate(targets, "targets");
  if (!design?.targets.length) return undefined;
  try {
    // An uncovered target may have no place at all, such as a telomere at position 0.
    const own = design.targets.map(({ name, contig, start, end }) => ({
      name,
      contig,
      start: Math.max(0, start),
      end: end > 0 ? Math.max(start, end) : 1,
    }));
    return await locate(own, "the design");
  } catch (error) {
    if ((error as PrimercoverError).code !== "CONTIG_MISMATCH") throw error;
    job.notes.push(`The design's targets are not on ${reference.name}, so every product there is off target.`);
    return undefined;
  }
}

/** Primers with no other site must be meant for the alternate haplotypes that they bind. Returns whether there are any. */
export async function includeHomesOf(
  primers: readonly string[],
  kernel: Kernel,
  reference: Reference,
  primary: PrimaryAssembly,
  settings: Settings,
): Promise<boolean> {
  const { leftOut } = primary;
  if (primers.length === 0 || leftOut.length === 0) return false;
  const only = {
    names: new Set(leftOut.map(({ name }) => name)),
    bases: leftOut.reduce((sum, { length }) => sum + length, 0),
  };
  const homes = new Set<string>();
  const { maxAmplicon, circular } = settings;
  const watch = () => (contig: string) => void homes.add(contig);
  const experiment = { primers, poolsOf: primers.map(() => []), targets: new Map(), maxAmplicon, circular, watch };
  await countProducts(kernel, reference, experiment, { ...settings, only, stage: "checking" });
  for (const name of homes) primary.include(name);
  return homes.size > 0;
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
