// BGZF, the output of bgzip: gzip members of at most 64 kB that state their own size. That lets Node inflate
// several runs of them at once on its own threads, and a .gzi index find any byte.
import { Source } from "../../model/source.js";
import { CHUNK_BYTES, damaged, gzipChunks, nodeZlib } from "./gzip.js";

const HEADER_BYTES = 18;
const MAGIC = [0x1f, 0x8b, 8, 4];
const MAX_BLOCK = 2 ** 16;
/** Runs that are inflated ahead of the reader. Node's pool has four threads. */
export const RUNS_AHEAD = 4;

/** Whole blocks that lie side by side. */
interface Run {
  bytes: Uint8Array;
  /** For each block, its size and the size of its content. */
  blocks: [packed: number, size: number][];
  size: number;
}

/** The size of the block at `at`, or 0 if none starts there. */
function blockSize(bytes: Uint8Array, at: number): number {
  const header = MAGIC.every((byte, i) => bytes[at + i] === byte);
  if (!header || at + HEADER_BYTES > bytes.length || bytes[at + 12] !== 0x42 || bytes[at + 13] !== 0x43) return 0;
  return Math.max(HEADER_BYTES, 1 + bytes[at + 16] + 256 * bytes[at + 17]);
}

/** The whole blocks at the start of `bytes`, up to about `CHUNK_BYTES` of content. */
function leadingRun(bytes: Uint8Array): Run {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const blocks: Run["blocks"] = [];
  let [at, total] = [0, 0];
  for (let packed = blockSize(bytes, 0); packed && at + packed <= bytes.length; packed = blockSize(bytes, at)) {
    const size = view.getUint32(at + packed - 4, true);
    if (size > MAX_BLOCK || total >= CHUNK_BYTES) break;
    blocks.push([packed, size]);
    at += packed;
    total += size;
  }
  return { bytes: bytes.subarray(0, at), blocks, size: total };
}

async function inflateRun({ bytes, blocks, size }: Run, inBackground: boolean): Promise<Uint8Array> {
  const zlib = nodeZlib();
  if (zlib) {
    const options = { chunkSize: size + 64, maxOutputLength: size + 1 };
    const content = inBackground
      ? await new Promise<Uint8Array>((resolve, reject) =>
          zlib.gunzip(bytes, options, (error, result) => (error ? reject(error) : resolve(result))),
        )
      : zlib.gunzipSync(bytes, options);
    if (content.length !== size) throw new Error("wrong size");
    return new Uint8Array(content.buffer, content.byteOffset, size);
  }
  const { inflateMember } = await import("./gzip-portable.js");
  const content = new Uint8Array(size);
  let [from, to] = [0, 0];
  for (const [packed, unpacked] of blocks) {
    inflateMember(bytes.subarray(from, from + packed), content.subarray(to, to + unpacked));
    from += packed;
    to += unpacked;
  }
  return content;
}

/** Work that is started ahead: its failure waits, unreported, until its content is asked for. */
function ahead(content: Promise<Uint8Array>, source: Source): Promise<Uint8Array> {
  const explained = content.catch((cause) => Promise.reject(damaged(source, "corrupt", cause)));
  explained.catch(() => {});
  return explained;
}

/** The content of a gzip file: its BGZF blocks in parallel, and from the first other member on, as plain gzip. */
export async function* bgzfChunks(source: Source): AsyncIterable<Uint8Array> {
  const pending: Promise<Uint8Array>[] = [];
  let offset = 0;
  let closed = false;
  while (offset < source.size) {
    const bytes = await source.read(offset, 4 * MAX_BLOCK);
    if (blockSize(bytes, 0) > bytes.length) throw damaged(source, "cut off");
    const run = leadingRun(bytes);
    if (run.blocks.length === 0) break;
    offset += run.bytes.length;
    closed = run.blocks[run.blocks.length - 1][1] === 0;
    pending.push(ahead(inflateRun(run, offset < source.size), source));
    if (pending.length > RUNS_AHEAD) yield await (pending.shift() as Promise<Uint8Array>);
  }
  for (const content of pending) yield await content;
  // bgzip ends a file with an empty block, which alone tells a whole file from one cut between two blocks.
  if (!closed && (await source.read(offset, 1))[0] !== MAGIC[0]) throw damaged(source, "cut off");
  yield* gzipChunks(source, offset);
}

