// Adds oligos to a finished design, each beside a primer that fails in some genomes. For each such primer it takes the
// oligo that wins back most genomes and does no harm in its pool, until none is lost. Nothing else in the design changes.
import { fitWithin, setAt, setsOf } from "../../alignment/fit.js";
import { MixtureTm } from "../../alignment/mixture-tm.js";
import { genomesOf, listRescuers, type Rescuer, type Surroundings, widened } from "../../alignment/rescue.js";
import { ampliconKey, schemeOf } from "../../formats/read/scheme.js";
import type { Reference } from "../../genome/reference.js";
import { hairpinsOf } from "../../kernel/dimers/hairpins.js";
import { dimersInPools } from "../../kernel/dimers/pools.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { IUPAC, reverseComplement } from "../../model/dna.js";
import { primerKind } from "../../model/primer-kind.js";
import type { CoveredTarget, DesignResult, Primer } from "../../model/result.js";
import type { Side } from "../../model/round.js";
import { eachPrimerSite } from "../../pcr/index.js";
import type { Problem } from "../../problem/problem.js";
import { describePrimers } from "../../thermo/describe.js";
import { tailOfOligo } from "../../thermo/members.js";
import { Layout, type Site } from "./layout.js";
import { survey } from "./survey.js";

/** How far a new oligo may reach beyond a primer's site: away from its partner, and towards it. */
const ROOM = { outer: 80, inner: 20 };
/** The oligos that are tried for dimers and hairpins at once, and in all before the least bad is taken. */
const TRIES = { batch: 12, most: 48 };
/** An oligo's sites elsewhere are counted by its last bases. It has many if it has this many times the median. */
const ELSEWHERE = { bases: 15, times: 4 };
/** The faults of a site that no oligo is allowed. Others, such as a long run, only count against it. */
const BARRED: readonly string[] = ["padding", "mask", "variant", "panelVariant", "lowercase", "excluded"];

export interface Limits {
  /** Oligos on one side of an amplicon, its first included. */
  oligos: number;
  /** The least share of the genomes that an oligo must win back. */
  share: number;
}

/** A primer that fails, and what the genomes have there. */
interface Failing {
  site: Site;
  lost: Map<string, Surroundings>;
}

async function findFailing(
  kernel: Kernel,
  genomes: Reference,
  layout: Layout,
  result: DesignResult,
): Promise<[Failing[], number]> {
  const failing = new Map<number, Failing>();
  const found = await survey(kernel, genomes, layout, result.settings, (best, { letters }, { start, fit }) => {
    if (Number.isNaN(start)) return;
    const { minus } = best;
    const [site] = layout.sides[best.amplicon][Number(minus)];
    const [before, after] = minus ? [ROOM.inner, ROOM.outer] : [ROOM.outer, ROOM.inner];
    const from = start + site.start - best.start;
    const to = (fit?.end ?? start + best.word.length) + site.end - best.end;
    let plus = "";
    for (let at = from - before; at < to + after; at++) plus += IUPAC[setAt(letters, at)];
    const text = minus ? reverseComplement(plus) : plus;
    const key = 2 * site.amplicon + Number(minus);
    const { lost } = failing.get(key) ?? (failing.set(key, { site, lost: new Map() }).get(key) as Failing);
    const own = lost.get(text) ?? { text, start: ROOM.outer, end: text.length - ROOM.inner, genomes: 0 };
    lost.set(text, own);
    own.genomes++;
  });
  return [[...failing].sort(([a], [b]) => a - b).map(([, own]) => own), found.genomes.length];
}

/** The 3' ends, of these oligos', that occur unusually often in the reference and the background. */
async function commonEnds(
  kernel: Kernel,
  { reference, background }: Problem,
  rescuers: readonly Rescuer[],
): Promise<Set<string>> {
  const ends = [...new Set(rescuers.map(({ sequence }) => sequence.slice(-ELSEWHERE.bases)))];
  const counts = new Uint32Array(ends.length);
  for (const genome of ends.length === 0 ? [] : background ? [reference, background] : [reference]) {
    await eachPrimerSite(kernel, genome, ends, false, () => (_contig, _start, end) => void counts[end]++);
  }
  const most = Math.max(1, ELSEWHERE.times * (counts.toSorted()[ends.length >> 1] - 1));
  return new Set(ends.filter((_, at) => counts[at] > most));
}

/** ARTIC's names count on from x_7_LEFT_1, and others get _alt1. */
function nameAfter(first: string, taken: ReadonlySet<string>): string {
  const stem = /^(.*_(?:LEFT|RIGHT)_)\d+$/.exec(first)?.[1];
  for (let number = stem ? 2 : 1; ; number++) {
    const name = `${stem ?? `${first}_alt`}${number}`;
    if (!taken.has(name)) return name;
  }
}

