// Reads the primers of --keep and --exclude. Where both have a primer, it is excluded.
import type { NamedPrimer } from "../formats/read/primers.js";
import type { Reference } from "../genome/reference.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { listNames } from "../model/contig-names.js";
import { degeneracyOf, expand } from "../model/dna.js";
import { PrimercoverError } from "../model/errors.js";
import type { FileOptions } from "../model/input.js";
import type { Job } from "../model/job.js";
import { primerKind } from "../model/primer-kind.js";
import type { Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import type { TargetTable } from "../model/targets.js";
import { formatCount, plural } from "../model/text.js";
import type { Opened } from "./pose.js";
import type { Tiling } from "./tiles.js";

/** The most plain primers that one kept or excluded primer may stand for. */
const MOST_DEGENERACY = 4096;

export type PrimerTest = (primer: NamedPrimer) => boolean;

export interface Arranged extends Pick<Opened, "keptPrimers" | "excluded" | "standing" | "shunned"> {
  targets: TargetTable;
  regions?: Tiling["regions"];
}

/** Settles a job's targets, tiles and kept primers around amplicons that exist already. */
export type Arrange = (opened: Opened, given: TargetTable, isExcluded: PrimerTest) => Promise<Arranged>;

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

/** An excluded primer may have a tail that we were not told of, so each of its 3' ends counts. */
function exclusionTest(unwanted: readonly NamedPrimer[], plain: readonly string[]): PrimerTest {
  const ends = unwanted.flatMap(({ sequence }) => Array.from(sequence, (_, at) => sequence.slice(at)));
  const barred = new Set([...ends, ...plain]);
  return ({ sequence }) =>
    barred.has(sequence) ||
    (degeneracyOf(sequence) <= MOST_DEGENERACY && expand(sequence).some((member) => barred.has(member)));
}

export async function readKept(
  kernel: Kernel,
  reference: Reference,
  files: FileOptions<AnyFile>,
  settings: Settings,
): Promise<Pick<Opened, "keptPrimers" | "excluded"> & { isExcluded: PrimerTest }> {
  const { job } = kernel;
  const read = async (option: "keep" | "exclude", input = files[option]): Promise<NamedPrimer[]> => {
    if (input === undefined) return [];
    const [{ readPrimers }, { basesFrom }] = await Promise.all([
      import("../formats/read/primers.js"),
      import("./primer-bases.js"),
    ]);
    return distinct(await readPrimers(input, option, job, settings, basesFrom(kernel, reference, settings)), option);
  };
  const kept = await read("keep");
  const named = new Map<unknown, NamedPrimer>(kept.map((primer) => [primer.name, primer]));
  const { exclude } = files;
  const unwanted = await read(
    "exclude",
    Array.isArray(exclude) ? exclude.map((item) => named.get(item) ?? item) : exclude,
  );
  const excluded = ruledOut(unwanted, settings, job);
  if (unwanted.length === 0) return { keptPrimers: kept, excluded, isExcluded: () => false };
  const isExcluded = exclusionTest(unwanted, excluded);
  const both = kept.filter(isExcluded).map(({ name }) => name);
  if (both.length > 0) job.notes.push(`These are in both --keep and --exclude, and are not used: ${listNames(both)}.`);
  return { keptPrimers: kept.filter((primer) => !isExcluded(primer)), excluded, isExcluded };
}