/** The content of a BGZF file, read at any offset through its .gzi. Reads throw if the two disagree. */
export class BgzfSource extends Source {
  readonly name: string;
  /** Recent blocks, oldest first. */
  private readonly cache: Map<number, Promise<Uint8Array>> = new Map();

  /** Block b starts at byte `packedAt[b]` of the file and `contentAt[b]` of its content. Each list closes with the end. */
  private constructor(
    private readonly file: Source,
    private readonly packedAt: number[],
    private readonly contentAt: number[],
    readonly size: number,
  ) {
    super();
    this.name = file.name;
  }

  static async open(file: Source, gzi: Source): Promise<BgzfSource> {
    const index = new DataView((await gzi.read(0, file.size)).buffer);
    const [packedAt, contentAt] = [[0], [0]];
    const number = (at: number): number => index.getUint32(at, true) + 2 ** 32 * index.getUint32(at + 4, true);
    let [offset, size] = [0, 0];
    for (let at = 8; at + 16 <= index.byteLength; at += 16) {
      const [nextOffset, nextSize] = [number(at), number(at + 8)];
      if (nextOffset < offset || nextOffset > file.size || nextSize < size) throw damaged(gzi, "corrupt");
      [offset, size] = [nextOffset, nextSize];
      packedAt.push(offset);
      contentAt.push(size);
    }
    const { blocks } = leadingRun(await file.read(offset, 2 * MAX_BLOCK));
    for (const [packed, unpacked] of blocks) {
      offset += packed;
      size += unpacked;
      packedAt.push(offset);
      contentAt.push(size);
    }
    if (offset !== file.size || blocks.at(-1)?.[1] !== 0) throw damaged(file, "cut off");
    return new BgzfSource(file, packedAt, contentAt, size);
  }

  /** Starts to inflate a range that will soon be read. */
  expect(offset: number, length: number): void {
    const end = Math.min(offset + length, this.size);
    for (let block = this.blockAt(offset); this.contentAt[block] < end; block++) this.content(block, true);
  }

  async readInto(into: Uint8Array, offset: number): Promise<number> {
    const end = Math.min(offset + into.length, this.size);
    for (let block = this.blockAt(offset); this.contentAt[block] < end; block++) {
      const start = this.contentAt[block];
      const content = await this.content(block, false);
      into.set(content.subarray(Math.max(0, offset - start), end - start), Math.max(0, start - offset));
    }
    return Math.max(0, end - offset);
  }

  private blockAt(offset: number): number {
    let [low, high] = [0, this.contentAt.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.contentAt[middle] <= offset) low = middle;
      else high = middle;
    }
    return low;
  }

  private content(block: number, inBackground: boolean): Promise<Uint8Array> {
    const { cache } = this;
    const content = cache.get(block) ?? ahead(this.inflate(block, inBackground), this.file);
    cache.set(block, content);
    if (cache.size > 8 * RUNS_AHEAD) cache.delete(cache.keys().next().value as number);
    return content;
  }

  private async inflate(block: number, inBackground: boolean): Promise<Uint8Array> {
    const { file, packedAt, contentAt } = this;
    const packed = packedAt[block + 1] - packedAt[block];
    const run = leadingRun(await file.read(packedAt[block], Math.min(packed, 2 * MAX_BLOCK)));
    if (run.bytes.length !== packed || run.size !== contentAt[block + 1] - contentAt[block]) {
      throw new Error("the block is not where the index says");
    }
    return inflateRun(run, inBackground);
  }
}