/** One side of an amplicon, while oligos are added to it. */
class Mender {
  readonly melting: MixtureTm;
  private readonly side: Side;
  private readonly primer: Primer;
  private readonly pool: number | undefined;
  /** The targets of the amplicon, and the place among all targets of the one that is nearest this side. */
  private readonly targets: CoveredTarget[];
  private readonly nearest: number;

  constructor(
    private readonly problem: Problem,
    private readonly result: DesignResult,
    private readonly layout: Layout,
    private readonly site: Site,
  ) {
    const covered = result.targets.filter((target) => target.status === "covered");
    const key = [...new Set(covered.map(ampliconKey))][site.amplicon];
    this.targets = covered.filter((target) => ampliconKey(target) === key);
    const nearest = this.targets.reduce((a, b) => ((site.minus ? b.end > a.end : b.start < a.start) ? b : a));
    this.nearest = result.targets.indexOf(nearest);
    this.side = site.minus ? "right" : "left";
    this.pool = nearest.pool;
    this.primer = result.primers.find(({ name }) => name === site.primer.name) as Primer;
    this.melting = new MixtureTm(result.settings.tm ?? this.primer.tm, result.settings);
  }

  /** Whether an oligo's place and bases are barred, are against a filter or rule, or are neither. */
  judge({ sequence, shift, offTm }: Rescuer): "barred" | "poor" | "good" {
    const { problem, site, layout, side } = this;
    const [{ amplicon }] = this.targets;
    const { start, end } = this.placeOf(shift, sequence.length);
    const target = this.result.targets[this.nearest];
    const gap = site.minus ? start - target.end : target.start - end;
    const others = (amplicon.alternates ?? []).filter((other) => other.side !== side);
    const length = site.minus
      ? end - Math.min(amplicon.start, ...others.map((other) => other.start))
      : Math.max(amplicon.end, ...others.map((other) => other.end)) - start;
    const { maxAmplicon, minAmplicon = 0 } = this.result.settings;
    const contig = problem.loci.contigs[problem.loci.targets.contig[this.nearest]];
    const fits =
      gap >= 0 && length <= maxAmplicon && length >= minAmplicon && start >= 0 && end <= (contig?.length ?? 0);
    if (!fits || sequence.length > this.melting.longest) return "barred";
    const faults = problem.candidates.faultsOfPrimer(sequence);
    const ofPlace = problem.candidates.faultsOf(2 * this.nearest + Number(site.minus), gap, sequence.length);
    if (faults.includes("excluded") || ofPlace.some((fault) => fault !== "excluded" && BARRED.includes(fault)))
      return "barred";
    const own = layout.amplicons[site.amplicon];
    const overlaps = layout.amplicons.some(
      (other) =>
        other !== own &&
        other.pool === own.pool &&
        other.contig === own.contig &&
        other.left[0].start < end &&
        other.right[0].end > start,
    );
    return offTm || overlaps || faults.length > 0 ? "poor" : "good";
  }

  /** For each oligo, by how many kcal/mol its dimers in the pool pass the limit, plus 1 for a hairpin that is avoided. */
  async harms(rescuers: readonly Rescuer[]): Promise<number[]> {
    const { kernel } = this.problem.flanks;
    const { settings, primers } = this.result;
    const [tail, sequences] = [tailOfOligo(this.primer), rescuers.map(({ sequence }) => sequence)];
    const pool = primers.filter(({ pools }) => pools?.includes(this.pool as number) ?? true);
    const trying = sequences.map((sequence, at) => ({ name: `\n${at}`, sequence, oligo: tail + sequence }));
    const { notes, warnings } = kernel.job;
    const said = [notes.length, warnings.length];
    const { strongest } = await dimersInPools(kernel, [[...trying, ...pool]], settings);
    [notes.length, warnings.length] = said;
    const hairpins = await hairpinsOf(kernel, sequences, settings);
    const { hairpinTm = Infinity } = primerKind({ ...settings, tm: this.primer.tm });
    return trying.map(({ name }, at) =>
      strongest
        .filter(({ a, b }) => a === name && (b === name || !b.startsWith("\n")))
        .reduce((sum, { deltaG }) => sum + 1 + settings.dimerLimit - deltaG, Number(hairpins.tm[at] > hairpinTm)),
    );
  }

