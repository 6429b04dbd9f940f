import type { ReferenceSample } from "../../model/loci.js";
import type { Kernel } from "../runtime/kernel.js";

const MOST_TABLES = 8;

/**
 * Returns a pointer to a table of `bytes` that depends only on a sample and a `key`, or 0. It comes from `make`, unless
 * the sample is one that outlives jobs and an earlier job has made it.
 */
export async function sampleTable(
  kernel: Kernel,
  { tables }: ReferenceSample,
  key: string,
  bytes: number,
  make: () => Promise<number>,
): Promise<number> {
  const kept = tables?.get(key);
  if (kept) return kept.length > 0 ? kernel.put(kept) : 0;
  const ptr = await make();
  tables?.set(key, kernel.u8(ptr, ptr ? bytes : 0).slice());
  if (tables && tables.size > MOST_TABLES) tables.delete(tables.keys().next().value as string);
  return ptr;
}
