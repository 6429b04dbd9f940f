// `check --genomes`: each record is a genome of its own, and each amplicon is judged in each.
import { Ungapped } from "../../alignment/records.js";
import { openTable } from "../../formats/io/table.js";
import { TextFile } from "../../formats/io/text-file.js";
import { bedLayout } from "../../formats/read/primer-bed.js";
import { type PrimerSet, readPrimerSet } from "../../formats/read/primer-set.js";
import { readScheme, schemeOf } from "../../formats/read/scheme.js";
import { openReference, type Reference } from "../../genome/reference.js";
import { dimersInPools } from "../../kernel/dimers/pools.js";
import { Kernel } from "../../kernel/runtime/kernel.js";
import type { CheckedPrimer, CheckOptions, CheckResult } from "../../model/check.js";
import { PrimercoverError } from "../../model/errors.js";
import type { CheckInput, PrimersInput, ReferenceInput } from "../../model/input.js";
import { Job } from "../../model/job.js";
import { labelOf } from "../../model/option-table.js";
import { FORMAT_VERSION } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import { basesFrom } from "../../problem/primer-bases.js";
import { describePrimers } from "../../thermo/describe.js";
import { tmRange } from "../../thermo/melting.js";
import { putTailsOn } from "../check/inputs.js";
import { Tubes } from "../check/tubes.js";
import { Layout, type PlacedAmplicon } from "./layout.js";
import { placePrimers } from "./placing.js";
import { type Survey, survey } from "./survey.js";

/** Options that are about one reference, or about products that nobody wants. */
const REFUSED = [
  "background",
  "contig",
  "listProducts",
  "anchor",
  "tmDrop",
  "offTargetLength",
  "circular",
  "coordinates",
  "feature",
  "allowRefMismatch",
] as const;
/** What a design brings along. Its longest product is not among them, as a strain's may be a little longer. */
const INHERITED = [
  "mismatches",
  "exactEnd",
  "dimerLimit",
  "sodium",
  "magnesium",
  "dntp",
  "primerConcentration",
] as const;

/** Where a smaller share of the primers bind anywhere, the fault is with the input and not with the strains. */
const FEW_BIND = 0.1;

/** Primers, and their amplicons where the input says where those lie. */
async function readPlaced(
  kernel: Kernel,
  input: PrimersInput<AnyFile>,
  genomes: Reference,
  settings: Settings,
): Promise<{ set: PrimerSet; amplicons?: PlacedAmplicon[] }> {
  const { job } = kernel;
  const lookUp = basesFrom(kernel, genomes, settings);
  const set = await readPrimerSet(input, "primers", job, settings, lookUp);
  if (set.design) return { set, amplicons: schemeOf(set.design, "primers").amplicons };
  // The file has been read once, and has had its say.
  const quiet = new Job({});
  const file = isFile(input) ? await TextFile.open(toSource(input, "primers"), quiet) : undefined;
  if (!file || !(await openTable(file, bedLayout))) return { set };
  return { set, amplicons: (await readScheme(input as AnyFile, "primers", quiet, settings, lookUp)).amplicons };
}

function describe({ primers }: PrimerSet, layout: Layout, found: Survey, settings: Settings): CheckedPrimer[] {
  const sites = new Map(layout.sequences.map((sequence, at) => [sequence, found.sites[at]]));
  const products = new Map<string, number>();
  for (const { left, right, matches, mismatched } of found.variation.amplicons) {
    for (const name of new Set([...left, ...right]))
      products.set(name, (products.get(name) ?? 0) + matches + mismatched);
  }
  const descriptions = describePrimers(primers, {
    ...settings,
    tail: undefined,
    leftTail: undefined,
    rightTail: undefined,
  });
  return primers.map(({ name, sequence, ...rest }, at) => {
    const counts = { sites: sites.get(sequence) ?? 0, products: products.get(name) ?? 0 };
    return { name, sequence, targets: 0, ...descriptions[at], ...rest, ...counts };
  });
}

export async function checkGenomes(
  input: CheckInput<AnyFile>,
  options: CheckOptions<AnyFile>,
  own: Settings,
): Promise<CheckResult> {
  const given: Record<string, unknown> = { ...options };
  const other =
    (["reference", "targets"] as const).find((name) => input[name] !== undefined) ??
    REFUSED.find((name) => given[name] !== undefined && given[name] !== false);
  if (other) throw new PrimercoverError("UNSUPPORTED", `--genomes cannot be combined with ${labelOf(other)}`);
  const job = new Job(options);
  await job.yield();
  const genomes = new Ungapped(await openReference(input.genomes as ReferenceInput<AnyFile>, "genomes", job));
  return Kernel.use(job, options, async (kernel) => {
    const { set, amplicons } = await readPlaced(kernel, input.primers, genomes, own);
    const rules = Object.fromEntries(
      INHERITED.map((name) => [name, given[name] ?? set.design?.settings[name] ?? own[name]]),
    );
    const settings: Settings = { ...own, ...rules };
    putTailsOn(set, settings, job);
    const layout = new Layout(amplicons ?? (await placePrimers(kernel, genomes, set)), options.maxAmplicon);
    if (layout.amplicons.length === 0) {
      const advice = "Name the primers of a pair alike, such as x_F and x_R, or give a primer.bed";
      throw new PrimercoverError("INVALID_INPUT", `no two of the primers make an amplicon. ${advice}`);
    }
    const found = await survey(kernel, genomes, layout, settings);
    if (found.sites.filter(Boolean).length < FEW_BIND * found.sites.length) {
      job.warnings.push(
        "Hardly any primer binds in any of the genomes. If they have tails, name those with --tail, or --left-tail and --right-tail.",
      );
    }
    const primers = describe(set, layout, found, settings);
    const { counts, strongest, complete } = await dimersInPools(kernel, new Tubes(set, job).members, settings);
    const { tail, leftTail, rightTail } = settings;
    const maxAmplicon = layout.longest.reduce((a, b) => Math.max(a, b));
    return {
      formatVersion: FORMAT_VERSION,
      settings: {
        ...rules,
        maxAmplicon,
        ...(tail && { tail }),
        ...(leftTail && { leftTail }),
        ...(rightTail && { rightTail }),
      } as CheckResult["settings"],
      summary: {
        primerCount: primers.length,
        covered: 0,
        uncovered: 0,
        products: found.variation.amplicons.reduce((sum, { matches, mismatched }) => sum + matches + mismatched, 0),
        tmRange: tmRange(primers, settings),
        extensibleDimers: complete ? counts.reduce((sum, count) => sum + count, 0) : null,
        ...found.summary,
      },
      primers,
      targets: [],
      genomes: found.genomes,
      variation: found.variation,
      dimers: strongest,
      warnings: job.warnings,
      notes: job.notes,
    };
  });
}
