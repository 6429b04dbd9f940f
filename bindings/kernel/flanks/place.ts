import { wordOf } from "../../model/dna.js";
import type { Placements } from "../../model/sites.js";
import { PLACING_BYTES } from "../generated/flanks.js";
import { createWordSet } from "../lib/word-set.js";
import type { Flanks } from "./flanks.js";

/** Where plain primers of the flanks' own length bind each target, without mismatches. */
export function placePrimers(
  flanks: Flanks,
  primers: readonly string[],
  sites: "allowed" | "clean" = "allowed",
): Promise<Placements> {
  const { kernel, targetCount, layout } = flanks;
  return kernel.scoped(async () => {
    const out = {
      primerPtr: kernel.reserve(8 * targetCount),
      reachPtr: kernel.reserve(4 * targetCount),
      needsPtr: kernel.reserve(4 * targetCount),
    };
    const placingPtr = kernel.struct("Placing", {
      ...out,
      flanks: flanks.ptr,
      primers: createWordSet(kernel, flanks.k, kernel.put(BigUint64Array.from(primers, wordOf)), primers.length),
      maskPtr: layout[`${sites}Ptr`],
      scratchPtr: kernel.reserve(PLACING_BYTES * layout.stride * kernel.threads),
    });
    await kernel.each("placeWords", [placingPtr], flanks.pass(0.7));
    return {
      primer: kernel.i32(out.primerPtr, 2 * targetCount).slice(),
      reach: kernel.u16(out.reachPtr, 2 * targetCount).slice(),
      needs: kernel.u32(out.needsPtr, targetCount).slice(),
    };
  });
}

/** For each flank, the reach of the nearest site of a kept primer, or the budget where it has none. */
export async function keptReach(flanks: Flanks, kept: readonly string[]): Promise<Uint16Array> {
  if (kept.length > 0) return (await placePrimers(flanks, kept)).reach;
  const reach = new Uint16Array(2 * flanks.targetCount);
  for (let flank = 0; flank < reach.length; flank++) reach[flank] = flanks.budgets[flank >> 1];
  return reach;
}
