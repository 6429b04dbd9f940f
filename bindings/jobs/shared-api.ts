// The part of the public API that needs no kernel, and so is the same in every entry.
import type { FileContent } from "../model/input.js";
import type { DesignResult } from "../model/result.js";

export type { CheckedPrimer, CheckOptions, CheckResult, Product } from "../model/check.js";
export type { CoverOptions, CoverResult } from "../model/cover.js";
export { type ErrorCode, PrimercoverError } from "../model/errors.js";
export type { CheckInput, CoverInput, DesignInput, FileContent, FlankedTarget, Target } from "../model/input.js";
export type { Progress } from "../model/job.js";
export type { Amplicon, DesignResult, Primer, TargetResult } from "../model/result.js";
export type { Algorithm, DesignOptions, Settings } from "../model/settings.js";

/** Reads and validates a stored design.json. */
export async function readDesign(file: FileContent): Promise<DesignResult> {
  return (await import("../formats/read/design.js")).readDesign(file);
}
