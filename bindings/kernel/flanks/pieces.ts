import type { Kernel } from "../runtime/kernel.js";
import { Flanks } from "./flanks.js";

/** A stretch of sequence, to be searched in one direction. */
export interface Piece {
  /** ASCII, in either case. */
  letters: Uint8Array;
  reverse: boolean;
}

const UNKNOWN = 4;
const CODES = Uint8Array.from({ length: 256 }, (_, letter) => "ACGT".indexOf(String.fromCharCode(letter & ~32)) & 7);

/**
 * Packs piece i as the left flank of a target i that has no right flank, so that the filters and the searches work
 * on it as they are. Reach counts from the end that the primers point to.
 */
export async function packPieces(kernel: Kernel, k: number, pieces: readonly Piece[]): Promise<Flanks> {
  const budgets = Uint16Array.from(pieces, ({ letters }) => (letters.length < k ? 0 : letters.length + k));
  const flanks = new Flanks(kernel, k, budgets);
  const { stride, basesPtr, cleanPtr } = flanks.layout;
  for (const [index, { letters, reverse }] of pieces.entries()) {
    const bases = kernel.u8(basesPtr + (index * stride) / 2, stride / 4);
    const clean = kernel.u8(cleanPtr + (index * stride) / 4, stride / 8);
    for (let at = 0, known = 0; at < letters.length; at++) {
      const code = CODES[letters[reverse ? at : letters.length - 1 - at]];
      bases[at >> 2] |= ((reverse ? ~code : code) & 3) << (2 * (at & 3));
      known = code < UNKNOWN ? known + 1 : 0;
      if (known >= k) clean[(at - k + 1) >> 3] |= 1 << ((at - k + 1) & 7);
    }
    await kernel.job.yield();
  }
  return flanks;
}
