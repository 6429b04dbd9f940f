// The public API. Under Node a job runs on the calling thread, which it never holds for long; in a browser, in a worker.
import { runInWorker } from "./browser/client.js";
import { runDesign } from "./design.js";
import type { DesignInput } from "./model/input.js";
import type { DesignResult } from "./model/result.js";
import type { DesignOptions } from "./model/settings.js";

export * from "./shared-api.js";

const IN_NODE = typeof globalThis.process?.getBuiltinModule === "function";

/**
 * Chooses the fewest primers that amplify the targets, and verifies every amplicon. Targets that cannot be covered
 * are in the result with their reason. Rejects with a `PrimercoverError`.
 */
export function design(input: DesignInput, options: DesignOptions = {}): Promise<DesignResult> {
  return IN_NODE ? runDesign(input, options) : runInWorker("design", input, options);
}
