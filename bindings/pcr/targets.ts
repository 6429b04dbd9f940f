import type { Stretch } from "../kernel/pcr/stretch.js";
import type { Loci } from "../model/loci.js";

export interface TargetSpan {
  start: number;
  end: number;
}

/** The targets that have a place, by the name of their contig, each list sorted by start. */
export function targetsByContig({ targets, contigs, unplaced }: Loci): Map<string, TargetSpan[]> {
  const byContig = new Map<string, TargetSpan[]>();
  for (let at = 0; at < targets.count; at++) {
    const contig = contigs[targets.contig[at]]?.name;
    if (contig === undefined || unplaced[at] !== undefined) continue;
    const target = { start: targets.start[at], end: targets.end[at] };
    if (!byContig.get(contig)?.push(target)) byContig.set(contig, [target]);
  }
  for (const list of byContig.values()) list.sort((a, b) => a.start - b.start);
  return byContig;
}

/** The targets that start within `reach` of what a stretch answers for, on any lap of a circle, sorted by start. */
export function targetsNear<Target extends TargetSpan>(
  byContig: ReadonlyMap<string, readonly Target[]>,
  { contig, from, to, circle }: Stretch,
  reach: number,
): (TargetSpan & { target: Target })[] {
  const targets = byContig.get(contig) ?? [];
  const near: (TargetSpan & { target: Target })[] = [];
  const margin = Math.min(reach, circle);
  for (let lap = 0; lap <= to + margin; lap += circle) {
    let at = 0;
    for (let high = targets.length; at < high; ) {
      const middle = (at + high) >>> 1;
      if (targets[middle].start + lap < from - margin) at = middle + 1;
      else high = middle;
    }
    for (; at < targets.length && targets[at].start + lap <= to + margin; at++) {
      const target = targets[at];
      near.push({ start: target.start + lap, end: target.end + lap, target });
    }
  }
  return near;
}
