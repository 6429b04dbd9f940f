// What becomes of each amplicon in each genome. One pass finds the primers' sites. A second looks at the places where a
// site is missing, to tell a changed site from missing data. Neither holds more than one genome's bases.
import { eachRecord } from "../../alignment/records.js";
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { AmpliconOutcomes, GenomeResult, GenomesSummary, Variation } from "../../model/genomes.js";
import type { Settings } from "../../model/settings.js";
import { formatCount } from "../../model/text.js";
import { ChangeCounter, type Difference, differenceOf, NO_SITE } from "./changes.js";
import { Genome, type Sighting } from "./genome.js";
import { type Hit, Hits } from "./hits.js";
import type { Layout, Site } from "./layout.js";

export type Rules = Pick<Settings, "mismatches" | "exactEnd">;
type Outcome = "matches" | "mismatched" | "lost" | "noData";
/** Told of each side of an amplicon that a change has cost a genome. `site` is the one of its primers that fits best. */
export type LossVisitor = (site: Site, genome: Genome, sighting: Sighting, index: number) => void;

export interface Survey {
  summary: Required<GenomesSummary>;
  genomes: GenomeResult[];
  variation: Variation;
  /** For each of the layout's sequences, its sites in all genomes. */
  sites: Float64Array;
}

/** What one side of an amplicon finds in a genome. */
interface Side {
  site: Site;
  /** Where its primers bind. */
  bound: { site: Site; hit: Hit }[];
  sighting?: Sighting;
  /** Why none binds, unless that is for want of data. */
  fault?: Difference;
}

const hundredths = (value: number): number => Math.round(100 * value) / 100;

/** Stretches of a genome. Their union does not depend on which start goes with which end. */
class Stretches {
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  add(start: number, end: number): void {
    this.starts.push(start);
    this.ends.push(end);
  }

  /** The bases from 0 to `length` that lie in any of them. */
  basesWithin(length: number): number {
    const [starts, ends] = [new Float64Array(this.starts).sort(), new Float64Array(this.ends).sort()];
    let bases = 0;
    for (let at = 0; at < ends.length; at++)
      bases += Math.max(0, Math.min(ends[at], length) - Math.max(starts[at], at > 0 ? ends[at - 1] : 0, 0));
    return bases;
  }
}

function blankOutcomes({ amplicons }: Layout): AmpliconOutcomes[] {
  return amplicons.map(({ name, pool, contig, left, right, unplaced }) => {
    const place = {
      contig,
      start: Math.min(...left.map(({ start }) => start)),
      end: Math.max(...right.map(({ end }) => end)),
      innerStart: Math.min(...left.map(({ end }) => end)),
      innerEnd: Math.max(...right.map(({ start }) => start)),
    };
    return {
      name,
      ...(pool !== undefined && { pool }),
      left: left.map(({ primer }) => primer.name),
      right: right.map(({ primer }) => primer.name),
      ...(!unplaced && { place }),
      ...{ matches: 0, mismatched: 0, lost: 0, noData: 0 },
    };
  });
}

class Surveyor {
  readonly amplicons: AmpliconOutcomes[];
  readonly genomes: GenomeResult[] = [];
  readonly changes: ChangeCounter;
  /** Summed over the genomes. */
  readonly shares: Required<GenomesSummary> = { recovered: 0, noData: 0 };
  /** The stretches of the present genome that are read, and those that might be if it had data. */
  private read: Stretches = new Stretches();
  private unsure: Stretches = new Stretches();

  constructor(
    private readonly layout: Layout,
    private readonly rules: Rules,
    private readonly onLoss?: LossVisitor,
  ) {
    this.amplicons = blankOutcomes(layout);
    this.changes = new ChangeCounter(layout);
  }

  add(name: string, genome: Genome): void {
    const result: GenomeResult = { name, recovered: 0, lost: [], mismatched: [], noData: [], changes: [] };
    [this.read, this.unsure] = [new Stretches(), new Stretches()];
    for (let at = 0; at < this.amplicons.length; at++) {
      const outcome = this.judge(at, genome, result.changes);
      this.amplicons[at][outcome]++;
      if (outcome !== "matches") result[outcome].push(this.amplicons[at].name);
    }
    const { length } = genome.letters;
    const shareOf = (stretches: Stretches): number => (100 * stretches.basesWithin(length)) / (length || 1);
    const share = shareOf(this.read);
    this.shares.recovered += share;
    if (result.noData.length > 0) {
      for (const [at, start] of this.read.starts.entries()) this.unsure.add(start, this.read.ends[at]);
      this.shares.noData += shareOf(this.unsure) - share;
    }
    result.recovered = hundredths(share);
    this.genomes.push(result);
  }

