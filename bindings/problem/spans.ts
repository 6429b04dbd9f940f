// Spans of contigs, and where the loci's packed sequence holds them.
import type { Range } from "../kernel/filters/site-filter.js";
import type { Contig, Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";

/** The union of some spans of a contig. */
export class Spans {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  /** `bounds` is a start and an end for each span. A union is the same however its starts and ends are paired. */
  constructor(bounds: readonly number[]) {
    const [starts, ends] = [0, 1].map((side) =>
      Float64Array.from({ length: bounds.length / 2 }, (_, at) => bounds[2 * at + side]).sort(),
    );
    for (let at = 0; at < starts.length; at++) {
      if (at === 0 || starts[at] > ends[at - 1]) this.starts.push(starts[at]);
      this.ends[this.starts.length - 1] = ends[at];
    }
  }

  touches(from: number, to: number): boolean {
    return this.starts[this.firstAfter(from)] < to;
  }

  *within(from: number, to: number): Iterable<Range> {
    for (let at = this.firstAfter(from); this.starts[at] < to; at++) {
      yield [Math.max(from, this.starts[at]), Math.min(to, this.ends[at])];
    }
  }

  private firstAfter(position: number): number {
    let low = 0;
    for (let high = this.ends.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.ends[middle] > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** Bases `from` to `to` of a contig, which lie `shift` further on in the packed sequence. */
export interface Window {
  contig: string;
  from: number;
  to: number;
  shift: number;
  /** Its target, where it has only one. */
  only?: number;
}

/** The stretches that sites can touch, each base of the packed sequence about once. */
export function windowsOf({ targets, contigs, offset, unplaced }: Loci, { maxAmplicon, circular }: Settings): Window[] {
  const windows: Window[] = [];
  for (let target = 0; target < targets.count; target++) {
    if (unplaced[target] !== undefined) continue;
    const { name, length } = contigs[targets.contig[target]] as Contig;
    // No product goes round a circle more than once, so one lap to each side is enough.
    for (const lap of circular ? [-length, 0, length] : [0]) {
      const from = Math.max(0, targets.end[target] - maxAmplicon - lap);
      const to = Math.min(length, targets.start[target] + maxAmplicon - lap);
      const shift = offset[target] - targets.start[target] + lap;
      if (from < to) windows.push({ contig: name, from, to, shift, only: target });
    }
  }
  const merged: Window[] = [];
  for (const window of windows.sort((a, b) => a.from + a.shift - (b.from + b.shift))) {
    const last = merged.at(-1);
    if (last?.shift !== window.shift || last.contig !== window.contig || last.to < window.from) merged.push(window);
    else [last.to, last.only] = [Math.max(last.to, window.to), undefined];
  }
  return merged;
}

/** Returns the function that finds a window which holds a base. */
export function windowFinder(windows: readonly Window[]): (contig: string, position: number) => Window | undefined {
  const lists = new Map<string, Window[]>();
  for (const window of windows.toSorted((a, b) => a.from - b.from)) {
    const list = lists.get(window.contig);
    if (!list) lists.set(window.contig, [window]);
    else if (window.to > list[list.length - 1].to) list.push(window);
  }
  return (contig, position) => {
    const list = lists.get(contig) ?? [];
    let low = 0;
    for (let high = list.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (list[middle].to > position) high = middle;
      else low = middle + 1;
    }
    return list[low]?.from <= position ? list[low] : undefined;
  };
}

export function byContig(spans: Iterable<[contig: string, from: number, to: number]>): Map<string, Spans> {
  const bounds = new Map<string, number[]>();
  for (const [contig, from, to] of spans) {
    if (!bounds.get(contig)?.push(from, to)) bounds.set(contig, [from, to]);
  }
  return new Map(Array.from(bounds, ([contig, list]) => [contig, new Spans(list)]));
}
