import { BINARY as checked } from "../../bindings/kernel/generated/checked.js";
import { BINARY as plain } from "../../bindings/kernel/generated/plain.js";
import { BINARY as scalar } from "../../bindings/kernel/generated/scalar.js";
import { BINARY as threaded } from "../../bindings/kernel/generated/threaded.js";
import { Kernel } from "../../bindings/kernel/runtime/kernel.js";
import { Job } from "../../bindings/model/job.js";

export const BINARIES = {
  threaded: { base64: threaded, shared: true },
  plain: { base64: plain, shared: false },
  scalar: { base64: scalar, shared: false },
};

/** The plain binary with the kernel's assertions on. It stands in for that where a test names no binary. */
export const CHECKED = { base64: checked, shared: false };

/** Runs `work` on one thread. Workers cannot load TypeScript, so tests of threads go through dist/. */
export function withKernel(work, binary = CHECKED) {
  return Kernel.use(new Job(), { threads: 1, binary }, work);
}