  /** `reference` has the letters of the amplicon's contig. */
  add({ sequence, shift }: Rescuer, reference: Uint8Array): void {
    const { result, primer: first, pool, side, site } = this;
    const { primers, summary, coverage } = result;
    const oligo = first.oligo && tailOfOligo(first) + sequence;
    const name = nameAfter(
      first.name,
      new Set([...primers, ...(result.round?.retired ?? [])].map((primer) => primer.name)),
    );
    const [description] = describePrimers([{ sequence, side: first.side, oligo: oligo ?? sequence }], result.settings);
    const where = { ...(first.side && { side: first.side }), ...(pool && { pools: [pool] }) };
    primers.push({ name, sequence, targets: this.targets.length, ...description, ...where });
    coverage.push(summary.covered);
    summary.primerCount++;
    if (summary.newPrimerCount !== undefined) summary.newPrimerCount++;
    Object.assign(summary, { lowerBound: null, optimal: false });
    result.pools?.[(pool as number) - 1].primers.push(name);
    if (result.round) {
      const { tubes } = result.round;
      if (!tubes.some((tube) => tube.pool === (pool ?? 1))) tubes.push({ pool: pool ?? 1, remove: [], add: [] });
      tubes
        .sort((a, b) => a.pool - b.pool)
        .find((tube) => tube.pool === (pool ?? 1))
        ?.add.push(name);
    }
    // An insertion or deletion in the genome moves the place, so it is looked up.
    const guess = this.placeOf(shift, sequence.length);
    const word = setsOf(site.minus ? reverseComplement(sequence) : sequence);
    const fit = fitWithin(word, reference, guess.start - ROOM.inner, guess.end + ROOM.inner);
    const target = result.targets[this.nearest];
    const { start, end } = fit && (site.minus ? fit.start >= target.end : fit.end <= target.start) ? fit : guess;
    for (const { amplicon } of this.targets)
      amplicon.alternates = [...(amplicon.alternates ?? []), { name, side, start, end }];
  }

  private placeOf(shift: number, length: number): { start: number; end: number } {
    const start = this.site.minus ? this.site.start - shift : this.site.end + shift - length;
    return { start, end: start + length };
  }
}

interface Option extends Rescuer {
  poor: boolean;
}

/** Of the oligos that win back `least` genomes, the one that wins most and does no harm, or else the least bad. */
async function bestOf(
  mender: Mender,
  options: readonly Option[],
  lost: Surroundings[],
  least: number,
  degeneracy: number,
): Promise<Rescuer | undefined> {
  const ranked = <Each extends Option>(all: readonly Each[]): Each[] =>
    all
      .map((option) => ({ option, won: genomesOf(option.binds) }))
      .filter(({ won }) => won > 0)
      .sort(
        (a, b) =>
          Number(a.option.poor) - Number(b.option.poor) ||
          b.won - a.won ||
          Math.abs(a.option.shift) - Math.abs(b.option.shift),
      )
      .map(({ option }) => option);
  const plain = ranked(options).slice(0, TRIES.most);
  const wide =
    degeneracy > 1
      ? plain.map((option) => ({ ...option, ...widened(option, lost, degeneracy, mender.melting) }))
      : plain;
  const tried = ranked(wide).filter(({ binds }) => genomesOf(binds) >= least);
  let [best, leastHarm]: [Rescuer | undefined, number] = [undefined, Infinity];
  for (let from = 0; from < tried.length && leastHarm > 0; from += TRIES.batch) {
    const batch = tried.slice(from, from + TRIES.batch);
    for (const [at, harm] of (await mender.harms(batch)).entries())
      if (harm < leastHarm) [best, leastHarm] = [batch[at], harm];
  }
  return best;
}

/** `reference` has the letters of the design's contig. Returns the number of oligos added. */
export async function addAlternates(
  result: DesignResult,
  problem: Problem,
  genomes: Reference,
  reference: Uint8Array,
  limits: Limits,
): Promise<number> {
  const { kernel } = problem.flanks;
  const layout = new Layout(schemeOf(result, "").amplicons);
  const [failing, count] = await findFailing(kernel, genomes, layout, result);
  const sides = failing.map(({ site, lost }) => {
    const mender = new Mender(problem, result, layout, site);
    const rescuers = listRescuers([...lost.values()], mender.melting).filter((own) => mender.judge(own) !== "barred");
    return { site, lost: [...lost.values()], mender, rescuers };
  });
  const common = await commonEnds(
    kernel,
    problem,
    sides.flatMap(({ rescuers }) => rescuers),
  );
  const before = result.primers.length;
  for (let { site, lost, mender, rescuers } of sides) {
    const options = rescuers.flatMap((own): Option[] => {
      // The other side's new oligos may have left less room.
      const judged = mender.judge(own);
      return judged === "barred"
        ? []
        : [{ ...own, poor: judged === "poor" || common.has(own.sequence.slice(-ELSEWHERE.bases)) }];
    });
    for (let oligos = layout.sides[site.amplicon][Number(site.minus)].length; oligos < limits.oligos; oligos++) {
      const best = await bestOf(mender, options, lost, limits.share * count, result.settings.degeneracy);
      if (!best) break;
      mender.add(best, reference);
      const won = new Set(best.binds);
      lost = lost.filter((own) => !won.has(own));
      for (const { binds } of options) for (const own of binds) if (won.has(own)) binds.delete(own);
      await kernel.job.yield();
    }
  }
  return result.primers.length - before;
}
