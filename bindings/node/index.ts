// `primercover/node`: the main entry's functions, with paths allowed wherever they take a file.
import { JOBS } from "../jobs/index.js";
import type { CheckOptions, CheckResult } from "../model/check.js";
import type { CoverOptions, CoverResult } from "../model/cover.js";
import type {
  CheckInput,
  CoverInput,
  DesignInput,
  DesignOptions,
  FileContent,
  OpenReference,
  ReferenceInput,
} from "../model/input.js";
import type { JobControls } from "../model/job.js";
import type { DesignResult } from "../model/result.js";
import type { Resources } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { withPaths } from "./paths.js";

export * from "../jobs/shared-api.js";

/** A file's content, its path, or its `file:` URL. The path may be a pipe's, or "-" for standard input. */
export type FileOrPath = FileContent | string | URL;

/** Chooses the fewest primers that amplify the targets, and verifies every amplicon. */
export function design(input: DesignInput<FileOrPath>, options: DesignOptions<FileOrPath> = {}): Promise<DesignResult> {
  return withPaths(input, options, JOBS.design);
}

/** Finds what a set of primers amplifies in a whole reference. */
export function check(input: CheckInput<FileOrPath>, options: CheckOptions<FileOrPath> = {}): Promise<CheckResult> {
  return withPaths(input, options, JOBS.check);
}

/** Chooses the fewest primers such that every sequence has a site. */
export function cover(input: CoverInput<FileOrPath>, options: CoverOptions<FileOrPath> = {}): Promise<CoverResult> {
  return withPaths(input, options, JOBS.cover);
}

/** Reads, packs and surveys a reference once, for any number of calls. Close it to free its memory. */
export function openReference(
  reference: ReferenceInput<FileOrPath>,
  options: Resources & JobControls = {},
): Promise<OpenReference> {
  return withPaths({ reference }, options, JOBS.open);
}

/** Reads and validates a stored design.json. */
export async function readDesign(file: FileOrPath): Promise<DesignResult> {
  const stored = await import("../formats/read/design.js");
  return withPaths({ design: file }, {}, (opened: { design: AnyFile }) => stored.readDesign(opened.design));
}
