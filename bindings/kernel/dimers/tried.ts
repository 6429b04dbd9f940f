import type { Kernel } from "../runtime/kernel.js";

/** Allocates a `TriedPairs` for this many oligos, of which `columns` may be tried against, in at most `bytes`. */
export function putTriedPairs(kernel: Kernel, oligos: number, columns: number, bytes: number): number {
  const rowBytes = 64 * Math.ceil((columns + 1) / 512);
  const size = rowBytes * Math.max(1, Math.min(oligos, Math.floor(bytes / rowBytes)));
  const rowsPtr = kernel.reserve(size);
  return kernel.struct("TriedPairs", {
    placesPtr: kernel.alloc(8 * oligos),
    oligos,
    rowsPtr,
    rowsEnd: rowsPtr + size,
    rowBytes,
  });
}
