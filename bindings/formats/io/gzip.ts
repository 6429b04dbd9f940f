// Inflates gzip of one or many members (RFC 1952), with Node's zlib where there is one. Every checksum is verified.
// The members are found here, because zlib's own reader fails on bytes after the last, and loses its output with that.
import { PrimercoverError } from "../../model/errors.js";
import type { Source } from "../../model/source.js";

export const CHUNK_BYTES: number = 2 ** 20;
/** Holds any header whose name and comment are of a sane length. */
const HEAD_BYTES = 2 ** 17;
const TRAILER_BYTES = 8;
const MAGIC = [0x1f, 0x8b, 8];
const [HEADER_CRC, EXTRA, NAME, COMMENT, RESERVED] = [2, 4, 8, 16, 0xe0];

/** Inflates one raw stream from the start of `input`. Returns how many bytes it took, or undefined if they ran out. */
type Inflater = (input: AsyncIterable<Uint8Array>) => AsyncGenerator<Uint8Array, number | undefined>;

export function nodeZlib(): typeof import("node:zlib") | undefined {
  return globalThis.process?.getBuiltinModule?.("node:zlib");
}

export function damaged(source: Source, how: "cut off" | "corrupt", cause?: unknown): PrimercoverError {
  if (cause instanceof PrimercoverError) return cause;
  const problem = `the compressed data is ${how}. Download or copy the file again`;
  return new PrimercoverError("INVALID_INPUT", problem, { file: source.name, cause });
}

export async function* rawChunks(source: Source, from: number, size: number = CHUNK_BYTES): AsyncIterable<Uint8Array> {
  for (let offset = from; offset < source.size; offset += size) yield await source.read(offset, size);
}

const inflateWithZlib: Inflater = async function* (chunks) {
  const inflate = process.getBuiltinModule("node:zlib").createInflateRaw({ chunkSize: CHUNK_BYTES });
  const input = process.getBuiltinModule("node:stream").Readable.from(chunks, { highWaterMark: 1 });
  input.on("error", (error) => inflate.destroy(error)).pipe(inflate);
  try {
    for await (const chunk of inflate) yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    return inflate.bytesWritten;
  } catch (cause) {
    if ((cause as { code?: string }).code !== "Z_BUF_ERROR") throw cause;
  } finally {
    input.destroy();
  }
};

/** The length of the header that these bytes begin with, or Infinity where they end inside it. */
function headerLength(head: Uint8Array): number {
  const flags = head[3];
  let length = flags & EXTRA ? 12 + head[10] + 256 * head[11] : 10;
  for (const text of [NAME, COMMENT]) if (flags & text) length = head.indexOf(0, length) + 1 || Infinity;
  return length + (flags & HEADER_CRC) || Infinity;
}

/**
 * Refuses bytes after the last member that are data, and would be lost: a member whose first bytes are damaged, a later
 * member, or records in plain text. Anything else is padding, or an index such as razip's.
 */
async function checkRest(source: Source, from: number): Promise<void> {
  const head = await source.read(from, 4096);
  if (MAGIC.filter((byte, at) => head[at] === byte).length > 1) throw damaged(source, "corrupt");
  if (/^\s*[>#][ -~\t]+\r?\n|^[ -~]+\t[ -~\t]+\r?\n/.test(String.fromCharCode(...head))) {
    const problem = "plain text follows the compressed data. Unpack each part before joining them";
    throw new PrimercoverError("INVALID_INPUT", problem, { file: source.name });
  }
  for (let offset = from; offset < source.size; offset += CHUNK_BYTES) {
    const bytes = await source.read(offset, CHUNK_BYTES + 10);
    for (let at = bytes.indexOf(MAGIC[0]); at >= 0; at = bytes.indexOf(MAGIC[0], at + 1)) {
      // Three bytes turn up in an index by chance, so the flags, the level and the system must be valid too.
      const valid = !(bytes[at + 3] & RESERVED) && !(bytes[at + 8] & ~6) && (bytes[at + 9] + 1) % 256 < 21;
      if (valid && bytes[at + 1] === MAGIC[1] && bytes[at + 2] === MAGIC[2]) throw damaged(source, "corrupt");
    }
  }
}

/** The content of the members from byte `from` on. */
export async function* gzipChunks(source: Source, from: number): AsyncIterable<Uint8Array> {
  const zlib = nodeZlib();
  const { inflate, crc32 } = zlib?.crc32
    ? { inflate: inflateWithZlib, crc32: zlib.crc32 }
    : await import("./gzip-portable.js");
  for (let offset = from; offset < source.size; ) {
    const head = await source.read(offset, HEAD_BYTES);
    if (MAGIC.some((byte, at) => at < head.length && head[at] !== byte)) return checkRest(source, offset);
    offset += headerLength(head);
    if (offset >= source.size) throw damaged(source, "cut off");
    const member = inflate(rawChunks(source, offset));
    let [crc, size] = [0, 0];
    try {
      let step = await member.next();
      for (; !step.done; step = await member.next()) {
        if (step.value.length > 0) crc = crc32(step.value, crc);
        size += step.value.length;
        yield step.value;
      }
      offset += (step.value ?? Infinity) + TRAILER_BYTES;
    } catch (cause) {
      throw damaged(source, "corrupt", cause);
    } finally {
      await member.return(undefined);
    }
    if (offset > source.size) throw damaged(source, "cut off");
    const trailer = new DataView(Uint8Array.from(await source.read(offset - TRAILER_BYTES, TRAILER_BYTES)).buffer);
    if (trailer.getUint32(0, true) !== crc || trailer.getUint32(4, true) !== size >>> 0)
      throw damaged(source, "corrupt");
  }
}
