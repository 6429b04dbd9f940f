import type { Conditions } from "../../thermo/nearest-neighbour.js";
import { putFoldings } from "../dimers/hairpins.js";
import type { Kernel } from "../runtime/kernel.js";

const LONGEST = 32;

/** Gives the Tm of a candidate's hairpin at once, for callers that cannot tell beforehand which they will ask about. */
export function hairpinTester(kernel: Kernel, conditions: Conditions): (sequence: string) => number {
  const foldingsPtr = putFoldings(kernel, conditions, LONGEST, LONGEST);
  const [lettersPtr, startsPtr, outPtr] = [kernel.reserve(LONGEST), kernel.alloc(8), kernel.reserve(8)];
  return (sequence) => {
    const letters = kernel.u8(lettersPtr, LONGEST);
    for (let at = 0; at < sequence.length; at++) letters[at] = sequence.charCodeAt(at);
    kernel.u32(startsPtr, 2)[1] = sequence.length;
    kernel.exports.foldOligos(foldingsPtr, lettersPtr, startsPtr, outPtr, outPtr + 4, 0, 1, 0);
    return kernel.f32(outPtr, 2)[1];
  };
}
