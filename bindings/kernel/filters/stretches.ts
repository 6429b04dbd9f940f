import { wordOf } from "../../model/dna.js";
import type { Flanks } from "../flanks/flanks.js";
import { createWordSet } from "../lib/word-set.js";
import type { Kernel } from "../runtime/kernel.js";

/** A word has room for this many bases and the bit that tells how many there are. */
const LONGEST_STRETCH = 31;

/** Allocates a `WordSet` of plain sequences of up to `k` bases, or returns 0 where there are none. */
export function putWordSet(kernel: Kernel, k: number, sequences: readonly string[]): number {
  const words = BigUint64Array.from(new Set(sequences), wordOf);
  return words.length === 0 ? 0 : createWordSet(kernel, k, kernel.put(words), words.length);
}

/** Disallows the sites of `targets` whose primers hold any of `stretches`. Use it within `withNarrowedSites`. */
export function banStretches(flanks: Flanks, targets: Uint32Array, stretches: readonly string[]): Promise<void> {
  const { kernel } = flanks;
  const marked = stretches.map((stretch) => `C${stretch.slice(-LONGEST_STRETCH)}`);
  const lengths = marked.reduce((bits, { length }) => bits | (1 << (length - 1)), 0);
  return kernel.scoped(() => {
    const args = [flanks.ptr, putWordSet(kernel, flanks.k, marked), lengths, kernel.put(targets)] as const;
    return kernel.each("banStretches", [...args], flanks.pass(40, targets.length));
  });
}

/** Lets `work` ban sites, and then allows them again. */
export async function withNarrowedSites(flanks: Flanks, work: () => Promise<void>): Promise<void> {
  const { kernel, layout } = flanks;
  const { allowedPtr } = layout;
  await kernel.scoped(async () => {
    const bytes = (flanks.targetCount * layout.stride) / 4;
    layout.allowedPtr = kernel.reserve(bytes);
    kernel.u8(layout.allowedPtr, bytes).set(kernel.u8(allowedPtr, bytes));
    kernel.write("Flanks", flanks.ptr, layout);
    await work();
  });
  layout.allowedPtr = allowedPtr;
  kernel.write("Flanks", flanks.ptr, layout);
}
