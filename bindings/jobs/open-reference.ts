import { holdReference } from "../genome/held.js";
import { KeptReference } from "../genome/kept.js";
import { openReference } from "../genome/reference.js";
import { Kernel } from "../kernel/runtime/kernel.js";
import type { OpenReference, ReferenceInput } from "../model/input.js";
import { Job, type JobControls } from "../model/job.js";
import { resolveOptions } from "../model/options.js";
import type { Resources } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import { sampleReference } from "../problem/loci.js";

/** Reads, packs and samples a reference. Once this has resolved, its file is not read again. */
export async function runOpenReference(
  input: ReferenceInput<AnyFile>,
  options: Resources & JobControls = {},
): Promise<OpenReference> {
  const { threads, maxMemory, signal, onProgress } = options;
  resolveOptions({ threads, maxMemory, signal, onProgress }, "check");
  const job = new Job(options);
  await job.yield();
  const held = holdReference(await openReference(input, "reference", job), true);
  return Kernel.use(job, { threads, maxMemory }, async (kernel) => {
    await held.load(kernel);
    return new KeptReference(kernel, held, { tables: new Map(), ...(await sampleReference(kernel, held)) });
  });
}
