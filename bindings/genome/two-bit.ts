// UCSC's .2bit, in either byte order and with 32- or 64-bit offsets. @gmod/twobit returns strings, and clips
// a range that is past the end without a word.
import type { Kernel } from "../kernel/runtime/kernel.js";
import { FastaScanner } from "../kernel/sequence/fasta-scanner.js";
import { PrimercoverError } from "../model/errors.js";
import type { Contig } from "../model/loci.js";
import type { Source } from "../model/source.js";
import { decodeName } from "./fasta.js";
import { limitContigs } from "./fasta-faults.js";
import { planReads, type Reference, type Sink } from "./sink.js";

const SIGNATURE = 0x1a412743;
const BUFFER_BYTES = 2 ** 14;

/** Runs of N or of lower case, in order. */
interface Blocks {
  starts: number[];
  sizes: number[];
}

function fault(source: Source, problem: string): PrimercoverError {
  return new PrimercoverError("INVALID_INPUT", problem, { file: source.name });
}

/** Reads fields one after another, through a buffer. */
class Cursor {
  offset: number = 0;
  private buffer: Uint8Array = new Uint8Array();
  private bufferAt: number = 0;

  constructor(
    private readonly source: Source,
    private readonly littleEndian: boolean,
  ) {}

  skip(size: number): void {
    this.offset += size;
    if (this.offset > this.source.size) throw fault(this.source, "the .2bit file is cut off or corrupt");
  }

  async bytes(size: number): Promise<Uint8Array> {
    const from = this.offset;
    this.skip(size);
    if (from < this.bufferAt || this.offset > this.bufferAt + this.buffer.length) {
      this.buffer = await this.source.read(from, Math.max(size, BUFFER_BYTES));
      this.bufferAt = from;
    }
    return this.buffer.subarray(from - this.bufferAt, this.offset - this.bufferAt);
  }

  async words(count: number): Promise<number[]> {
    const bytes = await this.bytes(4 * count);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const words: number[] = [];
    for (let at = 0; at < count; at++) words.push(view.getUint32(4 * at, this.littleEndian));
    return words;
  }

  async blocks(length: number): Promise<Blocks> {
    const [count] = await this.words(1);
    const [starts, sizes] = [await this.words(count), await this.words(count)];
    if (starts.some((start, at) => start + sizes[at] > (starts[at + 1] ?? length))) {
      throw fault(this.source, "the .2bit file is corrupt");
    }
    return { starts, sizes };
  }
}

type Painter = (letters: Uint8Array, position: number) => void;

/** Calls `paint` with the part of each block that lies in a read. Reads come in order, so it keeps its place. */
function painter({ starts, sizes }: Blocks, paint: (letters: Uint8Array) => void): Painter {
  let first = 0;
  return (letters, position) => {
    while (starts[first] + sizes[first] <= position) first++;
    for (let at = first; starts[at] < position + letters.length; at++) {
      paint(letters.subarray(Math.max(0, starts[at] - position), starts[at] + sizes[at] - position));
    }
  };
}

function toLowerCase(letters: Uint8Array): void {
  for (let at = 0; at < letters.length; at++) letters[at] |= 32;
}

class TwoBitReference implements Reference {
  readonly name: string;

  constructor(
    source: Source,
    private readonly cursor: Cursor,
    private readonly list: Contig[],
    /** Where each contig's blocks start. */
    private readonly offsets: number[],
  ) {
    this.name = source.name;
  }

  async contigs(): Promise<readonly Contig[]> {
    return this.list;
  }

  scan(kernel: Kernel, sink: Sink): Promise<void> {
    const { cursor, list } = this;
    // The four letters of each byte; the first base is in its highest bits.
    const fours = Uint32Array.from({ length: 256 }, (_, byte) =>
      [0, 2, 4, 6].reduce((four, shift) => (four << 8) | "TCAG".charCodeAt((byte >> shift) & 3), 0),
    );
    return kernel.scoped(async () => {
      const { lettersPtr, capacity } = new FastaScanner(kernel);
      sink.start(list);
      for (const [contig, { name, length }] of list.entries()) {
        sink.open(name);
        const reads = planReads(sink.wanted(length), length, capacity - 8);
        if (reads.length > 0) {
          cursor.offset = this.offsets[contig];
          const paintUnknown = painter(await cursor.blocks(length), (letters) => letters.fill(78));
          const paintLowercase = painter(await cursor.blocks(length), toLowerCase);
          const basesAt = cursor.offset + 4;
          for (const [start, end] of reads) {
            cursor.offset = basesAt + (start >>> 2);
            const packed = await cursor.bytes(Math.ceil(end / 4) - (start >>> 2));
            const out = kernel.u32(lettersPtr, packed.length);
            for (let at = 0; at < packed.length; at++) out[at] = fours[packed[at]];
            const firstPtr = lettersPtr + (start & 3);
            for (const paint of [paintUnknown, paintLowercase]) paint(kernel.u8(firstPtr, end - start), start);
            await sink.letters(firstPtr, start, end - start);
            kernel.job.report(sink.stage ?? "reading", (contig + end / length) / list.length);
            await kernel.job.yield();
          }
        }
        await sink.close(length);
      }
    });
  }
}

export async function openTwoBit(source: Source): Promise<Reference> {
  const littleEndian = new DataView((await source.read(0, 4)).buffer).getUint32(0, true) === SIGNATURE;
  const cursor = new Cursor(source, littleEndian);
  const [, version, count] = await cursor.words(4);
  if (version > 1) throw fault(source, `version ${version} of the .2bit format is not known`);
  const records = new Map<string, number>();
  while (records.size < count) {
    limitContigs(records.size + 1, cursor.offset, source.name);
    const name = decodeName([...(await cursor.bytes((await cursor.bytes(1))[0]))]);
    const words = await cursor.words(1 + version);
    const [low, high = 0] = littleEndian ? words : words.reverse();
    if (records.has(name)) throw fault(source, `two contigs are called "${name}"`);
    records.set(name, low + 2 ** 32 * high);
  }
  const [contigs, offsets]: [Contig[], number[]] = [[], []];
  for (const [name, offset] of records) {
    cursor.offset = offset;
    const [length, unknownBlocks] = await cursor.words(2);
    cursor.skip(8 * unknownBlocks);
    const [lowercaseBlocks] = await cursor.words(1);
    cursor.skip(8 * lowercaseBlocks + 4 + Math.ceil(length / 4));
    contigs.push({ name, length });
    offsets.push(offset + 4);
  }
  if (contigs.every(({ length }) => length === 0)) throw fault(source, "it holds no sequence");
  return new TwoBitReference(source, cursor, contigs, offsets);
}
