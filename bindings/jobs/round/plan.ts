// What is settled before the search of a design that has amplicons already, and how the search is told of it.
import type { NamedPrimer } from "../../formats/read/primers.js";
import type { CoveredTarget, DesignResult, TargetResult } from "../../model/result.js";
import type { Side } from "../../model/round.js";
import type { Arranged } from "../../problem/kept-primers.js";
import type { Standing } from "../../problem/problem.js";
import type { Span } from "../../problem/tiles.js";

export const SIDES: readonly Side[] = ["left", "right"];

/** An amplicon that exists, as the target that it was made for, with the stretch between its primers. */
export interface Existing extends Span {
  target: CoveredTarget;
}

export interface Plan extends Arranged {
  /** For each row of the targets: the amplicon that it keeps, or why it stays uncovered. Absent where it is to be designed. */
  settled: (TargetResult | undefined)[];
  /** Kept primers that leave the design unless a new amplicon uses them. */
  spares?: ReadonlySet<string>;
  /** Gives the new primers their names, and adds what else the plan knows. */
  finish?(result: DesignResult): void;
}

/** How far an amplicon that starts before the origin of a circle lies ahead of its target. */
export function turnOf({ start, amplicon }: CoveredTarget, contigLength: number): number {
  return amplicon.start > start ? contigLength : 0;
}

export function existing(
  target: CoveredTarget,
  named: ReadonlyMap<string, NamedPrimer>,
  contigLength: number,
): Existing {
  const { amplicon } = target;
  const [left, right] = SIDES.map((side) => (named.get(amplicon[side]) as NamedPrimer).sequence.length);
  const turn = turnOf(target, contigLength);
  return { target, start: amplicon.start - turn + left, end: amplicon.end - turn - right };
}

/** The pools and pairs of the settled targets. `pools` has those of any open ones that must stay in theirs, from 1. */
export function standingOf(
  { targets, settled, keptPrimers }: Pick<Plan, "targets" | "settled" | "keptPrimers">,
  lengthOf: (contig: string) => number,
  pools: readonly (number | undefined)[] = [],
): Standing {
  const placeOf = new Map(keptPrimers.map(({ name }, at) => [name, at]));
  const poolOf = Int32Array.from({ length: targets.count }, (_, row) => (pools[row] ?? 0) - 1);
  const [pairOf, reachOf] = SIDES.map(() => new Int32Array(2 * targets.count).fill(-1));
  for (const [row, target] of settled.entries()) {
    if (target?.status !== "covered") continue;
    const { start, end, left, right } = target.amplicon;
    const turn = turnOf(target, lengthOf(target.contig));
    poolOf[row] = (target.pool ?? 1) - 1;
    pairOf.set([placeOf.get(left) as number, placeOf.get(right) as number], 2 * row);
    reachOf.set([targets.start[row] + turn - start, end - turn - targets.end[row]], 2 * row);
  }
  return { poolOf, pairOf, reachOf };
}
