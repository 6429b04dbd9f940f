// Sequence that is kept outside the kernel's memory, in blocks.
import { lowerBound } from "../../model/sorted.js";
import type { Kernel } from "../runtime/kernel.js";
import { type PackedPiece, Packer, roundToStep } from "./packer.js";

export const BLOCK: number = 2 ** 18;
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

  /** The most letters that can be packed next. */
  get room(): number {
    return BLOCK - (this.filled % BLOCK);
  }

  letters(lettersPtr: number, count: number): void {
    const { kernel, packer } = this;
    const at = this.advance(count);
    packer.pack(lettersPtr, count, at);
    const outPtr = this.ambiguousPtr + 4 * this.ambiguous;
    this.ambiguous += kernel.exports.listAmbiguous(lettersPtr, count, packer.sequence.unknownPtr, at, outPtr);
  }

  /** Its unknown bases are taken to be N. */
  packed(piece: PackedPiece, from: number, count: number): void {
    this.packer.copy(piece, from, count, this.advance(count));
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

  /** Returns where the next `count` bases go. */
  private advance(count: number): number {
    if (this.filled === BLOCK) {
      this.finish();
      this.packer.clear(0, BLOCK);
      this.filled = this.ambiguous = 0;
    }
    this.filled += count;
    return this.filled - count;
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
  private readonly basesPtr: number;
  private readonly unknownPtr: number;
  private readonly lowercasePtr: number;
  private readonly lettersPtr: number;

  constructor(private readonly kernel: Kernel) {
    [this.basesPtr, this.unknownPtr, this.lowercasePtr] = [4, 8, 8].map((inByte) => kernel.reserve(BLOCK / inByte));
    this.lettersPtr = kernel.reserve(BLOCK);
  }

  /** Returns a piece that starts at the multiple of 64 at or before `from`. */
  packed(block: Block, from: number, count: number, cased: boolean): PackedPiece {
    const { kernel, basesPtr } = this;
    const [start, end] = [from & ~63, from + count];
    const mask = (runs: Uint32Array, ptr: number): number => {
      if (runs.length === 0) return 0;
      kernel.clear(ptr, roundToStep(end - start) / 8);
      eachRun(runs, from, end, (first, stop) => kernel.exports.markUnknown(ptr, first - start, stop - first));
      return ptr;
    };
    const bytes = block.bases.subarray(start / 4, roundToStep(end) / 4);
    kernel.u8(basesPtr, bytes.length).set(bytes);
    const lowercasePtr = cased ? mask(block.lowercase, this.lowercasePtr) : 0;
    return { basesPtr, unknownPtr: mask(block.unknown, this.unknownPtr), lowercasePtr };
  }

  /** Returns the address of some letters. */
  letters({ bases, unknown, lowercase, ambiguous }: Block, from: number, count: number): number {
    const { kernel, basesPtr, lettersPtr } = this;
    const to = from + count;
    const bytes = bases.subarray(from >>> 2, (to + 3) >>> 2);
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
