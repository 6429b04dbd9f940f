import type { DuplexTerms } from "../../thermo/duplex-terms.js";
import type { HairpinTerms } from "../../thermo/hairpin-terms.js";
import { NEVER } from "../generated/dimers.js";
import type { Kernel } from "../runtime/kernel.js";

/** Allocates the tables as assembly/dimers/terms.ts reads them. */
export function putTerms(kernel: Kernel, terms: DuplexTerms, hairpin?: HairpinTerms): number {
  const { stack, single, mismatch, end, loop, closing, initiation, worthBulge, worthLoop } = terms;
  const tables = [stack, single, mismatch, end, loop, closing, [initiation, worthBulge, worthLoop]];
  if (hairpin) tables.push(hairpin.dangling3, hairpin.dangling5, hairpin.foot, hairpin.turn, hairpin.special);
  const all = tables.flatMap((table) => [...table]);
  return kernel.put(BigInt64Array.from(all, (term) => (term === Infinity ? NEVER : BigInt(term))));
}
