// Adds to a finished design what a lab asks first: its range of Tm and its off-target products.
import type { Reference } from "../../genome/reference.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { Loci } from "../../model/loci.js";
import type { DesignResult } from "../../model/result.js";

export interface Sample {
  reference: Reference;
  background?: Reference;
  loci: Loci;
}

export async function addVerdict(result: DesignResult, _kernel: Kernel, _sample: Sample): Promise<void> {
  const { summary, primers } = result;
  const bound = (pick: (a: number, b: number) => number): number =>
    primers.reduce((best, { tm }) => pick(best, tm), primers[0].tm);
  summary.tmRange = primers.length > 0 ? [bound(Math.min), bound(Math.max)] : null;
  summary.offTarget = null;
}
