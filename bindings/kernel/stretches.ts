import { wordOf } from "../model/dna.js";
import type { Flanks } from "./flanks.js";
import type { Kernel } from "./kernel.js";

/** Allocates a `FilterWordSet` of plain sequences of 1 to 32 bases. */
export function putWordSet(kernel: Kernel, sequences: readonly string[]): number {
  // Mostly empty slots make the usual look-up, a miss, one well-predicted branch.
  const slotBits = Math.ceil(Math.log2(Math.max(2 * sequences.length, Math.min(16 * sequences.length, 2 ** 16), 2)));
  const set = kernel.struct("FilterWordSet", { shift: 32 - slotBits, slotsPtr: kernel.alloc(16 * 2 ** slotBits) });
  const mark = kernel.mark();
  const wordsPtr = kernel.put(BigUint64Array.from(sequences, wordOf));
  const lengthsPtr = kernel.put(Uint8Array.from(sequences, ({ length }) => length));
  kernel.exports.addWords(set, wordsPtr, lengthsPtr, sequences.length);
  kernel.release(mark);
  return set;
}

/** Disallows the sites of `targets` whose primers hold any of `stretches`. Use it within `withNarrowedSites`. */
export function banStretches(flanks: Flanks, targets: Uint32Array, stretches: readonly string[]): Promise<void> {
  const { kernel } = flanks;
  return kernel.scoped(() =>
    kernel.each(
      "banStretches",
      [flanks.ptr, putWordSet(kernel, stretches), kernel.put(targets)],
      flanks.pass(40, targets.length),
    ),
  );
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
