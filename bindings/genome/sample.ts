// The sample in which repeats are counted. The contigs are joined, with an unknown base after each, and cut into
// blocks; a reservoir sample keeps some of these. It depends only on the sequences and their order, so a stream
// and an index give the same bits. A reference that fits is kept whole and unbroken. Alternate haplotypes are left out.

import type { Kernel } from "../kernel/runtime/kernel.js";
import { type PackedPiece, Packer, type WritePart } from "../kernel/sequence/packer.js";
import type { Contig, ReferenceSample } from "../model/loci.js";
import { seededRandom } from "../model/random.js";
import { laterAlternates } from "./haplotypes.js";
import type { Sink, Span } from "./sink.js";

/** A quarter of a bgzip block: smaller ones would spread better, but each costs the inflating of a whole one. */
const BLOCK = 2 ** 14;
const SLOTS = 512;

/** The slot that a block takes from an earlier one, or a number past the last slot. */
function slotOf(block: number): number {
  return block < SLOTS ? block : Math.floor(seededRandom(block)() * (block + 1));
}

export class Sampler implements Sink {
  readonly demand: number = SLOTS * BLOCK;
  private readonly packer: Packer;
  /** The block that each slot holds, or -1. */
  private readonly held: Float64Array = new Float64Array(SLOTS).fill(-1);
  /** Where the contigs are known, the blocks that will stay, ascending. */
  private keepers?: Float64Array;
  private nextKeeper: number = 0;
  /** Where the open contig starts in the joined sequence. */
  private origin: number = 0;
  private block: number = -1;
  private slot: number = SLOTS;
  private isAlternate: (name: string) => boolean = laterAlternates();
  private skipped: boolean = false;

  constructor(kernel: Kernel) {
    this.packer = new Packer(kernel, SLOTS * BLOCK);
  }

  start(contigs?: readonly Contig[]): void {
    if (this.block >= 0) this.packer.clear(0, SLOTS * BLOCK);
    this.held.fill(-1);
    this.origin = this.nextKeeper = 0;
    this.block = -1;
    this.keepers = undefined;
    this.isAlternate = laterAlternates();
    if (!contigs) return;
    const skips = laterAlternates();
    const blocks = Math.ceil(
      contigs.reduce((sum, { name, length }) => sum + (skips(name) ? 0 : length + 1), 0) / BLOCK,
    );
    const keepers = new Float64Array(Math.min(SLOTS, blocks));
    for (let block = 0; block < blocks; block++) {
      const slot = slotOf(block);
      if (slot < SLOTS) keepers[slot] = block;
    }
    this.keepers = keepers.sort();
  }

  open(name: string): void {
    this.skipped = this.isAlternate(name);
  }

  wanted(length: number): Span[] {
    if (this.skipped) return [];
    const { keepers = [], origin } = this;
    const spans: Span[] = [];
    while ((keepers[this.nextKeeper] + 1) * BLOCK <= origin) this.nextKeeper++;
    for (let at = this.nextKeeper; keepers[at] * BLOCK < origin + length; at++) {
      spans.push([keepers[at] * BLOCK - origin, (keepers[at] + 1) * BLOCK - origin]);
    }
    return spans;
  }

  letters(lettersPtr: number, position: number, count: number): void {
    this.fill(position, count, (done, taken, at) => this.packer.pack(lettersPtr + done, taken, at));
  }

  packed(piece: PackedPiece, from: number, position: number, count: number): void {
    this.fill(position, count, (done, taken, at) => this.packer.copy(piece, from + done, taken, at));
  }

  close(length: number): void {
    if (this.skipped) return;
    const at = this.place(this.origin + length);
    if (at >= 0) this.packer.markUnknown(at, at + 1);
    this.origin += length + 1;
  }

  finish(): ReferenceSample {
    const { packer, origin } = this;
    const last = this.place(origin - 1);
    if (last >= 0) packer.markUnknown(last, (this.slot + 1) * BLOCK);
    if (origin > SLOTS * BLOCK) for (let at = 0; at < SLOTS * BLOCK; at += BLOCK) packer.markUnknown(at, at + 1);
    return { sequence: { ...packer.sequence, length: Math.min(origin, SLOTS * BLOCK) } };
  }

  private fill(position: number, count: number, write: WritePart): void {
    for (let done = 0; done < count && !this.skipped; ) {
      const joined = this.origin + position + done;
      const taken = Math.min(count - done, BLOCK - (joined % BLOCK));
      const at = this.place(joined);
      if (at >= 0) write(done, taken, at);
      done += taken;
    }
  }

  /** Where a position of the joined sequence goes in the sample, or -1. Positions come in order. */
  private place(joined: number): number {
    const block = Math.floor(joined / BLOCK);
    if (block !== this.block) {
      this.block = block;
      this.slot = slotOf(block);
      if (this.held[this.slot] >= 0) this.packer.clear(this.slot * BLOCK, (this.slot + 1) * BLOCK);
      if (this.slot < SLOTS) this.held[this.slot] = block;
    }
    return this.slot < SLOTS ? this.slot * BLOCK + (joined % BLOCK) : -1;
  }
}
