// What bundlers get for a browser: the API of ../index.ts, without a second copy of the engine on the main thread.
import type { CheckOptions, CheckResult } from "../model/check.js";
import type { CoverOptions, CoverResult } from "../model/cover.js";
import type {
  CheckInput,
  CoverInput,
  DesignInput,
  DesignOptions,
  OpenReference,
  ReferenceInput,
} from "../model/input.js";
import type { JobControls } from "../model/job.js";
import type { DesignResult } from "../model/result.js";
import type { Resources } from "../model/settings.js";
import { openInWorker, runInWorker } from "./client.js";

export * from "../jobs/shared-api.js";

export const design = (input: DesignInput, options?: DesignOptions): Promise<DesignResult> =>
  runInWorker("design", input, options);
export const check = (input: CheckInput, options?: CheckOptions): Promise<CheckResult> =>
  runInWorker("check", input, options);
export const cover = (input: CoverInput, options?: CoverOptions): Promise<CoverResult> =>
  runInWorker("cover", input, options);
export const openReference = (reference: ReferenceInput, options?: Resources & JobControls): Promise<OpenReference> =>
  openInWorker(reference, options);
