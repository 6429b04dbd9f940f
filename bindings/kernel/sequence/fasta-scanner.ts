import type { Source } from "../../model/source.js";
import type { Kernel } from "../runtime/kernel.js";
import type { PackedPiece } from "./packer.js";

const IN_NODE = Boolean(globalThis.process?.versions?.node);
/** Node makes reads of this size on its own threads. A file of many such is read this many ahead. */
const READ_BYTES = 2 ** 20;
const READS_AHEAD = 4;
const FEWEST_READS = 8;

/** Two buffers in kernel memory: one for FASTA text, and one for the letters or packed bases that are taken from it. */
export class FastaScanner {
  /** Small enough for both buffers to stay in cache; in a browser, large enough to hide the cost of a read. */
  capacity: number = IN_NODE ? 2 ** 17 : 2 ** 22;
  lettersPtr: number;
  /** What the last `pack` found. It lies where the letters would. */
  piece!: PackedPiece;
  /** How many letters the last `sift` or `pack` found. */
  count: number = 0;
  /** Newlines that all their calls have passed. */
  newlines: number = 0;
  private textPtr: number;
  private readonly tallyPtr: number;
  private readonly encoder: TextEncoder = new TextEncoder();
  private encoded?: Uint8Array;
  private textView: Uint8Array = new Uint8Array();
  private tally: Uint32Array = new Uint32Array();

  constructor(private readonly kernel: Kernel) {
    this.textPtr = kernel.reserve(this.capacity);
    this.lettersPtr = kernel.reserve(this.capacity);
    this.tallyPtr = kernel.reserve(24);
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
    return this.stoppedAt(kernel.exports.siftLetters(textPtr + from, textPtr + to, this.lettersPtr, this.tallyPtr));
  }

  /** Packs `text` from `from` on, for as long as it is plain lines and not near `to`. Returns where it stopped. */
  pack(from: number, to: number, cased: boolean): number {
    const { kernel, textPtr, lettersPtr: basesPtr } = this;
    const lowercasePtr = cased ? basesPtr + this.capacity / 2 : 0;
    this.piece = { basesPtr, lowercasePtr };
    return this.stoppedAt(
      kernel.exports.packLines(textPtr + from, textPtr + to, basesPtr, lowercasePtr, this.tallyPtr),
    );
  }

  /** Makes `text` hold one piece of a file after another, and yields the size of each. */
  async *read(source: Source): AsyncIterable<number> {
    const { kernel, capacity } = this;
    // Only shared memory stays where it is when it grows, and only that has threads.
    if (!IN_NODE || kernel.threads === 1 || Math.min(source.size, kernel.spare / 4) < FEWEST_READS * READ_BYTES) {
      for (let offset = 0; offset < source.size; offset += capacity) yield await source.readInto(this.text, offset);
      return;
    }
    this.capacity = READ_BYTES;
    this.lettersPtr = kernel.reserve(READ_BYTES);
    const reads: Promise<number>[] = [];
    const start = (ptr: number, offset: number): void => {
      const read = source.readInto(kernel.u8(ptr, READ_BYTES), offset);
      // A failure is reported when its piece is asked for.
      read.catch(() => {});
      reads.push(read);
    };
    const ptrs = Array.from({ length: READS_AHEAD }, () => kernel.reserve(READ_BYTES));
    for (const [at, ptr] of ptrs.entries()) start(ptr, at * READ_BYTES);
    try {
      for (let turn = 0; turn * READ_BYTES < source.size; turn++) {
        const ptr = ptrs[turn % READS_AHEAD];
        const size = await (reads.shift() as Promise<number>);
        this.textPtr = ptr;
        this.textView = kernel.u8(ptr, READ_BYTES);
        yield size;
        start(ptr, (turn + READS_AHEAD) * READ_BYTES);
      }
    } finally {
      // The memory is about to be another's.
      await Promise.allSettled(reads);
    }
  }

  private stoppedAt(stopPtr: number): number {
    if (this.tally.length === 0) this.tally = this.kernel.u32(this.tallyPtr, 2);
    this.count = this.tally[0];
    this.newlines += this.tally[1];
    return (stopPtr >>> 0) - this.textPtr;
  }
}
