import { openReference } from "../../genome/reference.js";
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
import { chosenContigs, locateTargets, readPrimerSet } from "./inputs.js";
import { Assay } from "./result.js";

type Resolved = Settings & CheckSettings & { listProducts: boolean };

/** What a design.json brings along, unless the options say otherwise. */
const INHERITED = [
  "maxAmplicon",
  "mismatches",
  "exactEnd",
  "circular",
  "dimerLimit",
  "sodium",
  "magnesium",
  "dntp",
  "primerConcentration",
] as const;
const REPORTED = [...INHERITED, "alias", "coordinates", "allowRefMismatch", "contig"] as const;

function resolve(options: CheckOptions): Resolved {
  return resolveOptions(options, "check", CHECK_OPTIONS) as Resolved;
}

function inherit(options: CheckOptions, own: Resolved, { settings }: DesignResult, job: Job): Resolved {
  const exact = (options.mismatches ?? settings.mismatches ?? 0) === 0;
  const taken = INHERITED.filter(
    (name) =>
      options[name] === undefined && (settings[name] ?? own[name]) !== own[name] && !(exact && name === "exactEnd"),
  );
  const flags = taken.map((name) => (settings[name] === true ? flagOf(name) : `${flagOf(name)} ${settings[name]}`));
  if (taken.length > 0) job.notes.push(`Taken from the design: ${flags.join(", ")}.`);
  return resolve({ ...options, ...Object.fromEntries(taken.map((name) => [name, settings[name]])) });
}

export async function runCheck(input: CheckInput<AnyFile>, options: CheckOptions = {}): Promise<CheckResult> {
  const own = resolve(options);
  if (!isRecord(input) || input.reference === undefined || input.primers === undefined) {
    throw new PrimercoverError("INVALID_INPUT", "check needs a reference and primers");
  }
  const job = new Job(options);
  await job.yield();
  const reference = await openReference(input.reference, "reference", job);
  const { primers, design } = await readPrimerSet(input.primers, job);
  const settings = design ? inherit(options, own, design, job) : own;
  return Kernel.use(job, options, async (kernel) => {
    const loci = await locateTargets(kernel, reference, { targets: input.targets, design }, settings);
    const only = await chosenContigs(kernel, reference, settings);
    const assay = new Assay(primers, loci, settings, { design, only: only?.names }, job);
    const tally = await countProducts(kernel, reference, assay.experiment, { ...settings, only });
    const reported = REPORTED.filter((name) => settings[name] !== undefined).map((name) => [name, settings[name]]);
    return {
      formatVersion: FORMAT_VERSION,
      settings: Object.fromEntries(reported),
      ...(await assay.result(tally)),
      warnings: job.warnings,
      notes: job.notes,
    };
  });
}
