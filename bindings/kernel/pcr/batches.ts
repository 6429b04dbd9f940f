import type { PackedSequence } from "../../model/loci.js";
import type { Kernel } from "../runtime/kernel.js";
import { type PackedPiece, Packer, type WritePart } from "../sequence/packer.js";

/** Positions that are worked on at a time. */
export const BATCH: number = 2 ** 22;
/** Positions that can be read on either side of those: more than the longest primer and a seed. */
const MARGIN = 256;
const ROOM = BATCH + 2 * MARGIN;

/** Works on positions `first` to `stop - 1` of the batch, whose position 0 is `origin` of the whole. */
export type TakeBatch = (first: number, stop: number, origin: number) => Promise<void>;

/** An endless packed sequence, of which one batch at a time is in memory. Appending waits only where one has filled. */
export class Batches {
  /** Positions that have been appended. */
  length: number = 0;
  readonly sequence: PackedSequence;
  take!: TakeBatch;
  private origin: number = -MARGIN;
  private readonly packer: Packer;

  constructor(kernel: Kernel) {
    this.packer = new Packer(kernel, ROOM + 2 * MARGIN);
    this.sequence = this.packer.sequence;
    this.packer.markUnknown(0, MARGIN);
  }

  /** Forgets the sequence so far. */
  reset(): void {
    if (this.length > 0) this.packer.clear(0, ROOM + 2 * MARGIN);
    this.packer.markUnknown(0, MARGIN);
    this.length = 0;
    this.origin = -MARGIN;
  }

  letters(lettersPtr: number, count: number): void | Promise<void> {
    return this.append(0, count, (done, taken, at) => this.packer.pack(lettersPtr + done, taken, at));
  }

  packed(piece: PackedPiece, from: number, count: number): void | Promise<void> {
    return this.append(0, count, (done, taken, at) => this.packer.copy(piece, from + done, taken, at));
  }

  /** Appends one unknown position, which no site can cross. */
  gap(): void | Promise<void> {
    return this.append(0, 1, (_, taken, at) => this.packer.markUnknown(at, at + taken));
  }

  /** Works on what is left. Unknown positions follow it. */
  async finish(): Promise<void> {
    const stop = this.length - this.origin;
    this.packer.markUnknown(stop, stop + MARGIN);
    await this.take(MARGIN, stop, this.origin);
  }

  private append(done: number, count: number, write: WritePart): void | Promise<void> {
    const at = this.length - this.origin;
    const taken = Math.min(count - done, ROOM - at);
    write(done, taken, at);
    this.length += taken;
    if (done + taken < count) return this.next().then(() => this.append(done + taken, count, write));
  }

  private async next(): Promise<void> {
    const { packer } = this;
    await this.take(MARGIN, MARGIN + BATCH, this.origin);
    packer.clear(0, BATCH);
    packer.copy(this.sequence, BATCH, 2 * MARGIN, 0);
    packer.clear(BATCH, ROOM);
    this.origin += BATCH;
  }
}
