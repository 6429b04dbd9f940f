import type { PrimersInput } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import type { AnyFile } from "../../model/source.js";
import type { LookUp, NamedPrimer } from "./primer-list.js";
import type { PrimerSettings } from "./primer-set.js";

export type { NamedPrimer };

/**
 * Primers in upper-case IUPAC codes, each with a name of its own. Probes are left out, and the tails of `settings` are
 * taken off where they are present. `lookUp` serves a primer.bed that has no sequences.
 */
export async function readPrimers(
  input: PrimersInput<AnyFile>,
  role: string,
  job: Job,
  settings: PrimerSettings = {},
  lookUp?: LookUp,
): Promise<NamedPrimer[]> {
  // Most designs are given no primers, so the readers load on demand.
  const { readPrimerSet } = await import("./primer-set.js");
  return (await readPrimerSet(input, role, job, settings, lookUp)).primers;
}
