// Inflates gzip of one or many members, with Node's zlib where there is one. Every checksum is verified.
import { PrimercoverError } from "../../model/errors.js";
import type { Source } from "../../model/source.js";

export const CHUNK_BYTES: number = 2 ** 20;

export function nodeZlib(): typeof import("node:zlib") | undefined {
  return globalThis.process?.getBuiltinModule?.("node:zlib");
}

export function damaged(
  source: Source,
  how: "cut off" | "corrupt" | "cut off or corrupt",
  cause?: unknown,
): PrimercoverError {
  if (cause instanceof PrimercoverError) return cause;
  const problem = `the compressed data is ${how}. Download or copy the file again`;
  return new PrimercoverError("INVALID_INPUT", problem, { file: source.name, cause });
}

export async function* rawChunks(source: Source, from: number, size: number = CHUNK_BYTES): AsyncIterable<Uint8Array> {
  for (let offset = from; offset < source.size; offset += size) yield await source.read(offset, size);
}

/** The content of the members from byte `from` on. */
export async function* gzipChunks(source: Source, from: number): AsyncIterable<Uint8Array> {
  const zlib = nodeZlib();
  if (!zlib) return yield* (await import("./gzip-portable.js")).portableGzipChunks(source, from);
  const gunzip = zlib.createGunzip({ chunkSize: CHUNK_BYTES });
  const input = process.getBuiltinModule("node:stream").Readable.from(rawChunks(source, from), { highWaterMark: 1 });
  input.on("error", (error) => gunzip.destroy(error)).pipe(gunzip);
  try {
    for await (const chunk of gunzip) yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
  } catch (cause) {
    throw damaged(source, (cause as { code?: string }).code === "Z_BUF_ERROR" ? "cut off" : "corrupt", cause);
  } finally {
    input.destroy();
  }
  // zlib takes a zero byte after a member for padding, and stops there even if more members follow.
  for await (const rest of rawChunks(source, from + gunzip.bytesWritten)) {
    if (rest.some(Boolean)) throw damaged(source, "corrupt");
  }
}
