// Turns --mask, --avoid-variants and the panel's own variants into ranges of the loci's packed sequence.

import { readTargets } from "../formats/read/targets.js";
import { readVariants } from "../formats/read/variants.js";
import type { Range } from "../kernel/filters/site-filter.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { baseReader } from "../kernel/sequence/packer.js";
import { ContigMatcher, listNames } from "../model/contig-names.js";
import type { TargetsInput } from "../model/input.js";
import type { Job } from "../model/job.js";
import type { Contig, Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import type { TargetTable } from "../model/targets.js";
import { RefTally } from "./ref-alleles.js";

/** A longer target is a region, such as an exon, unless it has a REF allele. Structural variants start above this. */
const LONGEST_VARIANT = 50;

/** The union of some spans of a contig. */
class Spans {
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
interface Window {
  contig: string;
  from: number;
  to: number;
  shift: number;
  /** Its target, where it has only one. */
  only?: number;
}

/** The stretches that sites can touch, each base of the packed sequence about once. */
function windowsOf({ targets, contigs, offset, unplaced }: Loci, { maxAmplicon, circular }: Settings): Window[] {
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
function windowFinder(windows: readonly Window[]): (contig: string, position: number) => Window | undefined {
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

function byContig(spans: Iterable<[contig: string, from: number, to: number]>): Map<string, Spans> {
  const bounds = new Map<string, number[]>();
  for (const [contig, from, to] of spans) {
    if (!bounds.get(contig)?.push(from, to)) bounds.set(contig, [from, to]);
  }
  return new Map(Array.from(bounds, ([contig, list]) => [contig, new Spans(list)]));
}

/** A target's bases, or the two beside one that has none. */
function basesOf({ start, end }: TargetTable, target: number): Range {
  return start[target] < end[target] ? [start[target], end[target]] : [start[target] - 1, end[target] + 1];
}

function* panelVariants({ targets, contigs, unplaced }: Loci): Iterable<[string, number, number]> {
  for (let target = 0; target < targets.count; target++) {
    const isVariant = targets.end[target] - targets.start[target] <= LONGEST_VARIANT || targets.refs[target];
    if (!isVariant || unplaced[target] !== undefined) continue;
    const [from, to] = basesOf(targets, target);
    yield [(contigs[targets.contig[target]] as Contig).name, from, to];
  }
}

/** The targets that are variants, leaving out those that are far from every other target. */
export function panelVariantRanges(loci: Loci, settings: Settings): Range[] {
  const spans = byContig(panelVariants(loci));
  const ranges: Range[] = [];
  for (const { contig, from, to, shift, only } of windowsOf(loci, settings)) {
    const own = only === undefined ? undefined : basesOf(loci.targets, only);
    for (const [start, end] of spans.get(contig)?.within(from, to) ?? []) {
      if (!own || start < own[0] || end > own[1]) ranges.push([start + shift, end + shift]);
    }
  }
  return ranges;
}

/** Reads masks for one job. */
export class MaskReader {
  private readonly job: Job;
  private readonly windows: Window[];
  /** Knows the targets' contigs by the reference's names, then by the targets' own. */
  private readonly matcher: ContigMatcher;
  /** Each name that the file being read has used, and the reference's name for it if it is a contig with targets. */
  private readonly met: Map<string, string | undefined> = new Map();

  constructor(
    private readonly loci: Loci,
    private readonly settings: Settings,
    private readonly kernel: Kernel,
  ) {
    this.windows = windowsOf(loci, settings);
    this.matcher = new ContigMatcher(
      [...loci.contigs.map((contig) => contig?.name ?? ""), ...loci.targets.contigNames],
      {},
      false,
    );
    this.job = kernel.job;
  }

  async regions(mask: TargetsInput<AnyFile>): Promise<Iterable<Range>> {
    return this.place(await readTargets(mask, "mask", this.settings, this.job));
  }

  async variants(file: AnyFile): Promise<Iterable<Range>> {
    const near = byContig(this.windows.map(({ contig, from, to }) => [contig, from, to]));
    const wanted = (name: string, start: number, end: number): boolean =>
      near.get(this.contigOf(name) as string)?.touches(start, end) ?? false;
    const tally = new RefTally(baseReader(this.kernel, this.loci.sequence), "variant");
    const windowAt = windowFinder(this.windows);
    const checkRef = (name: string, start: number, ref: string, line: number): void => {
      const window = windowAt(this.contigOf(name) as string, start);
      if (window) tally.add(ref, start + window.shift, Math.min(ref.length, window.to - start), () => `line ${line}`);
    };
    const table = await readVariants(file, this.settings.minAlleleFrequency ?? 0, this.job, wanted, checkRef);
    if (!this.settings.allowRefMismatch) tally.checkBuild(table.file);
    if (tally.wrong > 0) this.job.warnings.push(`${table.file}: ${tally.text}.`);
    return this.place(table);
  }

  private contigOf(name: string): string | undefined {
    if (this.met.has(name)) return this.met.get(name);
    const { alias = {} } = this.settings;
    const sought = Object.hasOwn(alias, name) ? alias[name] : name;
    const { contigs } = this.loci;
    this.matcher.reset();
    const alike = new Set(this.matcher.offer(sought).flatMap((at) => contigs[at % contigs.length]?.name ?? []));
    const contig = alike.has(sought) ? sought : alike.size === 1 ? [...alike][0] : undefined;
    this.met.set(name, contig);
    return contig;
  }

  private place(table: TargetTable): Iterable<Range> {
    const contigs = table.contigNames.map((name) => this.contigOf(name));
    this.warnIfApart(table.file);
    this.met.clear();
    return this.ranges(byContig(rowsOf(table, contigs)));
  }

  private *ranges(spans: Map<string, Spans>): Iterable<Range> {
    for (const { contig, from, to, shift } of this.windows) {
      for (const [start, end] of spans.get(contig)?.within(from, to) ?? []) yield [start + shift, end + shift];
    }
  }

  private warnIfApart(file: string): void {
    if (this.met.size === 0 || [...this.met.values()].some((contig) => contig !== undefined)) return;
    this.job.warnings.push(
      `${file} masks nothing: it names ${listNames([...this.met.keys()])}, and the targets are on ` +
        `${listNames(this.loci.contigs.flatMap((contig) => contig?.name ?? []))}. If they are the same, use --alias A=B`,
    );
  }
}

function* rowsOf(table: TargetTable, contigs: (string | undefined)[]): Iterable<[string, number, number]> {
  for (let row = 0; row < table.count; row++) {
    const contig = contigs[table.contig[row]];
    if (contig !== undefined && table.start[row] < table.end[row]) yield [contig, table.start[row], table.end[row]];
  }
}
