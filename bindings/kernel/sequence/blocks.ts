// Sequence that is kept outside the kernel's memory, in blocks.
import { lowerBound } from "../../model/sorted.js";
import type { Kernel } from "../runtime/kernel.js";
import { type PackedPiece, Packer, roundToStep } from "./packer.js";

export const BLOCK: number = 2 ** 20;
const N = 78;
const NONE = new Uint32Array();

export interface Block {
  /** Two bits a base. */
  bases: Uint8Array;
  /** The start and the end of each run, in order. */
  unknown: Uint32Array;
  lowercase: Uint32Array;
  /** The unknown letters that are not N, in order: the position << 8 | the letter. */
  ambiguous: Uint32Array;
}

export class BlockWriter {
  private readonly blocks: Block[] = [];
  private readonly packer: Packer;
  private readonly runsPtr: number;
  private readonly ambiguousPtr: number;
  private ambiguous: number = 0;
  private filled: number = 0;

  constructor(private readonly kernel: Kernel) {
    this.packer = new Packer(kernel, BLOCK, true);
    this.runsPtr = kernel.reserve(4 * BLOCK);
    this.ambiguousPtr = kernel.reserve(4 * BLOCK);
  }

  /** The block that the last letters went to. */
  get piece(): PackedPiece {
    return this.packer.sequence;
  }

  /** The most letters that can be packed next. */
  get room(): number {
    return BLOCK - (this.filled % BLOCK);
  }

  /** Returns where in their block the letters start. */
  pack(lettersPtr: number, count: number): number {
    const { kernel, packer } = this;
    if (this.filled === BLOCK) {
      this.finish();
      packer.clear(0, BLOCK);
      this.filled = this.ambiguous = 0;
    }
    const at = this.filled;
    packer.pack(lettersPtr, count, at);
    const outPtr = this.ambiguousPtr + 4 * this.ambiguous;
    this.ambiguous += kernel.exports.listAmbiguous(lettersPtr, count, packer.sequence.unknownPtr, at, outPtr);
    this.filled += count;
    return at;
  }

  /** Puts the open block with the others, and returns them all. */
  finish(): Block[] {
    const { kernel, runsPtr } = this;
    const { basesPtr, unknownPtr, lowercasePtr = 0 } = this.packer.sequence;
    const size = roundToStep(this.filled);
    const list = (ptr: number, count: number): Uint32Array => (count > 0 ? kernel.u32(ptr, count).slice() : NONE);
    const runs = (bitsPtr: number): Uint32Array => list(runsPtr, kernel.exports.listRuns(bitsPtr, size / 64, runsPtr));
    this.blocks.push({
      bases: kernel.u8(basesPtr, size / 4).slice(),
      unknown: runs(unknownPtr),
      lowercase: runs(lowercasePtr),
      ambiguous: list(this.ambiguousPtr, this.ambiguous),
    });
    return this.blocks;
  }
}

/** Calls `visit` with the part of each run that lies from `from` to `to - 1`. */
function eachRun(runs: Uint32Array, from: number, to: number, visit: (start: number, end: number) => void): void {
  for (let at = lowerBound(runs, from + 1) & ~1; at < runs.length && runs[at] < to; at += 2) {
    visit(Math.max(from, runs[at]), Math.min(to, runs[at + 1]));
  }
}

/** What it returns is valid until its next call. */
export class BlockReader {
  private readonly packer: Packer;
  private readonly lettersPtr: number;
  private loaded: number = -1;

  constructor(
    private readonly kernel: Kernel,
    private readonly blocks: readonly Block[],
  ) {
    this.packer = new Packer(kernel, BLOCK);
    this.lettersPtr = kernel.reserve(BLOCK);
  }

  packed(block: number): PackedPiece {
    const { kernel, packer } = this;
    const { bases, unknown } = this.blocks[block];
    const { basesPtr, unknownPtr } = packer.sequence;
    if (block !== this.loaded) {
      kernel.u8(basesPtr, bases.length).set(bases);
      if (unknown.length > 0) kernel.clear(unknownPtr, BLOCK / 8);
      eachRun(unknown, 0, BLOCK, (start, end) => packer.markUnknown(start, end));
      this.loaded = block;
    }
    return unknown.length > 0 ? packer.sequence : { basesPtr };
  }

  /** Returns the address of some letters. */
  letters(block: number, from: number, count: number): number {
    const { kernel, lettersPtr } = this;
    const { bases, unknown, lowercase, ambiguous } = this.blocks[block];
    const { basesPtr } = this.packer.sequence;
    const to = from + count;
    const bytes = bases.subarray(from >>> 2, (to + 3) >>> 2);
    this.loaded = -1;
    kernel.u8(basesPtr, bytes.length).set(bytes);
    kernel.exports.unpackBases(basesPtr, bytes.length, lettersPtr);
    const zeroPtr = lettersPtr - (from & ~3);
    eachRun(unknown, from, to, (start, end) => kernel.u8(zeroPtr + start, end - start).fill(N));
    eachRun(lowercase, from, to, (start, end) => kernel.exports.lowerLetters(zeroPtr + start, end - start));
    const letters = kernel.u8(zeroPtr + from, count);
    for (let at = lowerBound(ambiguous, from << 8); at < ambiguous.length && ambiguous[at] >>> 8 < to; at++) {
      letters[(ambiguous[at] >>> 8) - from] = ambiguous[at];
    }
    return zeroPtr + from;
  }
}
