import { readPrimerSet } from "../../formats/read/primer-set.js";
import { PrimaryAssembly } from "../../genome/haplotypes.js";
import { openReference, type Reference } from "../../genome/reference.js";
import { dimersInPools } from "../../kernel/dimers/pools.js";
import { Kernel } from "../../kernel/runtime/kernel.js";
import { CHECK_OPTIONS, type CheckOptions, type CheckResult, type CheckSettings } from "../../model/check.js";
import { PrimercoverError } from "../../model/errors.js";
import type { CheckInput } from "../../model/input.js";
import { Job } from "../../model/job.js";
import { flagOf } from "../../model/option-table.js";
import { isRecord, resolveOptions } from "../../model/options.js";
import { type DesignResult, FORMAT_VERSION } from "../../model/result.js";
import type { Settings } from "../../model/settings.js";
import type { AnyFile } from "../../model/source.js";
import { countProducts } from "../../pcr/index.js";
import { noteSexChromosomes } from "../../pcr/sex-chromosomes.js";
import { basesFrom } from "../../problem/primer-bases.js";
import { chosenContigs, includeHomesOf, locateTargets, putTailsOn } from "./inputs.js";
import { addNearMisses } from "./near-misses.js";
import { Assay } from "./result.js";
import { Sightings } from "./sightings.js";
import { Tubes } from "./tubes.js";

type Resolved = Settings & CheckSettings & { listProducts: boolean };

/** What a design.json brings along, unless the options say otherwise. */
const INHERITED = [
  "maxAmplicon",
  "mismatches",
  "exactEnd",
  "anchor",
  "tmDrop",
  "offTargetLength",
  "circular",
  "dimerLimit",
  "sodium",
  "magnesium",
  "dntp",
  "primerConcentration",
] as const;
const REPORTED = [
  ...INHERITED,
  "alias",
  "coordinates",
  "allowRefMismatch",
  "contig",
  "tail",
  "leftTail",
  "rightTail",
  "primerColumns",
  "feature",
] as const;
/** Sites of each primer that are kept, to explain a pair that makes no product. */
const MOST_SIGHTINGS = 512;

function resolve(options: CheckOptions<AnyFile>): Resolved {
  return resolveOptions(options, "check", CHECK_OPTIONS) as Resolved;
}

function inherit(
  options: CheckOptions<AnyFile>,
  own: Resolved,
  { settings, summary }: DesignResult,
  job: Job,
): Resolved {
  const exact = (options.mismatches ?? settings.mismatches ?? 0) === 0;
  // A longer -L is meant for off-target products too.
  const outgrown = (options.maxAmplicon ?? 0) > (settings.offTargetLength ?? Infinity);
  // As in a design, --anchor and --mismatches name a rule of their own.
  const ruled = options.anchor !== undefined || Boolean(options.mismatches);
  const moot = (name: string) =>
    (exact && name === "exactEnd") || (outgrown && name === "offTargetLength") || (ruled && name === "tmDrop");
  const taken = INHERITED.filter(
    (name) => options[name] === undefined && (settings[name] ?? own[name]) !== own[name] && !moot(name),
  );
  if (summary.backgroundProducts !== undefined && options.background === undefined) {
    job.notes.push("The design also counted products in a background; give --background to count them here.");
  }
  const flags = taken.map((name) => (settings[name] === true ? flagOf(name) : `${flagOf(name)} ${settings[name]}`));
  if (taken.length > 0) job.notes.push(`Taken from the design: ${flags.join(", ")}.`);
  return resolve({ ...options, ...Object.fromEntries(taken.map((name) => [name, settings[name]])) });
}

/** A target that its design left out by choice is not expected to have a product. */
function markLeftOut({ targets, summary }: CheckResult, design: DesignResult): void {
  for (const [at, target] of targets.entries()) {
    const planned = design.targets[at];
    if (target.status !== "uncovered" || planned.status !== "uncovered" || !planned.leftOut) continue;
    Object.assign(target, { reason: planned.reason, leftOut: true });
    summary.leftOut = (summary.leftOut ?? 0) + 1;
  }
}

export async function runCheck(input: CheckInput<AnyFile>, options: CheckOptions<AnyFile> = {}): Promise<CheckResult> {
  const own = resolve(options);
  if (isRecord(input) && input.genomes !== undefined && input.primers !== undefined)
    return (await import("../genomes/check.js")).checkGenomes(input, options, own);
  if (!isRecord(input) || input.reference === undefined || input.primers === undefined) {
    throw new PrimercoverError("INVALID_INPUT", "check needs a reference and primers");
  }
  const job = new Job(options);
  await job.yield();
  const reference = await openReference(input.reference, "reference", job);
  const other = options.background;
  const background = other === undefined ? undefined : await openReference(other, "background", job);
  return Kernel.use(job, options, async (kernel) => {
    const set = await readPrimerSet(input.primers, "primers", job, own, basesFrom(kernel, reference, own));
    const { design } = set;
    const settings = design ? inherit(options, own, design, job) : own;
    putTailsOn(set, settings, job);
    const loci = await locateTargets(kernel, reference, { targets: input.targets, design }, settings);
    const rules = { ...settings, only: await chosenContigs(kernel, reference, settings) };
    const tubes = new Tubes(set, job);
    const assay = new Assay(tubes, loci, settings, rules.only?.names);
    const { experiment } = assay;
    if (!assay.judged && !background && settings.offTargetLength !== undefined) {
      job.warnings.push(
        "--off-target-length has no effect without --targets or --background; -L sets the longest product.",
      );
    }
    const stage = "checking";
    const sightings = new Sightings(experiment.primers, MOST_SIGHTINGS);
    const count = (template: Reference) =>
      countProducts(kernel, template, { ...experiment, hold: true, watch: sightings.watch }, { ...rules, stage });
    const primary = new PrimaryAssembly(reference, experiment.targets.keys(), job);
    let tally = await count(rules.only ? reference : primary);
    const lost = experiment.primers.filter((_, at) => tally.sites[at] === 0);
    if (await includeHomesOf(lost, kernel, reference, primary, settings)) tally = await count(primary);
    const untargeted = { ...experiment, offTargetLength: settings.offTargetLength, targets: new Map() };
    const foreign = background && (await countProducts(kernel, background, untargeted, { ...settings, stage }));
    const { counts, strongest, complete } = await dimersInPools(kernel, tubes.members, settings);
    const reported = REPORTED.filter((name) => settings[name] !== undefined).map((name) => [name, settings[name]]);
    const result: CheckResult = {
      formatVersion: FORMAT_VERSION,
      settings: Object.fromEntries(reported),
      ...assay.result({ reference: tally, background: foreign, dimers: counts, allDimers: complete }),
      dimers: strongest,
      warnings: job.warnings,
      notes: job.notes,
    };
    if (loci && design && input.targets === undefined) markLeftOut(result, design);
    noteSexChromosomes(result, job);
    if (settings.listProducts) {
      const { listProducts } = await import("./listing.js");
      Object.assign(
        result,
        await listProducts(kernel, assay, [reference, tally], background && foreign && [background, foreign], settings),
      );
    }
    const several = !rules.only && primary.leftOut.length === 0 && (await reference.contigs(kernel)).length > 1;
    if (several && (await (await import("../genomes/alike.js")).warnOfGenomes(kernel, reference, set, settings)))
      return result;
    // A design's primers are not expected to bind in another organism.
    if (loci || !design) await addNearMisses(result, kernel, reference, { tubes, tally, sightings }, rules);
    return result;
  });
}
