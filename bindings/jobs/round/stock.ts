// Which primers a later round starts with, and which it must keep away from.
import type { NamedPrimer } from "../../formats/read/primers.js";
import type { Scheme } from "../../formats/read/scheme.js";
import { listNames } from "../../model/contig-names.js";
import { expand } from "../../model/dna.js";
import { PrimercoverError } from "../../model/errors.js";
import { primerKind } from "../../model/primer-kind.js";
import type { TargetResult } from "../../model/result.js";
import type { PrimerEnd, RetiredPrimer } from "../../model/round.js";
import type { Settings } from "../../model/settings.js";
import type { PrimerTest } from "../../problem/kept-primers.js";
import type { Opened } from "../../problem/pose.js";
import { oligoOf, primersOf } from "../design/naming.js";
import type { Edits } from "./edits.js";
import { type Existing, type Plan, SIDES } from "./plan.js";

/** For each primer, the pools in which some of these targets use it. */
function poolsInUse(targets: readonly TargetResult[]): Map<string, Set<number>> {
  const pools = new Map<string, Set<number>>();
  for (const target of targets.filter((own) => own.status === "covered"))
    for (const { name } of primersOf(target))
      pools.set(name, (pools.get(name) ?? new Set<number>()).add(target.pool ?? 1));
  return pools;
}

/** Those of --keep that the earlier rounds do not have. One that has a name of theirs must be the same oligo. */
function furtherKept(kept: readonly NamedPrimer[], known: readonly RetiredPrimer[], file: string): NamedPrimer[] {
  const oligos = new Set(known.map(oligoOf));
  const names = new Set(known.map(({ name }) => name.toLowerCase()));
  const further = kept.filter((primer) => !oligos.has(oligoOf(primer)));
  const clashes = further.filter(({ name }) => names.has(name.toLowerCase())).map(({ name }) => name);
  if (clashes.length === 0) return further;
  const problem = `--keep gives other sequences to names that this design has used: ${listNames(clashes)}. Rename them`;
  throw new PrimercoverError("INVALID_INPUT", problem, { file });
}

/** For each primer of a scheme, the pools that it is in. */
export function tubesOf({ primers, design }: Scheme): Map<string, readonly number[]> {
  return new Map(
    primers.map(({ name, pools }, at) => {
      const unused = design?.primers[at].kept && design.primers[at].targets === 0;
      return [name, pools ?? (unused ? [] : [1])];
    }),
  );
}

/**
 * A primer leaves a tube when the last amplicon that used it there does. Unless it failed, it is then a spare, as are
 * those that earlier rounds retired: they are in the freezer, and need not be ordered again.
 */
export function stockOf(
  scheme: Scheme,
  before: readonly TargetResult[],
  { replaced, dropped, removed }: Edits,
  opened: Opened,
  isExcluded: PrimerTest,
  settings: Settings,
): Pick<Plan, "keptPrimers" | "excluded" | "spares"> {
  const { primers, design, file } = scheme;
  const standing = before.filter((target) => !replaced.has(target) && !dropped.has(target));
  const [used, needed] = [before, standing].map(poolsInUse);
  const wasIn = tubesOf(scheme);
  const staying = primers.flatMap((primer) => {
    const { name } = primer;
    const pools = (wasIn.get(name) ?? []).filter((pool) => needed.get(name)?.has(pool) || !used.get(name)?.has(pool));
    return removed.has(name) ? [] : { ...primer, pools };
  });
  const retired = design?.round?.retired ?? [];
  const stored = retired.filter((primer) => !primer.failed && !isExcluded(primer));
  const further = [...stored, ...furtherKept(opened.keptPrimers, [...primers, ...retired], file)].map((primer) => ({
    ...primer,
    pools: [],
  }));
  const spares = [...staying.filter(({ name, pools }) => pools.length === 0 && used.has(name)), ...further];
  const { longest } = primerKind(settings);
  const barred = [...retired.filter(({ failed }) => failed), ...primers.filter(({ name }) => removed.has(name))];
  return {
    keptPrimers: [...staying, ...further],
    excluded: [...new Set([...opened.excluded, ...barred.flatMap(({ sequence }) => expand(sequence.slice(-longest)))])],
    spares: new Set(spares.map(({ name }) => name)),
  };
}

/** The 3' ends of a replaced amplicon's failed primers. Where other amplicons need both primers, it has both ends. */
export function failedEndsOf({ target, start, end }: Existing, { failed }: Edits, contigLength: number): PrimerEnd[] {
  const { contig, amplicon } = target;
  const ends = SIDES.map((side): PrimerEnd => {
    return { contig, position: ((side === "left" ? start - 1 : end) + contigLength) % contigLength, side };
  });
  const own = ends.filter(({ side }) => failed.has(amplicon[side]));
  return own.length > 0 ? own : ends;
}
