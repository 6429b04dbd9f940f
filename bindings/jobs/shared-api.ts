// The part of the public API that needs no kernel, and so is the same in every entry.
import { PrimercoverError } from "../model/errors.js";
import type { FileContent, InputNames } from "../model/input.js";
import type { DesignResult } from "../model/result.js";

export type {
  CheckedPrimer,
  CheckOptions,
  CheckResult,
  CheckSettings,
  CheckSummary,
  NearMiss,
  Product,
} from "../model/check.js";
export type {
  CoverOptions,
  CoverPrimer,
  CoverResult,
  CoverSettings,
  TemplateResult,
  TemplateSite,
} from "../model/cover.js";
export { type ErrorCode, type ErrorPlace, PrimercoverError } from "../model/errors.js";
export type * from "../model/input.js";
export type { DesignOptions, FileOptions } from "../model/input.js";
export type { JobControls, Progress, Stage } from "../model/job.js";
export type { Contig } from "../model/loci.js";
export type {
  Amplicon,
  Checksums,
  Concern,
  CoveredTarget,
  DesignResult,
  Dimer,
  FilterName,
  Method,
  Pool,
  Primer,
  Summary,
  TargetResult,
  TiledRegion,
  TradeOffPoint,
  UncoveredTarget,
} from "../model/result.js";
export type { Algorithm, Resources, Settings } from "../model/settings.js";
export { dimerEnergy, meltingTemperature } from "../thermo/api.js";
export type { Conditions } from "../thermo/nearest-neighbour.js";

/** Reads and validates a stored design.json. */
export async function readDesign(file: FileContent): Promise<DesignResult> {
  return (await import("../formats/read/design.js")).readDesign(file);
}

/**
 * The files that `--out` writes for a design, by name. The report shows `names` as the inputs, and puts them in the
 * command that repeats the design.
 */
export async function resultFiles(result: DesignResult, names: InputNames = {}): Promise<Record<string, string>> {
  if (![result?.primers, result?.targets, result?.coverage].every(Array.isArray)) {
    throw new PrimercoverError("INVALID_INPUT", "resultFiles needs the result of design or of readDesign");
  }
  const files = (await import("../report/files.js")).designFiles(result, names ?? {});
  return Object.fromEntries(files.map(({ name, chunks }) => [name, [...chunks()].join("")]));
}
export type { Alternate, PrimerEnd, RetiredPrimer, Round, TubeChange } from "../model/round.js";
