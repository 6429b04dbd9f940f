// The jobs as the library calls them. All but `design` are loaded when they are first run.
import type { CheckOptions, CheckResult } from "../model/check.js";
import type { CoverOptions, CoverResult } from "../model/cover.js";
import type { CheckInput, CoverInput } from "../model/input.js";
import type { AnyFile } from "../model/source.js";
import { runDesign } from "./design/index.js";

export const JOBS = {
  design: runDesign,
  check: async (input: CheckInput<AnyFile>, options: CheckOptions<AnyFile>): Promise<CheckResult> =>
    (await import("./check/index.js")).runCheck(input, options),
  cover: async (input: CoverInput<AnyFile>, options: CoverOptions<AnyFile>): Promise<CoverResult> =>
    (await import("./cover/index.js")).runCover(input, options),
};
