import type { Kernel } from "../runtime/kernel.js";

/** Two buffers in kernel memory: one for FASTA text, and one for the letters that are sifted from it. */
export class FastaScanner {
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
