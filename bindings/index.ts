// The public API. Under Node a job runs on the calling thread, which it never holds for long; in a browser, in a worker.
import { openInWorker, runInWorker } from "./browser/client.js";
import { JOBS } from "./jobs/index.js";
import type { CheckOptions, CheckResult } from "./model/check.js";
import type { CoverOptions, CoverResult } from "./model/cover.js";
import type {
  CheckInput,
  CoverInput,
  DesignInput,
  DesignOptions,
  OpenReference,
  ReferenceInput,
} from "./model/input.js";
import type { JobControls } from "./model/job.js";
import type { DesignResult } from "./model/result.js";
import type { Resources } from "./model/settings.js";

export * from "./jobs/shared-api.js";

const IN_NODE = typeof globalThis.process?.getBuiltinModule === "function";

/**
 * Chooses the fewest primers that amplify the targets, and verifies every amplicon. Targets that cannot be covered
 * are in the result with their reason. Rejects with a `PrimercoverError`.
 */
export function design(input: DesignInput, options: DesignOptions = {}): Promise<DesignResult> {
  return IN_NODE ? JOBS.design(input, options) : runInWorker("design", input, options);
}

/** Finds what a set of primers amplifies in a whole reference. */
export function check(input: CheckInput, options: CheckOptions = {}): Promise<CheckResult> {
  return IN_NODE ? JOBS.check(input, options) : runInWorker("check", input, options);
}

/** Chooses the fewest primers such that every sequence has a site. */
export function cover(input: CoverInput, options: CoverOptions = {}): Promise<CoverResult> {
  return IN_NODE ? JOBS.cover(input, options) : runInWorker("cover", input, options);
}

/** Reads, packs and surveys a reference once, for any number of calls. Close it to free its memory. */
export function openReference(
  reference: ReferenceInput,
  options: Resources & JobControls = {},
): Promise<OpenReference> {
  return IN_NODE ? JOBS.open({ reference }, options) : openInWorker(reference, options);
}
