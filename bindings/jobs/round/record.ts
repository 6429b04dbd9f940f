// Names a later round's new primers, and records what the round changed.
import type { Scheme } from "../../formats/read/scheme.js";
import { listNames } from "../../model/contig-names.js";
import type { FileOptions } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { flagOf } from "../../model/option-table.js";
import type { CoveredTarget, DesignResult, TargetResult } from "../../model/result.js";
import type { PrimerEnd, RetiredPrimer, TubeChange } from "../../model/round.js";
import type { AnyFile } from "../../model/source.js";
import { nameNewPrimers } from "../design/naming.js";
import { filesOf, UNSTORED } from "./earlier.js";
import type { Edits } from "./edits.js";
import { SIDES } from "./plan.js";
import { tubesOf } from "./stock.js";

/** A 3' end within this many bases of one that failed is likely to fail in the same way. */
const TOO_NEAR = 4;

export interface Step {
  scheme: Scheme;
  options: FileOptions<AnyFile>;
  edits: Edits;
  /** The earlier targets that are the result's first ones. */
  rows: readonly TargetResult[];
  shunned: readonly PrimerEnd[];
}

function tubeChanges({ primers }: DesignResult, scheme: Scheme): TubeChange[] {
  const wasIn = tubesOf(scheme);
  const isIn = new Map(
    primers.map(({ name, pools, targets }) => [name, pools ?? (targets > 0 ? [1] : (wasIn.get(name) ?? [1]))]),
  );
  const tubes = new Map<number, TubeChange>();
  for (const [change, here, there] of [
    ["remove", wasIn, isIn],
    ["add", isIn, wasIn],
  ] as const) {
    for (const [name, pools] of here) {
      for (const pool of pools.filter((own) => !there.get(name)?.includes(own))) {
        if (!tubes.has(pool)) tubes.set(pool, { pool, remove: [], add: [] });
        tubes.get(pool)?.[change].push(name);
      }
    }
  }
  return [...tubes.values()].sort((a, b) => a.pool - b.pool);
}

function warnOfNearEnds({ primers }: DesignResult, replaced: readonly CoveredTarget[], step: Step, job: Job): void {
  const lengthOf = new Map(primers.map(({ name, sequence }) => [name, sequence.length]));
  const near = new Set<string>();
  for (const { contig, position, side } of step.shunned)
    for (let by = -TOO_NEAR; by <= TOO_NEAR; by++) near.add(`${contig} ${position + by} ${side}`);
  const alike = replaced.filter(({ contig, amplicon }) =>
    SIDES.some((side) => {
      const length = lengthOf.get(amplicon[side]) as number;
      return near.has(`${contig} ${side === "left" ? amplicon.start + length - 1 : amplicon.end - length} ${side}`);
    }),
  );
  if (alike.length === 0) return;
  job.warnings.push(
    `A primer still ends within ${TOO_NEAR} bases of one that was to be replaced, for ${listNames(alike.map(({ name }) => name))}. ` +
      "A longer --max-amplicon gives more room. A primer that other amplicons use goes only if --replace names it.",
  );
}

export function recordRound(result: DesignResult, step: Step, job: Job): void {
  const { scheme, options, edits, rows } = step;
  const { design } = scheme;
  const kept = new Set(result.primers.flatMap(({ name, kept }) => (kept ? name : [])));
  const leaving = scheme.primers
    .filter(({ name }) => !kept.has(name))
    .map(({ name, sequence, oligo, side }): RetiredPrimer => {
      return {
        name,
        sequence,
        ...(oligo && { oligo }),
        ...(side && { side }),
        ...(edits.failed.has(name) && { failed: true }),
      };
    });
  const retired = [...(design?.round?.retired ?? []), ...leaving];
  nameNewPrimers(result, retired, job);

  const was = (row: number): boolean => rows[row]?.status === "covered";
  const those = (test: (target: TargetResult, row: number) => boolean) => result.targets.filter(test);
  const namesOf = (targets: Iterable<TargetResult>): string[] => Array.from(targets, ({ name }) => name);
  const isAsked = ({ status }: TargetResult, row: number) =>
    status === "covered" && was(row) && edits.replaced.has(rows[row]);
  // Where other amplicons need both of its primers, an amplicon is still made.
  const pairOf = (target: TargetResult) => SIDES.map((side) => (target as CoveredTarget).amplicon[side]).join("\n");
  const replaced = those((target, row) => isAsked(target, row) && pairOf(target) !== pairOf(rows[row]));
  const lost = those(({ status }, row) => status === "uncovered" && was(row));
  const earlierFiles = design ? filesOf(design) : [];
  result.round = {
    number: (design?.round?.number ?? 1) + 1,
    unchanged: those((_, row) => was(row)).length - replaced.length - lost.length,
    added: namesOf(those(({ status }, row) => status === "covered" && !was(row))),
    replaced: namesOf(replaced),
    dropped: namesOf(edits.dropped),
    lost: namesOf(lost),
    tubes: tubeChanges(result, scheme),
    retired: retired.filter(({ name }) => !kept.has(name)),
    failedEnds: [...new Map(step.shunned.map((end) => [Object.values(end).join(), end])).values()],
    files: UNSTORED.filter((name) => earlierFiles.includes(name) || options[name] !== undefined),
  };

  warnOfNearEnds(result, those(isAsked) as CoveredTarget[], step, job);
  if (lost.length > 0) {
    job.warnings.push(
      `No other amplicon was found for ${listNames(namesOf(lost))}, and the old one is gone. ` +
        "Run this round again with a longer --max-amplicon, or name only one primer of the pair.",
    );
  }
  const missing = earlierFiles.filter((name) => options[name] === undefined);
  if (missing.length > 0 && (result.primers.some((primer) => !primer.kept) || missing.includes("background"))) {
    job.warnings.push(
      `An earlier round had ${missing.map(flagOf).join(" and ")}, which a design does not store. ` +
        "This round was made without, so give the same again if it still applies.",
    );
  }
}
