import type { PackedSequence } from "../model/loci.js";
import type { Kernel } from "./kernel.js";

/** A stretch that is cleared starts at a multiple of this, and a packing step writes this many positions. */
export const PACK_STEP = 64;

export function roundToStep(positions: number): number {
  return Math.ceil(positions / PACK_STEP) * PACK_STEP;
}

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

/** Two buffers in kernel memory: one for FASTA text, and one for the letters that are sifted from it. */
export class Sieve {
  /** Small enough for both buffers to stay in cache; in a browser, large enough to hide the cost of a read. */
  readonly capacity: number = globalThis.process?.versions?.node ? 2 ** 17 : 2 ** 22;
  readonly lettersPtr: number;
  /** How many letters the last `sift` found. */
  count: number = 0;
  /** Newlines that all calls of `sift` have passed. */
  newlines: number = 0;
  private readonly textPtr: number;
  private readonly tallyPtr: number;
  private readonly encoder: TextEncoder = new TextEncoder();
  private encoded?: Uint8Array;
  private textView: Uint8Array = new Uint8Array();
  private tally: Uint32Array = new Uint32Array();

  constructor(private readonly kernel: Kernel) {
    this.textPtr = kernel.reserve(this.capacity);
    this.lettersPtr = kernel.reserve(this.capacity);
    this.tallyPtr = kernel.reserve(8);
  }

  get text(): Uint8Array {
    if (this.textView.length === 0) this.textView = this.kernel.u8(this.textPtr, this.capacity);
    return this.textView;
  }

  /** Fills `text` with as much of a string as fits. */
  encode(string: string): { read: number; written: number } {
    // Some browsers refuse to encode into shared memory.
    this.encoded ??= new Uint8Array(this.capacity);
    const sizes = this.encoder.encodeInto(string, this.encoded);
    this.text.set(this.encoded.subarray(0, sizes.written));
    return sizes;
  }

  /** Sifts `text` from `from` to `to`, or to the first byte that is no base or white space. Returns where it stopped. */
  sift(from: number, to: number): number {
    const { kernel, textPtr } = this;
    const stopPtr = kernel.exports.siftLetters(textPtr + from, textPtr + to, this.lettersPtr, this.tallyPtr);
    if (this.tally.length === 0) this.tally = kernel.u32(this.tallyPtr, 2);
    this.count = this.tally[0];
    this.newlines += this.tally[1];
    return (stopPtr >>> 0) - textPtr;
  }
}
