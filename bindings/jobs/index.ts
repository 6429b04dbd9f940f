// The jobs as the library calls them. All but `design` are loaded when they are first run.
import type { CheckOptions, CheckResult } from "../model/check.js";
import type { CoverOptions, CoverResult } from "../model/cover.js";
import { PrimercoverError } from "../model/errors.js";
import type { CheckInput, CoverInput, OpenReference, ReferenceInput } from "../model/input.js";
import type { JobControls } from "../model/job.js";
import { isRecord, resolveOptions } from "../model/options.js";
import type { Resources } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { runDesign } from "./design/index.js";

const OPEN_OPTIONS = ["threads", "maxMemory", "signal", "onProgress"];

async function open(
  input: { reference: ReferenceInput<AnyFile> },
  options: Resources & JobControls,
): Promise<OpenReference> {
  const stray = Object.keys(isRecord(options) ? options : {}).find((name) => !OPEN_OPTIONS.includes(name));
  if (stray) throw new PrimercoverError("INVALID_OPTION", `openReference has no option ${JSON.stringify(stray)}`);
  resolveOptions(options, "design");
  return (await import("./open-reference.js")).runOpenReference(input.reference, options);
}

export const JOBS = {
  design: runDesign,
  check: async (input: CheckInput<AnyFile>, options: CheckOptions<AnyFile>): Promise<CheckResult> =>
    (await import("./check/index.js")).runCheck(input, options),
  cover: async (input: CoverInput<AnyFile>, options: CoverOptions<AnyFile>): Promise<CoverResult> =>
    (await import("./cover/index.js")).runCover(input, options),
  open,
};
