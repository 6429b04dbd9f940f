// The object behind the public `openReference`: a held reference and its sample, which any number of jobs may share,
// since none changes them.
import type { Kernel } from "../kernel/runtime/kernel.js";
import { PrimercoverError } from "../model/errors.js";
import type { OpenReference } from "../model/input.js";
import type { Job } from "../model/job.js";
import type { ReferenceSample } from "../model/loci.js";
import type { HeldReference } from "./held.js";
import type { Reference } from "./sink.js";

/** Copies a sample out of the kernel, and returns the function that copies it into any other. */
function keepSample(first: Kernel, { sequence, tables }: ReferenceSample): (kernel: Kernel) => ReferenceSample {
  const { length } = sequence;
  const bases = first.u8(sequence.basesPtr, 16 * Math.ceil(length / 64)).slice();
  const unknown = first.u8(sequence.unknownPtr, bases.length / 2).slice();
  return (kernel) => ({ sequence: { length, basesPtr: kernel.put(bases), unknownPtr: kernel.put(unknown) }, tables });
}

export class KeptReference implements OpenReference {
  readonly name: string;
  #held?: HeldReference;
  /** From reading it. Each job that uses it would have had them. */
  readonly #warnings: readonly string[];

  /** `held` has been loaded. */
  constructor(kernel: Kernel, held: HeldReference, sample: ReferenceSample) {
    this.name = held.name;
    this.#held = held;
    this.#warnings = [...kernel.job.warnings];
    held.sample = keepSample(kernel, sample);
  }

  /** Jobs that are running keep what they were lent. */
  async close(): Promise<void> {
    this.#held = undefined;
  }

  lend(job: Job): Reference {
    if (!this.#held) {
      throw new PrimercoverError("INVALID_INPUT", "it has been closed. Open it again to use it", { file: this.name });
    }
    job.warnings.push(...this.#warnings.filter((warning) => !job.warnings.includes(warning)));
    return this.#held;
  }
}
