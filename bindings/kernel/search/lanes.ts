import type { Kernel } from "../runtime/kernel.js";
import { Bounder } from "./bounder.js";
import type { Walker } from "./walker.js";

/** Advances each lane by `work` units of effort, about a nanosecond each, on as many threads as there are. */
export function advanceLanes(kernel: Kernel, lanes: readonly (Walker | Bounder)[], work: number): Promise<void> {
  const pointers = Uint32Array.from(lanes.flatMap((lane) => (lane instanceof Bounder ? [0, lane.ptr] : [lane.ptr, 0])));
  return kernel.scoped(() =>
    kernel.each("advanceLanes", [kernel.put(pointers), work], { count: lanes.length, cost: work }),
  );
}
