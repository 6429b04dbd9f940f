// What `alignment` adds to a design. Before the search it gives a reference and candidates. After it, it adds alternates
// and says how the scheme fares in each genome.
import { Alignment, laidOn, readColumns, spell } from "../../alignment/alignment.js";
import { Ungapped } from "../../alignment/records.js";
import { ALTERNATE_PRICE } from "../../alignment/words.js";
import { type Scheme, schemeOf } from "../../formats/read/scheme.js";
import { openReference, type Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import { PrimercoverError } from "../../model/errors.js";
import type { DesignInput, ReferenceInput } from "../../model/input.js";
import { primerKind } from "../../model/primer-kind.js";
import type { DesignResult } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import type { AnyFile } from "../../model/source.js";
import { plural } from "../../model/text.js";
import type { Opened } from "../../problem/pose.js";
import type { Problem } from "../../problem/problem.js";
import { meltingRange } from "../../thermo/melting.js";
import { longestOf } from "../../thermo/oligo.js";
import { Scorer } from "../../thermo/scorer.js";
import type { Start } from "../round/index.js";
import { addAlternates, type Limits } from "./alternates.js";
import { type Backbone, contigOf, fittedTo, recordCalled } from "./backbone.js";
import { Layout } from "./layout.js";
import { candidatesOf } from "./source.js";
import { survey } from "./survey.js";

const CONSENSUS = "consensus";

export interface Strains {
  /** The input with a reference in the place of the alignment. */
  input: DesignInput<AnyFile>;
  source: Pick<Opened, "words" | "cut">;
  /** Call it before dimers and products are counted, as it may add primers. */
  finish(result: DesignResult, problem: Problem): Promise<void>;
}

/** An earlier round's scheme, and `alternates` where this round was given it. */
interface Repair {
  scheme: Scheme;
  alternates?: number;
}

function refuseUnfit({ reference, flanks, targets }: DesignInput<AnyFile>, settings: Settings, repair?: Repair): void {
  const problems: [unknown, string][] = [
    [flanks, "cannot be combined with --flanks"],
    [!repair && reference, "brings its own consensus, so it takes --reference only with --from"],
    [!repair && settings.tm === undefined, "needs --tm, such as --tm 60"],
    [!repair && !settings.tile && targets === undefined, "needs --tile, or --targets on its consensus"],
    [settings.circular, "cannot be combined with --circular"],
  ];
  const [, problem] = problems.find(([holds]) => holds) ?? [];
  if (problem) throw new PrimercoverError("UNSUPPORTED", `--alignment ${problem}`);
}

/** `stored` says whether the result must hold the sequence, as no input does. */
async function backboneOf(
  kernel: Kernel,
  { reference }: DesignInput<AnyFile>,
  { scheme }: Repair,
  [genomes, consensus]: [Reference, string],
  settings: Settings,
): Promise<Backbone & { stored: boolean }> {
  const name = contigOf(scheme);
  const records = reference === undefined ? genomes : await openReference(reference, "reference", kernel.job);
  if (reference === undefined && scheme.design?.consensus) return { ...scheme.design.consensus, stored: true };
  const record = await recordCalled(kernel, records, name, settings);
  if (record) return { ...record, stored: false };
  if (reference !== undefined)
    throw new PrimercoverError("CONTIG_MISMATCH", `it has no contig "${name}", on which ${scheme.file} lies`, {
      file: records.name,
    });
  const fitted = fittedTo(scheme, consensus, genomes.name);
  if (fitted.sequence !== consensus) {
    kernel.job.notes.push(
      `${genomes.name} has no record "${name}", so its consensus was fitted to the scheme's coordinates and stands in for it. For exact products, give the scheme's own sequence as --reference.`,
    );
  }
  return { ...fitted, stored: true };
}

/** A repair wins back every genome. A new design's alternates must each be worth their price. */
function limitsOf({ alternates = 1 }: Settings, repair?: Repair): Limits {
  return repair ? { oligos: repair.alternates ?? Infinity, share: 0 } : { oligos: alternates, share: ALTERNATE_PRICE };
}

export async function openStrains(
  kernel: Kernel,
  input: DesignInput<AnyFile>,
  { settings, scheme, options }: Start,
): Promise<Strains> {
  const { job } = kernel;
  const repair = scheme && { scheme, alternates: options.alternates };
  refuseUnfit(input, settings, repair);
  const aligned = await openReference(input.alignment as ReferenceInput<AnyFile>, "alignment", job);
  const genomes = new Ungapped(aligned);
  const columns = await readColumns(kernel, aligned);
  const consensus = spell(columns.consensus);
  const { name, sequence, stored } = repair
    ? await backboneOf(kernel, input, repair, [genomes, consensus], settings)
    : { name: CONSENSUS, sequence: consensus, stored: true };
  const alignment = await Alignment.read(kernel, aligned, sequence === consensus ? columns : laidOn(columns, sequence));
  const whole = repair ? undefined : [{ name, contig: name, start: 0, end: sequence.length }];
  return {
    input: { reference: input.reference ?? { [name]: sequence }, targets: input.targets ?? whole },
    source: primerKind(settings).melting ? candidatesOf(kernel, alignment, settings) : {},
    async finish(result, problem) {
      const limits = limitsOf(settings, repair);
      const added =
        limits.oligos > 1
          ? await addAlternates(result, problem, genomes, new TextEncoder().encode(sequence), limits)
          : 0;
      const {
        summary,
        genomes: fates,
        variation,
      } = await survey(kernel, genomes, new Layout(schemeOf(result, "").amplicons), settings);
      Object.assign(result.summary, summary);
      Object.assign(result, { genomes: fates, variation }, stored && { consensus: { name, sequence } });
      const scorer = new Scorer(settings, longestOf(result.primers.map((primer) => primer.sequence)));
      for (const primer of result.primers)
        if (primer.degeneracy) [, primer.tmHighest] = meltingRange(primer.sequence, scorer);
      if (!repair) return;
      const lost = variation.amplicons.filter((amplicon) => amplicon.lost > 0).length;
      job.notes.push(
        added + lost > 0
          ? `The repair adds ${plural(added, "oligo")}.`
          : "No genome loses an amplicon, so there is nothing to repair.",
      );
      if (lost === 0) return;
      const limit = limits.oligos < Infinity ? "--alternates or " : "";
      job.warnings.push(
        `Some genomes still lose ${plural(lost, "amplicon")}, as no further oligo fits there. Raise ${limit}--max-amplicon, or name the amplicon in --replace.`,
      );
    },
  };
}
