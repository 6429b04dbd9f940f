import type { PackedSequence } from "../../model/loci.js";
import type { Kernel } from "../runtime/kernel.js";

/** A stretch that is cleared starts at a multiple of this, and a packing step writes this many positions. */
const PACK_STEP = 64;

export function roundToStep(positions: number): number {
  return Math.ceil(positions / PACK_STEP) * PACK_STEP;
}

/** Packed sequence to copy from. A mask that is left out has no bit set. */
export interface PackedPiece {
  basesPtr: number;
  unknownPtr?: number;
  lowercasePtr?: number;
}

/** Writes `count` of the letters or bases at hand, from the one at `done` on, to position `at`. */
export type WritePart = (done: number, count: number, at: number) => void;

/** A packed sequence that is being filled. Each position is written once, unless it is cleared in between. */
export class Packer {
  readonly sequence: PackedSequence;

  constructor(
    private readonly kernel: Kernel,
    length: number,
    lowercase: boolean = false,
  ) {
    const room = roundToStep(length);
    this.sequence = { length, basesPtr: kernel.alloc(room / 4), unknownPtr: kernel.alloc(room / 8) };
    if (lowercase) this.sequence.lowercasePtr = kernel.alloc(room / 8);
  }

  pack(lettersPtr: number, count: number, at: number): void {
    const { basesPtr, unknownPtr, lowercasePtr = 0 } = this.sequence;
    this.kernel.exports.packLetters(lettersPtr, count, basesPtr, unknownPtr, lowercasePtr, at);
  }

  copy(piece: PackedPiece, from: number, count: number, at: number): void {
    const { exports } = this.kernel;
    const { basesPtr, unknownPtr, lowercasePtr } = this.sequence;
    // Twice a position may not fit in 32 bits.
    exports.copyBits(
      piece.basesPtr + (from >>> 2),
      2 * (from & 3),
      basesPtr + 8 * (at >>> 5),
      2 * (at & 31),
      2 * count,
    );
    if (piece.unknownPtr) exports.copyBits(piece.unknownPtr, from, unknownPtr, at, count);
    if (piece.lowercasePtr && lowercasePtr) exports.copyBits(piece.lowercasePtr, from, lowercasePtr, at, count);
  }

  markUnknown(from: number, to: number): void {
    if (to > from) this.kernel.exports.markUnknown(this.sequence.unknownPtr, from, to - from);
  }

  /** Both ends are multiples of `PACK_STEP`. */
  clear(from: number, to: number): void {
    const { basesPtr, unknownPtr, lowercasePtr } = this.sequence;
    this.kernel.clear(basesPtr + from / 4, (to - from) / 4);
    for (const ptr of [unknownPtr, lowercasePtr]) if (ptr) this.kernel.clear(ptr + from / 8, (to - from) / 8);
  }
}

/** Reads single positions of a packed sequence. Like any view, it does not outlive the next allocation. */
export function baseReader(kernel: Kernel, sequence: PackedSequence): (at: number) => string {
  const bases = kernel.u8(sequence.basesPtr, Math.ceil(sequence.length / 4));
  const unknown = kernel.u8(sequence.unknownPtr, Math.ceil(sequence.length / 8));
  return (at) => ((unknown[at >>> 3] >>> (at & 7)) & 1 ? "N" : "ACGT"[(bases[at >>> 2] >>> (2 * (at & 3))) & 3]);
}
