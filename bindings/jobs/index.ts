// The jobs as the library calls them. All but `design` are loaded when they are first run.
import type { CheckOptions, CheckResult } from "../model/check.js";
import type { CoverOptions, CoverResult } from "../model/cover.js";
import type { CheckInput, CoverInput, DesignInput } from "../model/input.js";
import type { DesignResult } from "../model/result.js";
import type { DesignOptions } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { runDesign } from "./design/index.js";
import { withDesignFiles } from "./results-as-files.js";

export const JOBS = {
  design: (input: DesignInput<AnyFile>, options: DesignOptions<AnyFile>): Promise<DesignResult> =>
    runDesign(input, withDesignFiles(options)),
  check: async (input: CheckInput<AnyFile>, options: CheckOptions): Promise<CheckResult> =>
    (await import("./check/index.js")).runCheck(withDesignFiles(input), options),
  cover: async (input: CoverInput<AnyFile>, options: CoverOptions<AnyFile>): Promise<CoverResult> =>
    (await import("./cover/index.js")).runCover(input, withDesignFiles(options)),
};
