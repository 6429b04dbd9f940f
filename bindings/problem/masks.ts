// Turns --mask and --avoid-variants into ranges of the loci's packed sequence.

import { readTargets } from "../formats/read/targets.js";
import { readVariants } from "../formats/read/variants.js";
import type { Range } from "../kernel/filters/site-filter.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { baseReader } from "../kernel/sequence/packer.js";
import { ContigMatcher, listNames } from "../model/contig-names.js";
import type { TargetsInput } from "../model/input.js";
import type { Job } from "../model/job.js";
import type { Loci } from "../model/loci.js";
import type { Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import type { TargetTable } from "../model/targets.js";
import { RefTally } from "./ref-alleles.js";
import { byContig, type Spans, type Window, windowFinder, windowsOf } from "./spans.js";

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
    const { everyContig } = this.loci;
    return this.place(
      await readTargets(mask, "mask", this.settings, this.job, everyContig && (async () => everyContig)),
    );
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
    const circles = this.settings.circular || table.circular ? this.loci.contigs : [];
    return this.ranges(byContig(rowsOf(table, contigs, new Map(circles.map((one) => [one?.name, one?.length])))));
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

/** `circles` has the lengths of the contigs on which a row may cross the origin. */
function* rowsOf(
  { count, contig, start, end }: TargetTable,
  contigs: (string | undefined)[],
  circles: ReadonlyMap<string | undefined, number | undefined>,
): Iterable<[string, number, number]> {
  for (let row = 0; row < count; row++) {
    const name = contigs[contig[row]];
    if (name === undefined || start[row] === end[row]) continue;
    yield [name, start[row], end[row]];
    const circle = circles.get(name) ?? Infinity;
    if (start[row] < circle && end[row] > circle) yield [name, 0, end[row] - circle];
  }
}