  private judge(amplicon: number, genome: Genome, changes: number[]): Outcome {
    const left = this.sideIn(genome, this.layout.sides[amplicon][0]);
    const right = this.sideIn(genome, this.layout.sides[amplicon][1]);
    if (left.bound.length > 0 && right.bound.length > 0) return this.pair(left, right, genome, changes);
    for (const { site, fault, sighting } of [left, right]) {
      if (!fault) continue;
      changes.push(this.changes.add(site, fault, true));
      this.onLoss?.(site, genome, sighting as Sighting, this.genomes.length);
    }
    if (left.fault || right.fault) return "lost";
    const [start, end] = [left, right].map(({ bound, sighting }) => sighting?.start ?? bound[0].hit.start);
    if (end > start) this.unsure.add(Math.min(end, start + left.site.word.length), end);
    return "noData";
  }

  /** Of alternates, one that binds is best, then one that has no data, then the one with fewest mismatches. */
  private sideIn(genome: Genome, sites: readonly Site[]): Side {
    const bound: Side["bound"] = [];
    for (const site of sites) for (const hit of genome.hitsOf(site)) bound.push({ site, hit });
    if (bound.length > 0) return { site: bound[0].site, bound };
    const rank = ({ bound, fault }: Side): number =>
      bound.length > 0 ? -2 : fault ? (fault.mismatches ?? Number.MAX_VALUE) : -1;
    return sites.map((site) => this.examine(genome, site)).reduce((a, b) => (rank(b) < rank(a) ? b : a));
  }

  private examine(genome: Genome, site: Site): Side {
    const sighting = genome.look(site);
    const { fit, unknown, start } = sighting;
    const side: Side = { site, bound: [], sighting };
    if (!fit) return unknown ? side : { ...side, fault: NO_SITE };
    if (fit.edits.length > 0) {
      const fault = differenceOf(site, fit.edits);
      const allowed =
        fit.edits.length <= this.rules.mismatches &&
        fit.edits.every(({ kind }) => kind === "changed") &&
        (fault.fromEnd as number) > this.rules.exactEnd;
      if (!allowed) return { ...side, fault };
    }
    // The site finder passes over a genome's ambiguous bases, even those that a degenerate primer matches.
    const hit = { sequence: site.sequence, start, minus: site.minus, mismatches: fit.edits.length };
    return unknown ? side : { ...side, bound: [{ site, hit }] };
  }

  private pair(left: Side, right: Side, genome: Genome, changes: number[]): Outcome {
    const longest = this.layout.longest[left.site.amplicon];
    let best = left.bound;
    let fewest = Infinity;
    let shortest = Infinity;
    for (const one of left.bound) {
      for (const other of right.bound) {
        const plus = one.hit.minus ? other : one;
        const minus = one.hit.minus ? one : other;
        const inner = plus.hit.start + plus.site.word.length;
        if (one.hit.minus === other.hit.minus || minus.hit.start < inner) continue;
        const length = minus.hit.start + minus.site.word.length - plus.hit.start;
        shortest = Math.min(shortest, length);
        if (length > longest) continue;
        this.read.add(inner, minus.hit.start);
        const mismatches = one.hit.mismatches + other.hit.mismatches;
        if (mismatches < fewest && mismatches > 0) best = [one, other];
        fewest = Math.min(fewest, mismatches);
      }
    }
    if (fewest === 0) return "matches";
    if (fewest === Infinity) {
      const change =
        shortest < Infinity
          ? `its product would have ${formatCount(shortest)} bases, and -L is ${formatCount(longest)}`
          : "it binds, but does not face its partner";
      changes.push(this.changes.add(left.site, { ...NO_SITE, change }, true));
      return "lost";
    }
    for (const { site, hit } of best.filter(({ hit }) => hit.mismatches > 0))
      changes.push(this.changes.add(site, differenceOf(site, genome.editsAt(site, hit)), false));
    return "mismatched";
  }
}

/** `genomes` must have no gaps. */
export async function survey(
  kernel: Kernel,
  genomes: Reference,
  layout: Layout,
  rules: Rules,
  onLoss?: LossVisitor,
): Promise<Survey> {
  const hits = await Hits.find(kernel, genomes, layout.sequences, rules);
  const surveyor = new Surveyor(layout, rules, onLoss);
  const sites = new Float64Array(layout.sequences.length);
  await eachRecord(kernel, genomes, (name, letters) => {
    const own = hits.of(name);
    for (const { sequence } of own) sites[sequence]++;
    surveyor.add(name, new Genome(layout, letters, own));
  });
  const { amplicons, changes, shares, genomes: results } = surveyor;
  const mean = (sum: number): number => hundredths(sum / results.length);
  return {
    summary: { recovered: mean(shares.recovered), noData: mean(shares.noData) },
    genomes: results,
    variation: { amplicons, changes: changes.ranked(results) },
    sites,
  };
}
